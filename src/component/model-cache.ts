import type { Value } from '../graph/values.js'
import { keyName, type Node } from '../syntax/ast.js'
import type { Project } from '../workspace/project.js'
import { usersOfDefinition } from './definition-users.js'
import { Definitions, type Definition } from './definitions.js'
import type { Environment } from './environment.js'
import { ordered, type Model } from './model.js'
import { hasSeparateSetup } from './separate-setup.js'

/** The model of each options object, read once. */
export class Models {
  readonly definitions = new Definitions((definition) => usersOfDefinition(this.project, definition))
  readonly #models = new WeakMap<Definition, Model>()
  readonly #unfinished = new Set<Definition>()

  constructor(
    readonly project: Project,

    readonly environmentOf: (path: string) => Environment,
    readonly read: (definition: Definition, env: Environment, takes?: (entry: Node) => boolean) => Model,
  ) {}

  of(definition: Definition): Model {
    const known = this.#models.get(definition)
    if (known) return known
    this.#unfinished.add(definition)
    const model = this.#read(definition, this.environmentOf(definition.file.path))
    this.project.counters.add('models')
    this.#unfinished.delete(definition)
    this.#models.set(definition, model)
    return model
  }

  #read(definition: Definition, env: Environment): Model {
    if (!hasSeparateSetup(definition, env, this.definitions)) return ordered(this.read(definition, env))
    const isSetup = (entry: Node): boolean => keyName(entry) === 'setup'
    const model = ordered(this.read(definition, env, (entry) => !isSetup(entry)))
    model.separateSetup = ordered(this.read(definition, env, isSetup))
    model.separateSetup.isSeparateSetup = true
    return model
  }

  /** A mixin that includes itself has no model. */
  at({ file, node }: Value, table?: string): Model | undefined {
    const definition = table ? this.definitions.tableAt(file, node, table) : this.definitions.at(file, node)
    return definition && !this.#unfinished.has(definition) ? this.of(definition) : undefined
  }
}

import { TRANSFORMS } from '../../transforms/chain.js'
import { LIBRARIES } from '../../transforms/libraries/index.js'
import { readSpreadMixin, readSubclass } from '../../transforms/mixins.js'
import { readOtherOption } from '../../transforms/other-options.js'
import { readScriptSetup } from '../../transforms/setup.js'
import { usersOfDefinition } from '../analysis/outsiders.js'
import type { Value } from '../project/values.js'
import { calleeName, isEntry, keyName, valueOf, type Node } from '../syntax/ast.js'
import { Definitions, type Definition } from './definitions.js'
import type { Model, Option } from './model.js'
import { Reader, type Environment } from './reader.js'
import { refuseUnknownSyntax } from './unknown-syntax.js'

/** Runs the chain of transforms over options objects, each once. */
export class Models {
  readonly definitions = new Definitions((definition) =>
    usersOfDefinition(this.environmentOf(definition.file.path).project, definition),
  )
  readonly #models = new WeakMap<Definition, Model>()
  readonly #unfinished = new Set<Definition>()

  constructor(readonly environmentOf: (path: string) => Environment) {}

  of(definition: Definition): Model {
    const known = this.#models.get(definition)
    if (known) return known
    const readSpread = (spread: Node, option: Option, reader: Reader): boolean =>
      LIBRARIES.some((library) => library.readSpread?.(spread, option, reader))
    const reader = new Reader(
      definition,
      this.environmentOf(definition.file.path),
      (value) => this.at(value),
      readSpread,
    )
    this.#unfinished.add(definition)
    this.#read(reader)
    this.#unfinished.delete(definition)
    this.#models.set(definition, reader.model)
    return reader.model
  }

  /** A mixin that includes itself has no model. */
  at({ file, node }: Value): Model | undefined {
    const definition = this.definitions.at(file, node)
    return definition && !this.#unfinished.has(definition) ? this.of(definition) : undefined
  }

  #read(reader: Reader): void {
    const { definition, model } = reader
    if (definition.wrapper === 'unknown') {
      reader.refuse(
        'unknown-wrapper',
        definition.outer,
        `The options pass through \`${calleeName(definition.outer) ?? 'a function'}()\`, which may read or change them.`,
      )
    }
    refuseUnknownSyntax(reader)
    if (definition.wrapper === 'subclass') readSubclass(reader)
    for (const entry of definition.object.properties) {
      const name = keyName(entry)
      if (entry.type === 'SpreadElement') readSpreadMixin(entry, reader)
      else if (name === undefined || !isEntry(entry))
        reader.refuse('unreadable-option', entry, "This option's name is only known at run time.")
      else if (model.options.has(name)) reader.refuse('member-clash', entry, `The option \`${name}\` is given twice.`)
      else model.options.set(name, { name, entry, value: valueOf(entry) })
    }
    readScriptSetup(reader)
    for (const transform of TRANSFORMS) {
      for (const option of model.options.values())
        if (transform.options.includes(option.name)) transform.read(option, reader)
    }
    for (const option of model.options.values()) {
      const isRead = TRANSFORMS.some(({ options }) => options.includes(option.name))
      if (!isRead && !LIBRARIES.some((library) => library.readOption?.(option, reader))) readOtherOption(option, reader)
    }
  }
}

import type { Definition } from '../component/definitions.js'
import type { Environment } from '../component/environment.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { Project } from '../workspace/project.js'
import type { Selection } from '../workspace/selection.js'
import type { Globals } from './globals/globals.js'

/** The options of a run that bear on what is converted, and how. */
export interface RunSettings {
  scriptSetup?: boolean
  fallback?: boolean
  state?: 'ref' | 'reactive'
  order?: 'kind' | 'feature'
  vue?: string
  preserveTests?: boolean
  updateSpecs?: boolean
  verdictsOnly?: boolean
  isCheck?: boolean
}

/** What a class component leaves behind once it is written as options. */
export interface FormerClass {
  /** Its `@Ref` members, which are no members any more. */
  refNames: readonly string[]
  /** The types that its members were declared with. */
  types: ReadonlyMap<string, string>
}

/** What the stages know of the run that they are part of. */
export interface RunContext {
  /** In it, class components are options objects. */
  readonly project: Project
  /** The project as the user has it. */
  readonly source: Project
  readonly options: RunSettings
  readonly selection: Selection
  /** Things to tell the user once. */
  readonly notices: Set<string>
  /** The files with class components, each with the reasons why any of them stay classes. */
  readonly classes: ReadonlyMap<string, { classes: readonly FormerClass[]; refusals: readonly Diagnostic[] }>
  environmentOf(path: string): Environment
  globalsOf(env: Environment): Globals
  mayUpdateSpec(path: string): boolean
  lacksPlugin(env: Environment): boolean
  classBehind(definition: Definition): FormerClass | undefined
}

// What the command and its sandboxes say to each other. All of it is plain data.

export type Side = 'before' | 'after'

/** How code uses the values that go by one name. */
export interface Usage {
  /** The kinds of value that its uses call for. */
  kinds: Kind[]
  fields: string[]
  /** What it is compared with. */
  literals: (string | number)[]
  /** Other names that the same value goes by. */
  aliases: string[]
}

export type Kind = 'function' | 'list' | 'object' | 'text' | 'number' | 'flag'

/** The usage whose literals may be the names of ancestors. */
export const ANCESTOR = 'an ancestor'

/** What one file's code shows of the inputs that it expects. */
export interface Hints {
  usages: [name: string, usage: Usage][]
  /** Names that are read on the instance, and that the file does not declare. */
  onInstance: string[]
  assignedOnInstance: string[]
  /** Variables that nothing declares. */
  free: string[]
  /** The names of each function's parameters. */
  parameters: [name: string, parameters: string[]][]
  /** Those that have no default. */
  injections: string[]
  slots: string[]
  events: string[]
}

/** A module as both sides know it. */
export interface ModuleInfo {
  path: string
  hints: Hints
  isComponent: boolean
  /** It has changed, or is built from a script that has. */
  isAffected: boolean
  isChanged: boolean
  /** The modules that it imports on either side. */
  imports: string[]
  /** Those of the old side. */
  oldImports: string[]
  /** The project's components that its template names without importing them. */
  tags: [key: string, path: string][]
  /** How many functions and branches each side has. */
  marks: Record<Side, number>
}

export interface Target {
  path: string
  /** The importer takes code from this component, so both have to be of one side. */
  isTied: boolean
}

export interface CompiledModule {
  /** CommonJS. A component's render function comes apart from its script. */
  code: string
  render?: string
  /** For Vue 2.6, which compiles it at run time. */
  template?: string
  isFunctional?: boolean
  styleModules?: string[]
  /** A specifier that is missing here is a package's, or an asset's. */
  targets: [specifier: string, target: Target][]
  /** The specifiers of the project's files that are not there, though the other side has them. */
  missing: string[]
}

export interface VueInstall {
  version: string
  /** The build for browsers, which has the compiler and the warnings. */
  build: string
  /** `@vue/composition-api`, for Vue 2.6. */
  plugin?: string
  /** The folder from which packages are looked up. */
  folder: string
  hasAutoImports: boolean
}

/** A global property to which the project assigns an import. */
export interface DefinedGlobal {
  name: string
  specifier: string
  exported: string
  path?: string
}

export interface Task {
  path: string
  globals: DefinedGlobal[]
  vue: VueInstall
  /** Files that are known to differ, and so are run as they were. */
  culprits: string[]
}

export interface Difference {
  /** The inputs and steps, in words. */
  inputs: string[]
  steps: string[]
  what: string
  before: string
  after: string
}

export interface Blame {
  paths: string[]
  difference: Difference
}

export interface Outcome {
  /** Why the component could not be judged. */
  failure?: { reason: 'mount' | 'compile' | 'hang' | 'memory' | 'unstable' | 'crash'; detail: string }
  blames: Blame[]
  /** The marks that ran after the change, in runs that showed no difference. */
  ran: [path: string, marks: number[]][]
  /** The affected files that were run as they were before. */
  reverted: string[]
}

/** A sandbox asks, and waits for the answer. */
export interface Questions {
  task: { ask: { outcome?: Outcome }; answer: Task | null }
  info: { ask: { paths: string[] }; answer: ModuleInfo[] }
  module: { ask: { path: string; side: Side }; answer: CompiledModule | { error: string } }
  alive: { ask: object; answer: null }
}

export type Question = { [Name in keyof Questions]: { name: Name } & Questions[Name]['ask'] }[keyof Questions]

/** The sandbox's ends of the two pipes. */
export const QUESTION_FD = 3
export const ANSWER_FD = 4

/** The globals that compiled code calls. */
export const MARK = '__setupifyRan'
export const LOOP = '__setupifyLoop'
export const LOCATION = '__setupifyLocation'
export const META = '__setupifyMeta'

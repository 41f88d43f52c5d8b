import type { Node, Range } from '../syntax/ast.js'
import type { Binding } from '../syntax/scopes.js'
import type { Code, Name } from './code.js'

/** The sections of setup, in order. Functions are hoisted; watchers run their getter at once, so they follow all state. */
export const PHASES = [
  'macro',
  'instance',
  'context',
  'earlyHook',
  'setup',
  'field',
  'beforeCreate',
  'inject',
  'bound',
  'templateRef',
  'input',
  'computedInput',
  'composable',
  'hookBeforeData',
  'data',
  'computed',
  'method',
  'hookBeforeWatch',
  'provideBeforeWatch',
  'watch',
  'provide',
  'lateStart',
  'hook',
  'created',
  'hookAfterCreated',
  'end',
] as const
export type Phase = (typeof PHASES)[number]

export interface Item {
  phase: Phase
  code: Code
  /** Where it comes from, so that comments can follow it. */
  origin?: Range
  /** Under `--order feature`: its feature, and its place among the items that have one. */
  feature?: number
  rank?: number
  /** It only picks between two functions, and so may stand anywhere ahead of its first call. */
  onlyPicks?: boolean
  /** It is an entry of an object, not a statement. */
  isEntry?: boolean
  /** Items that are printed inside it. `code` is then unused. */
  group?: { items: Item[]; wrap(body: Code): Code }
}

export interface Variable {
  name: Name
  /** Who keeps the name in a clash: members first, then what the user's setup declares, then generated names, then locals. */
  role: 'member' | 'existing' | 'generated' | 'local'
  /** The name that the template knows it by. */
  key?: string
  binding?: Binding
  /** It takes another name rather than have an import renamed. */
  yields?: boolean
}

export interface TemplateRef {
  key: string
  name: Name
  type?: Code
  isInLoop: boolean
  /** The code tells `undefined` from `null`. */
  startsUndefined: boolean
}

export type ContextKey = 'emit' | 'attrs' | 'slots' | 'expose'

/** How setup reaches what `this.name` was. */
export interface Accessor {
  /** Reads it, and takes assignments where the original did. */
  value: Code
  /** The ref behind it. */
  ref?: Code
  /** The variable that holds it or its ref. */
  name?: Name
  /** The reactive object that it is a key of. */
  owner?: Code
  /** It is still read through the instance. */
  instance?: Name
  /** A composable reads it on the instance, so a spec's mock still reaches it. */
  readsInstance?: boolean
  /** The expression that `value` replaces, where that is more than `this.name`. */
  covers?: Node
  /** How many links of a watched path `value` already holds, and how many of the rest cannot be missing. */
  coveredLinks?: number
  certainLinks?: number
}

export interface StateDeclaration {
  origin: Node
  /** The initial value without the cast that became `type`. */
  value: Code
  type?: Code
  asWritten: Code
  /** The type of all the data. */
  whole?: Code
}

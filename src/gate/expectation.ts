import type * as t from '@babel/types'
import type { Node, Range } from '../syntax/ast.js'
import type { Binding } from '../syntax/scopes.js'

/** What the planner says that it did. The gate holds the result against it and against the original. */
export interface Expectation {
  /** The composables that were added. */
  composables: string[]
  /** The options objects that were converted, with the entries that also stay in a mixin, and those that were reported as dropped. */
  objects: { object: t.ObjectExpression; table?: string; doubled: Node[]; dropped: Node[] }[]
  /** Code that a rewrite stands for: a method that only forwards to an import, and the one assignment of a field. */
  rewritten: readonly Node[]
  /** Statements that went, because what replaces them was already there. */
  removed: readonly Range[]
  /** Code that never ran for the converted components, and whose comments may go with it. */
  idle: readonly Range[]
  /** The offsets of the properties that were rewritten for a component of another file. */
  redirected: readonly number[]
  /** Names on `this` that no member stands for: methods that only forwarded, and fields that became variables. */
  replacedNames: ReadonlySet<string>
  renamed: ReadonlyMap<Binding, string>
  /** Variables whose references were all rewritten. */
  consumed: ReadonlySet<Binding>
  /** The members that each variable of the result stands for. */
  members: ReadonlyMap<string, readonly string[]>
  /** The members that got another key, by that key. */
  aliases: ReadonlyMap<string, string>
  /** For the component of a `.vue` file. */
  view?: ExpectedView
}

export interface ExpectedView {
  /** The names that its template may read without setup providing them. */
  namesFromElsewhere: ReadonlySet<string>
  /** The members that moved, by the keys under which a setup function has to return them. */
  keys: readonly string[]
  /** What its own setup returned before. */
  keysOfSetup: readonly string[]
  /** What its code assigns on the instance without declaring it. */
  fields: readonly string[]
  /** What a template in another file reads. */
  readsElsewhere: readonly string[]
  isVue3: boolean
  /** The name that it was given. */
  name: string | undefined
  /** The filter of some `<keep-alive>` may hold the name of its file. */
  isKeptByFileName: boolean
  order: ExpectedOrder
}

/** Taken from Vue's order of merging, and not from the plan. */
export interface ExpectedOrder {
  /** Those of its own mixins, and the constants with their props. */
  composables: readonly string[]
  propTables: readonly string[]
  /** How often it registers a hook of its own after the last composable that has one of the kind. */
  hooks: readonly { register: string; after: string; count: number }[]
  /** The members that its watchers start from. */
  watched: readonly string[]
}

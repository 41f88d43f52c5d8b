import type * as t from '@babel/types'
import type { Node, Range } from '../syntax/ast.js'
import type { Binding } from '../syntax/place.js'

/** What the planner says that it did. The gate holds the result against it and against the original. */
export interface Expectation {
  /** The composables that were added. */
  composables: string[]
  /** The options objects that were converted, with the entries that also stay in a mixin, and those that were reported as dropped. */
  objects: { object: t.ObjectExpression; table?: string; doubled: Node[]; dropped: Node[] }[]
  /** Statements that went, because what replaces them was already there. */
  removed: readonly Range[]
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
  view?: {
    /** The names that its template may read without setup providing them. */
    namesFromElsewhere: ReadonlySet<string>
    /** The members that moved, by the keys under which a setup function has to return them. */
    keys: readonly string[]
    /** What a template in another file reads. */
    readsElsewhere: readonly string[]
    isVue3: boolean
  }
}

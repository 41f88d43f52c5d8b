import type { Option, Use } from '../../src/component/model.js'
import type { Environment, Reader } from '../../src/component/reader.js'
import type { Access } from '../../src/plan/access.js'
import type { Plan } from '../../src/plan/plan.js'
import type { Node } from '../../src/syntax/ast.js'

/** What the tool knows about one library. Each method gives nothing, or `false`, for what is not the library's. */
export interface Library {
  /** Reads a helper such as `...mapState()` in `computed` or `methods`. */
  readSpread?(spread: Node, option: Option, reader: Reader): boolean
  /** Reads an option that the library adds to components. */
  readOption?(option: Option, reader: Reader): boolean
  /** The idiomatic form of a property that the library puts on the instance. `path` is the rest of a watcher's key. */
  access?(use: Use, plan: Plan, path: readonly string[]): Access | undefined
  /** When such a property is there to be read through the instance. */
  readiness?(name: string, env: Environment): 'in-setup' | 'after-setup' | undefined
  /** Options of which a mixin's and its host's are merged, where Vue would let the host's win. */
  mergedOptions?: readonly string[]
}

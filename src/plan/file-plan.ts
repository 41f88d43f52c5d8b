import { capitalize } from '@vue/shared'
import type { GlobalComposable } from '../graph/globals-file.js'
import type { SourceFile } from '../source/file.js'
import type { Range } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import type { Binding } from '../syntax/place.js'
import type { ImportedName } from '../syntax/scopes.js'
import { Name, type Edit } from './code.js'

export interface Import extends ImportedName {
  name: Name
  isType: boolean
}

/** Everything that is to change in one file. */
export class FilePlan {
  /** How many setup functions and composables it gets. */
  planCount = 0
  /** Edits outside the code that moves. */
  readonly edits: Edit[] = []
  readonly imports = new Map<string, Import>()
  /** The project's own composables that it imports. */
  readonly globals: GlobalComposable[] = []
  /** Variables that are added at module level. */
  readonly moduleNames: Name[] = []
  /** The composables and constants that are added. Other files import them, so their names are fixed. */
  readonly exportedNames = new Set<string>()
  /** The user's variables that generated code refers to, or that get another name. */
  readonly bindings = new Map<Binding, Name>()
  /** Names to pass on from other modules, by specifier. */
  readonly reExports = new Map<string, Set<string>>()
  /** Offsets of the exports of mixins that are gone. */
  readonly removedExports: number[] = []
  /** Mixins that go, and whose composables are already there. */
  readonly removedStatements: Range[] = []

  constructor(
    readonly file: SourceFile,
    /** For a file that was written with classes: the types of the members that options cannot annotate. */
    readonly classTypes?: ReadonlyMap<string, string>,
  ) {}

  importName(
    source: string,
    imported: string,
    alternative: string,
    isType = false,
    local = imported === 'default' ? capitalize(source) : imported,
  ): Name {
    const key = `${source}\0${imported}`
    return getOrAdd(this.imports, key, () => ({
      source,
      imported,
      isType,
      name: new Name(local, [alternative]),
    })).name
  }

  nameOf(binding: Binding): Name {
    return getOrAdd(this.bindings, binding, () => new Name(binding.name))
  }
}

// All that the engine knows of transforms and libraries, and all that they may use of it.
import type { LibraryTraits } from '../component/environment.js'
import type { Member, Option, ThisUse, Unit } from '../component/model.js'
import { ModelReader, type UnitFields } from '../component/reader.js'
import type { Signal } from '../facts/signal.js'
import type { CallNode, Entry, FunctionNode, Node } from '../syntax/ast.js'
import type { Code } from './code.js'
import type { Accessor, StateDeclaration } from './items.js'
import type { Plan } from './plan.js'
import type { Rest } from './rests.js'

/** Where the code goes, and what was decided. */
type Surroundings = Readonly<
  Pick<
    Plan,
    | 'file'
    | 'env'
    | 'caps'
    | 'isTypeScript'
    | 'model'
    | 'view'
    | 'unit'
    | 'host'
    | 'hosts'
    | 'startsAfterSetup'
    | 'isScriptSetup'
  >
> &
  Pick<Plan, 'moves' | 'memberNamed' | 'declaredType' | 'isPrimitive' | 'existingVariable'>

/** Each gives a name for use in code, and imports or declares it once. Names are spelled when the file is printed. */
type Names = Pick<
  Plan,
  | 'name'
  | 'nameOf'
  | 'templateName'
  | 'vue'
  | 'importName'
  | 'useComposable'
  | 'instance'
  | 'createElement'
  | 'propsObject'
  | 'fromContext'
  | 'templateRef'
  | 'once'
>

/** Each adds to setup, or edits the code that moves. */
type Additions = Pick<
  Plan,
  | 'add'
  | 'inline'
  | 'hoist'
  | 'rewritten'
  | 'keepLocal'
  | 'passOn'
  | 'returnRender'
  | 'replace'
  | 'replaceBinding'
  | 'annotate'
  | 'putAbove'
  | 'editView'
  | 'insertInView'
  | 'needGlobal'
>

/** What a unit uses to add itself to setup. Every `this` in its code is already rewritten. */
export interface SetupBuilder extends Surroundings, Names, Additions {
  /** The code for what `this.name` was. `path` is the rest of a watcher's key. */
  accessFor(use: ThisUse, path?: readonly string[]): Accessor
  /** `const member = value`. Comments come along from `origin`. */
  declare(member: Member, value: Code, origin?: Node, type?: Code): void
  declareFunction(member: Member, declaration: (name: Code) => Code, origin?: Node): void
  /** A key of `data`, as a ref or in the reactive object. */
  declareState(member: Member, state: StateDeclaration): void
  declareStateObject(members: readonly Member[], value: Code, origin: Node): void
  /** The reactive object that `declareStateObject` makes. */
  stateObject(): Code
  /** Takes over the parameters of an existing `setup`. */
  adoptParameters(setup: FunctionNode): void
  /** Declares the members that an existing `setup` returns as the rest of a composable's result. */
  takeFromRest(rest: Rest, members: readonly Member[]): void
  /** Calls a composable in the place of a mixin, and declares its members. */
  takeFromCall(members: readonly Member[], call: Code, origin: Node): void
  /** The declarations that stand for a parameter that took the instance apart. */
  parameterDeclarations(fn: FunctionNode): Code[]
}

/** Adds one unit to setup. It is only called once all analysis is done, and only if the unit moves. */
export type Emit = ((plan: SetupBuilder) => void) & {
  /** For a method that only forwards: what a call of it can be, so that no function is needed. */
  inPlace?(plan: SetupBuilder, call: CallNode): Code
}

/** What a transform uses to read an options object. A unit that gets no `emit` always stays an option. */
export class Reader extends ModelReader {
  constructor(
    readonly chain: Chain,
    readonly emitters: WeakMap<Unit, Emit>,
    ...reader: ConstructorParameters<typeof ModelReader>
  ) {
    super(...reader)
  }

  override addUnit(option: Option, { emit, ...fields }: UnitFields & { emit?: Emit }): Unit {
    const unit = super.addUnit(option, fields)
    if (emit) this.onEmit(unit, emit)
    return unit
  }

  onEmit(unit: Unit, emit: Emit): void {
    unit.canMove = true
    this.emitters.set(unit, emit)
  }

  protected override readSpread(spread: Node, option: Option): boolean {
    return this.chain.readSpread(spread, option, this)
  }
}

/** Reads one or more options into units. */
export interface Transform {
  options: readonly string[]
  /** What it looks for in the workspace. */
  signals?: readonly Signal[]
  read(option: Option, reader: Reader): void
}

/** The Composition API's own form of a property of the instance. Gives nothing where that would behave differently. */
export type Idiom = (use: ThisUse, plan: SetupBuilder) => Accessor | undefined

/** What the tool knows about one library. Each method gives nothing, or `false`, for what is not the library's. */
export interface Library extends LibraryTraits {
  /** What it looks for in the workspace. `findSignal` only answers for a signal that is declared here. */
  signals?: readonly Signal[]
  /** Reads a helper such as `...mapState()` in `computed` or `methods`. */
  readSpread?(spread: Node, option: Option, reader: Reader): boolean
  /** Prepares to read a helper whose computeds `beforeCreate` adds. Gives nothing unless it can read all of it. */
  addedSpread?(spread: Node, reader: Reader): ((option: Option) => void) | undefined
  /** Reads one entry of `computed` or `methods` that a helper makes. */
  readMember?(name: string, entry: Entry, option: Option, reader: Reader): boolean
  /** Reads an option that the library adds to components. */
  readOption?(option: Option, reader: Reader): boolean
  /** The idiomatic form of a property that the library puts on the instance. `path` is the rest of a watcher's key. */
  access?(use: ThisUse, plan: SetupBuilder, path: readonly string[]): Accessor | undefined
}

/** All transforms and libraries. */
export interface Chain {
  libraries: readonly Library[]
  /** Those of all transforms and libraries. */
  signals: readonly Signal[]
  /** `takes` picks the entries that are read. */
  read(reader: Reader, takes?: (entry: Node) => boolean): void
  readSpread(spread: Node, option: Option, reader: Reader): boolean
  idiomFor(use: ThisUse, plan: SetupBuilder, path: readonly string[]): Accessor | undefined
  /** Edits the code of `plan.unit` before it is emitted. */
  prepare(plan: SetupBuilder): void
}

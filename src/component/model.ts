import type * as t from '@babel/types'
import type { Diagnostic } from '../findings/diagnostic.js'
import { orderOfMerging, type MergeOrder } from '../graph/mixins.js'
import type { Value } from '../graph/values.js'
import type { SourceFile } from '../source/file.js'
import type { Expression, Template } from '../source/template.js'
import type { Entry, FunctionNode, Node, Range } from '../syntax/ast.js'
import type { Definition } from './definitions.js'

/** When code runs, relative to the function around it. `maybe` is a callback given to unknown code. */
export type Timing = 'now' | 'maybe' | 'later'

/** One place where code touches the instance. */
export interface ThisUse {
  /**
   * `member` is `this.name` and `dynamic` is `this[key]`. `escape` hands the instance to code that may read anything;
   * `identity` needs the instance but none of its members. `dropped` only gives a function its `this`.
   */
  kind: 'member' | 'dynamic' | 'escape' | 'identity' | 'dropped'
  name: string
  /** The expression that gets replaced. */
  node: Node
  /** The `this`, or the variable that stands for it. */
  self: Node
  timing: Timing
  /** When a member that is a function gets called, or an escaped instance gets used. */
  invoked: Timing
  isWrite: boolean
  /** Written as `this.$data.name`. */
  isViaData?: boolean
  /** Written as `getCurrentInstance().ctx.name`. */
  isOnContext?: boolean
  /** For `$options`: the option that is read, if it is one that setup replaces. */
  option?: string
  /** The pattern that takes the instance apart, in `const { name } = this` or as a parameter. */
  pattern?: t.ObjectPattern
  /** It has no text to rewrite: the key of a watcher, or a use inside a function from elsewhere. */
  isImplied?: boolean
  /** It is made by code that goes on reading the instance. */
  isIndirect?: boolean
  /** For `escape`: it becomes the `this` of a function, as in `fn.call(this)`. */
  isThisArgument?: boolean
  /** It stands for the initial state or for all the data, and replaces this expression. */
  reset?: { part: 'initial' | 'state'; covers: Node }
  /** For `dropped`: what becomes of the text around it. */
  cleanup?: Range & { text: string }
}

export type MemberKind = 'prop' | 'data' | 'computed' | 'method' | 'inject' | 'setup'

export interface Member {
  name: string
  kind: MemberKind
  /** What its variable holds after conversion. */
  shape: 'ref' | 'plain' | 'unknown'
  node: Node
  model: Model
  unit?: Unit
  /** The initial value, the function, or the prop's declaration. */
  value?: Node
  /** For an injection without a default: its key. */
  injectionKey?: string
  /** For a function of an existing setup whose `this` is setup's own result: the names that it reads there. */
  readsOnResult?: string[]
  /** For a member of an existing setup: it may be a function that reads `this`, and that stays where it is written. */
  needsThis?: boolean
  /** Its uses of that `this`, where none is of a key that setup returns. */
  fieldsOnResult?: ThisUse[]
  /** For a member of an existing setup: the object that it is spread from may not be there. */
  mayBeMissing?: boolean
  /** A variable that already holds it. */
  variable?: t.Identifier
  /** It is a key of that variable, as with `...toRefs(state)`. */
  isKeyOfVariable?: boolean
}

export interface Option {
  name: string
  entry: Entry
  value: Node
  /** It is written as a `beforeCreate` hook, which adds to this option. */
  isAddedByHook?: boolean
}

/** The smallest piece that either moves into setup or stays an option. */
export interface Unit {
  kind:
    | 'data'
    | 'computed'
    | 'method'
    | 'inject'
    | 'provide'
    | 'watch'
    | 'hook'
    | 'render'
    | 'filter'
    | 'guard'
    | 'setup'
    | 'option'
  model: Model
  option: Option
  /** What is removed when it moves. Units that share an entry move or stay together. */
  entry: Node
  /** How findings name it. */
  label: string
  members: Member[]
  uses: ThisUse[]
  /** The function whose parameters its callers fill. */
  fn?: FunctionNode
  /** For a watcher. */
  watch?: { key: string; isImmediate: boolean }
  /** It is dead code that is left out, with a finding. */
  isDropped?: boolean
  /** Why it only works in a `setup()` function that holds all the state. */
  needsWholeSetup?: string
  /** Why it cannot move. */
  blocker?: Diagnostic
  /** A transform knows how to write it in setup. */
  canMove?: boolean
}

export interface MixinReference {
  node: Node
  /** Missing where the mixin cannot be read. */
  model: Model | undefined
  /** How the mixin, or its factory, is imported. */
  route: Value['route']
  /** The name that the file uses for it. */
  variable: Node | undefined
  factoryCall: t.CallExpression | undefined
  option: 'mixins' | 'extends' | 'spread' | 'table'
}

/** What a plugin does with a component because of its own option. */
export interface PluginEffect {
  option: Option
  /** Names that it may read from the instance. */
  names: string[]
  /** Names that it puts on the instance. */
  supplies: string[]
  /** Data keys that it finds through `$data`. */
  ownsData: string[]
  /** It starts work in a `created` hook of its own. */
  startsInCreated: boolean
  /** Neither the table of plugins nor the config says what the option is for. */
  isUnknown: boolean
  holdsFunctions: boolean
}

export interface View {
  file: SourceFile
  /** Missing where there is none to read. */
  template: Template | undefined
  /** The component has markup that cannot be read, so any member may be used. */
  isOpaque: boolean
  /** What the template and the styles read from the instance. */
  reads: ViewRead[]
  readsByName: Map<string, ViewRead[]>
}

export interface ViewRead {
  name: string
  /** The identifier, or the whole of `this.name`. */
  node: Node
  expression: Expression
  isWrite: boolean
}

/** One options object, as read. */
export interface Model {
  definition: Definition
  file: SourceFile
  options: Map<string, Option>
  members: Member[]
  units: Unit[]
  mixins: MixinReference[]
  /** It and all that it mixes in. */
  order: MergeOrder<Model>
  plugins: PluginEffect[]
  /** Names that its own options read on the instance from outside, as `beforeRouteEnter` does. */
  readFromOutside: string[]
  /** Reasons to leave all of it alone. */
  diagnostics: Diagnostic[]
  /** Findings that hold if it is converted. */
  notes: Diagnostic[]
  /** `props` or a returned spread holds names that cannot be read. */
  hasUnknownMembers: boolean
  /** It stands for a rendered base whose logic moves into a composable, and holds nothing but that mixin. */
  isEmptyHost?: boolean
  /** A mixin's `setup` as a mixin of its own, where Vue does not run it for every host. The two share their definition. */
  separateSetup?: Model
  /** It is such a `setup`. */
  isSeparateSetup?: boolean
}

export const modelsOf = (references: readonly MixinReference[]): Model[] =>
  references.flatMap(({ model }) => model ?? [])

/** Works out a model's order, once its mixins have been read. */
export function ordered(model: Model): Model {
  model.order = orderOfMerging(model, ({ mixins }) => modelsOf(mixins))
  return model
}

// The one kind of row that says what a line may do to a component.
import type { Doubt } from '../findings/doubts.js'
import { doubtAt, type Evidence, type Loc } from '../findings/evidence.js'
import type { Range } from '../syntax/ast.js'
import type { NodeRef } from '../syntax/node-ref.js'
import type { NamePattern } from '../syntax/patterns.js'
import type { ImportedName } from '../syntax/scopes.js'

/** How a file stands to the component whose instance it gets. */
export type Relation = 'ancestor' | 'child' | 'root' | 'directive-user' | 'route' | 'rendered-here' | 'anyone'

/** Which component a line may mean. */
export type Subject = SubjectKind & {
  /** A test has shown that it has this member. */
  having?: string
}

type SubjectKind =
  /** `steps` is how far it is from the component whose code this is, where the line shows that. The graph gives a `directive-user` its `directives`. */
  | { kind: Relation; steps?: number; directives?: readonly string[] }
  /** What `$refs.name` gives, on the file's own instance or on another. The empty name stands for any. */
  | { kind: 'own-ref' | 'foreign-ref'; name: string }
  /** The component that the template ref at this offset is on. */
  | { kind: 'ref-site'; at: number }
  /** The route whose own `beforeRouteEnter` this is. */
  | { kind: 'guarded' }
  /** What a function is given. A summary's rows have it, until a call gives them its own subject. */
  | { kind: 'parameter' }
  /** The component that the code belongs to. */
  | { kind: 'own' }
  /** The `this` of code outside a component's options, or an instance that such code is given. */
  | { kind: 'given' }
  /** An object that nothing leads to. `owner` is the name that gave it, as `$response` in `$response.$data`. */
  | { kind: 'untraced'; owner?: string }
  /** An options object that nothing leads to. Where it is a parameter, this has the offset of that. */
  | { kind: 'untraced-definition'; parameter?: number }
  /** The component that is registered under a name, or is kept under a key of some object. */
  | { kind: 'registered' | 'stored'; name: string }

/**
 * How a value holds instances. `either` is a template ref, which is a list inside `v-for`. `internal` is Vue 3's object behind one.
 * A `definition` is no instance, but the options object.
 */
export type Shape = 'instance' | 'list' | 'either' | 'internal' | 'definition' | VnodeShape

/** Vnodes or slots, followed for the component that made them or for the one that they render. */
type VnodeShape = 'vnode-of-owner' | 'vnode-of-child'

export const isVnodeShape = (shape: Shape): boolean => shape.startsWith('vnode')

/**
 * `proxy` is Vue's own proxy of the instance, which `defineExpose` does not fill on Vue 3. `context` is the `ctx` behind it,
 * which in production has nothing of setup.
 */
export type InstancePart = 'instance' | 'proxy' | 'context'

export const isInstancePart = (part: Effect['part']): part is InstancePart =>
  part === 'instance' || part === 'proxy' || part === 'context'

/** One thing that stands between an expression and the value that is followed. */
export type Wrap =
  /** An object or a list holds it under this key, or under any. */
  | { kind: 'key'; name?: string }
  /** A function returns it. */
  | { kind: 'result' }
  /** A function calls its argument at `index`, and gives it the value at `position`. */
  | { kind: 'callback'; index: number; position: number | 'this' }

/** What has the name: a component's instance, that of a plain class, the props of a child, or any other object. */
export type NameHolder = 'component' | 'class' | 'props' | 'object'

/** Where a value goes on in other files. */
export type Onward = {
  shape: Shape
  wraps: readonly Wrap[]
  /** Nothing is lost where there is no such function. */
  isOptional?: boolean
} & (
  | ({ kind: 'import'; position: number | 'this' } & ImportedName)
  /** A method of the component, or of any of the project's objects. */
  | { kind: 'method'; name: string; position: number | 'this'; isOfAnyObject?: boolean }
  /** Whoever reads the name gets it. The doubt stands where that cannot be followed. */
  | { kind: 'name'; name: string; doubt: Doubt; holder: NameHolder }
)

/** The names that a line touches. Any that is not in sight comes with its doubt. */
type Keyed =
  | { key: NamePattern | 'all'; doubt?: Doubt }
  /** `spelled` is each name that the workspace spells. `index` is any name, unless the value is a list. */
  | { key: 'spelled' | 'any' | 'index'; doubt: Doubt }

/** What a line does, whichever component it does it to. */
export type Effect = Keyed & {
  /** `data` is `$data`. */
  part: InstancePart | 'refs' | 'data' | 'options' | 'definition'
  /** `construct` gives an instance state of its own, and `mount` makes it a root. `pass` goes `onward`. */
  mode: 'read' | 'write' | 'extend' | 'construct' | 'mount' | 'render' | 'pass'
  at: number
  /** For `options`: which one. The key is then an entry of it. */
  option?: string
  onward?: Onward
  /** For `vnode.component.data.key`: where `data` stands. `proxy` gives the same there, before and after conversion. */
  spelledAt?: Range
  isCall?: boolean
  /** The key is the text of a directive's expression, as `binding.expression` has it on Vue 2. */
  isByExpression?: boolean

  /** It asks whether the name is an own property. */
  isOwnTest?: boolean
  /** A getter or a template makes the call, so that Vue tracks what the function reads. */
  isTracked?: boolean
  /** It is spelled `_data`, as a field of any other object may be. */
  isPrivate?: boolean
  /** For the option `name`: what it is compared with, as text or as the expression that gives it. For `mixins`: what is looked for in the list. Missing for any other use. */
  comparedWith?: readonly (string | NodeRef)[]
  /** For the option `name`: the options come from a `type`, as those of a vnode do. */
  isOnType?: boolean
  /** For the option `name`: the function outside any options on whose `this` it is read. */
  thisOf?: NodeRef
}

/** One thing that one line may do to some component. */
export type Access = Effect & { subject: Subject; path: string }

/** The names that a row is confined to. Gives nothing where it may touch any. */
export const patternOf = ({ key }: Pick<Effect, 'key'>): NamePattern | undefined =>
  typeof key === 'object' ? key : undefined

/** A key as the code spells it, or the doubt that it may be any. */
export const keyOrDoubt = (key: NamePattern | undefined): Keyed =>
  key ? { key } : { key: 'any', doubt: 'computed-key' }

/** A value that goes out of sight may meet whatever the workspace does to any object. */
export const escapeAt = (at: number, doubt: Doubt, part: Effect['part'] = 'instance'): Effect => ({
  part,
  key: 'spelled',
  mode: 'read',
  at,
  doubt,
})

export const anyKeyAt = (at: number, doubt: Doubt, more: Partial<Pick<Effect, 'part' | 'mode'>> = {}): Effect => ({
  part: 'instance',
  key: 'any',
  mode: 'read',
  at,
  doubt,
  ...more,
})

export const readAt = (at: number, name: string, part: Effect['part'] = 'instance'): Effect => ({
  part,
  key: { exact: name },
  mode: 'read',
  at,
})

/** `holder` is `$data`, or the name of an option. */
export const wholeRead = (holder: string, at: number): Effect =>
  holder === '$data'
    ? { part: 'data', key: 'all', mode: 'read', at }
    : { part: 'options', option: holder, key: 'all', mode: 'read', at }

function describe(row: Effect): string {
  const { part, mode, option } = row
  if (part === 'definition') return mode === 'extend' ? 'builds on the component' : 'makes an instance of the component'
  const pattern = patternOf(row)
  const key = pattern && (pattern.exact ?? `${pattern.prefix}*${pattern.suffix}`)
  const holder = {
    instance: undefined,
    proxy: undefined,
    context: 'ctx',
    refs: '$refs',
    data: '$data',
    options: option,
  }[part]
  const name = [holder, key].filter(Boolean).join('.')
  return `${mode === 'write' ? 'assigns' : 'reads'} ${part === 'options' ? 'the option ' : ''}\`${name}\``
}

export const evidenceOf = (row: Effect & Loc): Evidence =>
  row.doubt ? doubtAt(row, row.doubt) : { path: row.path, at: row.at, note: describe(row) }

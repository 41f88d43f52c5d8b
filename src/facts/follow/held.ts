// A value that is being followed through code.
import type * as t from '@babel/types'
import type { Doubt } from '../../findings/doubts.js'
import type { SourceFile } from '../../source/file.js'
import type { FunctionNode, Maybe, Node } from '../../syntax/ast.js'
import {
  anyKeyAt,
  escapeAt,
  isVnodeShape,
  type Effect,
  type InstancePart,
  type NameHolder,
  type Onward,
  type Shape,
  type Subject,
  type Wrap,
} from '../access.js'
import type { TemplateFlows } from './template-flows.js'

export interface Held {
  subject: Subject
  part: InstancePart
  shape: Shape
  /** The outermost comes first. With none, the expression is the value itself. */
  wraps: readonly Wrap[]
}

export const held = (subject: Subject, shape: Shape = 'instance'): Held => ({
  subject,
  part: 'instance',
  shape,
  wraps: [],
})

export const shaped = (value: Held, shape: Shape): Held => ({ ...value, shape })

export const ownProxy = ({ subject }: Held): Held => ({ ...held(subject), part: 'proxy' })

export const inside = (wrap: Wrap, value: Held): Held => ({ ...value, wraps: [wrap, ...value.wraps] })

export const underKey = (name: string | undefined, value: Held): Held => inside({ kind: 'key', name }, value)

export const opened = (value: Held): Held => ({ ...value, wraps: value.wraps.slice(1) })

/** The value as an item of a list. */
export const inList = (value: Held): Held => underKey(undefined, value)

/** One of the instances in a value that may be a list of them. */
export const itemOf = (value: Held): Held => (value.shape === 'list' ? shaped(value, 'instance') : value)

/** What a template or an instance shows of the value, which is the content of a ref. */
export const unwrappedRef = (value: Held): Held =>
  value.wraps[0]?.kind === 'key' && value.wraps[0].name === 'value' ? opened(value) : value

/** The rows of a value that goes out of sight. Vue's internal instance gives away its own proxy. */
export function lossOf(at: number, value: Pick<Held, 'part' | 'shape'>, doubt: Doubt, readsAny: boolean): Effect[] {
  if (isVnodeShape(value.shape)) return []
  const part = value.shape === 'internal' ? 'proxy' : value.part
  return [escapeAt(at, doubt, part), ...(readsAny ? [anyKeyAt(at, doubt, { part })] : [])]
}

/** Whether a specifier means a file of the project, whose functions can be read. */
export type OwnCodeTest = (source: string) => boolean

/** What the steps of a value need from whoever follows it. */
export interface Follower {
  readonly file: SourceFile
  readonly markup: TemplateFlows
  readonly isOwnModule: OwnCodeTest
  leaksVnodes: boolean
  add(subject: Subject, ...effects: Effect[]): void
  /** For reads of `$data` and of options, which would otherwise count for any component. */
  addInner(value: Held, reads: Effect[]): void
  pass(node: Node, value: Held, onward: Onward): void
  eachRead(entry: t.ObjectProperty, visit: (read: Node) => void): void
  intoFunction(fn: FunctionNode | t.ClassMethod, position: number | 'this', value: Held): void

  follow(node: Node, value: Held): void
  into(target: Maybe<Node>, value: Held): void
  /** Says whether the callee is code of the project. */
  intoCallee(callee: Node, position: number | 'this', node: Node, value: Held): boolean
  /** Hands the value to whoever reads the name, in any file. */
  toReaders(name: string, node: Node, value: Held, doubt: Doubt, holder?: NameHolder): void
  lose(node: Node, value: Held, doubt: Doubt, readsAny?: boolean): void
}

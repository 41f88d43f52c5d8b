// What one file does with a value that comes from another. Such rows rest on that file alone, so they serve every sender.
import type * as t from '@babel/types'
import { scriptsOf, topBindingOf, type SourceFile } from '../../source/file.js'
import {
  accessOn,
  calleeName,
  closest,
  consumerOf,
  entryHolding,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isIdentifier,
  isMember,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  unwrap,
  valueOf,
  walk,
  type CallNode,
  type FunctionNode,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { findNode, type NodeRef } from '../../syntax/node-ref.js'
import { exportName } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import { escapeAt, type Access, type Onward } from '../access.js'
import { flowsOf } from '../flow.js'
import { InstanceFollower } from './follower.js'
import { held, underKey, type Held, type OwnCodeTest } from './held.js'
import { looseFunctionBehind } from '../loose-functions.js'
import { isOwnInstance } from '../own-instance.js'
import { lastName } from '../subjects/vue-objects.js'
import { TemplateCollector, type Templates, type TemplateSource } from '../templates.js'
import { wordsIn } from '../words.js'

export interface SummaryContext extends TemplateSource {
  isOwnModule: OwnCodeTest
}

const received = ({ shape, wraps }: Onward): Held => ({ ...held({ kind: 'parameter' }, shape), wraps })

function templatesOf(file: SourceFile, source: TemplateSource): Templates {
  const collector = new TemplateCollector(file, source)
  if (file.script) walk(file.script.program, (node) => collector.visit(node))
  return collector.finish()
}

function followerFor(file: SourceFile, context: SummaryContext): InstanceFollower {
  return new InstanceFollower(file, context.isOwnModule, file.isSfc ? templatesOf(file, context).templates : [])
}

/** What functions of the file do with one argument. */
export function summarise(
  file: SourceFile,
  functions: readonly (FunctionNode | t.ClassMethod)[],
  onward: Onward & { position: number | 'this' },
  context: SummaryContext,
): Access[] {
  const follower = followerFor(file, context)
  for (const fn of functions) follower.intoFunction(fn, onward.position, received(onward))
  return follower.rows
}

/** The values that the file gives a component as members of this name: those in `methods`, of a class, or from setup. */
export function methodsNamed(file: SourceFile, name: string): Node[] {
  const found: Node[] = []
  const variable = topBindingOf(file, name)?.id
  for (const { program } of scriptsOf(file))
    walk(program, (node) => {
      if (node.type === 'ClassMethod' && node.key.type === 'Identifier' && node.key.name === name) found.push(node)
      if (!isEntry(node) || keyName(node) !== name) return
      const object = parentOf(node) ?? node
      const isReturned = parentOf(object)?.type === 'ReturnStatement'
      if (isReturned || ['methods', 'props', 'computed'].includes(keyName(entryHolding(object)) ?? ''))
        found.push(isReturned || keyName(entryHolding(object)) === 'methods' ? followConstants(valueOf(node)) : node)
    })
  return variable ? [...found, followConstants(variable)] : found
}

/** The functions that any object or class of the file has under this name. */
export function functionsNamed(file: SourceFile, name: string): Node[] {
  const found: Node[] = []
  for (const { program } of scriptsOf(file))
    walk(program, (node) => {
      const assigned = node.type === 'AssignmentExpression' && propertyName(node.left) === name ? node.right : undefined
      const value = isEntry(node) && keyName(node) === name ? valueOf(node) : assigned
      if (node.type === 'ClassMethod' && isIdentifier(node.key, name)) found.push(node)
      else if (value && isFunction(followConstants(value))) found.push(followConstants(value))
    })
  return found
}

/** The rows of a file's reads of one name: on its own instance, and on anything else. */
export type Readers = Record<'own' | 'foreign', Access[]>

/** A watcher or a setter of the name gets the value as its argument. */
function intoOption(follower: InstanceFollower, entry: t.ObjectProperty | t.ObjectMethod, value: Held): void {
  const table = keyName(entryHolding(parentOf(entry) ?? entry))
  const given = valueOf(entry)
  const fn =
    table === 'computed' ? findValue(given, 'set') : table === 'watch' && (findValue(given, 'handler') ?? given)
  if (isFunction(fn || undefined))
    for (const position of [0, 1]) follower.intoCallee(fn || given, position, entry, value)
  else if (fn) follower.lose(entry, value, 'stored')
}

/** `toRef(object, key)`, and whatever else is given the props and a key. */
const takesKey = (call: CallNode | t.NewExpression): boolean =>
  calleeName(call) === 'toRef' || (!!call.arguments[0] && lastName(unwrap(call.arguments[0])).endsWith('props'))

class ReaderSearch {
  readonly own: InstanceFollower
  readonly foreign: InstanceFollower
  readonly #value: Held

  constructor(
    readonly file: SourceFile,
    readonly onward: Onward & { kind: 'name' },
    readonly markup: Templates,
    { isOwnModule }: SummaryContext,
  ) {
    this.own = new InstanceFollower(file, isOwnModule, markup.templates)
    this.foreign = new InstanceFollower(file, isOwnModule, markup.templates)
    this.#value = received(onward)
  }

  run(): Readers {
    const { own, foreign, markup } = this
    const { name, holder } = this.onward
    for (const { program } of scriptsOf(this.file)) walk(program, (node) => this.#visit(node))
    for (const placed of markup.templates)
      own.inTemplate(placed, () =>
        foreign.inTemplate(placed, () => {
          for (const { parsed } of placed.template.expressions)
            if (parsed) walk(parsed.program, (node) => this.#visit(node))
        }),
      )
    if (holder !== 'class') own.intoTemplates(name, this.#value)
    for (const { text, at } of markup.unreadable)
      if (wordsIn(text).has(name)) foreign.add(this.#value.subject, escapeAt(at, 'unreadable-template'))
    return { own: own.rows, foreign: foreign.rows }
  }

  /** A component's `this` is no instance of a plain class. */
  #followerOn(object: Maybe<Node>): InstanceFollower | undefined {
    const holder = object && lastName(unwrap(object))
    if (this.onward.holder === 'props' && (holder === '$options' || holder === 'options')) return undefined
    if (!object || !isOwnInstance(object) || looseFunctionBehind(object)) return this.foreign
    return this.onward.holder !== 'class' || closest(object, ({ type }) => type === 'ClassBody') ? this.own : undefined
  }

  /** What a function gives, as `toRefs()` does, may hold the value in a ref. */
  #valuesIn(object: Maybe<Node>): Held[] {
    const made = object && followConstants(object)
    const mayHoldRefs =
      isCall(made) && (made !== unwrap(object) || !accessOn(made) || !!calleeName(made)?.endsWith('Refs'))
    return mayHoldRefs ? [this.#value, underKey('value', this.#value)] : [this.#value]
  }

  #visit(node: Node): void {
    const { name, doubt, holder } = this.onward
    const [parent, value] = [parentOf(node), this.#value]
    if (isMember(node)) {
      if (propertyName(node) === name)
        for (const held of this.#valuesIn(node.object)) this.#followerOn(node.object)?.follow(node, held)
    } else if (node.type === 'ObjectProperty' && parent?.type === 'ObjectPattern' && keyName(node) === name) {
      const declarator = parentOf(parent)
      const source = declarator?.type === 'VariableDeclarator' ? declarator.init : undefined
      for (const held of this.#valuesIn(source)) this.#followerOn(source)?.into(node.value, held)
    } else if (isEntry(node) && keyName(node) === name && holder !== 'class') intoOption(this.own, node, value)
    else if (node.type === 'ImportSpecifier' && exportName(node.imported) === name) this.foreign.into(node.local, value)
    else if (node.type === 'ExportSpecifier' && node.local.name === name && exportName(node.exported) !== name)
      this.foreign.lose(node, value, doubt)
    else if (node.type === 'StringLiteral' || node.type === 'TemplateLiteral') this.#string(node)
  }

  /** A string may become the key of a lookup. The name of a function is distinctive enough for that to count in any file. */
  #string(node: Node): void {
    const { name, doubt, wraps, holder } = this.onward
    const parent = parentOf(node)
    const links = stringValue(node)?.split('.')
    if (!links?.includes(name) || isMember(parent) || (isEntry(parent) && parent.key === node && links.length === 1))
      return
    const isTelling = (!!wraps[0] && wraps[0].kind !== 'key') || links[0]?.[0] === '$'
    for (const flow of flowsOf(node)) {
      const lookup = flow.kind === 'key' && links.length === 1 ? consumerOf(flow.node) : undefined
      if (isMember(lookup)) this.#followerOn(lookup.object)?.follow(lookup, this.#value)
      else if (flow.kind === 'compared') continue
      else if (flow.kind === 'argument' && flow.index > 0 && holder !== 'class' && takesKey(flow.call))
        this.foreign.follow(flow.call, underKey('value', this.#value))
      else if (isTelling || holder === 'component') (isTelling ? this.foreign : this.own).lose(node, this.#value, doubt)
    }
  }
}

export const summariseReaders = (
  file: SourceFile,
  onward: Onward & { kind: 'name' },
  context: SummaryContext,
): Readers => new ReaderSearch(file, onward, templatesOf(file, context), context).run()

/** What becomes of the options object that one expression of the file gives. */
export function summariseDefinition(file: SourceFile, ref: NodeRef, context: SummaryContext): Access[] | undefined {
  const follower = followerFor(file, context)
  const fragments = (file.template?.expressions ?? []).flatMap(({ parsed }) => parsed ?? [])
  const [node] = [...scriptsOf(file), ...fragments].flatMap(({ program }) => findNode(program, ref) ?? [])
  if (node) follower.follow(node, held({ kind: 'parameter' }, 'definition'))
  return node && follower.rows
}

// The places where a file asks Vue for the instance of a component that it renders.
import { topBindingOf, type SourceFile } from '../../source/file.js'
import {
  calleeName,
  callTaking,
  consumerOf,
  entryHolding,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isIdentifier,
  isMember,
  keyName,
  namedEntries,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  valueOf,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { gather } from '../../syntax/collections.js'
import { returnedValues } from '../../syntax/functions.js'
import { words } from '../../syntax/names.js'
import { keyPattern, type NamePattern } from '../../syntax/patterns.js'
import { bindingOf, initialiserOf } from '../../syntax/scopes.js'
import { followConstants, isPrimitive } from '../../syntax/values.js'
import { escapeAt, type Subject } from '../access.js'
import { MAKES_VNODE } from '../callees.js'
import { held } from '../follow/held.js'
import { offsetOfName, type Names } from '../names.js'
import { isOwnInstance } from '../own-instance.js'
import { methodsNamed } from '../follow/summaries.js'
import type { PlacedTemplate, Templates } from '../templates.js'
import type { InstanceCollector } from './instances.js'
import { targetsInCode } from './render-sites.js'
import { ANY, TargetReader, type Target } from './targets.js'

export interface RefSite {
  /** Its name in `$refs`. Missing where it may be any, and `null` for a function. */
  name: NamePattern | undefined | null
  target: Target
  isInLoop: boolean
  /** It may be put on a vnode from a slot, which any file may have made. */
  mayBeOnSlot?: boolean
  at: number
}

const HOLDS_MEMBERS = words('methods computed props watch')
const TAKES_ATTRIBUTES = new Set([...MAKES_VNODE, 'cloneVNode', 'mergeProps'])

const EMPTY_REFS = words('ref shallowRef')

/** A string, a number or a flag, also as the default of a parameter, is no setup. */
function isPlainValue(value: Node): boolean {
  const parameter = parentOf(bindingOf(value)?.id)
  const given = parameter?.type === 'AssignmentPattern' ? parameter.right : followConstants(value)
  return isPrimitive(given) && given.type !== 'NullLiteral' && given.type !== 'Identifier'
}

const isEmpty = (value: Maybe<Node>): boolean =>
  !value || value.type === 'NullLiteral' || isIdentifier(value, 'undefined')

export class RefSiteCollector {
  readonly #sites: RefSite[] = []

  readonly #setups: Node[] = []
  readonly #forBoundObjects: { value: Node | undefined; entry: Node }[] = []
  readonly #ownReads: Node[] = []
  readonly #namedInCode: { name: string; at: number }[] = []

  constructor(
    readonly file: SourceFile,
    readonly instances: InstanceCollector,
    readonly targets: TargetReader,
  ) {}

  visit(node: Node): void {
    if (isMember(node) && isOwnInstance(node.object)) this.#ownReads.push(node)
    else if (node.type === 'JSXAttribute' && node.name.name === 'ref') {
      const value = node.value?.type === 'JSXExpressionContainer' ? node.value.expression : node.value
      this.#inCode(value, targetsInCode(parentOf(node) ?? node, this.targets), node)
    } else if (isEntry(node)) this.#entry(node, keyName(node), valueOf(node))
  }

  #entry(entry: Node, key: string | undefined, value: Node): void {
    const object = parentOf(entry)
    if (object?.type !== 'ObjectExpression' || key === undefined) return
    if (key === 'setup' && !isPlainValue(value)) this.#setups.push(value)
    else if ((key === 'ref' || key.startsWith('onVnode')) && !HOLDS_MEMBERS.has(keyName(entryHolding(object)) ?? '')) {
      const call = callTaking(object)
      const given = key === 'ref' ? value : undefined
      // Attributes that are put together apart from their call only count where the file renders by hand, or binds an object.
      if (TAKES_ATTRIBUTES.has(calleeName(call) ?? '') || this.instances.vocabulary.calls(...MAKES_VNODE))
        this.#inCode(given, call && targetsInCode(call, this.targets), entry)
      else this.#forBoundObjects.push({ value: given, entry })
    }
  }

  #inCode(value: Maybe<Node>, targets: readonly Target[] | undefined, node: Node): void {
    if (targets?.length === 0) return
    const at = start(node)
    const name = this.#nameOf(unwrap(value), at)
    if (name?.exact !== undefined) this.#namedInCode.push({ name: name.exact, at })
    for (const target of targets ?? [ANY]) this.#sites.push({ name, target, isInLoop: false, at })
  }

  /** Follows a function or a `ref()` that Vue gives the instance to. Such a ref has no name. */
  #nameOf(value: Node | undefined, at: number): RefSite['name'] {
    const { follower } = this.instances
    const subject: Subject = { kind: 'ref-site', at }
    const pattern = keyPattern(value)
    if (pattern) return pattern
    const isInMarkup =
      value?.type === 'Identifier' && follower.markup.expressionOf(value)?.locals.has(value.name) === false
    const variable = (isInMarkup && topBindingOf(this.file, value.name)?.id) || value
    const given = variable && followConstants(variable)
    const methods = isInMarkup && variable === value ? methodsNamed(this.file, value.name) : [given]
    if (value && methods.length && methods.every(isFunction))
      follower.intoCallee(isInMarkup ? value : (given ?? value), 0, value, held(subject))
    else if (given && !isInMarkup && EMPTY_REFS.has(calleeName(given) ?? '')) this.instances.refObject(given, subject)
    else {
      this.#lose(at)
      return undefined
    }
    return null
  }

  #lose(at: number): void {
    this.instances.follower.add({ kind: 'ref-site', at }, escapeAt(at, 'unknown-ref-holder'))
  }

  /** Vue also puts the instance into a binding of setup that has the ref's name. */
  #followBinding(name: string, at: number): void {
    const subject: Subject = { kind: 'ref-site', at }
    const results = this.#setups.flatMap((setup) => (isFunction(setup) ? returnedValues(setup) : [setup]))
    const values = [topBindingOf(this.file, name)?.id, ...results.map((result) => findValue(result, name))].filter(
      (value) => !!value,
    )
    const mayHide = (result: Node | undefined): boolean =>
      !!result &&
      (result.type !== 'ObjectExpression' || result.properties.some((entry) => keyName(entry) === undefined))
    if (results.some(mayHide)) this.#lose(at)
    for (const value of values) {
      const creation = initialiserOf(value) ?? value
      const callee = calleeName(creation) ?? ''
      if (EMPTY_REFS.has(callee) && bindingOf(value) && consumerOf(creation)?.type === 'VariableDeclarator')
        this.instances.refObject(creation, subject)
      else if (callee !== 'useTemplateRef' && !EMPTY_REFS.has(callee)) this.#lose(at)
    }
    if (!values.length) return
    const { follower } = this.instances
    const follow = (read: Node): void => follower.follow(read, held(subject, 'either'))
    follower.intoTemplates(name, held(subject, 'either'))
    this.#ownReads.filter((member) => propertyName(member) === name).forEach(follow)
  }

  /** A setup with no template of its own may serve another file's, which then fills its empty refs by their keys. */
  #followSharedSetups(): void {
    for (const setup of this.#setups.map((value) => followConstants(value)))
      for (const result of isFunction(setup) ? returnedValues(setup) : [])
        for (const [name, entry] of namedEntries(result)) {
          const creation = followConstants(valueOf(entry))
          if (isCall(creation) && EMPTY_REFS.has(calleeName(creation) ?? '') && isEmpty(creation.arguments[0]))
            this.instances.refObject(creation, { kind: 'own-ref', name })
        }
  }

  /** A ref that the code reads, and no element has, may come with the object of a `v-bind`. */
  #addBoundObjects(templates: readonly PlacedTemplate[]): void {
    const elements = gather(templates, ({ template }) => template.elements)
    const missing = new Set(
      this.instances.follower.rows.flatMap(({ subject }) => (subject.kind === 'own-ref' && subject.name) || []),
    )
    for (const { attributes } of elements) missing.delete(attributes.get('ref')?.value ?? '')
    for (const { template, offsetOf } of missing.size ? templates : [])
      for (const element of template.elements.filter(({ boundObject }) => boundObject))
        for (const target of this.targets.ofElement(element))
          for (const exact of missing)
            this.#sites.push({ name: { exact }, target, isInLoop: element.isInLoop, at: offsetOf(element.range.start) })
  }

  visitTemplates({ templates, hiddenSetupAt }: Templates): void {
    const binding = gather(templates, ({ template }) => template.elements).filter(({ boundObject }) => boundObject)
    for (const { value, entry } of this.#forBoundObjects)
      this.#inCode(
        value,
        binding.flatMap((element) => this.targets.ofElement(element)),
        entry,
      )
    if (!templates.length) this.#followSharedSetups()
    for (const { name, at } of this.#namedInCode) this.#followBinding(name, at)
    for (const placed of templates) {
      for (const element of placed.template.elements) {
        const { attributes, bound, isInLoop, range } = element
        const name = attributes.get('ref')?.value
        const targets = name !== undefined || bound.has('ref') ? this.targets.ofElement(element) : []
        if (!targets.length) continue
        const at = placed.offsetOf(range.start)
        const pattern = name === undefined ? this.#nameOf(unwrap(bound.get('ref')?.root), at) : { exact: name }
        if (hiddenSetupAt !== undefined) this.#lose(at)
        if (name !== undefined) this.#followBinding(name, at)
        // `useTemplateRef('name')` may be held by a variable of another name, which the template then reads.
        for (const [variable, { id }] of this.file.setupScript?.scopes.top.bindings ?? []) {
          const creation = initialiserOf(id)
          if (
            variable !== name &&
            calleeName(creation) === 'useTemplateRef' &&
            creation?.type === 'CallExpression' &&
            stringValue(creation.arguments[0]) === name
          )
            this.#followBinding(variable, at)
        }
        for (const target of targets) this.#sites.push({ name: pattern, target, isInLoop, at })
      }
    }
  }

  finish({ templates }: Templates, names: Names): RefSite[] {
    this.#addBoundObjects(templates)

    const { vocabulary } = this.instances
    const readsSlots = offsetOfName(names, 'property', 'default') !== undefined && vocabulary.hasPart('slots', 'Slots')
    const mayBeOnSlot = readsSlots || vocabulary.has('cloneVNode')
    return this.#sites.map((site) => (mayBeOnSlot && site.target.kind === 'any' ? { ...site, mayBeOnSlot } : site))
  }
}

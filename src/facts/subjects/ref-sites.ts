// The places where a file asks Vue for the instance of a component that it renders.
import { scriptsOf, type SourceFile } from '../../source/file.js'
import { isNativeTag } from '../../source/tags.js'
import type { Element } from '../../source/template.js'
import {
  calleeName,
  callTaking,
  consumerOf,
  entryHolding,
  findValue,
  isEntry,
  isFunction,
  isMember,
  keyName,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  valueOf,
  type Node,
} from '../../syntax/ast.js'
import { returnedValues } from '../../syntax/functions.js'
import { pascalCase, words } from '../../syntax/names.js'
import { keyPattern, type NamePattern } from '../../syntax/patterns.js'
import { bindingOf, importOf, initialiserOf, type Binding, type ImportedName } from '../../syntax/scopes.js'
import { escapeAt, type Subject } from '../access.js'
import { MAKES_VNODE } from '../callees.js'
import { held } from '../follow-instance.js'
import { offsetOfName, type Names } from '../names.js'
import { isOwnInstance } from '../own-instance.js'
import type { Templates } from '../templates.js'
import type { InstanceCollector } from './instances.js'

export interface RefSite {
  /** Its name in `$refs`. Missing where it may be any. */
  name: NamePattern | undefined
  /** The component's import, its tag where the file does not say what that is, or nothing where it may be any. */
  target: ImportedName | string | undefined
  isInLoop: boolean
  /** It may be put on a vnode from a slot, which any file may have made. */
  mayBeOnSlot?: boolean
  at: number
}

const RENDERS_ANY = words('Component RouterView Nuxt NuxtChild NuxtPage')
const TAKES_ATTRIBUTES = new Set([...MAKES_VNODE, 'cloneVNode', 'mergeProps'])
const EMPTY_REFS = words('ref shallowRef')

/** The strings among which an expression chooses. A missing one stands for any other value. */
function stringChoices(expression: Node | undefined): (string | undefined)[] {
  const node = unwrap(expression)
  return node?.type === 'ConditionalExpression'
    ? [node.consequent, node.alternate].flatMap(stringChoices)
    : [stringValue(node)]
}

export class RefSiteCollector {
  readonly #sites: RefSite[] = []
  readonly #registered = new Map<string, Node>()
  readonly #setups: Node[] = []
  readonly #ownReads: Node[] = []

  constructor(
    readonly file: SourceFile,
    readonly instances: InstanceCollector,
  ) {}

  visit(node: Node): void {
    if (isMember(node) && isOwnInstance(node.object)) this.#ownReads.push(node)
    else if (node.type === 'JSXAttribute' && node.name.name === 'ref') {
      const tag = parentOf(node)
      const name = tag?.type === 'JSXOpeningElement' && tag.name.type === 'JSXIdentifier' ? tag.name.name : ''
      this.#inCode(node.value?.type === 'JSXExpressionContainer' ? node.value.expression : node.value, name, node)
    } else if (isEntry(node)) this.#entry(node, keyName(node), valueOf(node))
  }

  #entry(entry: Node, key: string | undefined, value: Node): void {
    const object = parentOf(entry)
    if (object?.type !== 'ObjectExpression' || key === undefined) return
    if (keyName(entryHolding(object)) === 'components') this.#registered.set(pascalCase(key), value)
    else if (key === 'setup') this.#setups.push(value)
    else if (key === 'ref' || key.startsWith('onVnode')) {
      const call = callTaking(object)
      const isVnodeCall = TAKES_ATTRIBUTES.has(calleeName(call) ?? '')
      // Attributes that are put together apart from their call only count where the file renders by hand.
      if (isVnodeCall || this.#rendersByHand())
        this.#inCode(value, (isVnodeCall && stringValue(call?.arguments[0])) || '', entry)
    }
  }

  #rendersByHand(): boolean {
    const { vocabulary } = this.instances
    return vocabulary.calls(...MAKES_VNODE) || vocabulary.has('bind-object')
  }

  #inCode(value: Node | null | undefined, tag: string, node: Node): void {
    if (isNativeTag(tag)) return
    const [name, at] = [keyPattern(value), start(node)]
    this.#sites.push({ name, target: undefined, isInLoop: false, at })
    if (!name) this.#lose(at)
  }

  #lose(at: number): void {
    this.instances.follower.add({ kind: 'ref-site', at }, escapeAt(at, 'unknown-ref-holder'))
  }

  #topBinding(name: string): Binding | undefined {
    return scriptsOf(this.file)
      .map(({ scopes }) => scopes.top.bindings.get(name))
      .findLast(Boolean)
  }

  #targetsOf({ tag, attributes, bound }: Element): RefSite['target'][] {
    if (attributes.has('is')) return [undefined]
    if (!bound.has('is')) return [this.#targetOf(tag, !!this.file.setupScript)]
    // A string in `:is` is only looked up among the registered components.
    const choices = pascalCase(tag) === 'Component' ? stringChoices(bound.get('is')?.root) : [undefined]
    return choices.map((choice) => (choice ? this.#targetOf(choice, false) : undefined))
  }

  #targetOf(tag: string, seesVariables: boolean): RefSite['target'] {
    const name = pascalCase(tag)
    if (RENDERS_ANY.has(name) || tag.includes('.')) return undefined
    const variable = seesVariables ? (this.#topBinding(name) ?? this.#topBinding(tag)) : undefined
    const value = this.#registered.get(name) ?? variable?.id
    return value ? importOf(value) : tag
  }

  /** Vue also puts the instance into a binding of setup that has the ref's name. */
  #followBinding(name: string, at: number): void {
    const subject: Subject = { kind: 'ref-site', at }
    const results = this.#setups.flatMap((setup) => (isFunction(setup) ? returnedValues(setup) : [setup]))
    const values = [
      ...(this.file.setupScript ? [this.#topBinding(name)?.id] : []),
      ...results.map((result) => findValue(result, name)),
    ].filter((value) => !!value)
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

  finish({ templates, hiddenSetupAt }: Templates, names: Names): RefSite[] {
    for (const placed of templates) {
      for (const element of placed.template.elements) {
        const { attributes, bound, tag, isInLoop, range } = element
        const name = attributes.get('ref')?.value
        if (name === undefined && !bound.has('ref')) continue
        if (isNativeTag(tag) && !bound.has('is') && !attributes.has('is')) continue
        const pattern = name === undefined ? keyPattern(unwrap(bound.get('ref')?.root)) : { exact: name }
        const at = placed.offsetOf(range.start)
        if (!pattern || hiddenSetupAt !== undefined) this.#lose(at)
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
        for (const target of this.#targetsOf(element)) this.#sites.push({ name: pattern, target, isInLoop, at })
      }
    }
    const { vocabulary } = this.instances
    const readsSlots = offsetOfName(names, 'property', 'default') !== undefined && vocabulary.hasPart('slots', 'Slots')
    const mayBeOnSlot = readsSlots || vocabulary.has('cloneVNode')
    return this.#sites.map((site) => (mayBeOnSlot && !site.target ? { ...site, mayBeOnSlot } : site))
  }
}

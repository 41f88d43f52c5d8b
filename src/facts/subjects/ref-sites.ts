// The places where a file asks Vue for the instance of a component that it renders.
import { scriptsOf, type SourceFile } from '../../source/file.js'
import { isNativeTag } from '../../source/tags.js'
import type { Element, Template } from '../../source/template.js'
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
import type { Binding } from '../../syntax/place.js'
import { bindingOf, importOf, initialiserOf, type ImportedName } from '../../syntax/scopes.js'
import type { InstanceCollector } from './instances.js'
import { isOwnInstance } from '../own-instance.js'
import { emptyTrail, type Trail } from '../access.js'

export interface RefSite {
  /** Its name in `$refs`. Missing where it may be any. */
  name: NamePattern | undefined
  /** The component's import, its tag where the file does not say what that is, or nothing where it may be any. */
  target: ImportedName | string | undefined
  isInLoop: boolean
  /** What is done with it other than through `$refs`. */
  trail: Trail
  at: number
}

const RENDERS_ANY = words('Component RouterView Nuxt NuxtChild NuxtPage')
const MAKES_VNODE = words('h createElement $createElement createVNode cloneVNode mergeProps')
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
      const isVnodeCall = MAKES_VNODE.has(calleeName(call) ?? '')
      // Attributes that are put together apart from their call only count where the file renders by hand.
      if (isVnodeCall || /\b(h|createElement|createVNode)\(|v-bind=/.test(this.file.text))
        this.#inCode(value, (isVnodeCall && stringValue(call?.arguments[0])) || '', entry)
    }
  }

  #inCode(value: Node | null | undefined, tag: string, at: Node): void {
    if (isNativeTag(tag)) return
    const name = keyPattern(value)
    this.#sites.push({ name, target: undefined, isInLoop: false, trail: emptyTrail({ isLost: !name }), at: start(at) })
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
  #followBinding(name: string, template: Template, trail: Trail): void {
    const results = this.#setups.flatMap((setup) => (isFunction(setup) ? returnedValues(setup) : [setup]))
    const values = [
      ...(this.file.setupScript ? [this.#topBinding(name)?.id] : []),
      ...results.map((result) => findValue(result, name)),
    ].filter((value) => !!value)
    const mayHide = (result: Node | undefined): boolean =>
      !!result &&
      (result.type !== 'ObjectExpression' || result.properties.some((entry) => keyName(entry) === undefined))
    trail.isLost ||= results.some(mayHide)
    for (const value of values) {
      const creation = initialiserOf(value) ?? value
      const callee = calleeName(creation) ?? ''
      if (EMPTY_REFS.has(callee) && bindingOf(value) && consumerOf(creation)?.type === 'VariableDeclarator')
        this.instances.refObject(creation, trail)
      else trail.isLost ||= callee !== 'useTemplateRef' && !EMPTY_REFS.has(callee)
    }
    if (!values.length) return
    const inTemplate = template.expressions.flatMap(({ parsed }) => parsed?.scopes.free.get(name) ?? [])
    for (const read of [...inTemplate, ...this.#ownReads.filter((member) => propertyName(member) === name)])
      this.instances.follower.follow(read, trail, 'either')
  }

  /** `hasHiddenSetup` says that the component's script is in another file, and may have a setup. */
  finish(templates: readonly Template[], hasHiddenSetup: boolean): RefSite[] {
    for (const template of templates) {
      for (const element of template.elements) {
        const { attributes, bound, tag, isInLoop, range } = element
        const name = attributes.get('ref')?.value
        if (name === undefined && !bound.has('ref')) continue
        if (isNativeTag(tag) && !bound.has('is') && !attributes.has('is')) continue
        const pattern = name === undefined ? keyPattern(unwrap(bound.get('ref')?.root)) : { exact: name }
        const trail = emptyTrail({ isLost: !pattern || hasHiddenSetup })
        if (name !== undefined) this.#followBinding(name, template, trail)
        // `useTemplateRef('name')` may be held by a variable of another name, which the template then reads.
        for (const [variable, { id }] of this.file.setupScript?.scopes.top.bindings ?? []) {
          const creation = initialiserOf(id)
          if (
            variable !== name &&
            calleeName(creation) === 'useTemplateRef' &&
            creation?.type === 'CallExpression' &&
            stringValue(creation.arguments[0]) === name
          )
            this.#followBinding(variable, template, trail)
        }
        for (const target of this.#targetsOf(element))
          this.#sites.push({ name: pattern, target, isInLoop, trail, at: range.start })
      }
    }
    return this.#sites
  }
}

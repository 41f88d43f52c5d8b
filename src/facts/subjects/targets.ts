// Which components a tag, an `is` or the first argument of `h()` may mean.
import { topBindingOf, type SourceFile } from '../../source/file.js'
import { isNativeTag } from '../../source/tags.js'
import type { Element } from '../../source/template.js'
import {
  calleeName,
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
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { getOrAdd } from '../../syntax/collections.js'
import { returnedValues } from '../../syntax/functions.js'
import { pascalCase, words } from '../../syntax/names.js'
import { keyPattern, type NamePattern } from '../../syntax/patterns.js'
import { bindingOf, importOf, initialiserOf, type ImportedName } from '../../syntax/scopes.js'
import { isOwnInstance } from '../own-instance.js'

export type Target = TargetKind & {
  /** A member gives it, and a component that builds on this one may have another in its place. */
  isFromMember?: boolean
  /** An `is` gives it. `name` is where that may be a string, which Vue looks up. */
  chosenBy?: 'name' | 'value'
}

type TargetKind =
  | ({ kind: 'import' } & ImportedName)
  /** What is registered under a name, where the file does not say what that is. */
  | { kind: 'tag'; name: NamePattern }
  /** `view` is what a router shows, and `self` the component that the code belongs to. */
  | { kind: 'view' | 'self' | 'any' }

export const ANY: Target = { kind: 'any' }

const NOTHING: Target = { kind: 'tag', name: { exact: 'template' } }

const VIEWS = words('RouterView Nuxt NuxtChild NuxtPage')
const GIVES_ARGUMENT = words(
  'markRaw toRaw unref computed defineAsyncComponent resolveComponent resolveDynamicComponent',
)
const MAX_STEPS = 12

const isOwnOptions = (node: Node): boolean =>
  isMember(node) ? propertyName(node) === '$options' && isOwnInstance(node.object) : isIdentifier(node, '$options')

const byName = (targets: Target[]): Target[] => targets.map((target) => ({ ...target, chosenBy: 'name' }))

export class TargetReader {
  readonly #registered = new Map<string, Node[]>()
  readonly #members = new Map<string, Node[]>()
  /** A table of components that may hold any, under any name. */
  #hasOpenTable = false
  #readsIs = false

  constructor(readonly file: SourceFile) {}

  visit(node: Node): void {
    const key = keyName(node)
    if (!isEntry(node) || key === undefined || parentOf(node)?.type !== 'ObjectExpression') return
    const table = keyName(entryHolding(parentOf(node) ?? node))
    if (table === 'components') getOrAdd(this.#registered, pascalCase(key), () => []).push(valueOf(node))
    else if (table === 'computed' || table === 'methods') getOrAdd(this.#members, key, () => []).push(valueOf(node))
    if (key !== 'components') return
    const value = valueOf(node)
    this.#hasOpenTable ||=
      value.type !== 'ObjectExpression' || value.properties.some((entry) => keyName(entry) === undefined)
  }

  /** Nothing stands for an element of the DOM. */
  ofElement({ tag, attributes, bound }: Element): Target[] {
    const name = attributes.get('is')?.value.replace(/^vue:/, '')
    const value = bound.get('is')
    if (name === undefined && !value) return this.ofTag(tag, true)
    this.#readsIs = true
    const targets = value ? this.ofValue(value.root, value.locals) : byName(this.ofTag(name ?? '', false))
    this.#readsIs = false
    const chosen = targets.map((target): Target => ({
      chosenBy: target.kind === 'import' ? 'value' : 'name',
      ...target,
    }))
    // Only Vue 2 replaces other tags by their `is`.
    return pascalCase(tag) === 'Component' ? chosen : [...chosen, ...this.ofTag(tag, true)]
  }

  ofTag(tag: string, seesVariables: boolean, steps = 0): Target[] {
    const name = pascalCase(tag)
    // Vue 3 looks the string of an `is` up among the components, whatever it spells.
    if ((isNativeTag(tag) && !this.#readsIs) || tag === 'template' || tag === 'slot') return []
    if (name === 'Component' || tag.includes('.')) return [ANY]
    const variable = seesVariables ? (topBindingOf(this.file, name) ?? topBindingOf(this.file, tag)) : undefined
    const values = variable ? [variable.id] : this.#registered.get(name)
    if (values)
      return [
        ...values.flatMap((value) => this.ofValue(value, undefined, steps + 1)),
        ...(variable ? [] : this.#inOpenTable()),
      ]
    return [VIEWS.has(name) ? { kind: 'view' } : { kind: 'tag', name: { exact: tag } }, ...this.#inOpenTable()]
  }

  /** `locals` is given for an expression of the template, whose other names are the component's. */
  ofValue(expression: Maybe<Node>, locals?: ReadonlySet<string>, steps = 0): Target[] {
    const node = unwrap(expression)
    const of = (inner: Maybe<Node>): Target[] => this.ofValue(inner, locals, steps + 1)
    if (!node || steps > MAX_STEPS) return [ANY]
    const [origin, pattern] = [importOf(node), keyPattern(node)]
    if (origin) return origin.imported === '*' ? [ANY] : [{ kind: 'import', ...origin }]
    if (pattern?.exact !== undefined) return byName(this.ofTag(pattern.exact, false, steps))
    if (pattern) return [{ kind: 'tag', name: pattern }, ...this.#inOpenTable()]
    if (node.type === 'NullLiteral' || node.type === 'BooleanLiteral' || isIdentifier(node, 'undefined')) return []
    if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(of)
    if (node.type === 'LogicalExpression')
      return node.operator === '&&' ? of(node.right) : [node.left, node.right].flatMap(of)
    if (isFunction(node)) return this.#ofResults(node, steps)
    if (isCall(node)) return this.#ofCall(node, of)
    if (isMember(node) && propertyName(node) === 'name' && isOwnOptions(unwrap(node.object))) return [{ kind: 'self' }]
    if (isMember(node) && isOwnInstance(node.object)) return this.#ofMember(propertyName(node) ?? '', steps)
    if (node.type !== 'Identifier') return [ANY]
    if (bindingOf(node) || !locals) return this.ofValue(initialiserOf(node), undefined, steps + 1)
    return locals.has(node.name) ? [ANY] : this.#ofMember(node.name, steps)
  }

  #inOpenTable(): Target[] {
    return this.#hasOpenTable ? [ANY] : []
  }

  /** A function that takes anything may be a component itself. */
  #ofResults(fn: Node, steps: number): Target[] {
    if (!isFunction(fn) || fn.params.length) return [ANY]
    return returnedValues(fn).flatMap((value) => (value ? this.ofValue(value, undefined, steps + 1) : []))
  }

  #ofCall(call: Node, of: (inner: Maybe<Node>) => Target[]): Target[] {
    if (!isCall(call)) return [ANY]
    const [first] = call.arguments
    const source = call.callee.type === 'Import' ? stringValue(first) : undefined
    if (source !== undefined) return [{ kind: 'import', source, imported: 'default' }]
    return GIVES_ARGUMENT.has(calleeName(call) ?? '') ? of(first) : call.arguments.length ? [ANY] : of(call.callee)
  }

  #ofMember(name: string, steps: number): Target[] {
    const variable = topBindingOf(this.file, name)
    if (variable) return this.ofValue(variable.id, undefined, steps + 1)
    const values = this.#members.get(name)
    const targets = values?.flatMap((value) => this.#ofResults(findValue(value, 'get') ?? value, steps))
    return targets ? (targets.length ? targets : [NOTHING]).map((target) => ({ ...target, isFromMember: true })) : [ANY]
  }
}

// Reads how a file uses its values, so that made-up inputs fit. A wrong hint costs coverage, and never a verdict.
import { scriptsOf, type SourceFile } from '../../source/file.js'
import { Expression } from '../../source/template.js'
import {
  calleeName,
  callOf,
  isCall,
  isEntry,
  isFunction,
  isMember,
  isTested,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  unwrap,
  walk,
  wrapped,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { getOrAdd } from '../../syntax/collections.js'
import { enclosingFunction } from '../../syntax/functions.js'
import { words } from '../../syntax/names.js'
import { ANCESTOR, type Hints, type Kind, type Usage } from '../protocol.js'

const OF_LISTS = words(
  'map filter forEach find findIndex some every reduce join push splice sort flatMap shift unshift pop',
)
const OF_TEXTS =
  words(`toLowerCase toUpperCase trim split replace replaceAll startsWith endsWith substring substr charAt
  match localeCompare padStart`)
const OF_BOTH = words('length includes indexOf slice concat toString hasOwnProperty')
const ARITHMETIC = words('- * / % < > <= >= **')
const KEEPS_ITEMS = words('filter sort slice concat reverse')

/** The name that a value goes by. A call's result has the callee's with `()`, and an item its list's with `[]`. */
function nameOf(given: Maybe<Node>): string | undefined {
  const node = unwrap(given)
  if (node?.type === 'Identifier') return node.name
  if (node?.type === 'AwaitExpression') return nameOf(node.argument)
  if (node?.type === 'LogicalExpression') return nameOf(node.operator === '&&' ? node.right : node.left)
  const suffixed = (inner: Node, suffix: string): string | undefined => nameOf(inner)?.concat(suffix)
  if (isMember(node)) return propertyName(node) ?? suffixed(node.object, '[]')
  if (!isCall(node)) return undefined
  const callee = unwrap(node.callee)
  return isMember(callee) && KEEPS_ITEMS.has(propertyName(callee) ?? '')
    ? nameOf(callee.object)
    : suffixed(callee, '()')
}

const literalOf = (node: Maybe<Node>): string | number | undefined =>
  node?.type === 'NumericLiteral' ? node.value : stringValue(node)

class HintReader {
  readonly usages = new Map<string, Usage>()
  readonly onInstance = new Set<string>()
  readonly assigned = new Set<string>()
  readonly declared = new Set<string>()
  readonly parameters = new Map<string, string[]>()
  readonly injections = new Set<string>()
  readonly slots = new Set<string>()
  readonly events = new Set<string>()

  note<Key extends keyof Usage>(name: string | undefined, key: Key, value: Usage[Key][number] | undefined): void {
    if (name === undefined || value === undefined) return
    const usage = getOrAdd(this.usages, name, (): Usage => ({ kinds: [], fields: [], literals: [], aliases: [] }))
    const list: (string | number)[] = usage[key]
    if (!list.includes(value)) list.push(value)
  }

  /** What is put into a variable or a pattern is used as that is. */
  flow(from: string | undefined, target: Maybe<Node>): void {
    if (target?.type === 'ObjectPattern') {
      this.note(from, 'kinds', 'object')
      for (const entry of target.properties) this.note(from, 'fields', keyName(entry))
    } else if (target?.type === 'ArrayPattern') this.note(from, 'kinds', 'list')
    else this.note(from, 'aliases', nameOf(target))
  }

  visit(node: Node): void {
    if (node.type === 'VariableDeclarator') this.flow(nameOf(node.init), node.id)
    else if (node.type === 'AssignmentExpression') this.flow(nameOf(node.right), node.left)
    else if (isEntry(node)) this.#entry(node)
    else if (node.type === 'ClassMethod' || node.type === 'ClassProperty') this.declared.add(nameOf(node.key) ?? '')
    if (isCall(node)) this.#call(node.callee, node.arguments)
    if (isMember(node)) this.#member(node.object, propertyName(node), node)
    if (node.type === 'Identifier' || isMember(node) || isCall(node)) this.#use(node)
  }

  #entry(entry: Node): void {
    const name = keyName(entry)
    if (name !== undefined) this.declared.add(name)
    const fn = entry.type === 'ObjectProperty' ? unwrap(entry.value) : entry
    for (const item of fn.type === 'ArrayExpression' && (name === 'inject' || name === 'props') ? fn.elements : []) {
      this.declared.add(stringValue(item) ?? '')
      if (name === 'inject') this.injections.add(stringValue(item) ?? '')
    }
    if (name !== undefined && isFunction(fn)) this.#function(name, fn.params)
    if (entry.type === 'ObjectProperty') this.note(stringValue(entry.value) ?? nameOf(entry.value), 'aliases', name)
  }

  #function(name: string, params: readonly Node[]): void {
    const names = params.map(
      (param, index) => nameOf(param.type === 'AssignmentPattern' ? param.left : param) ?? `${name} ${index}`,
    )
    for (const [index, param] of params.entries()) if (param.type === 'ObjectPattern') this.flow(names[index], param)
    if (names.length) this.parameters.set(name, names)
  }

  #member(object: Node, name: string | undefined, node: Node): void {
    if (name === undefined) return
    if (unwrap(object).type === 'ThisExpression') (isWriteTarget(node) ? this.assigned : this.onInstance).add(name)
    else if (/^\$[a-z]\w+$/.test(name) && ['vm', 'proxy', 'self', 'that'].includes(nameOf(object) ?? ''))
      this.onInstance.add(name)
    if (['$slots', '$scopedSlots', 'slots'].includes(nameOf(object) ?? '')) this.slots.add(name)
  }

  #call(given: Node, [first, second]: Node[]): void {
    const callee = unwrap(given)
    const event = ['$emit', 'emit'].includes(nameOf(callee) ?? '') ? stringValue(first) : undefined
    if (event) this.events.add(event)
    // Code that looks for an ancestor is often told its name.
    const named = stringValue(first)
    if (named && /^[A-Z][a-z]*[A-Z][a-z]\w*$/.test(named)) this.note(ANCESTOR, 'literals', named)
    if (!isMember(callee)) return
    const [method = '', list] = [propertyName(callee), unwrap(callee.object)]
    if (isFunction(first) && method === 'then') this.flow(nameOf(list), first.params[0])
    if (isFunction(first) && OF_LISTS.has(method))
      this.flow(nameOf(list)?.concat('[]'), first.params[method === 'reduce' ? 1 : 0])
    if (list.type === 'ArrayExpression' && !second)
      for (const item of list.elements) this.note(nameOf(first), 'literals', literalOf(item))
  }

  #use(node: Node): void {
    const [name, outer] = [nameOf(node), wrapped(node)]
    const parent = parentOf(outer)
    const is = (kind: Kind): void => this.note(name, 'kinds', kind)
    if (isMember(parent) && parent.object === outer) {
      const field = propertyName(parent) ?? ''
      if (parent.optional) is('flag')
      if (OF_BOTH.has(field)) return this.note(name, 'fields', 'length')
      is(
        OF_LISTS.has(field) && callOf(parent)
          ? 'list'
          : OF_TEXTS.has(field)
            ? 'text'
            : field === 'toFixed'
              ? 'number'
              : 'object',
      )
      if (field && !callOf(parent)) this.note(name, 'fields', field)
    } else if ((isCall(parent) || parent?.type === 'NewExpression') && parent.callee === outer) {
      is('function')
      if (parent.type === 'OptionalCallExpression' && parent.optional) is('flag')
    } else if (parent?.type === 'BinaryExpression') {
      const other = parent.left === outer ? parent.right : parent.left
      if (ARITHMETIC.has(parent.operator)) is('number')
      this.note(name, 'literals', parent.operator === '+' ? undefined : literalOf(other))
    } else if (parent?.type === 'SwitchStatement')
      for (const { test } of parent.cases) this.note(name, 'literals', literalOf(test))
    else if (parent?.type === 'ForOfStatement' && parent.right === outer) {
      is('list')
      if (parent.left.type === 'VariableDeclaration') this.flow(name?.concat('[]'), parent.left.declarations[0]?.id)
    } else if (parent?.type === 'ReturnStatement') {
      const fn = enclosingFunction(parent)
      this.note(name, 'aliases', keyName(fn) ?? keyName(parentOf(fn)))
    } else if (isTested(node) || (parent?.type === 'LogicalExpression' && parent.left === outer)) is('flag')
    else if (isCall(parent) && calleeName(parent) === 'isArray') is('list')
  }

  template({ template, setupScript }: SourceFile): void {
    const expressions = template?.expressions ?? []
    Expression.parseAll(expressions)
    for (const [index, { parsed, root, directive, locals, element }] of expressions.entries()) {
      if (parsed) walk(parsed.program, (node) => this.visit(node))
      for (const name of directive === 'params' ? [] : (parsed?.scopes.free.keys() ?? []))
        if (!locals.has(name) && !setupScript?.scopes.top.bindings.has(name)) this.onInstance.add(name)
      if (['if', 'else-if', 'show'].includes(directive)) this.note(nameOf(root), 'kinds', 'flag')
      if (directive !== 'for') continue
      const next = expressions[index + 1]
      this.note(nameOf(root), 'kinds', 'list')
      if (next && next.element === undefined && element && isFunction(next.root))
        this.flow(nameOf(root)?.concat('[]'), next.root.params[0])
    }
    for (const { tag, attributes } of template?.elements ?? [])
      if (tag === 'slot') this.slots.add(attributes.get('name')?.value ?? 'default')
  }
}

export function readHints(file: SourceFile): Hints {
  const reader = new HintReader()
  const scripts = scriptsOf(file)
  for (const { program } of scripts) walk(program, (node) => reader.visit(node))
  reader.template(file)
  // A name that is only passed on or tested may well be nobody's.
  const isCountedOn = (name: string): boolean => {
    const { kinds = [] } = reader.usages.get(name) ?? {}
    return !kinds.includes('flag') && kinds.some((kind) => kind !== 'number')
  }
  return {
    usages: [...reader.usages],
    onInstance: [...reader.onInstance].filter(
      (name) => !reader.declared.has(name) && !reader.assigned.has(name) && (name[0] === '$' || isCountedOn(name)),
    ),
    assignedOnInstance: [...reader.assigned],
    free: scripts
      .flatMap(({ scopes }) => [...scopes.free.keys()])
      .filter((name) => !scripts.some(({ scopes }) => scopes.top.bindings.has(name))),
    parameters: [...reader.parameters],
    injections: [...reader.injections],
    slots: [...reader.slots],
    events: [...reader.events],
  }
}

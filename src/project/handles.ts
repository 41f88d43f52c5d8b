import type * as t from '@babel/types'
import { scriptsOf, type SourceFile } from '../source/file.js'
import type { Element } from '../source/template.js'
import {
  accessOn,
  calleeName,
  callTaking,
  consumerOf,
  entryHolding,
  isCall,
  isEntry,
  isFunction,
  type FunctionNode,
  isMember,
  isTested,
  isWriteTarget,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  start,
  stringValue,
  unwrap,
  valueOf,
  walk,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { pascalCase, words } from '../syntax/names.js'
import { bindingOf, importOf, type ImportedName } from '../syntax/scopes.js'
import type { Link } from './links.js'
import { emptyReach, follow, type Reach } from './reach.js'

/** A read of another component's `$data`. Without a key or a prefix it may read all of it. */
export interface DataRead {
  key?: string
  prefix?: string
  isWrite?: boolean
  at: number
}

/** An instance is found above the file's own, anywhere, behind a ref that another file's template sets, or behind `<component :is>`. */
export const DIRECTIONS = { above: '#above', anywhere: '#anywhere', byRef: '#ref', dynamic: '#dynamic' } as const

const directionOf = (name: string): string =>
  ['$parent', '$root', 'context', 'instance'].includes(name) ? DIRECTIONS.above : DIRECTIONS.anywhere

/** The ways in which one file gets hold of other components' instances. */
export interface Handles {
  /** What it does with instances whose component is not known, by how it finds them: a `Direction`, or the tag of a global component. */
  anonymous: Map<string, Reach>
  /** Refs on components that the file imports. */
  links: Link[]
  /** Template refs that it reads on other instances. */
  foreignRefs: Set<string>
  dataReads: DataRead[]
}

const YIELDS_INSTANCE = words('$parent $root $children __vue__ __vueParentComponent componentInstance')
/** These yield an instance on the objects that Vue passes to directives and render functions. */
const YIELDS_INSTANCE_ON: Record<string, string> = { context: 'vnode', instance: 'binding', component: 'vnode' }

const DIRECTIVE_POSITION = new Map([
  ['instance', 1],
  ['context', 2],
])
const DIRECTIVE_HOOKS = words(
  'bind inserted update componentUpdated unbind created beforeMount mounted beforeUpdate updated beforeUnmount unmounted',
)
const ELEMENT_NAMES = words('el $el _el elem element node _')

/** One of these is in every file that gets hold of an instance other than by a template ref. */
export const HANDLE_WORDS = [
  ...YIELDS_INSTANCE,
  '$data',
  '.context',
  'context }',
  'context}',
  'vnode.component',
  '.instance',
  'instance }',
  'instance}',
  '{ instance,',
  'getCurrentInstance',
]
export const REF_WORDS = ['$refs', 'ref=']

/** Whether the parameter is where a directive's hook gets the object that holds its component under this name. */
function isDirectiveArgument(parameter: Node | undefined, name: string): boolean {
  const hook = parameter && parentOf(parameter)
  return isFunction(hook) && hook.params[DIRECTIVE_POSITION.get(name) ?? -1] === parameter && isDirectiveHook(hook)
}

function isDirectiveHook(hook: FunctionNode): boolean {
  const [element] = hook.params
  return (
    DIRECTIVE_HOOKS.has(keyName(entryHolding(hook)) ?? '') ||
    (element?.type === 'Identifier' && ELEMENT_NAMES.has(element.name))
  )
}

const isOwnInstance = (node: Node): boolean => unwrap(node).type === 'ThisExpression'

export class HandleCollector {
  readonly #anonymous = new Map<string, Reach>()
  readonly #foreignRefs = new Set<string>()
  readonly #dataReads: DataRead[] = []
  /** By ref name; the empty name holds what is done with `$refs[unknown]`. */
  readonly #refs = new Map<string, Reach>()
  readonly #registered = new Map<string, ImportedName>()
  readonly #refNames: Set<string>

  constructor(readonly file: SourceFile) {
    this.#refNames = new Set(file.template?.elements.flatMap((element) => element.attributes.get('ref')?.value ?? []))
  }

  visit(node: Node): void {
    if (isMember(node)) this.#member(node)
    else if (isCall(node)) {
      if (calleeName(node) === 'getCurrentInstance') this.#currentInstance(node)
      if (calleeName(node) === 'useTemplateRef')
        this.#refVariable(consumerOf(node), stringValue(node.arguments[0]) ?? '')
    } else if (
      node.type === 'VariableDeclarator' &&
      node.id.type === 'Identifier' &&
      this.#refNames.has(node.id.name)
    ) {
      if (isCall(unwrap(node.init)) && /^(shallowRef|ref)$/.test(calleeName(unwrap(node.init)) ?? ''))
        this.#refVariable(node, node.id.name)
    } else if (node.type === 'ObjectPattern') {
      for (const entry of node.properties) {
        const name = keyName(entry) ?? ''
        if (name === '$refs') this.#found(DIRECTIONS.byRef).isLoose = true
        else if (YIELDS_INSTANCE.has(name) || isDirectiveArgument(node, name))
          this.#found(directionOf(name)).isLoose = true
      }
    } else if (isEntry(node) && keyName(entryHolding(parentOf(node)!)) === 'components') {
      const origin = importOf(valueOf(node))
      if (origin && keyName(node)) this.#registered.set(pascalCase(keyName(node)!), origin)
    }
  }

  #reachOf(ref: string): Reach {
    if (!this.#refs.has(ref)) this.#refs.set(ref, emptyReach())
    return this.#refs.get(ref)!
  }

  #member(node: MemberNode): void {
    const name = propertyName(node) ?? ''
    const object = unwrap(node.object)
    const isOnVueObject =
      object.type === 'Identifier' &&
      (YIELDS_INSTANCE_ON[name] === object.name || isDirectiveArgument(bindingOf(object)?.id, name))
    if (YIELDS_INSTANCE.has(name) || isOnVueObject) follow(node, this.#found(directionOf(name)))
    else if (name === '$refs') this.#refsObject(node, isOwnInstance(object))
    else if (name === '$data' && !isOwnInstance(object)) this.#data(node)
    else if (isOwnInstance(object) && this.#refNames.has(name) && this.file.text.includes('setup'))
      follow(node, this.#reachOf(name))
  }

  #currentInstance(call: Node): void {
    const reach = emptyReach()
    follow(call, reach)
    if (reach.names.has('parent') || reach.names.has('root')) this.#found(DIRECTIONS.above).isLoose = true
  }

  #data(node: Node): void {
    if (
      isTested(node) ||
      (consumerOf(node)?.type === 'LogicalExpression' &&
        !accessOn(node) &&
        (consumerOf(node) as t.LogicalExpression).operator === '&&')
    )
      return
    const member = accessOn(node)
    const key = unwrap(member?.property)
    const prefix =
      key?.type === 'TemplateLiteral'
        ? key.quasis[0]?.value.cooked
        : key?.type === 'BinaryExpression'
          ? stringValue(key.left)
          : undefined
    this.#dataReads.push({
      key: propertyName(member),
      prefix: prefix || undefined,
      isWrite: !!member && isWriteTarget(member),
      at: start(node),
    })
  }

  #refsObject(node: Node, isOwn: boolean): void {
    const member = accessOn(node)
    const parent = consumerOf(node)
    const names = member
      ? [propertyName(member) ?? '']
      : parent?.type === 'VariableDeclarator' && keysOf(parent.id).length
        ? keysOf(parent.id)
        : ['']
    for (const name of names) {
      if (!isOwn) this.#foreignRefs.add(name)
      for (const reach of isOwn ? [this.#reachOf(name)] : [this.#reachOf(name), this.#found(DIRECTIONS.byRef)]) {
        if (member) follow(member, reach)
        else reach.isLoose = true
      }
    }
  }

  #refVariable(declarator: Node | undefined, ref: string): void {
    const reach = this.#reachOf(ref)
    if (declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'Identifier')
      return void (reach.isLoose = true)
    this.#refNames.add(declarator.id.name)
    this.#refs.set(declarator.id.name, reach)
    for (const reference of bindingOf(declarator.id)!.references) {
      const isReturned = consumerOf(parentOf(entryHolding(reference)) ?? reference)?.type === 'ReturnStatement'
      if (accessOn(reference) || callTaking(reference) || !isReturned) follow(accessOn(reference) ?? reference, reach)
    }
  }

  #readTemplate(): void {
    const { template, text } = this.file
    const refWords = text.includes('setup') ? [...this.#refNames] : []
    const telling = [...HANDLE_WORDS, '$refs', ...refWords]
    for (const { parsed } of template?.expressions.filter((expression) =>
      telling.some((word) => expression.text.includes(word)),
    ) ?? []) {
      if (!parsed) continue
      walk(parsed.program, (node) => this.visit(node))
      for (const [name, references] of parsed.scopes.free) {
        for (const reference of references) {
          if (name === '$refs') this.#refsObject(reference, true)
          else if (YIELDS_INSTANCE.has(name)) follow(reference, this.#found(directionOf(name)))
          else if (refWords.includes(name)) follow(reference, this.#reachOf(name))
        }
      }
    }
  }

  #originOf({ tag }: Element): ImportedName | undefined {
    const name = pascalCase(tag)
    const imported = scriptsOf(this.file).map(({ scopes }) => importOf(scopes.top.bindings.get(name)?.id))
    return this.#registered.get(name) ?? imported.find(Boolean)
  }

  finish(): Handles {
    this.#readTemplate()
    const handles: Handles = {
      anonymous: this.#anonymous,
      links: [],

      foreignRefs: this.#foreignRefs,
      dataReads: this.#dataReads,
    }
    const unplaced = new Set(this.#refs.values())
    for (const element of this.file.template?.elements ?? []) {
      const name = element.attributes.get('ref')?.value
      if (name === undefined && !element.bound.has('ref')) continue
      // A computed ref name may be any of them, and a function ref may put the instance anywhere.
      const reaches =
        name === undefined
          ? [...this.#refs.values(), { ...emptyReach(), isLoose: true }]
          : [this.#reachOf(name), this.#reachOf('')]
      for (const reach of reaches) unplaced.delete(reach)
      const isDynamic = element.bound.has('is') || element.attributes.has('is')
      if (!element.isComponent && !isDynamic) continue
      const origin = this.#originOf(element)
      const at = element.node.loc.start.offset
      if (origin) handles.links.push({ ...origin, usages: reaches.map((reach) => ({ kind: 'ref', at, reach })) })
      else for (const reach of reaches) this.#addAnonymous(isDynamic ? DIRECTIONS.dynamic : element.tag, reach)
    }
    // Refs of a render function, or of the hosts of a mixin.
    for (const reach of unplaced) this.#addAnonymous(DIRECTIONS.byRef, reach)
    return handles
  }

  #found(direction: string): Reach {
    if (!this.#anonymous.has(direction)) this.#anonymous.set(direction, emptyReach())
    return this.#anonymous.get(direction)!
  }

  #addAnonymous(direction: string, { names, isLoose, isUnbounded }: Reach): void {
    const reach = this.#found(direction)
    for (const name of names) reach.names.add(name)
    reach.isLoose ||= isLoose
    reach.isUnbounded ||= isUnbounded
  }
}

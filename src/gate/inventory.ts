// Counts what code is made of, in terms that moving it does not change. A lost node or a captured name changes a count.
import { MAKES_VNODE } from '../facts/callees.js'
import { isOwnInstance } from '../facts/own-instance.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import {
  calleeName,
  callOf,
  callTaking,
  entryHolding,
  isCall,
  isEntry,
  isFunction,
  isMember,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  unwrap,
  walk,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { words } from '../syntax/names.js'
import { bindingOf, importOf, type Binding } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

const COUNTED_BY_TYPE = words(`IfStatement ForStatement ForInStatement ForOfStatement WhileStatement DoWhileStatement
  SwitchCase TryStatement CatchClause ThrowStatement BreakStatement ContinueStatement AwaitExpression YieldExpression
  NewExpression Decorator SpreadElement ConditionalExpression ClassBody TaggedTemplateExpression JSXElement NullLiteral`)

/** These only hold other nodes. */
const NOT_COUNTED =
  words(`BlockStatement ExpressionStatement ReturnStatement VariableDeclaration VariableDeclarator ThisExpression
  ObjectExpression ArrayExpression ArrowFunctionExpression ParenthesizedExpression`)
/** Reads of these are replaced together with the property that follows them. */
const REPLACED_WITH_KEY = words('$refs $i18n $nuxt')

const USE = 'a use of `%`'

export interface Naming {
  /** The name that a variable of the original has in the result. */
  nameOf(binding: Binding): string
  /** Variables whose references are all rewritten, such as `self` in `const self = this`. */
  isConsumed(binding: Binding): boolean
  /** The member that a key of the result was. */
  memberAt?(key: string): string | undefined
  /** The members that a variable of the result stands for. */
  membersOf(binding: Binding): readonly string[]
}

/** Vue gives the instance to a getter, to `data` and to `render`. */
function isInstanceParameter(node: Node): boolean {
  const binding = bindingOf(unwrap(node))
  const entry =
    binding?.kind === 'param' && isFunction(binding.declaration) && binding.declaration.params[0] === binding.id
      ? entryHolding(binding.declaration)
      : undefined
  return (
    !!entry &&
    (['get', 'data', 'render'].includes(keyName(entry) ?? '') ||
      keyName(entryHolding(parentOf(entry) ?? entry)) === 'computed')
  )
}

export class Inventory {
  /** By how the part is described, in which `%` stands for the second key. */
  readonly #counts = new Map<string, Map<string, number>>()
  readonly #inOrder: [kind: string, detail: string][] = []
  #times = 1
  readonly #free: Set<Node>

  constructor(
    readonly file: SourceFile,
    readonly naming: Naming,
    /** It is the original, of which the named rewrites may consume parts. */
    readonly isOriginal: boolean,
  ) {
    this.#free = new Set(scriptsOf(file).flatMap(({ scopes }) => [...scopes.free.values()].flat()))
  }

  add(root: Node, times = 1, skips: (node: Node) => boolean = () => false): void {
    this.#times = times
    walk(root, (node) => {
      if (isTypeOnly(node) || skips(node)) return false
      this.#describe(node)
      return true
    })
  }

  /** The first part of which the other has fewer. */
  firstMissingFrom(other: Inventory): string | undefined {
    for (const [kind, detail] of this.#inOrder)
      if (other.#countOf(kind, detail) < this.#countOf(kind, detail)) return kind.replace('%', () => detail)
    return undefined
  }

  #countOf(kind: string, detail: string): number {
    return this.#counts.get(kind)?.get(detail) ?? 0
  }

  #count(kind: string, detail = ''): void {
    const counts = getOrAdd(this.#counts, kind, () => new Map<string, number>())
    const count = counts.get(detail)
    if (count === undefined) this.#inOrder.push([kind, detail])
    counts.set(detail, (count ?? 0) + this.#times)
  }

  #describe(node: Node): void {
    const { type } = node
    if (type === 'Identifier' || type === 'JSXIdentifier') {
      if ((bindingOf(node) || this.#free.has(node)) && !(this.isOriginal && this.#isConsumed(node))) this.#name(node)
      return
    }
    if (NOT_COUNTED.has(type)) return
    if (COUNTED_BY_TYPE.has(type)) return this.#count('a node of the type %', type)
    if (this.isOriginal && this.#isConsumed(node)) return
    if (isCall(node)) return this.#count('a call')
    if (isMember(node) || isEntry(node)) {
      const name = propertyName(node) ?? keyName(node)
      const member = name && this.naming.memberAt?.(name)
      if (name) this.#count(USE, name)
      if (member) this.#count(USE, member)
      return
    }
    if ('operator' in node) return this.#count('the operator `%`', String(node.operator))
    switch (node.type) {
      case 'StringLiteral':
        if (!isMember(parentOf(node)) && keyName(parentOf(node)) !== node.value)
          this.#count('the string "%"', node.value.slice(0, 60))
        return
      case 'NumericLiteral':
      case 'BooleanLiteral':
      case 'BigIntLiteral':
        return this.#count('the value %', String(node.value))
      case 'RegExpLiteral':
        return this.#count('the pattern /%/', node.pattern)
      case 'TemplateElement':
        return this.#count('the text "%"', (node.value.cooked ?? '').slice(0, 60))
      case 'AssignmentPattern':
        return this.#count('a default value')
    }
  }

  #isInstance(node: Node): boolean {
    const binding = bindingOf(unwrap(node))
    return isOwnInstance(node) || (!!binding && this.naming.isConsumed(binding))
  }

  /** What the rewrites of `this`, and of Vue's own properties on it, may leave out. */
  #isConsumed(node: Node): boolean {
    const parent = parentOf(node)
    const isBind = (call: Node | undefined): boolean =>
      isCall(call) && calleeName(call) === 'bind' && !!call.arguments[0] && this.#isInstance(call.arguments[0])
    const isOwnData = (member: Node): boolean =>
      isMember(member) && propertyName(member) === 'data' && propertyName(unwrap(member.object)) === '$options'
    if (isCall(node)) return isBind(node)
    if (isMember(node))
      return (
        isBind(callOf(node)) ||
        isOwnData(node) ||
        isOwnData(unwrap(node.object)) ||
        (propertyName(node) === '_data' && this.#isInstance(node.object)) ||
        REPLACED_WITH_KEY.has(propertyName(unwrap(node.object)) ?? '') ||
        (propertyName(node)?.[0] === '$' && (this.#isInstance(node.object) || isInstanceParameter(node.object))) ||
        (node.object.type === 'Identifier' &&
          this.#isInstance(node.object) &&
          bindingOf(node.object)?.kind === 'param') ||
        this.#isInstance(node) ||
        (node.computed && this.#isInstance(node.object))
      )
    const pattern = isEntry(node) ? parent : node.type === 'AssignmentPattern' ? parentOf(parent) : undefined
    const declarator = parentOf(pattern)
    if (declarator?.type === 'VariableDeclarator' && declarator.id === pattern && declarator.init)
      return this.#isInstance(declarator.init) || propertyName(unwrap(declarator.init)) === '$refs'
    // The name of a ref in a render function becomes the ref.
    if (
      node.type === 'StringLiteral' &&
      keyName(entryHolding(node)) === 'ref' &&
      MAKES_VNODE.has(calleeName(callTaking(parentOf(parent) ?? node)) ?? '')
    )
      return true
    const watched = node.type === 'TemplateElement' ? parent : node
    const call = watched && callTaking(watched)
    if (calleeName(call) === '$watch' && unwrap(call?.arguments[0]) === watched) return true
    // `this[KEY]` with a constant is `this.name`.
    const access = node.type === 'TemplateElement' ? parentOf(parent) : parent
    return (
      isMember(access) &&
      access.computed &&
      access.object !== node &&
      (this.#isInstance(access.object) || propertyName(unwrap(access.object)) === '$refs')
    )
  }

  #isKeyOfInstance(id: Node): boolean {
    const access = parentOf(id)
    return (
      isMember(access) &&
      access.property === id &&
      this.#isInstance(access.object) &&
      // A variable of an existing setup may be consumed too, and is no instance.
      !isCall(followConstants(access.object)) &&
      stringValue(followConstants(id)) !== undefined
    )
  }

  #name(node: Node & { name: string }): void {
    const inOtherBlock = (): Binding | undefined =>
      scriptsOf(this.file)
        .map(({ scopes }) => scopes.top.bindings.get(node.name))
        .find(Boolean)
    const binding = bindingOf(node) ?? inOtherBlock()
    if (!binding) return node.name === 'undefined' ? undefined : this.#count('a use of the global `%`', node.name)
    // A variable that captures a name, or loses one, has another number of references.
    if (binding.id === node) {
      if (this.isOriginal && (this.naming.isConsumed(binding) || !binding.scope.outer)) return
      const { length } = binding.references.filter((id) => !this.#isKeyOfInstance(id))
      return this.#count('the variable % uses', `\`${this.naming.nameOf(binding)}\` with its ${length}`)
    }
    const origin = binding.kind === 'import' ? importOf(binding.id) : undefined
    if (origin) this.#count('a use of the import %', `\`${origin.imported}\` from ${origin.source}`)
    else if (!binding.scope.outer) this.#count("a use of the module's `%`", this.naming.nameOf(binding))
    for (const member of this.naming.membersOf(binding)) this.#count(USE, member)
  }
}

const isTypeOnly = (node: Node): boolean =>
  node.type.startsWith('TS') && !('expression' in node) && !node.type.startsWith('TSEnum') && !isFunction(node)

import {
  accessOn,
  calleeName,
  callOf,
  isCall,
  isFunction,
  isMember,
  isTested,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  unwrap,
  wrapped,
  type MemberNode,
  type Node,
} from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'

/** What code does with a component instance that it got hold of. */
export interface Reach {
  names: Set<string>
  /** The instance is stored or returned, so any property that the file names may be a member. */
  isLoose: boolean
  /** The instance is handed to other code or indexed with an unknown key. */
  isUnbounded: boolean
}

export const emptyReach = (): Reach => ({ names: new Set(), isLoose: false, isUnbounded: false })

const LEADS_TO_INSTANCE = words('$parent $root $children parent root proxy exposed exposeProxy ctx setupState')
const VISITS_ITEMS = words('forEach map flatMap filter find findLast findIndex some every sort')
const RETURNS_ITEMS = words('filter find findLast slice concat reverse sort at pop shift')
const UNWRAPS = words('unref toValue toRaw from values')
const ONLY_INSPECTS = words('isArray log warn error contains includes indexOf observe unobserve getComputedStyle')

/** Follows an instance, or a list of instances, through the code that uses it. */
export function follow(node: Node, reach: Reach, seen = new Set<Node>()): void {
  if (seen.has(node)) return
  seen.add(node)
  const next = (value: Node): void => follow(value, reach, seen)
  const into = (target: Node | undefined): void => {
    if (target?.type === 'Identifier' && bindingOf(target))
      bindingOf(target)!
        .references.filter((id) => !isWriteTarget(id))
        .forEach(next)
    else if (target?.type === 'ArrayPattern') target.elements.forEach((element) => into(element ?? undefined))
    else if (target?.type === 'VariableDeclaration') into(target.declarations[0]?.id)
    else if (target?.type === 'ObjectPattern') {
      for (const entry of target.properties) {
        const name = keyName(entry)
        if (name === undefined) reach.isUnbounded = true
        else reach.names.add(name)
      }
    } else if (target) reach.isLoose = true
  }
  const access = (member: MemberNode): void => {
    const name = propertyName(member)
    const call = callOf(member)
    if (name === undefined) {
      const isIndex =
        member.property.type === 'NumericLiteral' || (!call && !isWriteTarget(member) && !!accessOn(member))
      reach.isUnbounded ||= !isIndex
      return next(member)
    }
    reach.names.add(name)
    if (LEADS_TO_INSTANCE.has(name)) next(member)
    if (!call) return
    const callback = unwrap(call.arguments[0])
    if (VISITS_ITEMS.has(name) && isFunction(callback)) into(callback.params[0])
    if (RETURNS_ITEMS.has(name)) next(call)
  }

  const outer = wrapped(node)
  const parent = parentOf(outer)
  if (!parent || isTested(node)) return
  if (isMember(parent)) return parent.object === outer ? access(parent) : undefined
  if (isCall(parent) && UNWRAPS.has(calleeName(parent) ?? '')) return next(parent)
  if (isCall(parent) && ONLY_INSPECTS.has(calleeName(parent) ?? '')) return
  switch (parent.type) {
    case 'LogicalExpression':
    case 'ConditionalExpression':
    case 'AwaitExpression':
    case 'SpreadElement':
    case 'ArrayExpression':
      return next(parent)
    case 'VariableDeclarator':
      return into(parent.id)
    case 'AssignmentExpression':
    case 'ForOfStatement':
      return parent.right === outer ? into(unwrap(parent.left)) : undefined
    case 'ExpressionStatement':
    case 'UnaryExpression':
    case 'BinaryExpression':
      return
    default:
      reach.isLoose = true
      reach.isUnbounded ||= isCall(parent) || parent.type === 'NewExpression'
  }
}

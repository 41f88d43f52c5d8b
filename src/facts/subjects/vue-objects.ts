// Recognises the objects of Vue that lead to an instance: vnodes, directive bindings, contexts and constructors.
import {
  accessOn,
  calleeName,
  callTaking,
  consumerOf,
  entryHolding,
  isCall,
  isEntry,
  isFunction,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  unwrap,
  valueOf,
  type FunctionNode,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { words } from '../../syntax/names.js'
import { bindingOf, patternNames } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import type { Relation, Shape } from '../access.js'
import { isCurrentInstance } from '../own-instance.js'

const DIRECTIVE_HOOKS = words(
  'bind inserted update componentUpdated unbind created beforeMount mounted beforeUpdate updated beforeUnmount unmounted',
)
const INTERNAL_KEYS = words('proxy exposed exposeProxy setupState ctx subTree')
/** The vnodes of these have a `component`. */
const MAKES_VUE3_VNODE = words('h createVNode cloneVNode')

/** The last name in an expression: `vnode` for both `vnode` and `this.$vnode`. */
export const lastName = (node: Node): string => (node.type === 'Identifier' ? node.name : (propertyName(node) ?? ''))

/** Whether the function is given as a directive, or as one of its hooks. */
export function isRegisteredHook(hook: Node): boolean {
  const holder = hook.type === 'FunctionDeclaration' ? hook : consumerOf(hook)
  const id = holder?.type === 'FunctionDeclaration' || holder?.type === 'VariableDeclarator' ? holder.id : undefined
  return [hook, ...(bindingOf(id)?.references ?? [])].some(
    (node) =>
      DIRECTIVE_HOOKS.has(keyName(entryHolding(node)) ?? '') ||
      calleeName(callTaking(node)) === 'directive' ||
      keyName(entryHolding(parentOf(entryHolding(node)) ?? node)) === 'directives',
  )
}

/** A service may have a `bind` or a `created` among its methods. A directive has hooks alone, or says what it is. */
export function isMethodOfService(hook: FunctionNode): boolean {
  const object = parentOf(entryHolding(hook))
  if (object?.type !== 'ObjectExpression') return false
  const saysDirective =
    isRegisteredHook(object) ||
    hook.params.some((param) =>
      patternNames(param).some(({ name }) => /(bind(ing)?s?|node|dir(ective)?|instance|context)$/i.test(name)),
    )
  const isOtherMethod = (entry: Node): boolean =>
    isEntry(entry) &&
    isFunction(valueOf(entry)) &&
    !DIRECTIVE_HOOKS.has(keyName(entry) ?? '') &&
    keyName(entry) !== 'getSSRProps'
  const isFromFactory = consumerOf(object)?.type === 'ReturnStatement' || isFunction(consumerOf(object))
  return !saysDirective && (object.properties.some(isOtherMethod) || (isFromFactory && !takesElement(hook)))
}

export const takesElement = ({ params: [element] }: FunctionNode): boolean =>
  element?.type === 'Identifier' && /^_?\$?(el|elem|element|node|target)?$/.test(element.name)

const isDirectiveHook = (hook: FunctionNode): boolean => takesElement(hook) || isRegisteredHook(hook)

export function isDirectiveArgument(parameter: Maybe<Node>, position: number): boolean {
  const hook = parentOf(parameter)
  return isFunction(hook) && hook.params[position] === parameter && isDirectiveHook(hook)
}

/** `vnode.context` or `binding.instance`, in a function that is registered as a directive's hook. */
export function isDirectiveUser(instance: Node): boolean {
  const parameter = isMember(instance) ? bindingOf(unwrap(instance.object))?.id : undefined
  const hook = parentOf(parameter)
  if (!isFunction(hook) || !isRegisteredHook(hook) || isMethodOfService(hook)) return false
  const name = propertyName(instance)
  return (name === 'instance' && hook.params[1] === parameter) || (name === 'context' && hook.params[2] === parameter)
}

/** `binding.expression` in a directive's hook, or a variable that is taken from it. */
export function isBoundExpression(key: Node): boolean {
  const node = followConstants(key)
  const binding = bindingOf(isMember(node) ? unwrap(node.object) : node)
  if (!binding || binding.isReassigned) return false
  if (isMember(node))
    return (
      propertyName(node) === 'expression' &&
      isDirectiveArgument(binding.id, 1) &&
      !binding.references.some((reference) => isWriteTarget(accessOn(reference) ?? reference))
    )
  const entry = parentOf(binding.id)
  return keyName(entry) === 'expression' && isDirectiveArgument(parentOf(entry), 1)
}

/** Some properties only give an instance on the objects that Vue makes. `holder` is that object, or a pattern for it. */
export function relationOnVueObject(name: string, holder: Node, value: Node): [Relation, Shape] | undefined {
  const parameter = bindingOf(holder)?.id ?? holder
  const isVnode = /v_?node|subtree/i.test(lastName(holder))
  const next = propertyName(accessOn(value)) ?? ''
  const isUsedAsInstance = next[0] === '$'
  switch (name) {
    case 'context':
      if (isDirectiveArgument(parameter, 2) || (isVnode && lastName(holder)[0] !== '$'))
        return ['directive-user', 'instance']
      return isVnode ? ['ancestor', 'instance'] : undefined
    case 'instance':
      return isDirectiveArgument(parameter, 1) || /binding/i.test(lastName(holder))
        ? ['directive-user', 'instance']
        : undefined
    case 'child':
      return isVnode ? ['anyone', 'instance'] : undefined
    case 'ctx':
      return isVnode || isDirectiveArgument(parameter, 2) ? ['ancestor', 'internal'] : undefined
    case 'component': {
      const made = followConstants(holder)
      if (MAKES_VUE3_VNODE.has(calleeName(made) ?? '') || made.type === 'JSXElement')
        return [isFoundByName(made) ? 'anyone' : 'rendered-here', 'internal']
      return isVnode || INTERNAL_KEYS.has(next) || isDirectiveArgument(parameter, 2)
        ? ['anyone', 'internal']
        : undefined
    }
    case 'parent':
    case 'root': {
      const relation = name === 'root' ? 'root' : 'ancestor'
      if (isCurrentInstance(holder) || propertyName(holder) === '$' || INTERNAL_KEYS.has(next))
        return [relation, 'internal']
      // The context of a functional component, and of setup on Vue 2.6.
      return isUsedAsInstance || /^(ctx|context|\$options)$/.test(lastName(holder)) || isContextPattern(holder)
        ? [relation, 'instance']
        : undefined
    }
    default:
      return undefined
  }
}

export function isContextPattern(pattern: Node): boolean {
  const fn = parentOf(pattern)
  return isFunction(fn) && fn.params[1] === pattern && ['render', 'setup'].includes(keyName(entryHolding(fn)) ?? '')
}

/** Whether what is rendered or constructed is looked up among the registered components. */
export function isFoundByName(node: Node): boolean {
  const target = node.type === 'NewExpression' ? node.callee : isCall(node) ? node.arguments[0] : undefined
  return !!target && /^(component|resolve\w*Component)$/.test(calleeName(followConstants(target)) ?? '')
}

/** `new Constructor()` and `createApp().mount()`. */
export function makesInstance(node: Node): boolean {
  if (node.type === 'NewExpression')
    return ['extend', 'component'].includes(calleeName(followConstants(node.callee)) ?? '')
  return isCall(node) && isMember(node.callee) && calleeName(node) === 'mount'
}

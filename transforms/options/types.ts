// Writes out the types that the options had without saying so, where inference in setup would give others.
import {
  bindingOf,
  calleeName,
  callTaking,
  consumerOf,
  isMember,
  isTested,
  js,
  parentOf,
  patternNames,
  propertyName,
  realParams,
  some,
  wrapped,
  type Code,
  type FunctionNode,
  type Maybe,
  type Member,
  type MemberNode,
  type Node,
  type SetupBuilder,
} from '../../src/api.js'
import { fitsAsTyped } from './watch-types.js'

function acceptsAnyType(read: Node): boolean {
  const parent = consumerOf(read)
  return (
    isTested(read) ||
    parent?.type === 'TemplateLiteral' ||
    (parent?.type === 'BinaryExpression' && ['===', '!==', '==', '!='].includes(parent.operator)) ||
    parentOf(read)?.type === 'TSAsExpression'
  )
}

const isOwn = (node: Maybe<Node>): node is MemberNode => isMember(node) && node.object.type === 'ThisExpression'

function isEmittedFreely({ hosts }: SetupBuilder, read: Node): boolean {
  const call = callTaking(read)
  const hasTypedEvents = hosts.some(({ facts }) =>
    facts.merged.parts.some(({ options }) => options.get('emits')?.value.type === 'ObjectExpression'),
  )
  return calleeName(call) === '$emit' && call?.arguments[0] !== read && !hasTypedEvents
}

/** `this.draft = value`, where `draft` started as the watched member and so has its type. */
function isCopiedToItsLike(plan: SetupBuilder, read: Node, watched: string): boolean {
  const parent = consumerOf(read)
  const target =
    parent?.type === 'AssignmentExpression' && parent.operator === '=' && isOwn(parent.left)
      ? plan.memberNamed(propertyName(parent.left) ?? '')
      : undefined
  return (
    target?.kind === 'data' &&
    isOwn(target.value) &&
    wrapped(target.value) === target.value &&
    propertyName(target.value) === watched
  )
}

/** The option leaves the parameters of a handler untyped, and `watch()` gives them the type of the source. */
export function keepParametersUntyped(
  plan: SetupBuilder,
  handler: FunctionNode,
  watched: string,
  isImmediate: boolean,
): void {
  if (!plan.isTypeScript) return
  const fits = (read: Node): boolean =>
    acceptsAnyType(read) || isEmittedFreely(plan, read) || isCopiedToItsLike(plan, read, watched)
  for (const [index, param] of realParams(handler).entries()) {
    const isTyped = (read: Node): boolean => index < 2 && fitsAsTyped(plan, read, watched, isImmediate && index === 1)
    const isBare =
      /^(Identifier|ObjectPattern|ArrayPattern)$/.test(param.type) &&
      !('typeAnnotation' in param && param.typeAnnotation)
    const reads = patternNames(param).flatMap((id) => bindingOf(id)?.references ?? [])
    if (isBare && (param.type !== 'Identifier' || !reads.every((read) => fits(read) || isTyped(read))))
      plan.annotate(param, 'any')
  }
}

/** A getter that refers to the type of its own component would make the type of setup's result depend on itself. */
export function typeAgainstCircle(
  plan: SetupBuilder,
  { name }: Member,
  getter: FunctionNode | undefined,
): Code | undefined {
  const { variable, script } = plan.model.definition
  const own = variable === undefined ? undefined : script.scopes.top.bindings.get(variable)
  if (!plan.isTypeScript || !own || !getter || getter.returnType) return undefined
  const refersToOwn = (root: Node, depth: number): boolean =>
    some(root, (node) => {
      const binding = bindingOf(node)
      const isAlias = binding?.declaration.type === 'TSTypeAliasDeclaration' && binding.id !== node && depth < 3
      return (
        (binding === own && parentOf(node)?.type === 'TSTypeQuery') ||
        (isAlias && refersToOwn(binding.declaration, depth + 1))
      )
    })
  if (!refersToOwn(getter, 0)) return undefined
  const { merged, view } = plan.host.facts
  const isOnlyTested = (node: Node): boolean =>
    acceptsAnyType(node) || (consumerOf(node)?.type === 'LogicalExpression' && isOnlyTested(consumerOf(node) ?? node))
  const fitsUnknown =
    (merged.uses.get(name) ?? []).every(({ node }) => isOnlyTested(node)) &&
    (view.readsByName.get(name) ?? []).every(({ expression }) => /^(if|else-if|show)$/.test(expression.directive))
  return js`${plan.vue('ComputedRef', true)}<${fitsUnknown ? 'unknown' : 'any'}>`
}

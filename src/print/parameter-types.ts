import type { Member } from '../component/model.js'
import { eventsOf } from '../component/role.js'
import type { Parameter } from '../decide/mixins/composable-interface.js'
import { parameterKey } from '../decide/mixins/existing-composable.js'
import { joined, js, quoted, slice, type Code } from '../plan/code.js'
import type { ComposableExports } from '../plan/composable-exports.js'
import type { Plan } from '../plan/plan.js'
import {
  callOf,
  closest,
  findValue,
  isBoolean,
  isFunction,
  isIdentifier,
  isMember,
  keysOf,
  parentOf,
  propertyName,
  some,
  stringValue,
  textOf,
  wrapped,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { ownsThis, realParams } from '../syntax/functions.js'
import { isPropertyName } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { literalType } from '../syntax/values.js'

const PROP_TYPES: Record<string, string> = {
  String: 'string',
  Number: 'number',
  Boolean: 'boolean',
  Date: 'Date',
  Array: 'unknown[]',
  Object: 'Record<string, unknown>',
}

/** A type as it is written, if it means the same in the composable's module. */
function portable(plan: Plan, { model }: Member, type: Maybe<Node>): string | undefined {
  const node = type?.type === 'TSTypeAnnotation' ? type.typeAnnotation : type
  const isForeign = (part: Node): boolean => {
    const binding = bindingOf(part)
    return !!binding && binding.kind !== 'param' && (model.file !== plan.file || !!binding.scope.outer)
  }
  return node && !some(node, (part) => isForeign(part) || part.type === 'TSAnyKeyword')
    ? textOf(model.file, node)
    : undefined
}

function valueType(plan: Plan, member: Member): string | undefined {
  const { kind, value } = member
  if (!value) return undefined
  if (kind === 'computed') return isFunction(value) ? portable(plan, member, value.returnType) : undefined
  if (kind === 'prop') {
    const type = value.type === 'ObjectExpression' ? findValue(value, 'type') : value
    const cast = parentOf(type)
    const argument =
      cast?.type === 'TSAsExpression' && cast.typeAnnotation.type === 'TSTypeReference'
        ? cast.typeAnnotation.typeParameters?.params[0]
        : undefined
    const base = argument
      ? portable(plan, member, argument)
      : type?.type === 'Identifier'
        ? PROP_TYPES[type.name]
        : undefined
    const isAlwaysThere =
      isBoolean(findValue(value, 'required'), true) || findValue(value, 'default') || base === 'boolean'
    return base && (isAlwaysThere ? base : `${base} | undefined`)
  }
  const cast = parentOf(value)
  if (cast?.type === 'TSAsExpression') return portable(plan, member, cast.typeAnnotation)
  if (value.type === 'LogicalExpression' && value.operator !== '&&') {
    const left =
      isMember(value.left) && value.left.object.type === 'ThisExpression'
        ? plan.memberNamed(propertyName(value.left) ?? '')
        : undefined
    const type = literalType(value.right)
    return left?.kind === 'prop' && valueType(plan, left)?.replace(' | undefined', '') === type ? type : undefined
  }
  const items = value.type === 'ArrayExpression' ? new Set(value.elements.map(literalType)) : undefined
  return items?.size === 1 && !items.has(undefined) ? `${[...items][0]}[]` : literalType(value)
}

function functionType(plan: Plan, member: Member): string | undefined {
  const fn = member.unit?.fn
  if (!fn || fn.typeParameters) return undefined
  const params = realParams(fn).map((param) => {
    const id = param.type === 'AssignmentPattern' ? param.left : param
    const type =
      id.type === 'Identifier'
        ? (portable(plan, member, id.typeAnnotation) ??
          (param.type === 'AssignmentPattern' ? literalType(param.right) : undefined))
        : undefined
    return id.type === 'Identifier' && type ? `${id.name}${id.optional || id !== param ? '?' : ''}: ${type}` : undefined
  })
  return params.includes(undefined)
    ? undefined
    : `(${params.join(', ')}) => ${portable(plan, member, fn.returnType) ?? 'unknown'}`
}

/** The type that the mixin itself gives its host's member, by a cast of `this` or a `this` parameter. */
function declaredByMixin(plan: Plan, name: string): Code | undefined {
  for (const { self } of plan.model.units
    .flatMap(({ uses }) => uses)
    .filter((use) => use.name === name && !use.isImplied)) {
    const alias = bindingOf(self)?.declaration
    const cast = unwrapParentheses(alias?.type === 'VariableDeclarator' ? alias.init : wrapped(self))
    const owner = closest(self, ownsThis)
    const parameter = isFunction(owner) ? owner.params.find((param) => isIdentifier(param, 'this')) : undefined
    const annotation =
      parameter?.type === 'Identifier' && parameter.typeAnnotation?.type === 'TSTypeAnnotation'
        ? parameter.typeAnnotation.typeAnnotation
        : undefined
    const type = cast?.type === 'TSAsExpression' ? cast.typeAnnotation : annotation
    if (type?.type === 'TSTypeReference' || type?.type === 'TSTypeLiteral') return js`${slice(type)}[${quoted(name)}]`
  }
  return undefined
}

const unwrapParentheses = (node: Maybe<Node>): Maybe<Node> =>
  node?.type === 'ParenthesizedExpression' ? unwrapParentheses(node.expression) : node

function parameterType(plan: Plan, { name, kind, sources }: Parameter): Code {
  const own = plan.memberNamed(name)
  const declared = own ? undefined : declaredByMixin(plan, name)
  if (declared) return kind === 'ref' ? js`${plan.vue('Ref', true)}<${declared}>` : declared
  const types = new Set(
    (own && own.kind !== 'prop' ? [own] : sources).map((member) =>
      (kind === 'function' ? functionType : valueType)(plan, member),
    ),
  )
  const type = types.size === 1 ? [...types][0] : undefined
  if (kind === 'function') return type ?? '(...args: never[]) => unknown'
  return kind === 'ref' ? js`${plan.vue('Ref', true)}<${type ?? 'unknown'}>` : 'unknown'
}

const field = (name: string, isOptional: boolean, type: Code): Code =>
  js`${isPropertyName(name) ? name : quoted(name)}${isOptional ? '?' : ''}: ${type}`

function contextType(plan: Plan, key: string, { constants, composable }: ComposableExports): Code {
  if (key === 'props') {
    const declared = constants.has('props')
      ? [js`${plan.vue('ExtractPropTypes', true)}<typeof ${constants.of('props')}>`]
      : []
    const fromHosts = [...composable.hostProps].map((name) => {
      const types = new Set(
        composable.hosts
          .map(({ facts }) => facts.merged.members.get(name))
          .map((member) => member && valueType(plan, member)),
      )
      const type = (types.size === 1 && [...types][0]) || 'unknown'
      const given = type.includes('unknown') ? declaredByMixin(plan, name) : undefined
      if (given) return field(name, false, given)
      return field(name, type === 'unknown' || type.endsWith('undefined'), type)
    })
    return js`Readonly<${joined([...declared, ...(fromHosts.length || !declared.length ? [js`{ ${joined(fromHosts, '; ')} }`] : [])], ' & ')}>`
  }
  const context = plan.vue('SetupContext', true)
  return js`${context}[${quoted(key)}]`
}

function emitField(plan: Plan, { constants, emits, composable }: ComposableExports): Code {
  const declared = new Set([...composable.tree].flatMap((part) => keysOf(eventsOf(part))))
  const isRedeclared = composable.hosts.some(({ facts }) =>
    keysOf(facts.merged.host.options.get('emits')?.value).some((event) => declared.has(event)),
  )
  if (constants.has('emits') && !emits.isArray && !isRedeclared)
    return js`emit: ${plan.vue('SetupContext', true)}<typeof ${constants.of('emits')}>[${quoted('emit')}]`
  const emitted = [...composable.tree]
    .flatMap(({ units }) => units)
    .flatMap(({ uses }) => uses)
    .filter(({ name }) => name === '$emit')
    .map(({ node }) => stringValue(callOf(node)?.arguments[0]))
  const events = emitted.every((event) => event !== undefined)
    ? joined([...new Set(emitted)].map(quoted), ' | ')
    : 'string'
  // As a method it also accepts the `emit` of a host that declares narrower arguments.
  return js`emit(event: ${events}, ...args: unknown[]): void`
}

/** The members of the type of a composable's parameter object. */
export function parameterTypes(plan: Plan, exports: ComposableExports): Code[] {
  return [
    ...exports.context.map((key) =>
      key === 'emit' ? emitField(plan, exports) : field(key, false, contextType(plan, key, exports)),
    ),
    ...[...exports.composable.parameters.values()].map((parameter) =>
      field(parameterKey(parameter.name), parameter.isOptional, parameterType(plan, parameter)),
    ),
  ]
}

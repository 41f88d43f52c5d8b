import { composableNames, constantNames, exportedName } from '../../component/composable-names.js'
import { factoryParams, type Definition } from '../../component/definitions.js'
import type { Model, Option } from '../../component/model.js'
import {
  accessOn,
  callOf,
  isFunction,
  keyName,
  keysOf,
  propertyName,
  topStatement,
  unwrap,
  type FunctionNode,
  type Node,
} from '../../syntax/ast.js'
import { straightBody } from '../../syntax/functions.js'
import { hasReservedPrefix } from '../../syntax/names.js'
import { bindingOf, patternNames } from '../../syntax/scopes.js'
import type { Composable, ExistingComposable, Stage } from './composable-interface.js'

const CONTEXT_NAMES = ['props', 'emit', 'attrs', 'slots']

/** The key under which a host passes a member. It shares the object with `props` and `emit`. */
export const parameterKey = (name: string): string => (CONTEXT_NAMES.includes(name) ? `${name}Member` : name)

export const starterName = (stage: Stage, baseName: string): string =>
  `${stage === 'watch' ? 'watch' : 'init'}${baseName}`

function readInterface(name: string, fn: FunctionNode, { definition }: Model, baseName: string): ExistingComposable {
  const returns = keysOf(unwrap(straightBody(fn)?.result))
  const [first] = fn.params.length > factoryParams(definition).length ? fn.params : []
  const pattern = first?.type === 'AssignmentPattern' ? first.left : first
  const existing: ExistingComposable = {
    name,
    node: fn,
    context: [],
    parameters: new Map(),
    returns,
    stages: (['watch', 'created'] as const).filter((stage) => returns.includes(starterName(stage, baseName))),
  }
  for (const entry of pattern?.type === 'ObjectPattern' ? pattern.properties : []) {
    const key = keyName(entry) ?? ''
    const references =
      entry.type === 'ObjectProperty' ? (bindingOf(patternNames(entry.value)[0])?.references ?? []) : []
    const kind = references.some((id) => propertyName(accessOn(id)) === 'value')
      ? 'ref'
      : references.some((id) => callOf(id))
        ? 'function'
        : undefined
    if (CONTEXT_NAMES.includes(key)) existing.context.push(key)
    else existing.parameters.set(CONTEXT_NAMES.find((name) => parameterKey(name) === key) ?? key, kind)
  }
  return existing
}

function functionOf(definition: Definition, name: string): Node | undefined {
  const fn = definition.script.scopes.top.bindings.get(exportedName(definition, name))?.declaration
  if (!definition.hasState) return fn
  return isFunction(fn) ? bindingOf(unwrap(straightBody(fn)?.result))?.declaration : undefined
}

/** A function of the right name counts if it returns what the mixin offers. */
export function findExisting({ model, baseName, members, hosts, isEmpty }: Composable): ExistingComposable | undefined {
  const offered = [...members.values()].filter(
    ({ name, kind, unit }) => kind !== 'prop' && !hasReservedPrefix(name) && hosts[0].moves(unit),
  )
  for (const name of composableNames(baseName)) {
    const fn = functionOf(model.definition, name)
    const existing =
      isFunction(fn) && fn !== model.definition.factory ? readInterface(name, fn, model, baseName) : undefined
    if (existing && offered.every((member) => existing.returns.includes(member.name))) return existing
  }
  // Of a mixin without logic, an earlier run only left the constants.
  const isConstant = ({ name, value }: Option): boolean =>
    value.type === 'Identifier' &&
    value.name === constantNames(baseName, name)[0] &&
    topStatement(bindingOf(value)?.id ?? value).type === 'ExportNamedDeclaration'
  const options = [...model.options.values()]
  return isEmpty && options.length && options.every(isConstant)
    ? { name: '', node: model.definition.object, context: [], parameters: new Map(), returns: [], stages: [] }
    : undefined
}

/** Makes the composable that of the existing composable, or says why its hosts do not fit it. */
export function adoptExisting(composable: Composable): string | undefined {
  const { existing, parameters, deferred, returns, members } = composable
  if (!existing) return undefined
  const missing = [...parameters.keys()].find((name) => !existing.parameters.has(name))
  if (missing) return `it does not take \`${missing}\``
  const unreturned = [...returns].find((name) => !existing.returns.includes(name))
  if (unreturned) return `it does not return \`${unreturned}\``
  if (deferred.size > existing.stages.length)
    return 'it starts its watchers or its `created` code too early for this host'
  for (const [name, kind] of existing.parameters) {
    const designed = parameters.get(name)
    const own = members.get(name)
    const isOverride = !!own && own.kind !== 'prop'
    const fallback = designed?.kind ?? (own?.kind === 'method' ? 'function' : 'ref')
    parameters.set(name, {
      name,
      isOverride,
      isOptional: true,
      sources: [],
      ...designed,
      kind: isOverride ? fallback : (kind ?? fallback),
    })
  }
  for (const name of existing.returns) if (members.has(name)) returns.add(name)
  return undefined
}

// The type of `vm`. `this` had the component's own type, and `getCurrentInstance()` gives that of any instance.
import { basename } from 'node:path'
import type { Unit } from '../component/model.js'
import { resolveValue } from '../graph/values.js'
import {
  callTaking,
  findValue,
  isConstCast,
  isFunction,
  isMember,
  parentOf,
  propertyName,
  topStatement,
  wrapped,
  type Node,
} from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { realParams, returnedValues } from '../syntax/functions.js'
import { pascalCase } from '../syntax/names.js'
import { literalType } from '../syntax/values.js'
import { stemOf } from '../workspace/paths.js'
import { dot, js, object, pair, quoted, slice, type Code } from './code.js'
import type { Plan } from './plan.js'
import { keepTypesInScriptSetup } from './script-setup-types.js'

/** Whether TypeScript can do without the unit's code when it works out the type of the component. */
function isOutsideOwnType(unit: Unit | undefined): boolean {
  if (unit?.kind === 'hook' || unit?.kind === 'watch') return true
  return unit?.kind === 'method' && !!unit.fn && (!!unit.fn.returnType || !returnedValues(unit.fn).some(Boolean))
}

function canNameOwnType({ composable, model, isScriptSetup, instanceUses, caps }: Plan): boolean {
  const isCall = model.definition.outer.type === 'CallExpression'
  return (
    !composable &&
    !isScriptSetup &&
    model.definition.isMain &&
    isCall &&
    caps.exposesThroughProxy &&
    instanceUses.every(({ unit }) => isOutsideOwnType(unit))
  )
}

/** The type of the function that a call runs, where it can be named and may ask for a particular instance. */
function calleeType(plan: Plan, callee: Node, index: number): Code | undefined {
  const name = propertyName(callee)
  if (isMember(callee) && name !== undefined) {
    const owner = callee.object.type === 'ParenthesizedExpression' ? callee.object.expression : callee.object
    if (owner.type === 'TSAsExpression' && owner.typeAnnotation.type === 'TSTypeReference')
      return js`${slice(owner.typeAnnotation)}[${quoted(name)}]`
    const prop = owner.type === 'ThisExpression' ? plan.memberNamed(name) : undefined
    const isAlwaysThere = !!findValue(prop?.value, 'default') || !!findValue(prop?.value, 'required')
    const isTyped = parentOf(findValue(prop?.value, 'type'))?.type === 'TSAsExpression'
    return prop?.kind === 'prop' && isAlwaysThere && isTyped ? js`typeof ${dot(plan.propsObject(), name)}` : undefined
  }
  const fn = callee.type === 'Identifier' ? resolveValue(plan.env.project, plan.file, callee)?.node : undefined
  const param = isFunction(fn) && !fn.typeParameters ? realParams(fn)[index] : undefined
  const annotation = param && 'typeAnnotation' in param ? param.typeAnnotation : undefined
  const isParticular =
    annotation?.type === 'TSTypeAnnotation' && !/^TS(Any|Unknown|Object)Keyword$/.test(annotation.typeAnnotation.type)
  return isParticular ? js`typeof ${slice(callee)}` : undefined
}

/** An instance that is handed on says that it is what the parameter asks for, as `this` was. */
function castArgument(plan: Plan, self: Node): void {
  const call = self.type === 'ThisExpression' && parentOf(self) === callTaking(self) ? callTaking(self) : undefined
  const index = call?.arguments.findIndex((argument) => argument === self) ?? -1
  const type = call && calleeType(plan, call.callee, index)
  const edit = plan.edits.find(({ site }) => site === self)
  if (type && edit) edit.code = js`${edit.code} as typeof ${edit.code} & Parameters<${type}>[${String(index)}]`
}

function ownType(plan: Plan): Code {
  const { path } = plan.file
  const component =
    plan.model.definition.variable ??
    plan.importName(`./${basename(path)}`, 'default', true, `${pascalCase(stemOf(path))}Component`)
  return js`InstanceType<typeof ${component}>`
}

/** The type of a key of `data`, as far as its own text tells. */
function typeOfData(plan: Plan, name: string): Code {
  const value = plan.memberNamed(name)?.value
  const cast = parentOf(value)
  if (cast?.type !== 'TSAsExpression') return literalType(value) ?? 'any'
  const isHere = parentOf(topStatement(cast)) === plan.model.definition.script.program
  return isHere && !isConstCast(cast) ? slice(cast.typeAnnotation) : 'any'
}

/** The `$data` of any instance has no keys. */
function dataType(plan: Plan): Code[] {
  const keys = plan.instanceUses.flatMap(({ at }) =>
    isMember(at) && propertyName(at.object) === '$data' ? (propertyName(at) ?? []) : [],
  )
  return keys.length ? [pair('$data', object([...new Set(keys)].map((key) => pair(key, typeOfData(plan, key)))))] : []
}

/** The key of a watcher was a string that nothing checked, so it may name what no type knows. */
function watchedStrangers(plan: Plan): Code[] {
  const keys = plan.instanceUses.flatMap(({ at, unit }) =>
    unit?.watch && unit.uses[0]?.node === at ? [unit.watch.key] : [],
  )
  return [...groupBy(keys, (key) => key.split('.', 1).join())]
    .filter(([name]) => name[0] !== '$' && !plan.memberNamed(name))
    .map(([name, same]) => pair(name, same.every((key) => key === name) ? 'unknown' : 'any'))
}

export function typeInstance(plan: Plan): void {
  if (plan.isScriptSetup) keepTypesInScriptSetup(plan)
  if (!plan.isTypeScript) return
  const members = plan.instanceUses.flatMap(({ at }) =>
    isMember(at) && wrapped(at.object) === at.object ? (plan.memberNamed(propertyName(at) ?? '') ?? []) : [],
  )
  // The type of a component leaves out its injections.
  const injected = [...new Set(members.filter(({ kind }) => kind === 'inject'))].map(({ name }) =>
    pair(name, 'unknown'),
  )
  const isOwn = members.some(({ kind }) => kind !== 'inject') && canNameOwnType(plan)
  const added = [...injected, ...watchedStrangers(plan), ...(isOwn ? [] : dataType(plan))]
  if (isOwn || added.length) {
    const base = isOwn ? ownType(plan) : plan.vue('ComponentPublicInstance', true)
    plan.proxySuffix.push(js` as ${base}${added.length ? js` & ${object(added)}` : ''}`)
  } else if (plan.caps.exactContext) plan.proxySuffix.push('!')
  for (const { at } of plan.instanceUses) castArgument(plan, at)
}

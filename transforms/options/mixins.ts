import type * as t from '@babel/types'
import {
  calleeName,
  isCall,
  isFunction,
  isInert,
  isMember,
  isTableChanged,
  keysOf,
  soleResult,
  straightBody,
  textOf,
  unwrap,
  usersOfDefinition,
  type MixinReference,
  type Model,
  type Node,
  type Option,
  type Reader,
  type Transform,
  type Value,
} from '../../src/api.js'
import { readForeignMixin } from './foreign-mixins.js'

type Found = Pick<MixinReference, 'model' | 'route' | 'factoryCall'>

/** Follows a value through factories that prepare values and return. */
function findMixin(reader: Reader, value: Value | undefined, depth = 0): Found | undefined {
  if (!value || depth > 5) return undefined
  const model = reader.modelAt(value)
  if (model || value.node.type !== 'CallExpression') return { model, route: value.route, factoryCall: undefined }
  const call: t.CallExpression = value.node
  const factory = reader.resolve(call.callee, value.file)
  const result = factory && isFunction(factory.node) ? straightBody(factory.node)?.result : undefined
  const found = factory && result && findMixin(reader, reader.resolve(result, factory.file), depth + 1)
  if (!factory || !found?.model || found.factoryCall?.arguments.length || found.model.file !== factory.file)
    return undefined
  const isOwnResult = found.model.definition.factory === factory.node
  if (!isOwnResult && isFunction(factory.node) && !soleResult(factory.node)) return undefined
  // Arguments are moved to where the composable is called, so they have to be written in this file.
  if (call.arguments.length && (!isOwnResult || value.file !== reader.file)) return undefined
  const route = [...value.route, ...factory.route]
  return { model: found.model, route, factoryCall: isOwnResult && value.file === reader.file ? call : undefined }
}

function readReference(node: Node, option: MixinReference['option'], reader: Reader): MixinReference {
  const expression = unwrap(node)
  const found = findMixin(reader, reader.resolve(expression))
  const reference: MixinReference = {
    node,
    option,
    model: found?.model,
    route: found?.route ?? [],
    factoryCall: found?.factoryCall,
    variable: expression.type === 'CallExpression' ? unwrap(expression.callee) : expression,
  }
  const changing = reference.factoryCall?.arguments.find(
    (argument) => !isInert(argument) && !isMember(unwrap(argument)),
  )
  if (changing && !reference.model?.definition.hasState)
    reader.refuse(
      'mixin-shape',
      changing,
      'This argument of a mixin factory would be evaluated for each instance instead of once.',
    )
  // Vue merges `extends` before `mixins`, wherever it is written.
  if (option === 'mixins') reader.model.mixins.push(reference)
  else
    reader.model.mixins.splice(
      reader.model.mixins.findLastIndex((other) => other.option !== 'mixins') + 1,
      0,
      reference,
    )
  return reference
}

const optionNames = ({ options, separateSetup }: Model): string[] => [
  ...options.keys(),
  ...(separateSetup ? ['setup'] : []),
]

/** `{ ...base, props }` is `base` as a mixin, as long as no option replaces one of `base`. */
export function readSpreadMixin(spread: t.SpreadElement, reader: Reader): void {
  const { object } = reader.definition
  const { model } = readReference(spread.argument, 'spread', reader)
  if (!model)
    return reader.refuse('unreadable-option', spread, 'The options in this spread are only known at run time.')
  const others = reader.model.mixins.flatMap((other) =>
    other.model && other.model !== model ? optionNames(other.model) : [],
  )
  const replaced = [...keysOf(object), ...others].find((key) => key !== 'name' && optionNames(model).includes(key))
  const mixesInLater = keysOf(object).some((key) => key === 'mixins' || key === 'extends')
  if (replaced || mixesInLater) {
    reader.refuse(
      'mixin-shape',
      spread,
      `This spread ${replaced ? `and the object around it both give \`${replaced}\`` : 'is merged after the mixins beside it'}.`,
    )
  }
}

/** An object that is spread into `methods` or `computed` is a mixin with that one option. So is `...other.computed`. */
export function readSpreadTable(spread: Node, option: Option, reader: Reader): boolean {
  const expression = unwrap(spread.type === 'SpreadElement' ? spread.argument : spread)
  const variable = isMember(expression) ? unwrap(expression.object) : expression
  const value =
    ['methods', 'computed'].includes(option.name) && variable.type === 'Identifier'
      ? reader.resolve(expression)
      : undefined
  const model = value && reader.modelAt(value, option.name)
  if (!model || !!model.definition.owner !== isMember(expression)) return false
  const holder = reader.resolve(variable)
  if (holder?.node !== (model.definition.owner ?? model.definition).object) return false
  const isChanged = isTableChanged(reader.env.project, model.definition)
  const replaced = reader.model.members.find(
    (member) => member.unit?.option === option && model.members.some(({ name }) => name === member.name),
  )
  if (isChanged) reader.refuse('unreadable-option', spread, 'Other code adds to the object that is spread here.')
  if (replaced) reader.refuse('member-clash', replaced.node, `\`${replaced.name}\` is replaced by the spread after it.`)
  reader.model.mixins.push({
    node: spread,
    option: 'table',
    model,
    route: holder.route,
    factoryCall: undefined,
    variable,
  })
  reader.addUnit(option, {
    kind: option.name === 'methods' ? 'method' : 'computed',
    entry: spread === option.value ? option.entry : spread,
    label: `...${textOf(reader.file, expression)}`,
    emit: () => {},
  })
  return true
}

/** `Base.extend({})` is `extends: Base`, unless code tells the two constructors apart. */
export function readSubclass(reader: Reader): void {
  const { outer } = reader.definition
  const callee = isCall(outer) ? unwrap(outer.callee) : undefined
  const base = isMember(callee) ? readReference(callee.object, 'extends', reader).model?.definition : undefined
  if (!base || calleeName(base.outer) !== 'extend' || base.factory)
    return reader.refuse(
      'unknown-wrapper',
      outer,
      'The component is made by the `extend()` of something that cannot be read.',
    )
  if (usersOfDefinition(reader.env.project, base).some(({ kind, name }) => kind === 'inspected' && name === undefined))
    reader.refuse(
      'unknown-wrapper',
      outer,
      'Other code may test with `instanceof` whether this component is built on its base.',
    )
}

export const mixins: Transform = {
  options: ['extends', 'mixins'],
  read(option, reader) {
    const { name, value, entry } = option
    if (name === 'extends') return void readReference(value, 'extends', reader)
    for (const element of value.type === 'ArrayExpression' ? value.elements : [entry])
      if (element && !readForeignMixin(option, element, reader)) readReference(element, 'mixins', reader)
  },
}

import type * as t from '@babel/types'
import type { MixinReference } from '../src/component/model.js'
import type { Reader, Transform } from '../src/plan/transform.js'
import type { Value } from '../src/project/resolve-value.js'
import { isFunction, isMember, keysOf, unwrap, type Node } from '../src/syntax/ast.js'
import { soleResult } from '../src/syntax/functions.js'
import { isInert } from '../src/syntax/values.js'

type Found = Pick<MixinReference, 'model' | 'route' | 'factoryCall'>

/** Follows a value through factories that do nothing but return. */
function findMixin(reader: Reader, value: Value | undefined, depth = 0): Found | undefined {
  if (!value || depth > 5) return undefined
  const model = reader.modelAt(value)
  if (model || value.node.type !== 'CallExpression') return { model, route: value.route, factoryCall: undefined }
  const call: t.CallExpression = value.node
  const factory = reader.resolve(call.callee, value.file)
  const result = factory && isFunction(factory.node) ? soleResult(factory.node) : undefined
  const found = factory && result && findMixin(reader, reader.resolve(result, factory.file), depth + 1)
  if (!factory || !found?.model || found.factoryCall?.arguments.length || found.model.file !== factory.file)
    return undefined
  const isOwnResult = found.model.definition.factory === factory.node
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
  if (changing)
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

/** `{ ...base, props }` is `base` as a mixin, as long as no option replaces one of `base`. */
export function readSpreadMixin(spread: t.SpreadElement, reader: Reader): void {
  const { object } = reader.definition
  const { model } = readReference(spread.argument, 'spread', reader)
  if (!model)
    return reader.refuse('unreadable-option', spread, 'The options in this spread are only known at run time.')
  const others = reader.model.mixins.flatMap((other) =>
    other.model && other.model !== model ? [...other.model.options.keys()] : [],
  )
  const replaced = [...keysOf(object), ...others].find((key) => key !== 'name' && model.options.has(key))
  const mixesInLater = keysOf(object).some((key) => key === 'mixins' || key === 'extends')
  if (replaced || mixesInLater) {
    reader.refuse(
      'mixin-shape',
      spread,
      `This spread ${replaced ? `and the object around it both give \`${replaced}\`` : 'is merged after the mixins beside it'}.`,
    )
  }
}

/** `Base.extend({})` passes on more than options: statics, the template, and its place in `instanceof`. */
export function readSubclass(reader: Reader): void {
  const { outer } = reader.definition
  reader.refuse('unknown-wrapper', outer, 'The component is made by the `extend()` of something other than Vue.')
}

export const mixins: Transform = {
  options: ['extends', 'mixins'],
  read({ name, value, entry }, reader) {
    if (name === 'extends') return void readReference(value, 'extends', reader)
    for (const element of value.type === 'ArrayExpression' ? value.elements : [entry])
      if (element) readReference(element, 'mixins', reader)
  },
}

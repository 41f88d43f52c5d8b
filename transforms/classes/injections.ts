// The decorators that provide and inject, as each library's source has them.

import {
  beforeParams,
  block,
  dot,
  findSignal,
  findValue,
  isBoolean,
  isFunction,
  isInert,
  isPrimitive,
  js,
  object,
  pair,
  quoted,
  slice,
  statement,
  stringValue,
  textOf,
  unwrap,
  type Code,
  type Node,
} from '../../src/api.js'
import { annotationOf, keyFor, type ClassField, type ClassReader, type FieldDecorator } from './class-reader.js'
import { INJECTS_REACTIVE } from './libraries.js'

const inject: FieldDecorator = (reader, field, [argument]) => {
  const name = reader.nameOf(field)
  const settings = reader.library === 'class-component-7' ? undefined : reader.settingsIn(argument)
  const fallback = findValue(unwrap(argument), 'default')
  if (
    (reader.library === 'class-component-8' && fallback && !isPrimitive(fallback) && !isInert(fallback)) ||
    (reader.library === 'class-component-8' && isFunction(fallback))
  )
    reader.refuse(field.key, 'This default is the injected value itself, where the option would call it.')
  const type = annotationOf(field)
  if (type) reader.types.set(name, textOf(reader.file, type))
  reader.add('inject', pair(name, argument && settings?.size !== 0 ? slice(argument, field) : quoted(name)), field)
}

/** Where vue-property-decorator 9 keeps the values that stay reactive. Other components go on using it. */
const REACTIVE_KEY = '__reactiveInject__'

function reactiveInjection(reader: ClassReader, field: ClassField, hasDefault: boolean): string {
  const version = reader.env.pack.versionOf('vue-property-decorator')
  if (version && version.major < 9)
    reader.refuse(field.key, 'Reactive injections are only converted from vue-property-decorator 9.')
  reader.reactiveValues ??= { name: reader.freshName('reactiveValues'), hasDefault, provided: [], origin: field }
  reader.reactiveValues.hasDefault ||= hasDefault
  return reader.reactiveValues.name
}

const keyCode = (key: Node | undefined, name: string): Code =>
  key ? (stringValue(key) === undefined ? js`[${slice(key)}]` : keyFor(stringValue(key) ?? name)) : keyFor(name)

function addProvided(reader: ClassReader, field: ClassField, key: Node | undefined, isComputed = false): void {
  const name = reader.nameOf(field)
  const value = dot('this', name)
  reader.add(
    'provide',
    js`${keyCode(key, name)}: ${isComputed ? js`${reader.importName('vue', 'computed')}(() => ${value})` : value}`,
    field,
  )
}

export const INJECTIONS_7: Record<string, FieldDecorator> = {
  Inject: inject,
  Provide(reader, field, [key]) {
    // Below it, `@InjectReactive` finds an object, and so takes no default.
    if (findSignal(reader.env, INJECTS_REACTIVE).length) reactiveInjection(reader, field, true)
    addProvided(reader, field, key)
  },
  ProvideReactive(reader, field, [key]) {
    const name = reader.nameOf(field)
    reactiveInjection(reader, field, true)
    reader.reactiveValues?.provided.push(
      js`${keyCode(key, name)}: ${object(['enumerable: true', js`get: () => ${dot('this', name)}`])}`,
    )
    addProvided(reader, field, key)
  },
  InjectReactive(reader, field, [argument]) {
    const name = reader.nameOf(field)
    const isTable = unwrap(argument)?.type === 'ObjectExpression'
    const key = isTable
      ? (findValue(unwrap(argument), 'from') ?? reader.refuse(field.key, 'This injection has settings but no `from`.'))
      : argument
    const fallback = findValue(unwrap(argument), 'default')
    if (fallback && !isPrimitive(fallback))
      reader.refuse(
        fallback,
        'All instances share this default. Move it into a constant of the module, and inject without a default.',
      )
    const values = `this.${reactiveInjection(reader, field, false)}`
    const read =
      key && stringValue(key) === undefined ? js`${values}[${slice(key)}]` : dot(values, stringValue(key) ?? name)
    const otherwise = fallback
      ? fallback.type.endsWith('Literal') && 'value' in fallback && fallback.value
        ? slice(fallback)
        : js`${slice(fallback)} || undefined`
      : 'undefined'
    const type = annotationOf(field)
    reader.add(
      'computed',
      js`${keyFor(name)}${beforeParams}()${type ? js`: ${slice(type, field.key)}` : ''} ${block(statement(js`return ${values} ? ${read} : ${otherwise}`))}`,
      field,
    )
  },
}

export const INJECTIONS_8: Record<string, FieldDecorator> = {
  Inject: inject,
  Provide(reader, field, [argument]) {
    const settings = reader.settingsIn(argument)
    const isReactive = findValue(unwrap(argument), 'reactive')
    if (isReactive && isReactive.type !== 'BooleanLiteral')
      reader.refuse(isReactive, 'This setting is only known at run time.')
    addProvided(
      reader,
      field,
      settings.has('to') ? findValue(unwrap(argument), 'to') : undefined,
      isBoolean(isReactive, true),
    )
  },
}

export const INJECTIONS_FACING: Record<string, FieldDecorator> = {
  Inject: inject,
  Provide: (reader, field, [key]) => addProvided(reader, field, key, true),
}

/** Adds the injection, and the provided object, through which vue-property-decorator 9 passes reactive values down. */
export function addReactiveValues(reader: ClassReader): void {
  if (!reader.reactiveValues) return
  const { name, hasDefault, provided, origin } = reader.reactiveValues
  reader.add(
    'inject',
    pair(name, hasDefault ? object([pair('from', quoted(REACTIVE_KEY)), 'default: null']) : quoted(REACTIVE_KEY)),
    origin,
  )
  if (hasDefault)
    reader.add(
      'provide',
      js`${REACTIVE_KEY}: Object.create(this.${name} || {}${provided.length ? js`, ${object(provided, Infinity)}` : ''})`,
      origin,
    )
}

// What the decorators of a field declare, as each library's source has it.

import type * as t from '@babel/types'
import { beforeParams, block, dot, js, object, pair, quoted, slice, statement, type Code } from '../../src/plan/code.js'
import { styleOf } from '../../src/print/style.js'
import {
  closest,
  findValue,
  isBoolean,
  isFunction,
  isMember,
  keyName,
  keysOf,
  parentOf,
  rangeOf,
  some,
  start,
  stringValue,
  textOf,
  unwrap,
  wrapped,
  type Node,
} from '../../src/syntax/ast.js'
import { soleResult } from '../../src/syntax/functions.js'
import { bindingOf } from '../../src/syntax/scopes.js'
import { isInert, isPrimitive } from '../../src/syntax/values.js'
import { annotationOf, ClassReader, keyFor, type ClassField } from './class-reader.js'
import { typeForCast } from './field-types.js'
import type { ClassLibrary } from './libraries.js'

type FieldDecorator = (reader: ClassReader, field: ClassField, args: Node[]) => void

const SAME_TYPES: Record<string, string> = {
  String: 'TSStringKeyword',
  Number: 'TSNumberKeyword',
  Boolean: 'TSBooleanKeyword',
}

/** Declares a prop, with the field's type as its `PropType`. `without` is a setting that is the decorator's own. */
export function addProp(
  reader: ClassReader,
  field: ClassField,
  name: string,
  argument: Node | undefined,
  without?: string,
): void {
  const given = unwrap(argument)
  const isType = given?.type === 'ArrayExpression' || (given?.type === 'Identifier' && !bindingOf(given))
  const isTable = !given || given.type === 'ObjectExpression'
  if (!isTable && reader.library === 'facing-decorator')
    reader.refuse(given, 'vue-facing-decorator only reads the settings of a prop from an object.')
  const constructor = isType ? argument : findValue(given, 'type')
  const type = annotationOf(field)
  if (!constructor && reader.settings.emitsMetadata)
    reader.refuse(field.key, `The prop \`${name}\` takes its run-time type from reflect-metadata. Give it a \`type\`.`)
  const isKnown =
    !type ||
    type.type === 'TSAnyKeyword' ||
    (constructor?.type === 'Identifier' && SAME_TYPES[constructor.name] === type.type) ||
    (!!constructor && wrapped(constructor) !== constructor)
  const cast = (): Code =>
    js` as ${reader.importName(reader.env.caps.apiModule, 'PropType', true)}<${type ? typeForCast(reader, field, type, 'Props') : ''}>`
  if (constructor && !isKnown) reader.edits.push({ ...rangeOf(constructor), code: [slice(constructor), cast()] })
  const lacksType = !constructor && !isKnown && isTable && keysOf(given).length === (given?.properties.length ?? 0)
  const kept = (given?.type === 'ObjectExpression' ? given.properties : []).filter(
    (entry) => !without || keyName(entry) !== without,
  )
  const isRewritten = lacksType || !argument || (isTable && kept.length < (given?.properties.length ?? 0))
  const code = isRewritten
    ? object([...(lacksType ? [pair('type', js`null as unknown${cast()}`)] : []), ...kept.map((entry) => slice(entry))])
    : slice(argument, field)
  reader.add('props', pair(name, code), field)
}

/** A computed that reads a prop and emits what is assigned to it. */
function addSynced(reader: ClassReader, field: ClassField, prop: string, event: string): void {
  const type = annotationOf(field)
  const annotation = type ? js`: ${slice(type, field.key)}` : ''
  const get = js`get${beforeParams}()${annotation} ${block(statement(js`return ${dot('this', prop)}`))}`
  const set = js`set${beforeParams}(value${annotation}) ${block(statement(js`this.$emit(${quoted(event)}, value)`))}`
  reader.add('computed', pair(reader.nameOf(field), object([get, set], Infinity)), field)
  if (reader.library !== 'class-component-7') reader.events.add(event)
}

function setModel(reader: ClassReader, field: ClassField, prop: string, event: string): void {
  reader.setOption('model', pair('model', object([pair('prop', quoted(prop)), pair('event', quoted(event))])), field)
}

const required = (reader: ClassReader, field: ClassField, argument: Node | undefined): string =>
  reader.text(argument) ?? reader.refuse(field.key, 'This decorator lacks a name that it needs.')

const prop: FieldDecorator = (reader, field, [settings]) => addProp(reader, field, reader.nameOf(field), settings)

/** It is a getter without a cache, so each use of it can spell `$refs` out. */
const ref: FieldDecorator = (reader, field, [key]) => {
  const name = reader.nameOf(field)
  const type = annotationOf(field)
  const read = dot('this.$refs', reader.text(key) ?? name)
  for (const { node, isImplied, isWrite, self } of reader.uses.filter((use) => use.name === name)) {
    if (isImplied || isWrite || !isMember(node) || self.type !== 'ThisExpression') continue
    const statement = closest(node, (up) => up.type === 'ExpressionStatement')
    const guard =
      statement?.start === node.start &&
      parentOf(statement)?.type === 'BlockStatement' &&
      (parentOf(statement) as t.BlockStatement).body[0] !== statement &&
      !styleOf(reader.file).semicolon &&
      reader.file.text[start(node) - 1] !== ';'
        ? ';'
        : ''
    reader.edits.push({
      ...rangeOf(node),
      code: type ? js`${guard}(${read} as ${typeForCast(reader, field, type, 'Refs')})` : read,
    })
  }
  reader.refNames.push(name)
}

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

const VERSION_7: Record<string, FieldDecorator> = {
  Prop: prop,
  Ref: ref,
  Inject: inject,
  PropSync(reader, field, [name, settings]) {
    const synced = required(reader, field, name)
    addProp(reader, field, synced, settings)
    addSynced(reader, field, synced, `update:${synced}`)
  },
  Model(reader, field, [event, settings]) {
    const name = reader.nameOf(field)
    addProp(reader, field, name, settings)
    setModel(reader, field, name, reader.text(event) ?? name)
  },
  ModelSync(reader, field, [name, event, settings]) {
    const [synced, emitted] = [required(reader, field, name), required(reader, field, event)]
    addProp(reader, field, synced, settings)
    setModel(reader, field, synced, emitted)
    addSynced(reader, field, synced, emitted)
  },
  VModel(reader, field, [settings]) {
    addProp(reader, field, 'value', settings)
    addSynced(reader, field, 'value', 'input')
  },
  Provide(reader, field, [key]) {
    // Below it, `@InjectReactive` finds an object, and so takes no default.
    if (reader.env.project.mentioning(reader.env.pack, ['InjectReactive']).length)
      reactiveInjection(reader, field, true)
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

const VERSION_8: Record<string, FieldDecorator> = {
  Prop: prop,
  // Vue 3 has no `cache: false`, so this is a computed like any other.
  Ref(reader, field, [key]) {
    const name = reader.nameOf(field)
    const type = annotationOf(field)
    const read = js`${dot('this.$refs', reader.text(key) ?? name)}${type ? js` as ${typeForCast(reader, field, type, 'Refs')}` : ''}`
    reader.add('computed', js`${keyFor(name)}${beforeParams}() ${block(statement(js`return ${read}`))}`, field)
  },
  Inject: inject,
  Model(reader, field, [name, settings]) {
    const synced = required(reader, field, name)
    addProp(reader, field, synced, settings)
    addSynced(reader, field, synced, `update:${synced}`)
  },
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

const facingModel: FieldDecorator = (reader, field, [argument]) => {
  const name = reader.settingsIn(argument).has('name')
    ? required(reader, field, findValue(unwrap(argument), 'name'))
    : 'modelValue'
  addProp(reader, field, name, argument, 'name')
  addSynced(reader, field, name, `update:${name}`)
}

const FACING: Record<string, FieldDecorator> = {
  Prop: prop,
  Ref: ref,
  Inject: inject,
  Model: facingModel,
  VModel: facingModel,
  Provide: (reader, field, [key]) => addProvided(reader, field, key, true),
  Setup(reader, field, [argument]) {
    const fn = unwrap(argument)
    const result = isFunction(fn) && !fn.async && !fn.params.length ? soleResult(fn) : undefined
    if (!result || some(result, ({ type }) => type === 'ThisExpression'))
      return reader.refuse(
        field.key,
        'Only a `@Setup` with a plain function that returns at once and takes no parameters is converted.',
      )
    reader.add('setup', pair(reader.nameOf(field), slice(result, field)), field)
  },
}

export const FIELD_DECORATORS: Record<ClassLibrary, Record<string, FieldDecorator>> = {
  'class-component-7': VERSION_7,
  'class-component-8': VERSION_8,
  'facing-decorator': FACING,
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

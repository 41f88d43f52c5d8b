// What the decorators of a field declare, as each library's source has it.

import type * as t from '@babel/types'
import {
  beforeParams,
  bindingOf,
  block,
  closest,
  dot,
  findValue,
  isFunction,
  isMember,
  js,
  keyName,
  keysOf,
  object,
  pair,
  parentOf,
  quoted,
  rangeOf,
  slice,
  soleResult,
  some,
  start,
  statement,
  styleOf,
  unwrap,
  wrapped,
  type Code,
  type Node,
} from '../../src/api.js'
import { annotationOf, keyFor, type ClassField, type ClassReader, type FieldDecorator } from './class-reader.js'
import { typeForCast } from './field-types.js'
import { INJECTIONS_7, INJECTIONS_8, INJECTIONS_FACING } from './injections.js'
import type { ClassLibrary } from './libraries.js'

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
export function spellRefOut(reader: ClassReader, name: string, key: string, type: (() => Code) | undefined): void {
  const read = dot('this.$refs', key)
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
      code: type ? js`${guard}(${read} as ${type()})` : read,
    })
  }
}

const ref: FieldDecorator = (reader, field, [key]) => {
  const [name, type] = [reader.nameOf(field), annotationOf(field)]
  spellRefOut(reader, name, reader.text(key) ?? name, type && (() => typeForCast(reader, field, type, 'Refs')))
  reader.refNames.push(name)
}

const VERSION_7: Record<string, FieldDecorator> = {
  Prop: prop,
  Ref: ref,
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
  ...INJECTIONS_7,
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
  Model(reader, field, [name, settings]) {
    const synced = required(reader, field, name)
    addProp(reader, field, synced, settings)
    addSynced(reader, field, synced, `update:${synced}`)
  },
  ...INJECTIONS_8,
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
  Model: facingModel,
  VModel: facingModel,
  ...INJECTIONS_FACING,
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

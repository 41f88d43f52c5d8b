// What a class takes from its `extends` clause and from its own decorator.
import type * as t from '@babel/types'

import {
  bindingOf,
  initialiserOf,
  isCall,
  isIdentifier,
  isMember,
  keyName,
  parentOf,
  propertyName,
  resolveString,
  resolveValue,
  some,
  textOf,
  unwrap,
  valueOf,
  type Entry,
  type Environment,
  type Node,
  type SourceFile,
  type Value,
} from '../../src/api.js'
import { annotationOf, type ClassReader } from './class-reader.js'
import { addProp, spellRefOut } from './field-decorators.js'
import { calleeOrSelf, classExport, isVue } from './libraries.js'

/** `Vue.with(Props)` makes one instance of `Props`, whose fields are the props. */
function readPropsClass(reader: ClassReader, argument: Node | undefined): void {
  const declaration = initialiserOf(argument)
  if (declaration?.type !== 'ClassDeclaration' || declaration.superClass)
    return reader.refuse(argument ?? reader.node, 'The class of the props is not written out in this file.')
  for (const field of declaration.body.body) {
    if (field.type !== 'ClassProperty' || field.static)
      return reader.refuse(field, 'The class of the props holds more than fields.')
    const value = unwrap(field.value)
    const isHelper = isCall(value) && classExport(reader, value.callee) === 'prop'
    if (value && !isHelper && value.type !== 'ObjectExpression')
      reader.refuse(value, 'The settings of this prop are not written in place.')
    if (value || (reader.settings.definesFields && !field.declare))
      addProp(reader, field, reader.nameOf(field), isHelper ? value.arguments[0] : value)
  }
  if (bindingOf(argument)?.references.length === 1 && parentOf(declaration)?.type === 'Program')
    reader.absorbed.push(declaration)
}

/** The classes that it builds on, in the order in which Vue merges them. */
export function readBases(reader: ClassReader): Node[] {
  const base = unwrap(reader.node.superClass)
  if (!base) return reader.refuse(reader.node, 'The class does not extend Vue.')
  if (isVue(reader, base)) return []
  if (base.type === 'Identifier') return [base]
  if (isCall(base) && ['mixins', 'Mixins'].includes(classExport(reader, base.callee) ?? ''))
    return base.arguments.filter((argument) => !isVue(reader, argument))
  if (
    !isCall(base) ||
    !isMember(base.callee) ||
    propertyName(base.callee) !== 'with' ||
    !isVue(reader, base.callee.object)
  )
    return reader.refuse(base, 'What the class extends is only known at run time.')
  readPropsClass(reader, base.arguments[0])
  return []
}

/** The options that are given to `@Component()` or `@Options()`. */
export function givenOptions(reader: ClassReader): Map<string, Entry> {
  const [decorator, another] = reader.node.decorators ?? []
  if (another)
    reader.refuse(
      another,
      `The decorator \`@${textOf(reader.file, calleeOrSelf(another.expression))}\` is not one that can be converted here.`,
    )
  const given = reader.settingsIn(isCall(decorator?.expression) ? decorator.expression.arguments[0] : undefined)
  const ignored =
    reader.library === 'class-component-8'
      ? (given.get('setup') ?? given.get('extends'))
      : reader.library === 'facing-decorator'
        ? given.get('modifier')
        : undefined
  if (ignored) reader.refuse(ignored, `The library handles \`${keyName(ignored)}\` in a way of its own.`)
  return reader.library === 'facing-decorator' ? facingOptions(reader, given) : given
}

/** vue-facing-decorator drops some of the options that it is given, and lets others replace what the class has. */
function facingOptions(reader: ClassReader, given: Map<string, Entry>): Map<string, Entry> {
  const [emits, methods, options] = ['emits', 'methods', 'options'].map((name) => given.get(name))
  const nested = reader.settingsIn(options && valueOf(options))
  if (emits && reader.resolve(valueOf(emits))?.node.type !== 'ArrayExpression')
    reader.refuse(emits, 'vue-facing-decorator drops an `emits` that is no array. Remove it, or make it one.')
  const members = reader.node.body.body
  const own = members.flatMap((member) =>
    member.type === 'ClassMethod' && member.kind === 'method' ? reader.nameOf(member) : [],
  )
  if (methods && own.length && mayHaveKey(reader, valueOf(methods), own))
    reader.refuse(methods, "A method that is given to the decorator may replace the class's own. Keep one of the two.")
  const decoratesEvents = members.some(
    (member) =>
      'decorators' in member &&
      member.decorators?.some(({ expression }) =>
        ['Emit', 'Model', 'VModel'].includes(classExport(reader, calleeOrSelf(expression)) ?? ''),
      ),
  )
  const replacing =
    (own.length ? nested.get('methods') : undefined) ??
    (decoratesEvents ? nested.get('emits') : undefined) ??
    (isVue(reader, unwrap(reader.node.superClass)) ? undefined : (nested.get('extends') ?? given.get('extends')))
  if (replacing)
    reader.refuse(replacing, `This \`${keyName(replacing)}\` replaces what the class has. Keep one of the two.`)
  given.delete('options')
  return new Map([...given, ...nested])
}

function mayHaveKey(
  reader: ClassReader,
  table: Node,
  names: readonly string[],
  file = reader.file,
  depth = 0,
): boolean {
  const value = depth < 10 ? resolveValue(reader.env.project, file, table) : undefined
  if (value?.node.type !== 'ObjectExpression') return true
  return value.node.properties.some((entry) => {
    if (entry.type === 'SpreadElement') return mayHaveKey(reader, entry.argument, names, value.file, depth + 1)
    const name = keyName(entry)
    return name === undefined || names.includes(name)
  })
}

export interface Inherited {
  file: SourceFile
  member: t.ClassBody['body'][number]
}

/** The members of this name in the bases of a class. `undefined` stands for a base that cannot be read. */
export function inheritedMembers(
  env: Environment,
  { file, node }: Pick<Value, 'file' | 'node'>,
  name: string,
  depth = 0,
): (Inherited | undefined)[] {
  const base = node.type === 'ClassDeclaration' ? unwrap(node.superClass) : undefined
  const bases = (isCall(base) ? base.arguments : base ? [base] : []).filter((other) => !isVue({ env, file }, other))
  return bases.flatMap((expression) => {
    const value = depth < 10 ? resolveValue(env.project, file, expression) : undefined
    if (value?.node.type !== 'ClassDeclaration') return [undefined]
    const own = value.node.body.body.filter((member) => 'key' in member && isIdentifier(member.key, name))
    return [...own.map((member) => ({ file: value.file, member })), ...inheritedMembers(env, value, name, depth + 1)]
  })
}

/** How the bases of a class declare a name. One that cannot be read may declare anything. */
export function inheritedKinds(reader: ClassReader, name: string): string[] {
  const kindOf = ({ member }: Inherited): string =>
    member.type !== 'ClassMethod'
      ? 'field'
      : member.decorators?.length && reader.library === 'facing-decorator'
        ? 'decorated'
        : member.kind
  return [...new Set(inheritedMembers(reader.env, reader, name).map((found) => (found ? kindOf(found) : 'unknown')))]
}

/** A base's `@Ref` is no member once the base is converted, so its heirs spell `$refs` out as well. */
export function readInheritedRefs(reader: ClassReader): void {
  const { env, node, library, uses } = reader
  const isOwn = (name: string): boolean =>
    node.body.body.some((member) => 'key' in member && isIdentifier(member.key, name))
  for (const name of library === 'class-component-8' ? [] : new Set(uses.map((use) => use.name))) {
    const [found, ...others] = isOwn(name) ? [] : inheritedMembers(env, reader, name)
    if (found?.member.type !== 'ClassProperty' || others.length) continue
    const { file, member } = found
    const decorator = member.decorators?.length === 1 ? member.decorators[0]?.expression : undefined
    if (!decorator || classExport({ env, file }, calleeOrSelf(decorator)) !== 'Ref') continue
    const [argument] = isCall(decorator) ? decorator.arguments : []
    const key = argument ? resolveString(env.project, file, argument) : name
    const type = annotationOf(member)
    // The base's own names for types mean nothing here.
    const cast = type && (file !== reader.file && some(type, (part) => !!bindingOf(part)) ? 'any' : textOf(file, type))
    if (key !== undefined)
      spellRefOut(reader, name, key, cast === undefined || !reader.isTypeScript ? undefined : () => cast)
  }
}

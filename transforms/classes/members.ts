// Sorts the members of a class into options.
import type * as t from '@babel/types'
import { hyphenate } from '@vue/shared'
import {
  closest,
  findValue,
  getOrAdd,
  isCall,
  libraryExport,
  object,
  pair,
  quoted,
  slice,
  textOf,
  unwrap,
  walk,
  type Code,
  type Entry,
  type Node,
} from '../../src/api.js'
import { keyFor, type ClassField, type ClassReader } from './class-reader.js'
import { FIELD_DECORATORS } from './field-decorators.js'
import { inheritedKinds, readInheritedRefs } from './heritage.js'
import { hookNames } from './hooks.js'
import { addReactiveValues } from './injections.js'
import { calleeOrSelf, classExport } from './libraries.js'
import { debounced, emitAfter, emitAsync, methodOf, printMethod } from './methods.js'
import { readStoreBinding } from './vuex-class.js'

const argumentsOfDecorator = ({ expression }: t.Decorator): Node[] => (isCall(expression) ? expression.arguments : [])

function refuseDecorator(reader: ClassReader, decorator: t.Decorator): never {
  return reader.refuse(
    decorator,
    `The decorator \`@${textOf(reader.file, calleeOrSelf(decorator.expression))}\` is not one that can be converted here.`,
  )
}

/** Only vue-facing-decorator and vuex-class take a decorator that is not called. */
function decoratorName(reader: ClassReader, { expression }: t.Decorator): string {
  const isUsable = isCall(expression) || reader.library === 'facing-decorator'
  return (isUsable && classExport(reader, calleeOrSelf(expression))) || ''
}

function readField(reader: ClassReader, field: ClassField): void {
  const decorators = (field.decorators ?? []).toReversed()
  const table = FIELD_DECORATORS[reader.library]
  let isPlain = true
  for (const decorator of decorators) {
    const [name, args] = [decoratorName(reader, decorator), argumentsOfDecorator(decorator)]
    if (Object.hasOwn(table, name)) table[name]?.(reader, field, args)
    else if (!readStoreBinding(reader, field, calleeOrSelf(decorator.expression), args))
      refuseDecorator(reader, decorator)
    isPlain &&= name.startsWith('Provide')
  }
  if (isPlain) reader.fields.push(field)
  else if (field.value)
    reader.refuse(
      field.value,
      `\`${reader.nameOf(field)}\` has both a decorator that declares it and a value. Remove the value, or make it the default.`,
    )
}

function readWatcher(reader: ClassReader, method: t.ClassMethod, [path, argument]: Node[]): void {
  const key = reader.text(path) ?? reader.refuse(method.key, 'This watcher has no path.')
  const isPassedOn = ([name]: [string, Entry]): boolean =>
    reader.library !== 'class-component-7' || name === 'deep' || name === 'immediate'
  const settings = [...reader.settingsIn(argument)].filter(isPassedOn).map(([, entry]) => slice(entry))
  const handler = quoted(reader.nameOf(method))
  getOrAdd(reader.watchers, key, () => []).push({
    code: settings.length ? object([pair('handler', handler), ...settings]) : handler,
    origin: path ?? method,
  })
}

function delayOf(reader: ClassReader, decorator: t.Decorator): Node | undefined {
  const origin = libraryExport(calleeOrSelf(decorator.expression))
  const argument = unwrap(argumentsOfDecorator(decorator)[0])
  const delay = findValue(argument, 'time') ?? argument
  return origin?.source === 'vue-debounce-decorator' &&
    origin.imported === 'Debounce' &&
    delay &&
    reader.resolve(delay)?.node.type === 'NumericLiteral'
    ? delay
    : undefined
}

function readMethod(reader: ClassReader, node: t.ClassMethod, hooks: ReadonlySet<string>): void {
  const name = reader.nameOf(node)
  const isFacing = reader.library === 'facing-decorator'
  const decorators = (node.decorators ?? []).toReversed()
  const names = decorators.map((decorator) => decoratorName(reader, decorator))
  const isHook = hooks.has(name) || (isFacing && names.includes('Hook'))
  if (isFacing && inheritedKinds(reader, name).includes('decorated'))
    reader.refuse(
      node.key,
      `\`${name}\` overrides a decorated method, which vue-facing-decorator goes on calling. Rename one of the two.`,
    )
  let method = methodOf(node)
  // `@Debounce` wraps last, wherever it stands.
  let delay: Node | undefined
  for (const [index, decorator] of decorators.entries()) {
    const args = argumentsOfDecorator(decorator)
    // A watcher names a method, and vue-facing-decorator gives it the function before `@Emit` has wrapped it.
    if (names[index] === 'Watch' && !isHook && !(isFacing && names.includes('Emit'))) readWatcher(reader, node, args)
    else if (
      names[index] === 'Emit' &&
      !node.generator &&
      !method.lines &&
      (!isHook || reader.library === 'class-component-7')
    ) {
      const event = reader.text(args[0]) ?? (isFacing ? name : hyphenate(name))
      method = (isFacing ? emitAsync : emitAfter)(reader, method, event)
      if (reader.library !== 'class-component-7') reader.events.add(event)
    } else if (names[index] === 'Watch')
      reader.refuse(
        decorator,
        `\`@Watch\` is on ${isHook ? 'a hook' : 'a method with `@Emit`'} here. Give the watcher a method of its own.`,
      )
    else if (!(isFacing && names[index] === 'Hook'))
      delay = (!delay && !isHook && !node.generator && delayOf(reader, decorator)) || refuseDecorator(reader, decorator)
  }
  const code = printMethod(reader, keyFor(name), delay ? debounced(reader, method, delay) : method)
  if (isHook) reader.setOption(name, code, node)
  else reader.add('methods', code, node)
}

function readAccessor(reader: ClassReader, node: t.ClassMethod, hooks: ReadonlySet<string>): void {
  const name = reader.nameOf(node)
  const twin = reader.node.body.body.find(
    (other): other is t.ClassMethod => other !== node && other.type === 'ClassMethod' && reader.nameOf(other) === name,
  )
  for (const decorator of node.decorators ?? []) refuseDecorator(reader, decorator)
  if (hooks.has(name)) reader.refuse(node.key, `\`${name}\` is an accessor with the name of a hook.`)
  if (node.kind === 'set')
    return twin?.kind === 'get' ? undefined : reader.refuse(node.key, `\`${name}\` has a setter and no getter.`)
  const part = (key: Code, accessor: t.ClassMethod): Code => printMethod(reader, key, methodOf(accessor))
  reader.add(
    'computed',
    twin ? pair(name, object([part('get', node), part('set', twin)], Infinity)) : part(keyFor(name), node),
    node,
  )
  if (twin) reader.twins.set(twin, node)
}

const KINDS: Record<string, string> = {
  ClassPrivateProperty: 'a `#private` field',
  ClassPrivateMethod: 'a `#private` method',
  ClassAccessorProperty: 'an `accessor` field',
  StaticBlock: 'a `static` block',
  TSDeclareMethod: 'an overload',
}

export function readMembers(reader: ClassReader): void {
  const { node } = reader
  const hooks = hookNames(reader)
  walk(node.body, (inner) => {
    if (inner.type === 'Super' && closest(inner, ({ type }) => type === 'ClassBody') === node.body)
      reader.refuse(inner, 'The class uses `super`, which setup does not have.')
  })
  const constructor = reader.uses.find(({ name }) => name === 'constructor')
  if (constructor) reader.refuse(constructor.node, '`this.constructor` would no longer be the class.')
  for (const member of node.body.body) {
    if (member.type === 'TSIndexSignature' || ('abstract' in member && member.abstract && !member.decorators?.length))
      continue
    if (member.type !== 'ClassProperty' && member.type !== 'ClassMethod')
      reader.refuse(member, `The class holds ${KINDS[member.type] ?? member.type}.`)
    else if (member.static) continue
    else if (member.type === 'ClassProperty') readField(reader, member)
    else if (member.kind === 'constructor')
      reader.refuse(member, 'The class has a constructor. Move its code to the fields or to `created`.')
    else (member.kind === 'method' ? readMethod : readAccessor)(reader, member, hooks)
  }
  readInheritedRefs(reader)
  addReactiveValues(reader)
}

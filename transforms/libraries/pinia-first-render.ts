// Whether a store's first use is the first thing that happens after setup anyway.
import {
  bindingOf,
  findSignal,
  findValue,
  GLOBAL_MIXIN,
  HOOK_OPTIONS,
  isCall,
  isNativeTag,
  keyName,
  libraryExport,
  mayRegister,
  Reader,
  usersOfDefinition,
  words,
  type Node,
} from '../../src/api.js'
import { helperCall, mappingsOf } from './map-helpers.js'

const WITHOUT_EARLY_CODE = words(
  'name props emits components inheritAttrs computed methods mounted beforeUnmount unmounted',
)

/** The names that `mapState()` and its kin take from the store. Gives nothing if the component maps another store too. */
function mappedFrom(reader: Reader, store: Node): string[] | undefined {
  const spreads = ['computed', 'methods'].flatMap((name) => {
    const table = findValue(reader.definition.object, name)
    return table?.type === 'ObjectExpression'
      ? table.properties.filter(({ type }) => type === 'SpreadElement')
      : table
        ? [table]
        : []
  })
  const calls = spreads.map(helperCall)
  if (!calls.every((call) => !!bindingOf(store) && bindingOf(call?.arguments[0]) === bindingOf(store))) return undefined
  return calls.flatMap((call) =>
    libraryExport(call?.callee)?.imported === 'mapActions'
      ? []
      : (mappingsOf(reader, call?.arguments[1]) ?? []).map(({ name }) => name),
  )
}

export function isCreatedByFirstRender(reader: Reader, store: Node): boolean {
  const { definition, file, env } = reader
  const { object, isMain } = definition
  const isSimple = object.properties.every((entry) => WITHOUT_EARLY_CODE.has(keyName(entry) ?? ''))
  const names =
    isMain && isSimple && env.caps.hasInternalInstance && !file.setupScript ? mappedFrom(reader, store) : undefined
  if (!names || !file.template || findSignal(env, GLOBAL_MIXIN).length) return false
  if (usersOfDefinition(env.project, definition).some(({ kind }) => kind === 'mixin' || kind === 'extended'))
    return false
  // A hook that the store's creation registers would become the component's.
  const creation = reader.resolve(store)
  const code = isCall(creation?.node) ? creation.node.arguments : []
  const registers = (part: Node): boolean =>
    HOOK_OPTIONS.some(
      (hook) => !!creation && mayRegister(env, creation.file, part, { hook, isWide: true, seen: new Set() }),
    )
  if (!code.length || code.some(registers)) return false
  const [first] = file.template.expressions.filter(({ directive }) => directive !== 'on')
  // What stands in a branch, a loop or a slot may not be rendered.
  const isAlwaysRendered = file.template.elements.every(
    ({ tag, directives, range }) =>
      !first ||
      range.start > first.offset ||
      range.end < first.offset ||
      (isNativeTag(tag) && tag !== 'slot' && directives.every((name) => ['on', 'bind'].includes(name))),
  )
  return isAlwaysRendered && first?.root?.type === 'Identifier' && names.includes(first.root.name)
}

import {
  accessOn,
  asCallback,
  beforeParams,
  bindingOf,
  block,
  calleeName,
  callOf,
  camelCase,
  dot,
  findSignal,
  findValue,
  followConstants,
  isAtLeast,
  isCall,
  isFunction,
  isMember,
  isMockedModule,
  js,
  keysOf,
  lastName,
  libraryExport,
  object,
  pair,
  realParams,
  rootsWithout,
  slice,
  soleResult,
  start,
  statement,
  stringValue,
  textOf,
  unwrap,
  type CallNode,
  type Code,
  type Library,
  type Member,
  type Node,
  type Option,
  type Reader,
  type SetupBuilder,
  type Signal,
} from '../../src/api.js'
import { argumentsAsWritten, helperCall, mappingsOf, type Mapping } from './map-helpers.js'
import { getsOtherFields, isQuietStore, onlySetsConstants } from './pinia-creation.js'
import { isCreatedByFirstRender } from './pinia-first-render.js'

interface Store {
  /** The `useXStore` expression. */
  node: Node
  id: string | undefined
  /** Creating it does nothing that anyone could notice, so it may happen in setup instead of at first use. */
  isQuiet: boolean
  /** The project disposes stores, so each use has to ask for the current one. */
  isRenewed: boolean
  /** The keys of its state and its getters, where its options show them. */
  refs: { state: readonly string[]; getters: readonly string[] }
}

/** A plugin runs when a store is created, and may read or send anything. */
const PLUGIN: Signal = {
  note: 'adds a plugin to Pinia',
  words: ['use'],
  beside: ['inia'],
  node(node) {
    let object = isMember(node) && callOf(node) ? unwrap(node.object) : undefined
    while (isCall(object) && calleeName(object) === 'use' && isMember(object.callee))
      object = unwrap(object.callee.object)
    // One that is added later only reaches the stores that are created after it.
    if (object && calleeName(followConstants(object)) === 'createPinia')
      return !onlySetsConstants(callOf(node)?.arguments[0])
    return !!object && /pinia$/i.test(lastName(object))
  },
}

const DISPOSAL: Signal = {
  note: 'disposes a store',
  words: ['$dispose', 'disposePinia'],
}

const STORE_TABLE: Signal = {
  note: "reaches into Pinia's table of stores",
  words: ['_s'],
  node: (node) => isMember(node) && !!accessOn(node),
}

const STORE_SUFFIX: Signal = { note: 'changes the names that `mapStores` gives', words: ['setMapStoreSuffix'] }

function storeOf(reader: Reader, node: Node): Store {
  const definition = reader.resolve(node)
  const args = isCall(definition?.node) ? definition.node.arguments.map((argument) => unwrap(argument)) : []
  const options = args.find(({ type }) => type === 'ObjectExpression')

  const id = args[0] === options ? findValue(options, 'id') : args[0]

  const isRenewed = [DISPOSAL, STORE_TABLE].some((signal) => findSignal(reader.env, signal).length)
  const state = findValue(options, 'state')
  // A spec's stand-in for the store may hold plain values, of which `storeToRefs()` gives none.
  const isReal = !!definition && !reader.env.project.memo(isMockedModule, definition.file.path)
  const keys = isFunction(state) ? keysOf(unwrap(soleResult(state))) : []
  // `storeToRefs()` throws at a field that holds `null` and is not state.
  const givesRefs =
    isReal && !findSignal(reader.env, PLUGIN).length && !getsOtherFields(reader.env.project, definition, keys)
  const refs = {
    state: givesRefs ? keys : [],
    getters: givesRefs ? keysOf(findValue(options, 'getters')) : [],
  }
  return {
    node,
    isRenewed,
    refs,
    id: id && stringValue(reader.resolve(id, definition?.file)?.node),
    isQuiet:
      !isRenewed &&
      !findSignal(reader.env, PLUGIN).length &&
      !!definition &&
      isQuietStore(reader.env.project, definition),
  }
}

const activePinia = (plan: SetupBuilder): Code => plan.useComposable('pinia', 'getActivePinia', 'pinia', 'activePinia')

/** The store, declared once for each component. */
function storeVariable(plan: SetupBuilder, store: Store): Code {
  const spelled = textOf(plan.file, store.node)
  const preferred = store.id ? `${camelCase(store.id)}Store` : camelCase(spelled.replace(/^use/, ''))
  const mapped = plan.memberNamed(`${store.id}Store`)
  const own =
    mapped?.model === plan.model && mapped.value === undefined && plan.moves(mapped.unit)
      ? plan.nameOf(mapped)
      : undefined
  const name = plan.once(`pinia ${spelled}`, () => {
    const variable = own ?? plan.name(preferred, `${preferred}Instance`)
    const active = store.isQuiet ? undefined : activePinia(plan)
    const value = active
      ? js`${plan.vue('computed')}(() => ${slice(store.node)}(${active}))`
      : js`${slice(store.node)}()`
    plan.add('context', statement(js`const ${variable} = ${value}`))
    return variable
  })
  return store.isQuiet ? name : js`${name}.value`
}

const sourceOf = (plan: SetupBuilder, store: Store): Code =>
  store.isRenewed ? js`${slice(store.node)}(${activePinia(plan)})` : storeVariable(plan, store)

function fieldOf(source: Code, target: Node): Code {
  const key = stringValue(target)
  return key === undefined ? js`${source}[${slice(target)}]` : dot(source, key)
}

/** Whether the store's own ref does what the computed did. That of `mapState()` could not be assigned to. */
function takesRef(
  plan: SetupBuilder,
  helper: string,
  { refs, isQuiet }: Store,
  key: string,
  { name }: Member,
): boolean {
  const { merged, view, readOutside } = plan.host.facts
  const isWritten =
    merged.written.has(name) || readOutside.has(name) || !!view.readsByName.get(name)?.some(({ isWrite }) => isWrite)
  const isRef =
    helper === 'mapWritableState'
      ? refs.state.includes(key)
      : [...refs.state, ...refs.getters].includes(key) && !isWritten
  // A watcher of a computed and one of a ref differ on Vue 2, for a list that is changed in place.
  return isRef && isQuiet && !!plan.view && plan.caps.exactWatch
}

function takeRef(plan: SetupBuilder, store: Store, key: string, member: Member): void {
  const entries = plan.once(
    `refs of ${textOf(plan.file, store.node)} ${start(member.unit?.entry ?? store.node)}`,
    () => {
      const list: Code[] = []
      plan.add(
        'context',
        statement(
          js`const ${object(list, 40)} = ${plan.importName('pinia', 'storeToRefs')}(${storeVariable(plan, store)})`,
        ),
        member.unit?.entry,
      )
      return list
    },
  )
  entries.push(pair(key, plan.nameOf(member)))
}

function emitMapping(
  plan: SetupBuilder,
  helper: string,
  store: Store,
  { target, node }: Mapping,
  member: Member,
): void {
  const source = sourceOf(plan, store)
  const field = fieldOf(source, target)
  if (helper === 'mapActions') {
    const params = plan.isTypeScript ? js`...args: Parameters<typeof ${field}>` : '...args'
    return plan.declareFunction(
      member,
      (name) => js`function ${name}${beforeParams}(${params}) ${block(statement(js`return ${field}(...args)`))}`,
      node,
    )
  }
  const key = stringValue(target)
  if (key !== undefined && takesRef(plan, helper, store, key, member)) return takeRef(plan, store, key, member)
  let argument: Code = js`() => ${field}`
  if (isFunction(target)) {
    const param = bindingOf(realParams(target)[0])
    if (param && !param.isReassigned) plan.replaceBinding(param, source)
    const isReplaced = (!!param && !param.isReassigned) || !realParams(target).length
    argument = isReplaced
      ? asCallback(target, plan.file, { dropsParams: true, isConcise: true })
      : js`() => (${asCallback(target, plan.file)})(${source})`
  } else if (helper === 'mapWritableState') {
    argument = object(
      [pair('get', argument), pair('set', js`(value) => ${block(statement(js`${field} = value`))}`)],
      Infinity,
    )
  }
  plan.declare(member, js`${plan.vue('computed')}(${argument})`, node)
}

/** A store that the first render creates before any other code runs may as well be created in setup. */
function atFirstRender(reader: Reader, store: Store): Store {
  return !store.isQuiet && !store.isRenewed && isCreatedByFirstRender(reader, store.node)
    ? { ...store, isQuiet: true }
    : store
}

function readStores(option: Option, reader: Reader, entry: Node, call: CallNode): boolean {
  const stores = call.arguments.map((argument) => storeOf(reader, argument))

  if (stores.some(({ id }) => id === undefined) || findSignal(reader.env, STORE_SUFFIX).length) return false
  for (const store of stores) {
    const unit = reader.addUnit(option, {
      kind: 'computed',
      entry,
      label: `${store.id}Store`,
      emit: (plan) => void storeVariable(plan, store),
    })
    reader.addMember(unit, {
      name: unit.label,
      kind: 'computed',
      shape: store.isQuiet ? 'plain' : 'ref',
      node: store.node,
    })
  }
  return true
}

export const pinia: Library = {
  signals: [PLUGIN, DISPOSAL, STORE_TABLE, STORE_SUFFIX],
  readiness: (name) => (name === '$pinia' ? 'in-setup' : undefined),

  access: ({ name }, plan) =>
    name === '$pinia' && isAtLeast(plan.caps.version, 3) && !rootsWithout(plan.env, 'pinia').length
      ? { value: activePinia(plan) }
      : undefined,

  readSpread(spread, option, reader) {
    const call = helperCall(spread)
    const origin = libraryExport(call?.callee)
    const helper = origin?.source === 'pinia' ? origin.imported : ''
    const entry = spread === option.value ? option.entry : spread
    if (!call?.arguments[0] || option.name !== (helper === 'mapActions' ? 'methods' : 'computed')) return false
    if (helper === 'mapStores') return readStores(option, reader, entry, call)
    const mappings = ['mapState', 'mapGetters', 'mapWritableState', 'mapActions'].includes(helper)
      ? mappingsOf(reader, call.arguments[1])
      : undefined
    if (!mappings?.every(({ target }) => isFunction(target) || stringValue(reader.resolve(target)?.node) !== undefined))
      return false
    const store = atFirstRender(reader, storeOf(reader, call.arguments[0]))
    for (const mapping of mappings) {
      const kind = helper === 'mapActions' ? 'method' : 'computed'
      const unit = reader.addUnit(option, {
        kind,
        entry,
        label: mapping.name,
        uses: isFunction(mapping.target) ? reader.scan(mapping.target) : [],
      })
      const member = reader.addMember(unit, {
        name: mapping.name,
        kind,
        shape: kind === 'method' ? 'plain' : 'ref',
        node: mapping.node,
        value: mapping.target,
      })
      const inPlace =
        kind === 'method'
          ? (plan: SetupBuilder, use: CallNode): Code =>
              js`${fieldOf(sourceOf(plan, store), mapping.target)}(${argumentsAsWritten(plan.file, use)})`
          : undefined
      reader.onEmit(
        unit,
        Object.assign((plan: SetupBuilder) => emitMapping(plan, helper, store, mapping, member), { inPlace }),
      )
    }
    return true
  },
}

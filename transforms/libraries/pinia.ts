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
  js,
  lastName,
  libraryExport,
  object,
  pair,
  realParams,
  rootsWithout,
  slice,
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
import { isQuietStore, onlySetsConstants } from './pinia-creation.js'

interface Store {
  /** The `useXStore` expression. */
  node: Node
  id: string | undefined
  /** Creating it does nothing that anyone could notice, so it may happen in setup instead of at first use. */
  isQuiet: boolean
  /** The project disposes stores, so each use has to ask for the current one. */
  isRenewed: boolean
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
  return {
    node,
    isRenewed,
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
    const store = storeOf(reader, call.arguments[0])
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

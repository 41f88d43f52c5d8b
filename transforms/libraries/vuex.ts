import {
  asCallback,
  beforeParams,
  bindingOf,
  block,
  calleeName,
  callOf,
  dot,
  findSignal,
  followConstants,
  impliedUse,
  isAtLeast,
  isCall,
  isFunction,
  isMember,
  isSameEachTime,
  joined,
  js,
  keyName,
  libraryExport,
  Name,
  object,
  optionalDot,
  ownThisNodes,
  pair,
  propertyName,
  providersIn,
  quoted,
  realParams,
  rootsWithout,
  slice,
  start,
  startsLine,
  statement,
  stringValue,
  unwrap,
  type CallNode,
  type Code,
  type Environment,
  type FunctionNode,
  type Library,
  type Member,
  type Node,
  type Option,
  type Reader,
  type SetupBuilder,
  type Signal,
  type ThisUse,
} from '../../src/api.js'
import { deferred, foreignUses, possibleValues } from '../options/callbacks.js'
import { argumentsAsWritten, helperCall, mappingsOf, type Mapping } from './map-helpers.js'
import { isSureToBeText, rawPropsIn, rawPropUse, rewriteRawProp } from './raw-props.js'
import { readinessOf } from './readiness.js'
import { NESTS_AT_RUN_TIME, REGISTERS_MODULE, statePathOf, STORE_CREATION, UNNAMED_PARENT } from './vuex-modules.js'

const HELPERS = ['mapState', 'mapGetters', 'mapMutations', 'mapActions']

const STORE_KEY: Signal = {
  note: 'installs the store under a key',
  words: ['use'],
  beside: ['store', 'Store'],
  node(node) {
    const [store, key] = callOf(node)?.arguments ?? []
    const name = store?.type === 'Identifier' ? store.name : (calleeName(store) ?? '')
    return !!key && /store/i.test(name) && key.type !== 'ObjectExpression'
  },
}

/** `app.use(store, key)` hides the store from a plain `useStore()`, and so does whoever else provides `store`. */
const hidesStore = (env: Environment): boolean =>
  findSignal(env, STORE_KEY).length > 0 ||
  providersIn(env).some(({ key }) => key === undefined || key === 'store' || key === '@storeKey')

const registersModules = (env: Environment): boolean => findSignal(env, REGISTERS_MODULE).length > 0

const hasUseStore = (env: Environment): boolean =>
  isAtLeast(env.caps.version, 3) &&
  isAtLeast(env.pack.dependency('vuex'), 4) &&
  !hidesStore(env) &&
  !rootsWithout(env, 'store').length

interface Helper {
  name: string
  call: CallNode
  /** Empty for the root, and missing where it is not a constant. */
  namespace: string | undefined
  table: Node | undefined
}

/** The `createNamespacedHelpers()` call behind a helper, and which helper it is. */
function namespacedHelper(callee: Node): { name: string | undefined; creation: Node } | undefined {
  const binding = bindingOf(callee)
  const declarator = binding?.declaration.type === 'VariableDeclarator' ? binding.declaration : undefined
  const entry =
    declarator?.id.type === 'ObjectPattern'
      ? declarator.id.properties.find((item) => item.type === 'ObjectProperty' && item.value === binding?.id)
      : undefined
  const creation = isMember(callee) ? followConstants(callee.object) : entry && unwrap(declarator?.init)
  const origin = isCall(creation) ? libraryExport(creation.callee) : undefined
  return creation && origin?.source === 'vuex' && origin.imported === 'createNamespacedHelpers'
    ? { name: propertyName(callee) ?? keyName(entry), creation }
    : undefined
}

function helperOf(reader: Reader, call: CallNode): Helper | undefined {
  const callee = unwrap(call.callee)
  const origin = libraryExport(callee)
  const bound = namespacedHelper(callee)
  const name = origin?.source === 'vuex' ? origin.imported : bound?.name
  if (!name || !HELPERS.includes(name)) return undefined
  const prefix = bound
    ? (bound.creation as CallNode).arguments[0]
    : call.arguments.length > 1
      ? call.arguments[0]
      : undefined
  // Vuex takes a first argument that is no string for the table, and ignores a second.
  const first = prefix && (reader.resolve(prefix)?.node ?? unwrap(prefix))
  if (first?.type === 'ArrayExpression' || first?.type === 'ObjectExpression') return undefined
  return {
    name,
    call,
    namespace: prefix ? stringValue(reader.resolve(prefix)?.node)?.replace(/\/$/, '') : '',
    table: call.arguments.at(-1),
  }
}

class MappedMember {
  readonly storeUse: ThisUse
  readonly fn: FunctionNode | undefined

  constructor(
    readonly reader: Reader,
    readonly helper: Helper,
    readonly mapping: Mapping,
  ) {
    this.storeUse = impliedUse('$store', mapping.node, 'now')
    this.fn = isFunction(mapping.target) ? mapping.target : undefined
  }

  /** The key is a string, written out or in a constant. */
  get hasKey(): boolean {
    const {
      reader,
      mapping: { target },
    } = this
    return stringValue(reader.resolve(target)?.node) !== undefined && isSameEachTime(reader.env, reader.file, target)
  }

  /** Whether the member can be spelled out, instead of calling the helper. */
  get isPlain(): boolean {
    const { helper, fn, reader } = this
    const { caps } = reader.env
    if (helper.namespace === undefined) return false
    if (helper.name !== 'mapState') return this.hasKey || (helper.name === 'mapGetters' && !helper.namespace)
    if (
      helper.namespace &&
      (!statePathOf(reader.env, helper.namespace) || (!caps.modernSyntax && registersModules(reader.env)))
    )
      return false
    if (!fn) return this.hasKey
    const params = realParams(fn)
    const isSimple = params.every((param) => param.type === 'Identifier' && !bindingOf(param)?.isReassigned)
    return (
      isSimple && params.length <= (helper.namespace ? 1 : 2) && !(helper.namespace && registersModules(reader.env))
    )
  }

  key(): Code {
    const { namespace } = this.helper
    const key = stringValue(this.mapping.target)
    if (key === undefined)
      return namespace ? js`${quoted(`${namespace}/`)} + ${slice(this.mapping.target)}` : slice(this.mapping.target)
    return quoted(namespace ? `${namespace}/${key}` : key)
  }

  /** Calls the helper for this one name, and binds what it gives to the instance. */
  throughHelper(plan: SetupBuilder): Code {
    const { call } = this.helper
    const { name, target } = this.mapping
    const table = object([pair(name, this.fn ? asCallback(this.fn, plan.file) : slice(target))])
    const args = joined([...call.arguments.slice(0, -1).map((argument) => slice(argument)), table], ', ')
    // A helper for a key reads nothing but `$store`.
    const store = stringValue(target) === undefined ? undefined : plan.accessFor(this.storeUse)
    const self =
      store && !store.instance && (store.value instanceof Name || !store.readsInstance)
        ? object([pair('$store', store.value)])
        : plan.instance(call, 'a Vuex helper that needs `this.$store`')
    return js`${dot(js`${slice(call.callee)}(${args})`, name)}.bind(${self})`
  }

  getter(plan: SetupBuilder): Code {
    const store = plan.accessFor(this.storeUse).value
    const { name, namespace } = this.helper
    const key = stringValue(this.mapping.target)
    if (name === 'mapGetters')
      return js`() => ${key === undefined || namespace ? js`${store}.getters[${this.key()}]` : dot(js`${store}.getters`, key)}`
    // The helper gives `undefined` for a module that is not registered yet.
    const mayBeMissing = !!namespace && registersModules(plan.env)
    const link = (code: Code, part: string, index: number): Code =>
      mayBeMissing && index ? optionalDot(code, part) : dot(code, part)
    const state = [...(statePathOf(plan.env, namespace ?? '') ?? []), ...(key === undefined ? [] : [key])].reduce(
      link,
      js`${store}.state`,
    )
    if (!this.fn)
      return js`() => ${state}${key === undefined ? js`${mayBeMissing ? '?.' : ''}[${slice(this.mapping.target)}]` : ''}`
    realParams(this.fn)
      .flatMap((param) => bindingOf(param) ?? [])
      .forEach((param, index) => plan.replaceBinding(param, index ? js`${store}.getters` : state))
    return asCallback(this.fn, plan.file, { dropsParams: true, isConcise: true })
  }

  call(plan: SetupBuilder, rest: Code): Code {
    return js`${plan.accessFor(this.storeUse).value}.${this.helper.name === 'mapActions' ? 'dispatch' : 'commit'}(${this.key()}${rest})`
  }

  emit(plan: SetupBuilder, member: Member): void {
    const { node } = this.mapping
    const type = plan.declaredType(member.name)
    if (member.kind === 'computed')
      return plan.declare(
        member,
        js`${plan.vue('computed')}${type ? `<${type}>` : ''}(${this.isPlain ? this.getter(plan) : this.throughHelper(plan)})`,
        node,
      )
    if (!this.isPlain) return plan.declare(member, this.throughHelper(plan), node)
    const call = this.call(plan, ', ...args')
    const params = plan.isTypeScript ? '...args: [payload?: unknown]' : '...args'
    plan.declareFunction(
      member,
      (name) => js`function ${name}${beforeParams}(${params}) ${block(statement(js`return ${call}`))}`,
      node,
    )
  }
}

function argumentsAfterKey({ file }: SetupBuilder, call: CallNode): Code {
  const written = argumentsAsWritten(file, call)
  const [first] = call.arguments
  return first ? js`,${startsLine(file.text, start(first)) ? '' : ' '}${written}` : written
}

function readMapping(
  option: Option,
  reader: Reader,
  spread: Node,
  mapped: MappedMember,
  rawProps: readonly Node[] = [],
): void {
  const { name, node, target } = mapped.mapping
  const kind = option.name === 'computed' ? 'computed' : 'method'
  const isKey = stringValue(reader.resolve(target)?.node) !== undefined || mapped.helper.name === 'mapGetters'
  const inner = mapped.fn
    ? reader.scan(mapped.fn)
    : isKey
      ? []
      : foreignUses(reader, target, possibleValues(reader, target))
  const storeUse = mapped.isPlain ? mapped.storeUse : { ...mapped.storeUse, isIndirect: true }
  const unit = reader.addUnit(option, {
    kind,
    entry: spread === option.value ? option.entry : spread,
    label: name,
    uses: [storeUse, ...rawProps.map(rawPropUse), ...(kind === 'computed' ? inner : deferred(inner))],
  })
  const member = reader.addMember(unit, { name, kind, shape: kind === 'computed' ? 'ref' : 'plain', node })
  const inPlace =
    kind === 'method' && mapped.isPlain
      ? (plan: SetupBuilder, call: CallNode): Code => mapped.call(plan, argumentsAfterKey(plan, call))
      : undefined
  reader.onEmit(
    unit,
    Object.assign(
      (plan: SetupBuilder) => {
        for (const read of rawProps) rewriteRawProp(plan, read)
        mapped.emit(plan, member)
      },
      { inPlace },
    ),
  )
}

/** The raw props behind one name that `beforeCreate` maps. Gives nothing where it needs more of the hook's `this`. */
function rawPropsOf({ reader, helper, mapping: { target }, fn }: MappedMember): Node[] | undefined {
  if (fn) return fn.type === 'ArrowFunctionExpression' && ownThisNodes(fn).length ? undefined : []
  if (stringValue(target) !== undefined) return []
  return helper.name === 'mapGetters' ? rawPropsIn(reader, target) : undefined
}

function addedSpread(spread: Node, reader: Reader): ((option: Option) => void) | undefined {
  const call = helperCall(spread)
  const helper = call && helperOf(reader, call)
  const mappings = helper && mappingsOf(reader, helper.table)
  if (!mappings?.length || !helper || !['mapState', 'mapGetters'].includes(helper.name)) return undefined
  const [namespace, ...more] = helper.call.arguments.slice(0, -1)
  const shared = namespace ? rawPropsIn(reader, namespace) : []
  if (!shared || more.length || (namespace && !isSureToBeText(reader, namespace))) return undefined
  const members = mappings.map((mapping) => new MappedMember(reader, helper, mapping))
  const own = members.map(rawPropsOf)
  if (!own.every((reads) => !!reads)) return undefined
  return (option) =>
    members.forEach((mapped, index) => readMapping(option, reader, spread, mapped, [...shared, ...(own[index] ?? [])]))
}

export const vuex: Library = {
  signals: [STORE_KEY, STORE_CREATION, REGISTERS_MODULE, NESTS_AT_RUN_TIME, UNNAMED_PARENT],
  constants: ['$store'],
  readiness: (name, env) => (name === '$store' ? readinessOf(env, 'vuex') : undefined),

  access(use, plan) {
    if (use.name !== '$store' || use.isWrite || !hasUseStore(plan.env)) return undefined
    return { value: plan.useComposable('vuex', 'useStore', 'store', 'vuexStore'), certainLinks: 2 }
  },

  addedSpread,
  readSpread(spread, option, reader) {
    const call = helperCall(spread)
    const helper = call && helperOf(reader, call)
    const mappings = helper && mappingsOf(reader, helper.table)
    const isInItsOption =
      option.name === (helper?.name === 'mapState' || helper?.name === 'mapGetters' ? 'computed' : 'methods')
    if (!mappings || !isInItsOption) return false
    for (const mapping of mappings) readMapping(option, reader, spread, new MappedMember(reader, helper, mapping))
    return true
  },
}

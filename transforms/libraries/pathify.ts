// vuex-pathify 1.5 and 3. Its helpers find a getter, an action or a mutation at run time, so their functions are kept and bound to the instance.

import {
  camelCase,
  dot,
  impliedUse,
  isEntry,
  js,
  libraryExport,
  Name,
  object,
  pair,
  resolveString,
  slice,
  statement,
  valueOf,
  type CallNode,
  type Code,
  type Library,
  type Maybe,
  type Node,
  type Option,
  type Reader,
  type SetupBuilder,
} from '../../src/api.js'
import { helperCall, mappingsOf } from './map-helpers.js'

const OPTIONS: Record<string, string> = { get: 'computed', sync: 'computed', call: 'methods' }

function helperOf(call: CallNode | undefined, option: Option): string | undefined {
  const origin = libraryExport(call?.callee)
  return origin?.source === 'vuex-pathify' && OPTIONS[origin.imported] === option.name ? origin.imported : undefined
}

/** A wildcard stands for names that only the store knows. */
function pathOf(reader: Reader, node: Maybe<Node>): string | undefined {
  const path = node ? resolveString(reader.env.project, reader.file, node) : undefined
  return path?.includes('*') ? undefined : path
}

interface Mapped {
  name: string
  path: string
  node: Node
}

/** `source` gives the code for what the helper made for this name. */
function addMapped(
  reader: Reader,
  option: Option,
  helper: string,
  entry: Node,
  { name, path, node }: Mapped,
  source: (plan: SetupBuilder) => Code,
): void {
  const kind = helper === 'call' ? 'method' : 'computed'
  // `:name` in a path is a member.
  const read = ['$store', ...[...path.matchAll(/:(\w+)/g)].map(([, member = '']) => member)].map((other) =>
    impliedUse(other, node, 'now', { isIndirect: true }),
  )
  const uses = helper === 'sync' ? [...read, impliedUse('$emit', node, 'later', { isIndirect: true })] : read
  const unit = reader.addUnit(option, { kind, entry, label: name, uses })
  const member = reader.addMember(unit, { name, kind, shape: kind === 'method' ? 'plain' : 'ref', node })
  reader.onEmit(unit, (plan) => {
    const made = source(plan)
    // Only a setter, and a path with a member in it, read more than `$store`.
    const store =
      helper === 'sync' || read.length > 1 ? undefined : plan.accessFor(impliedUse('$store', node, 'now')).value
    const self =
      store instanceof Name ? object([pair('$store', store)]) : plan.instance(node, 'the helpers of vuex-pathify')
    const bound = (fn: Code): Code => js`${fn}.bind(${self})`
    const argument =
      helper === 'sync'
        ? object([pair('get', bound(js`${made}.get`)), pair('set', bound(js`${made}.set`))], 40)
        : bound(made)
    plan.declare(member, kind === 'method' ? argument : js`${plan.vue('computed')}(${argument})`)
  })
}

/** Declares what the helper gives, ahead of the members that use it. */
function resultOf(plan: SetupBuilder, call: CallNode, preferred: string): Code {
  return plan.once(call, () => {
    const name = plan.name(camelCase(preferred), camelCase(`store ${preferred}`))
    plan.add('context', statement(js`const ${name} = ${slice(call)}`))
    return name
  })
}

export const pathify: Library = {
  readMember(name, entry, option, reader) {
    const call = helperCall(valueOf(entry))
    const helper = helperOf(call, option)
    const path = call?.arguments.length === 1 ? pathOf(reader, call.arguments[0]) : undefined
    if (!call || !helper || path === undefined) return false
    addMapped(reader, option, helper, entry, { name, path, node: entry }, (plan) =>
      helper === 'sync' ? resultOf(plan, call, `${name} accessors`) : slice(call),
    )
    return true
  },

  readSpread(spread, option, reader) {
    const call = helperCall(spread)
    const helper = helperOf(call, option)
    const prefix = call?.arguments.length === 2 ? pathOf(reader, call.arguments[0]) : ''
    const mappings = helper && prefix !== undefined ? mappingsOf(reader, call?.arguments.at(-1)) : undefined
    const mapped = mappings?.map(({ name, node, target }) => {
      const path = pathOf(reader, target)
      // In a list, the last word of a path is its name.
      const key = isEntry(node) ? name : path?.match(/\w+$/)?.[0]
      return path && key && !path.includes('|') ? { name: key, path: `${prefix}/${path}`, node } : undefined
    })
    if (!call || !helper || !mapped?.every((item) => !!item)) return false
    const preferred = `${prefix || 'mapped'} ${helper === 'call' ? 'actions' : helper === 'sync' ? 'accessors' : 'getters'}`
    for (const item of mapped)
      addMapped(reader, option, helper, spread === option.value ? option.entry : spread, item, (plan) =>
        dot(resultOf(plan, call, preferred), item.name),
      )
    return true
  },
}

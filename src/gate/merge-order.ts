// Vue merges mixins from first to last, with the component after them. Props, hooks and watchers have to keep that order.
import { wordOf } from '../facts/words.js'
import { findMacro, topBindingOf, type SourceFile } from '../source/file.js'
import {
  calleeName,
  entryHolding,
  findValue,
  isCall,
  isEntry,
  parentOf,
  propertyName,
  some,
  unwrap,
  walk,
  type CallNode,
  type Node,
} from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { bindingOf, importOf, initialiserOf } from '../syntax/scopes.js'
import type { Expectation, ExpectedOrder } from './expectation.js'

const WATCHES = words('watch $watch instanceWatch useInstanceWatch')

/** The name by which a module offers what the identifier stands for, or that of the composable which gave it. */
const originOf = (file: SourceFile, node: Node): string | undefined =>
  importOf(node.type === 'Identifier' && !bindingOf(node) ? topBindingOf(file, node.name)?.id : node)?.imported ??
  (isCall(initialiserOf(node)) && calleeName(initialiserOf(node)) === 'useInstanceWatch'
    ? 'instanceWatch'
    : undefined) ??
  (node.type === 'Identifier' ? node.name : propertyName(node))

/** The function that made a composable at module level. */
function creatorOf(file: SourceFile, node: Node): string | undefined {
  const declaration =
    node.type === 'Identifier' ? (bindingOf(node) ?? topBindingOf(file, node.name))?.declaration : undefined
  const init = declaration?.type === 'VariableDeclarator' ? unwrap(declaration.init) : undefined
  return isCall(init) ? originOf(file, unwrap(init.callee)) : undefined
}

/** The first of the wanted that does not follow those before it. */
function firstOutOfOrder<Item>(
  wanted: readonly string[],
  found: readonly Item[],
  isIt: (item: Item, name: string) => boolean,
): string | undefined {
  let at = -1
  return wanted.find((name) => (at = found.findIndex((item, index) => index > at && isIt(item, name))) < 0)
}

function propsFault(file: SourceFile, setup: Node, { propTables }: ExpectedOrder): string | undefined {
  const options = parentOf(entryHolding(parentOf(setup) ?? setup))
  const props = unwrap(options ? findValue(options, 'props') : findMacro(file, 'defineProps')?.arguments[0])
  const parts = props?.type === 'ObjectExpression' ? props.properties : props ? [props] : []
  const firstOwn = parts.findIndex(isEntry)
  const tables = parts
    .slice(0, firstOwn < 0 ? undefined : firstOwn)
    .map((part) => originOf(file, part.type === 'SpreadElement' ? part.argument : part))
  const missing = firstOutOfOrder(propTables, tables, (table, name) => table === name)
  return missing && `the props of \`${missing}\` would not be merged in their order`
}

/** `setup` is the body of the component's setup, and `members` says which members each of its variables stands for. */
export function findOrderFault(
  file: SourceFile,
  setup: Node,
  order: ExpectedOrder,
  members: Expectation['members'],
): string | undefined {
  const calls: CallNode[] = []
  walk(setup, (node) => void (isCall(node) && calls.push(node)))
  const isCallOf = ({ callee }: CallNode, name: string): boolean =>
    originOf(file, unwrap(callee)) === name || creatorOf(file, unwrap(callee)) === name
  const late = firstOutOfOrder(order.composables, calls, isCallOf)
  if (late) return `\`${late}\` would not be called in the order of the mixins`
  for (const { register, after, count } of order.hooks) {
    const from = calls.findIndex((call) => isCallOf(call, after))
    if (calls.slice(from).filter((call) => isCallOf(call, register)).length < count)
      return `\`${register}\` would be called before \`${after}\``
  }
  const watches = ({ arguments: [source] }: CallNode, name: string): boolean =>
    !!source &&
    some(
      source,
      (node) =>
        (propertyName(node) ?? wordOf(node)) === name ||
        (node.type === 'Identifier' && !!members.get(node.name)?.includes(name)),
    )
  const watcher = firstOutOfOrder(
    order.watched,
    calls.filter((call) => WATCHES.has(originOf(file, unwrap(call.callee)) ?? '')),
    watches,
  )
  return watcher ? `the watcher of \`${watcher}\` would not start in its order` : propsFault(file, setup, order)
}

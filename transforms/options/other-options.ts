import {
  append,
  asIndirect,
  bindingOf,
  calleeName,
  DECLARATIVE_OPTIONS,
  findValue,
  impliedUse,
  importOf,
  isCall,
  isFunction,
  isMember,
  keyName,
  namesOnParameters,
  ownsThis,
  pluginOption,
  propertyName,
  returnedValues,
  scanUses,
  stringValue,
  unwrap,
  walk,
  type Node,
  type Option,
  type Reader,
  type ThisUse,
} from '../../src/api.js'
import { deferred } from './callbacks.js'

interface Mentions {
  uses: ThisUse[]
  /** Keys and strings, any of which may name a member. */
  names: string[]
  holdsFunctions: boolean
}

/** What a plugin may do with the instance when it reads an option: call its functions with it, or look its names up. */
export function mentionsIn(reader: Reader, value: Node): Mentions {
  const { project } = reader.env
  const mentions: Mentions = { uses: [], names: [], holdsFunctions: false }
  const seen = new Set<Node>()
  const visit = (root: Node, file = reader.file): void =>
    walk(root, (node) => {
      if (seen.has(node)) return false
      seen.add(node)
      // What a call or an import from a package gives may be a function.
      mentions.holdsFunctions ||= isFunction(node) || isCall(node) || (!!importOf(node) && !reader.resolve(node, file))
      if (isFunction(node)) {
        const isLocal = file === reader.file && root === value
        const uses = ownsThis(node) ? scanUses({ project, file }, node) : []
        mentions.uses.push(...(isLocal ? uses : asIndirect(uses).map((use) => ({ ...use, node: value, self: value }))))
        // The keys and strings of what it returns name members as those of a literal do.
        walk(node.body, (inner) => void mentions.names.push(keyName(inner) ?? stringValue(inner) ?? ''))
        mentions.names.push(keyName(node) ?? '')
        return false
      }
      mentions.names.push((keyName(node) ?? stringValue(node) ?? '').replace(/\..*/s, ''))
      const isName =
        (node.type === 'Identifier' && !!bindingOf(node)) || (isMember(node) && propertyName(node) !== undefined)
      const target = isName ? reader.resolve(node, file) : undefined
      if (target && target.node !== node && !isCall(unwrap(target.node))) visit(target.node, target.file)
      return !isMember(node)
    })
  visit(value)
  append(mentions.names, namesOnParameters({ project, file: reader.file }, value))
  return { ...mentions, uses: deferred(mentions.uses), names: mentions.names.filter(Boolean) }
}

/** The keys of an option's object, or of those that its function returns. `*` stands for keys that cannot be read. */
function keysFrom(reader: Reader, { value }: Option, source: 'keys' | 'result' | 'all' | undefined): string[] {
  if (source === undefined || source === 'all') return source ? ['*'] : []
  const node = reader.resolve(value)?.node
  // `return redirect('/')` gives no state: the function comes from the context, and gives nothing.
  const isFromContext = (result: Node): boolean =>
    isCall(result) &&
    ['redirect', 'error'].includes(calleeName(result) ?? '') &&
    bindingOf(isMember(result.callee) ? result.callee.object : result.callee)?.kind === 'param'
  const tables =
    source === 'keys'
      ? [node, ...[findValue(node, '$subscribe')].filter(Boolean)]
      : isFunction(node)
        ? returnedValues(node).filter((result) => result && !isFromContext(result))
        : [undefined]
  return tables.flatMap((table) =>
    table?.type === 'ObjectExpression' ? table.properties.map((entry) => keyName(entry) ?? '*') : ['*'],
  )
}

/** An option that stays where it is, with the members that it uses kept on the instance. */
function keepPluginOption(option: Option, reader: Reader): void {
  const known = pluginOption(reader.env.plugins, option.name)
  const { uses, names, holdsFunctions } = mentionsIn(reader, option.value)
  const isRead = known?.reads !== 'none'
  // A plugin that nobody knows may fill the keys that its option has or returns.
  const guessed = known
    ? []
    : keysFrom(reader, option, isFunction(option.value) ? 'result' : 'keys').filter((key) => key !== '*')
  if (known?.refusal)
    reader.refuse('plugin-data', option.entry, `\`${option.name}\` stays an option, and ${known.refusal}.`)
  reader.model.plugins.push({
    option,
    names: isRead ? names : [],
    supplies: known ? keysFrom(reader, option, known.adds) : guessed,
    ownsData: known ? keysFrom(reader, option, known.fillsData) : guessed,
    startsInCreated: known ? !!known.startsInCreated : true,
    isUnknown: !known,
    holdsFunctions,
  })
  reader.note('plugin-option', option.entry, `\`${option.name}\` is not one of Vue's options, so it stays as it is.`)
  reader.addUnit(option, { kind: 'option', entry: option.entry, label: option.name, uses: isRead ? uses : [] })
}

export function readOtherOption(option: Option, reader: Reader): void {
  if (option.name === 'expose') {
    const names = option.value.type === 'ArrayExpression' ? option.value.elements.map(stringValue) : [undefined]
    const uses = names.map((name) =>
      impliedUse(name ?? '', option.entry, 'later', { kind: name ? 'member' : 'escape', isIndirect: true }),
    )
    reader.addUnit(option, { kind: 'option', entry: option.entry, label: 'expose', uses })
  } else if (!DECLARATIVE_OPTIONS.has(option.name)) keepPluginOption(option, reader)
}

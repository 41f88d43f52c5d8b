import type { Option, PluginEffect, Unit, Use } from '../src/component/model.js'
import { DECLARATIVE_OPTIONS } from '../src/component/options.js'
import type { Reader } from '../src/component/reader.js'
import { asIndirect, impliedUse, scanUses } from '../src/component/uses.js'
import {
  isCall,
  isFunction,
  isMember,
  keyName,
  keysOf,
  propertyName,
  stringValue,
  unwrap,
  walk,
  type Node,
} from '../src/syntax/ast.js'
import { ownsThis, realParams } from '../src/syntax/functions.js'
import { bindingOf } from '../src/syntax/scopes.js'
import { deferred } from './functions.js'

interface Mentions {
  uses: Use[]
  /** Keys and strings, any of which may name a member. */
  names: string[]
}

/** What a plugin may do with the instance when it reads an option: call its functions with it, or look its names up. */
export function mentionsIn(reader: Reader, value: Node): Mentions {
  const { project } = reader.env
  const mentions: Mentions = { uses: [], names: [] }
  const seen = new Set<Node>()
  const visit = (root: Node, file = reader.file): void =>
    walk(root, (node) => {
      if (seen.has(node)) return false
      seen.add(node)
      if (isFunction(node)) {
        const isLocal = file === reader.file && root === value
        const uses = ownsThis(node) ? scanUses({ project, file }, node) : []
        mentions.uses.push(...(isLocal ? uses : asIndirect(uses).map((use) => ({ ...use, node: value, self: value }))))
        // `vm => vm.name`: a first parameter may be the instance.
        const [first] = realParams(node)
        const reads = bindingOf(first)?.name.match(/^(vm|self|instance|component)$/)
          ? scanUses({ project, file }, first!, { parameter: first })
          : []
        mentions.names.push(
          ...reads.map(({ name }) => name),
          ...(node.type === 'ArrowFunctionExpression' ? keysOf(first) : []),
          keyName(node) ?? '',
        )
        return false
      }
      mentions.names.push((keyName(node) ?? stringValue(node) ?? '').split('.')[0]!)
      const isName =
        (node.type === 'Identifier' && !!bindingOf(node)) || (isMember(node) && propertyName(node) !== undefined)
      const target = isName ? reader.resolve(node, file) : undefined
      if (target && target.node !== node && !isCall(unwrap(target.node))) visit(target.node, target.file)
      return !isMember(node)
    })
  visit(value)
  return { uses: deferred(mentions.uses), names: mentions.names.filter(Boolean) }
}

/** An option that stays where it is, with the members that it uses kept on the instance. */
export function keepPluginOption(option: Option, reader: Reader, effect: Partial<PluginEffect> = {}): Unit {
  const { uses, names } = mentionsIn(reader, option.value)
  reader.model.plugins.push({
    option,
    names,
    supplies: keysOf(option.value),
    ownsData: [],
    startsInCreated: false,
    ...effect,
  })
  reader.note('plugin-option', option.entry, `\`${option.name}\` is not one of Vue's options, so it stays as it is.`)
  return reader.addUnit(option, { kind: 'option', entry: option.entry, label: option.name, uses })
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

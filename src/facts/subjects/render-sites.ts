// The places where a file renders other components, and how they stand inside each other.
import type { Element } from '../../source/template.js'
import { calleeName, isCall, type Node } from '../../syntax/ast.js'
import { gather, getOrAdd } from '../../syntax/collections.js'
import { bindingOf, lookUp } from '../../syntax/scopes.js'
import { MAKES_VNODE } from '../callees.js'
import type { Templates } from '../templates.js'
import type { Vocabulary } from '../words.js'
import { ANY, type Target, type TargetReader } from './targets.js'

export interface RenderSite {
  targets: readonly Target[]
  /** The components that it is given to as the content of a slot. */
  around: readonly Target[]
}

export interface Rendering {
  sites: readonly RenderSite[]
  /** The components that the content of its own slots may be handed on to. */
  aroundSlots: readonly Target[]
  /** It may render the content of slots at all. */
  hasSlots: boolean
  /** Its code gets hold of the content of slots, and may render that anywhere. */
  handlesSlots: boolean
  /** It also hands that content on as a value. */
  leaksSlots: boolean
}

export function targetsInCode(node: Node, reader: TargetReader): Target[] | undefined {
  if (isCall(node)) return MAKES_VNODE.has(calleeName(node) ?? '') ? reader.ofValue(node.arguments[0]) : undefined
  if (node.type !== 'JSXOpeningElement') return undefined
  if (node.name.type !== 'JSXIdentifier') return [ANY]
  const variable = bindingOf(node.name) ?? lookUp(node.name.name, node)
  return [
    ...(variable ? reader.ofValue(variable.id) : []),
    ...(bindingOf(node.name) ? [] : reader.ofTag(node.name.name, false)),
  ]
}

const distinct = <Item>(items: Item[]): Item[] =>
  items.length < 2 ? items : [...new Map(items.map((item) => [JSON.stringify(item), item])).values()]

export function readRendering(
  nodes: readonly Node[],
  { templates, unreadable }: Templates,
  reader: TargetReader,
  vocabulary: Vocabulary,
): Omit<Rendering, 'leaksSlots'> {
  const elements = gather(templates, ({ template }) => template.elements)
  const targets = new Map(elements.map((element) => [element, reader.ofElement(element)]))
  const inside = new Map<Element, Target[]>()
  const around = ({ parent }: Element): Target[] => {
    const own = parent && targets.get(parent)
    if (!own?.length) return parent ? around(parent) : []
    return getOrAdd(inside, parent!, () => distinct([...own, ...around(parent!)]))
  }
  // Code and markup that cannot be read may nest what they render in any way.
  const byHand = distinct([
    ...gather(nodes, (node) => targetsInCode(node, reader) ?? []),
    ...(unreadable.some(({ isWhole }) => isWhole)
      ? [ANY, { kind: 'tag', name: { prefix: '', suffix: '' } } as const]
      : []),
  ])
  const sites = [...targets].flatMap(([element, own]) => (own.length ? { targets: own, around: around(element) } : []))
  const handlesSlots = vocabulary.hasPart('slots', 'Slots') || (byHand.length > 0 && vocabulary.has('children'))
  const outlets = elements.filter(({ tag }) => tag === 'slot')
  return {
    sites: distinct([...sites, ...(byHand.length ? [{ targets: byHand, around: byHand }] : [])]),
    aroundSlots: distinct(outlets.flatMap(around)),
    hasSlots: handlesSlots || outlets.length > 0 || !templates.length,
    handlesSlots,
  }
}

// The first difference between two runs.
import type { DOMWindow } from 'jsdom'
import type { Difference } from '../protocol.js'
import { withoutExpressions } from './describe.js'
import { OWN_SCOPE } from './framework.js'
import type { Observation } from './recorder.js'

export interface Divergence extends Pick<Difference, 'what' | 'before' | 'after'> {
  /** 0 is the mount. */
  step: number
  /** Only the old side tripped over made-up arguments. That is no difference, but nothing after it can be compared. */
  isVoid: boolean
}

const CONTEXT = 50
const MAX_SHOWN = 200

/** Comments, and the order of attributes and classes, are Vue's own business. */
function canonical(html: string, window: DOMWindow): string {
  const print = (node: Node): string => {
    if (!(node instanceof window.Element)) return node.nodeType === node.TEXT_NODE ? (node.nodeValue ?? '') : ''
    const attributes = [...node.attributes]
      .map(({ name, value }) => [name, name === 'class' ? value.split(/\s+/).filter(Boolean).sort().join(' ') : value])
      .filter(
        ([name, value]) =>
          name !== OWN_SCOPE && name !== 'data-v-app' && (value || (name !== 'class' && name !== 'style')),
      )
      .map(([name, value]) => ` ${name}="${value}"`)
    return `<${node.localName}${attributes.sort().join('')}>${[...node.childNodes].map(print).join('')}</${node.localName}>`
  }
  const root = Object.assign(window.document.createElement('html'), { innerHTML: html })
  return print(root).replace('<html><head></head><body>', '').replace('</body></html>', '')
}

/** The two texts, around the place where they part. */
function excerpts(before = '(nothing)', after = '(nothing)'): Pick<Difference, 'before' | 'after'> {
  let at = 0
  while (at < before.length && before[at] === after[at]) at++
  const from = Math.max(before.length, after.length) > MAX_SHOWN ? Math.max(0, at - CONTEXT) : 0
  const cut = (text: string): string =>
    `${from ? '…' : ''}${text.slice(from, from + MAX_SHOWN)}${text.length > from + MAX_SHOWN ? '…' : ''}`.replace(
      /\s+/g,
      ' ',
    )
  return { before: cut(before), after: cut(after) }
}

function inLists(
  what: string,
  before: readonly string[],
  after: readonly string[],
): Omit<Divergence, 'step' | 'isVoid'> | undefined {
  const differs = (index: number): boolean =>
    before[index] !== after[index] && withoutExpressions(before[index] ?? '') !== withoutExpressions(after[index] ?? '')
  const at = [...(before.length > after.length ? before : after).keys()].find(differs)
  return at === undefined ? undefined : { what, ...excerpts(before[at], after[at]) }
}

export function compare(
  before: readonly Observation[],
  after: readonly Observation[],
  window: DOMWindow,
): Divergence | undefined {
  // How often Vue repeats a warning depends on how often it renders, and one that is gone harms nobody.
  const warned = new Set(before.flatMap(({ warnings }) => warnings.map((warning) => warning.toLowerCase())))
  for (const [step, old] of before.entries()) {
    const now = after[step]
    if (!now) return undefined
    const texts = (html: string): string[] => (old.html === now.html ? [] : [canonical(html, window)])
    const found =
      inLists('the errors', old.errors, now.errors) ??
      inLists('the HTML', texts(old.html), texts(now.html)) ??
      inLists('the events and calls', old.calls, now.calls) ??
      inLists('the state', old.state, now.state) ??
      inLists(
        'the warnings',
        [],
        now.warnings.filter((warning) => !warned.has(warning.toLowerCase())),
      )
    const trips = (errors: readonly string[]): boolean => errors.some((error) => error.startsWith('TypeError'))
    if (found) return { step, ...found, isVoid: !!old.isGuess && trips(old.errors) && !trips(now.errors) }
  }
  return undefined
}

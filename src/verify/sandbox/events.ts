// The events of the DOM that a step can fire.
import type { DOMWindow } from 'jsdom'
import type { Browser } from './browser.js'
import type { Chance } from './chance.js'
import { describeElement } from './describe.js'
import { OWN_SCOPE } from './framework.js'
import { bagOf } from './loose.js'

const KEYS: readonly [key: string, code: number][] = [
  ['Enter', 13],
  ['ArrowDown', 40],
  ['Escape', 27],
  ['ArrowUp', 38],
  ['Tab', 9],
  ['ArrowRight', 39],
  [' ', 32],
  ['ArrowLeft', 37],
  ['Backspace', 8],
  ['a', 65],
  ['Home', 36],
  ['End', 35],
  ['Delete', 46],
]
const TEXTS = ['a', '12', '', 'b c', '2024-05-20', '-3.5']

export interface Target {
  target: EventTarget
  name: string
  /** Among those of this name. */
  nth: number
  types: string[]
  isOwn: boolean
}

export const nameOfTarget = (target: EventTarget, window: DOMWindow): string =>
  target instanceof window.Element ? describeElement(target) : target === window.document ? 'document' : 'window'

/** All that has a listener, in the order of the page. */
export function eventTargets({ window, listeners }: Browser, elements: readonly Element[]): Target[] {
  const counts = new Map<string, number>()
  return [window, window.document, ...elements].flatMap((target: EventTarget) => {
    const own = listeners.typesOn(target)
    if (!own.length) return []
    const name = nameOfTarget(target, window)
    counts.set(name, (counts.get(name) ?? -1) + 1)
    const isOwn = !(target instanceof window.Element) || target.hasAttribute(OWN_SCOPE)
    return { target, name, nth: counts.get(name) ?? 0, types: [...new Set(own)], isOwn }
  })
}

/** How many different events of this type are worth firing. */
export const variantsOf = (type: string): number =>
  type.startsWith('key') ? KEYS.length : ['input', 'change'].includes(type) ? 3 : 1

export const detailOf = (type: string, turn: number): string =>
  type.startsWith('key')
    ? ` (${JSON.stringify(KEYS[turn % KEYS.length]?.[0])})`
    : type === 'input'
      ? ` (${JSON.stringify(TEXTS[turn % TEXTS.length])})`
      : ''

function fillIn(target: EventTarget, window: DOMWindow, turn: number): void {
  const text = TEXTS[turn % TEXTS.length] ?? ''
  if (target instanceof window.HTMLSelectElement)
    target.selectedIndex = (target.selectedIndex + 1) % (target.length || 1)
  else if (target instanceof window.HTMLTextAreaElement) target.value = text
  else if (!(target instanceof window.HTMLInputElement)) return
  else if (target.type === 'checkbox' || target.type === 'radio')
    target.checked = target.type === 'radio' || !target.checked
  else if (target.type === 'file')
    Object.defineProperty(target, 'files', {
      configurable: true,
      value: [new window.File(['a'], 'a.txt', { type: 'text/plain' })],
    })
  else target.value = text
}

export function createEvent({ window, clock }: Browser, type: string, turn: number, chance: Chance): Event {
  const [key, keyCode] = KEYS[turn % KEYS.length] ?? []
  const [clientX, clientY] = ['x', 'y'].map((axis) => chance.pick(`${axis} ${type}`, [5, 60, 130, 300, 700], turn))
  const init = { bubbles: !/^(mouse(enter|leave)|focus|blur|scroll|load|error)$/.test(type), cancelable: true }
  const isPointer = /click|mouse|pointer|contextmenu|drag|drop|wheel/.test(type)
  const event = type.startsWith('key')
    ? new window.KeyboardEvent(type, { ...init, key, code: key, keyCode, which: keyCode })
    : isPointer
      ? new window.MouseEvent(type, {
          ...init,
          clientX,
          clientY,
          button: type === 'contextmenu' ? 2 : 0,
          shiftKey: turn % 5 === 4,
          ctrlKey: turn % 7 === 6,
        })
      : new window.Event(type, init)
  const touches = [{ clientX, clientY, pageX: clientX, pageY: clientY }]
  const transfer = { files: [], items: [], types: [], getData: () => 'a', setData: () => {} }
  const extras = {
    timeStamp: clock.now,
    ...(type.startsWith('touch') && { touches, changedTouches: touches }),
    ...(/drag|drop|paste/.test(type) && { dataTransfer: transfer, clipboardData: transfer }),
  }
  for (const [name, value] of Object.entries(extras)) Object.defineProperty(event, name, { value })
  return event
}

/** Says what the listeners did to the event. */
export function fire(browser: Browser, target: EventTarget, type: string, turn: number, chance: Chance): string[] {
  if (type === 'input' || type === 'change') fillIn(target, browser.window, turn)
  const event = createEvent(browser, type, turn, chance)
  const done: string[] = []
  for (const method of ['preventDefault', 'stopPropagation'] as const) {
    const real = event[method].bind(event)
    bagOf(event)[method] = () => (done.push(method), real())
  }
  target.dispatchEvent(event)
  return [...new Set(done)].sort()
}

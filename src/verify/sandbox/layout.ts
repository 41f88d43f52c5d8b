// Nothing is laid out, so sizes are made up. They depend on the seed and the element's kind alone.
import type { DOMWindow } from 'jsdom'
import type { Chance } from './chance.js'
import { describeElement } from './describe.js'
import { bagOf, type Fn } from './loose.js'
import type { Recorder } from './recorder.js'

const SIZES = 'offsetWidth offsetHeight offsetTop offsetLeft clientWidth clientHeight scrollWidth scrollHeight'.split(
  ' ',
)
const RECORDED_METHODS =
  'scrollIntoView scrollTo scroll scrollBy select setSelectionRange focus blur click play pause showModal submit'.split(
    ' ',
  )

export function addLayout(window: DOMWindow, surroundings: { chance: Chance; recorder: Recorder | undefined }): void {
  const { Element, HTMLElement } = window
  const sizeOf = (element: Element, name: string): number =>
    surroundings.chance.pick(`${describeElement(element)} ${name}`, [20, 100, 150, 400, 900]) ?? 0
  const note = (element: Element, text: string, args?: unknown[]): void =>
    args
      ? surroundings.recorder?.call(`${describeElement(element)}.${text}`, args)
      : surroundings.recorder?.note(`${describeElement(element)}.${text}`)
  for (const name of SIZES)
    Object.defineProperty(name.startsWith('offset') ? HTMLElement.prototype : Element.prototype, name, {
      get(this: Element) {
        return sizeOf(this, name)
      },
    })
  for (const name of ['scrollTop', 'scrollLeft'])
    Object.defineProperty(Element.prototype, name, {
      get(this: Element) {
        return sizeOf(this, name) - 20
      },
      set(this: Element, value: unknown) {
        note(this, `${name} = ${String(value)}`)
      },
    })
  Element.prototype.getBoundingClientRect = function (this: Element) {
    const [x = 0, y = 0, width = 0, height = 0] = ['offsetLeft', 'offsetTop', 'offsetWidth', 'offsetHeight'].map(
      (name) => sizeOf(this, name),
    )
    return { x, y, width, height, left: x, top: y, right: x + width, bottom: y + height, toJSON: () => ({}) }
  }
  const { HTMLInputElement, HTMLTextAreaElement, HTMLMediaElement, HTMLFormElement } = window
  for (const { prototype } of [HTMLElement, HTMLInputElement, HTMLTextAreaElement, HTMLMediaElement, HTMLFormElement])
    for (const name of RECORDED_METHODS.filter(
      (name) => prototype === HTMLElement.prototype || Object.hasOwn(prototype, name),
    )) {
      const real = ['focus', 'blur', 'click'].includes(name) ? (bagOf(prototype)[name] as Fn) : undefined
      bagOf(prototype)[name] = function (this: Element, ...args: unknown[]) {
        note(this, name, args)
        real?.call(this)
      }
    }
  // No style sheet is loaded, and jsdom's own cascade is slow.
  window.getComputedStyle = (element) => (element as HTMLElement | undefined)?.style ?? window.document.body.style
}

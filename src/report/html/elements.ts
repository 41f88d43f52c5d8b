/// <reference lib="dom" />
import type { Status } from '../file-report.js'

export const STATUSES: Status[] = ['unchanged', 'converted', 'partial', 'skipped', 'failed']

export const labelOf = (status: Status, isWritten: boolean): string =>
  status === 'converted' && !isWritten ? 'convertible' : status

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const created = document.createElement(tag)
  created.className = className
  created.append(...children)
  return created
}

export function button(label: string, onClick: () => void): HTMLElement {
  const created = element('button', 'link', label)
  created.addEventListener('click', (event) => {
    event.preventDefault()
    onClick()
  })
  return created
}

/** A message, with what stands between backticks as code. */
export const prose = (text: string): (Node | string)[] =>
  text.split('`').map((part, index) => (index % 2 ? element('code', '', part) : part))

/** Adds the content of a `<details>` when it is first opened. */
export function fillOnOpen(details: HTMLElement, content: () => HTMLElement[]): HTMLElement {
  details.addEventListener('toggle', () => details.append(...content()), { once: true })
  return details
}

// A diff as blocks of old and new lines. The stylesheet puts the two side by side where there is room.
import { element } from './elements.js'
import { highlight } from './highlight.js'

interface Stretch {
  isChange: boolean
  before: HTMLElement[]
  after: HTMLElement[]
}

const lineView = (number: number, text: string, className: string): HTMLElement => {
  const view = element('div', `line ${className}`, ...highlight(text))
  view.dataset.line = String(number)
  return view
}

function hunkView([header = '', ...lines]: string[]): HTMLElement {
  let [before = 0, after = 0] = [...header.matchAll(/[-+](\d+)/g)].map(([, number]) => Number(number))
  const stretches: Stretch[] = []
  for (const line of lines.filter((text) => /^[-+ ]/.test(text))) {
    const [sign, text] = [line.charAt(0), line.slice(1)]
    const isChange = sign !== ' '
    if (stretches.at(-1)?.isChange !== isChange) stretches.push({ isChange, before: [], after: [] })
    if (sign !== '+') stretches.at(-1)?.before.push(lineView(before++, text, isChange ? 'removed' : ''))
    if (sign !== '-') stretches.at(-1)?.after.push(lineView(after++, text, isChange ? 'added' : ''))
  }
  const hunk = element('div', 'hunk')
  // Lines that both sides share are only shown twice side by side.
  for (const stretch of stretches) {
    const sides = [element('div', stretch.isChange ? '' : 'twin'), element('div', '')]
    for (const line of stretch.before) sides[0]?.append(line)
    for (const line of stretch.after) sides[1]?.append(line)
    hunk.append(...sides)
  }
  return hunk
}

export function diffView(diff: string): HTMLElement {
  const hunks = diff
    .replaceAll('\r\n', '\n')
    .split(/\n(?=@@ )/)
    .slice(1)
  return element('div', 'diff', ...hunks.map((hunk) => hunkView(hunk.split('\n'))))
}

// Colours for one line of a diff. It only guesses, which can do no harm beyond a wrong colour.
import { element } from './elements.js'

const KEYWORDS =
  'as async await break case catch class const continue default delete else export extends false finally for from function if import in instanceof interface let new null of return switch this throw true try type typeof undefined var void while'

const TOKENS: [className: string, pattern: RegExp][] = [
  ['comment', /\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*.*|<!\x2d-.*?(?:-->|$)/],
  ['string', /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`/],
  ['tag', /(?<![\w)])<\/?[A-Za-z][\w.-]*/],
  ['keyword', new RegExp(`(?<![\\w$.-])(?:${KEYWORDS.replaceAll(' ', '|')})(?![\\w$:-])`)],
  ['literal', /(?<![\w$])\d[\d._]*/],
  ['call', /(?<![\w$])[A-Za-z_$][\w$]*(?=\()/],
]
const ANY_TOKEN = new RegExp(TOKENS.map(([, { source }]) => `(${source})`).join('|'), 'g')
const MAX_COLOURED_LENGTH = 500

export function highlight(line: string): (Node | string)[] {
  const parts: (Node | string)[] = []
  let at = 0
  for (const match of line.length > MAX_COLOURED_LENGTH ? [] : line.matchAll(ANY_TOKEN)) {
    const className = TOKENS.find((_, index) => match[index + 1] !== undefined)?.[0] ?? ''
    parts.push(line.slice(at, match.index), element('span', className, match[0]))
    at = match.index + match[0].length
  }
  return [...parts, line.slice(at)]
}

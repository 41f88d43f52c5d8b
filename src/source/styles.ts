import { Expression } from './template.js'

function closingParenthesis(css: string, from: number): number {
  let quote = ''
  for (let at = from, depth = 0; at < css.length; at++) {
    const char = css.charAt(at)
    if (quote) quote = char === quote ? '' : quote
    else if (char === '"' || char === "'") quote = char
    else if (char === '(') depth++
    else if (char === ')' && !depth--) return at
  }
  return -1
}

/** The expressions of `v-bind()` in a style block. Like Vue, this scans text: the block may be in any preprocessor's language. */
export function styleExpressions(css: string, offset: number): Expression[] {
  const found: Expression[] = []
  for (const match of css.matchAll(/v-bind\s*\(/g)) {
    const from = match.index + match[0].length
    const to = closingParenthesis(css, from)
    if (to < 0) continue
    const text = css.slice(from, to).trim()
    const isQuoted = (text[0] === '"' || text[0] === "'") && text.at(-1) === text[0]
    const expression = new Expression(isQuoted ? text.slice(1, -1) : text, offset + from, 'style', new Set())
    expression.isEditable = false
    if (expression.parsed) found.push(expression)
  }
  return found
}

import { escapeHtml } from '@vue/shared'
import { stringValue } from '../syntax/ast.js'
import { load } from '../syntax/load.js'
import { parseFragment } from './script.js'

interface PugToken {
  type: string
  name?: string
  val?: unknown
}

/** Pug that builds markup when it is compiled can hide names. */
const GENERATIVE = new Set([
  'include',
  'extends',
  'call',
  'code',
  'interpolated-code',
  'interpolation',
  '&attributes',
  'filter',
])

function attribute({ name, val }: PugToken): string | undefined {
  if (typeof val !== 'string') return ` ${name}`
  const [statement] = parseFragment(`(${val})`, 0)?.program.body ?? []
  const value = statement?.type === 'ExpressionStatement' ? stringValue(statement.expression) : undefined
  return value === undefined ? undefined : ` ${name}="${escapeHtml(value)}"`
}

/** The tags, attributes and text of a Pug template as flat HTML: enough to see which names it uses. */
export function flattenPug(source: string): string | undefined {
  const lines = source.split(/\r?\n/)
  const margin = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.length - line.trimStart().length) : least),
    Infinity,
  )
  let tokens: PugToken[]
  try {
    tokens = (load('pug-lexer') as (source: string) => PugToken[])(lines.map((line) => line.slice(margin)).join('\n'))
  } catch {
    return undefined
  }
  let html = ''
  let isOpen = false
  for (const token of tokens) {
    if (GENERATIVE.has(token.type)) return undefined
    const isPartOfTag = ['class', 'id', 'start-attributes', 'attribute', 'end-attributes'].includes(token.type)
    if (isOpen && !isPartOfTag) html += '/>'
    if (token.type === 'tag') html += `<${String(token.val)}`
    else if (isPartOfTag && !isOpen) html += '<div'
    isOpen = isPartOfTag || token.type === 'tag'
    if (token.type === 'text' || token.type === 'text-html') html += `${String(token.val)}\n`
    if (token.type !== 'attribute') continue
    const text = attribute(token)
    if (text === undefined) return undefined
    html += text
  }
  return html
}

import { lineEndOf } from '../source/encoding.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import { widthOf } from '../source/width.js'
import { end, parentOf, start, walk, type Node } from '../syntax/ast.js'
import { indentAt, startsLine } from '../syntax/ranges.js'

/** The habits of a file, which generated code follows. */
export interface Style {
  quote: string
  semicolon: string
  indent: string
  trailingComma: string
  lineEnd: string
  beforeParams: string
  /** The space inside the braces of a one-line object. */
  inBraces: string
  /** How long a generated line may get. */
  width: number
}

const STATEMENTS = new Set([
  'ImportDeclaration',
  'ExpressionStatement',
  'ReturnStatement',
  'ExportDefaultDeclaration',
  'VariableDeclaration',
])

class Poll {
  readonly #votes = new Map<string, number>()

  vote(choice: string): void {
    this.#votes.set(choice, (this.#votes.get(choice) ?? 0) + 1)
  }

  winner(fallback: string): string {
    return [...this.#votes].reduce(
      (best, entry) => (entry[1] > best[1] ? entry : best),
      [fallback, this.#votes.get(fallback) ?? 0],
    )[0]
  }
}

export function styleOf(file: SourceFile): Style {
  const { text } = file
  const [quote, semicolon, indent, comma, params, braces] = Array.from({ length: 6 }, () => new Poll()) as [
    Poll,
    Poll,
    Poll,
    Poll,
    Poll,
    Poll,
  ]
  const visit = (node: Node): void => {
    const opening =
      node.type === 'ObjectPattern'
        ? start(node)
        : node.type === 'ImportDeclaration' && node.specifiers.some(({ type }) => type === 'ImportSpecifier')
          ? text.indexOf('{', start(node))
          : -1
    if (opening >= 0 && !/[\r\n}]/.test(text.charAt(opening + 1))) braces.vote(text[opening + 1] === ' ' ? ' ' : '')
    if (node.type === 'StringLiteral' && parentOf(node)?.type !== 'JSXAttribute') quote.vote(text.charAt(start(node)))
    else if (STATEMENTS.has(node.type) && !parentOf(node)?.type.startsWith('For'))
      semicolon.vote(text[end(node) - 1] === ';' ? ';' : '')
    else if (node.type === 'ObjectMethod' && !node.computed) params.vote(text[end(node.key)] === ' ' ? ' ' : '')
    else if (node.type === 'ObjectExpression' && node.properties[0]) {
      const [first, last] = [node.properties[0], node.properties.at(-1) ?? node]
      if (!startsLine(text, start(first))) return braces.vote(text[start(node) + 1] === ' ' ? ' ' : '')
      const [outer, inner] = [indentAt(text, start(node)), indentAt(text, start(first))]
      if (inner.length > outer.length) indent.vote(inner.slice(outer.length))
      comma.vote(text[end(last)] === ',' ? ',' : '')
    }
  }
  for (const { program } of scriptsOf(file)) walk(program, visit)
  return {
    quote: quote.winner("'"),
    semicolon: semicolon.winner(''),
    indent: indent.winner(text.includes('\n\t') ? '\t' : '  '),
    trailingComma: comma.winner(','),
    lineEnd: lineEndOf(text),
    beforeParams: params.winner(''),
    inBraces: braces.winner(' '),
    width: widthOf(file),
  }
}

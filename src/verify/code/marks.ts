// Makes each function and branch say that it ran, and each loop count its turns. No line moves.
import { scriptsOf, type SourceFile } from '../../source/file.js'
import { end, start, walk, type Maybe, type Node } from '../../syntax/ast.js'
import { createLocator } from '../../syntax/ranges.js'
import { LOOP, MARK } from '../protocol.js'

export interface Mark {
  isFunction: boolean
  line: number
  lastLine: number
}

export interface Marked {
  marks: Mark[]
  /** In the order in which they go into the text. */
  insertions: [at: number, text: string][]
}

export function markFile(file: SourceFile, countsRuns: boolean): Marked {
  const marks: Mark[] = []
  const [openings, closings]: [Marked['insertions'], Marked['insertions']] = [[], []]
  const locate = createLocator(file.text)

  function lead(body: Node, call: string, isExpression: boolean): void {
    if (body.type === 'BlockStatement') return void openings.push([start(body) + 1, `${call};`])
    openings.push([start(body), isExpression ? `(${call},` : `{${call};`])
    closings.push([end(body), isExpression ? ')' : '}'])
  }

  function mark(body: Maybe<Node>, isExpression = false, fn?: Node): void {
    if (!body || !countsRuns) return
    lead(body, `${MARK}(${marks.length})`, isExpression)
    marks.push({ isFunction: !!fn, line: locate(start(fn ?? body)).line, lastLine: locate(end(body)).line })
  }

  for (const { program } of scriptsOf(file))
    walk(program, (node) => {
      switch (node.type) {
        case 'FunctionDeclaration':
        case 'FunctionExpression':
        case 'ArrowFunctionExpression':
        case 'ObjectMethod':
        case 'ClassMethod':
          return mark(node.body, true, node)
        case 'IfStatement':
          mark(node.consequent)
          return mark(node.alternate)
        case 'ConditionalExpression':
          mark(node.consequent, true)
          return mark(node.alternate, true)
        case 'CatchClause':
          return mark(node.body)
        case 'ForStatement':
        case 'WhileStatement':
        case 'DoWhileStatement':
          lead(node.body, `${LOOP}()`, false)
          return mark(node.body)
      }
    })
  // At one offset, what ends there closes from the inside out before anything opens.
  return { marks, insertions: [...closings.reverse(), ...openings].sort(([a], [b]) => a - b) }
}

export function withMarks(text: string, { insertions }: Marked): string {
  let done = 0
  return insertions.map(([at, inserted]) => text.slice(done, (done = at)) + inserted).join('') + text.slice(done)
}

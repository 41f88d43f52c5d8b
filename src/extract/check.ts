// Checks the two results of an extraction without trusting what made them.
import { findEarlyRead } from '../gate/dead-zone.js'
import { idiomFault } from '../idioms/check.js'
import { parseFile, scriptsOf, topBindingOf, type SourceFile } from '../source/file.js'
import { isFunction, walk, type Node } from '../syntax/ast.js'

const freeNames = (file: SourceFile): string[] =>
  scriptsOf(file).flatMap(({ scopes }) => [...scopes.free.keys()].filter((name) => !topBindingOf(file, name)))

/** Comments, and the texts of strings, which moving code must not change. */
function textsOf(file: SourceFile): string[] {
  const texts = scriptsOf(file).flatMap(({ comments }) =>
    comments.map(({ start, end }) => file.text.slice(start, end).replace(/\s+/g, ' ')),
  )
  for (const { program } of scriptsOf(file))
    walk(program, (node) => {
      if (node.type === 'TemplateElement') texts.push(node.value.raw)
      if (node.type === 'StringLiteral') texts.push(node.value)
      return node.type !== 'ImportDeclaration'
    })
  return texts
}

function earlyReads(file: SourceFile): string[] {
  const found: string[] = []
  const check = (node: Node): void => {
    const name =
      isFunction(node) && node.body.type === 'BlockStatement' ? findEarlyRead(node.body, node.body.body) : undefined
    if (name) found.push(name)
  }
  if (file.script) walk(file.script.program, (node) => (check(node), !isFunction(node)))
  return found
}

const TYPE_GLOBALS = ['ReturnType', 'Readonly', 'Promise', 'Date']

/** Says what is wrong with them, if anything is. */
export function extractionFault(
  before: SourceFile,
  text: string,
  path: string,
  composableText: string,
): string | undefined {
  const fault = before.setupScript && idiomFault(before, text)
  if (fault) return fault
  const results = [parseFile(before.path, text, true), parseFile(path, composableText)]
  const known = new Set([...freeNames(before), ...TYPE_GLOBALS])
  const undeclared = results.flatMap(freeNames).find((name) => !known.has(name))
  if (undeclared) return `\`${undeclared}\` would be undefined`
  const kept = new Set(results.flatMap(textsOf))
  const lost = textsOf(before).find((one) => !kept.has(one))
  if (lost !== undefined) return `a comment or a string would be lost: ${lost.slice(0, 60)}`
  const early = results.flatMap(earlyReads).find((name) => !earlyReads(before).includes(name))
  return early && `\`${early}\` would be read before it is initialised`
}

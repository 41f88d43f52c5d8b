// Messages that an extractor found in a file, and would not find in its new text.
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { parseFile, type SourceFile } from '../source/file.js'
import { calleeName, isCall, isMember, stringValue, unwrap, walk, type Node } from '../syntax/ast.js'
import type { Extractor } from '../workspace/plugin-entry.js'
import type { Session } from './session.js'

/** The calls that it finds, by their strings. */
function messagesIn({ script, setupScript }: SourceFile, extractor: Extractor): Map<string, Node> {
  const { calls, onlyOnThis, skipsScriptSetup } = extractor
  const messages = new Map<string, Node>()
  const visit = (node: Node): void => {
    if (!isCall(node) || !calls.includes(calleeName(node) ?? '')) return
    if (onlyOnThis && isMember(node.callee) && node.callee.object.type !== 'ThisExpression') return
    const texts = node.arguments.flatMap((argument) => stringValue(unwrap(argument)) ?? [])
    if (texts.length) messages.set(JSON.stringify(texts), node)
  }
  for (const part of [script, skipsScriptSetup ? undefined : setupScript]) if (part) walk(part.program, visit)
  return messages
}

export function lostMessages(session: Session, path: string, after: string): Diagnostic[] {
  const extractors = session.environmentOf(path).plugins.flatMap(({ extracts }) => extracts ?? [])
  const file = extractors.length ? session.project.file(path) : undefined
  if (!file) return []
  const lost = extractors.flatMap((extractor) => {
    const before = messagesIn(file, extractor)
    const kept = before.size ? messagesIn(parseFile(path, after), extractor) : before
    return [...before].flatMap(([message, call]) => (kept.has(message) ? [] : [call]))
  })
  return [...new Set(lost)].map((call) =>
    diagnosticAt(
      'message-not-extracted',
      file,
      call,
      `This message is no longer extracted, as \`${calleeName(call)}()\` is spelled in another way.`,
    ),
  )
}

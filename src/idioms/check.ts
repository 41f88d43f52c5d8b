// Checks the result of an idiom without trusting the idiom.
import { findEarlyRead } from '../gate/dead-zone.js'
import { compileFault } from '../gate/gate.js'
import { parseFile, topBindingOf, type SourceFile } from '../source/file.js'
import { isReadable, namesInView, referencesTo, topBindings } from './uses.js'

const lostName = (before: SourceFile, after: SourceFile, gone: (name: string) => boolean): string | undefined =>
  topBindings(before)
    .map(({ name }) => name)
    .find((name) => !topBindingOf(after, name) && gone(name))

/** Says what is wrong with the new text, if anything is. */
export function idiomFault(before: SourceFile, text: string): string | undefined {
  const fault = compileFault(before.path, text)
  if (fault) return fault
  const after = parseFile(before.path, text)
  const shown = namesInView(after)
  const lost = lostName(before, after, (name) => shown.has(name) || referencesTo(after, name).length > 0)
  if (lost) return `\`${lost}\` would be used and no longer declared`
  if (!isReadable(after)) return 'the template would no longer parse'
  const program = after.setupScript?.program
  const earlyRead = (file: SourceFile): string | undefined =>
    file.setupScript && findEarlyRead(file.setupScript.program, file.setupScript.program.body)
  const early = program && earlyRead(after)
  return early && early !== earlyRead(before) ? `\`${early}\` would be read before it is initialised` : undefined
}

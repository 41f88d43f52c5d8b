// Applies the chosen idioms to one file, step by step.
import { hasOwnTag, keepAliveMatches } from '../decide/lookups.js'
import type { FindingCode } from '../findings/catalogue.js'
import { UsageError } from '../source/errors.js'
import { findBlock, findSetupBlock, parseFile } from '../source/file.js'
import { wholeLines } from '../syntax/ranges.js'
import { stemOf } from '../workspace/paths.js'
import { idiomFault } from './check.js'
import { dropLeftovers } from './drop-leftovers.js'
import { dropName, emptiedBlock } from './drop-name.js'
import { dropUnused } from './drop-unused.js'
import { applyEdits, removal } from './edits.js'
import type { Note, Step, Subject, TextEdit } from './idiom.js'
import { toModel } from './model.js'
import type { Idiom } from './names.js'
import { orphanedImports } from './orphans.js'
import { isWhollySetup } from './subject.js'
import { typeEmits, typeModels, typeProps } from './typed-props.js'
import { isReadable } from './uses.js'

/** In an order in which each may free the next. */
const STEPS: readonly (readonly [Idiom, Step])[] = [
  ['drop-unused', dropUnused],
  ['drop-unused', dropLeftovers],
  ['drop-unused', dropUnused],
  ['model', toModel],
  ['typed-props', typeProps],
  ['typed-props', typeModels],
  ['typed-props', typeEmits],
  ['drop-name', dropName],
]

export interface Applied {
  text: string
  /** Each with the text that its offset points into. */
  notes: (Omit<Note, 'code'> & { code: FindingCode; text: string })[]
}

/** The text without the imports and the plain block that the edits leave with no use. */
function tidied({ file, env }: Subject, edits: readonly TextEdit[]): string {
  let text = applyEdits(file.text, edits)
  text = applyEdits(text, orphanedImports(env.project, file, parseFile(file.path, text)))
  return file.script?.program.body.length ? applyEdits(text, emptiedBlock(parseFile(file.path, text, true))) : text
}

/** Vue ignores an empty block, so the component would lose its inferred name and its language with it. */
function withoutEmptySetup({ file, setup, outside }: Subject, text: string): string | undefined {
  const after = parseFile(file.path, text, true)
  const block = findSetupBlock(after)
  if (!block || text.slice(block.content.start, block.content.end).trim()) return text
  const { facts } = outside()
  const isNeeded =
    after.script ||
    setup.isTypeScript ||
    !findBlock(file, 'template') ||
    hasOwnTag(facts.view) ||
    keepAliveMatches(facts, stemOf(file.path)).length
  return isNeeded ? undefined : applyEdits(text, [removal(wholeLines(text, block.outer))])
}

export function applyIdioms(first: Subject, chosen: ReadonlySet<Idiom>): Applied {
  const notes: Applied['notes'] = []
  let subject = first
  if (!isWhollySetup(first.file) || !isReadable(first.file)) return { text: first.file.text, notes }
  for (const [idiom, step] of STEPS.filter(([name]) => chosen.has(name))) {
    for (;;) {
      const { file, setup } = subject
      const note = (code: FindingCode, message: string): void =>
        void notes.push({ code, message, at: setup.range.start, text: file.text })
      const withhold = (why: string): void =>
        note('internal-error', `The idiom \`${idiom}\` was withheld, because ${why}.`)
      try {
        const rewrite = step(subject)
        const text = rewrite.edits.length ? withoutEmptySetup(subject, tidied(subject, rewrite.edits)) : file.text
        const fault = text !== undefined && text !== file.text && idiomFault(file, text)
        if (fault) withhold(fault)
        else if (text === undefined) note('idiom-skipped', `\`${idiom}\` would leave \`<script setup>\` empty.`)
        else notes.push(...rewrite.notes.map((one) => ({ ...one, text: file.text })))
        if (fault || text === undefined || text === file.text) break
        const next = parseFile(file.path, text)
        if (!next.setupScript) return { text, notes }
        subject = { ...subject, file: next, setup: next.setupScript }
      } catch (error) {
        if (error instanceof UsageError) throw error
        withhold(`it failed: ${(error as Error).message}`)
        break
      }
    }
  }
  return { text: subject.file.text, notes }
}

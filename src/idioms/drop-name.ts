// `--idiom drop-name`
import { hyphenate } from '@vue/shared'
import { basename } from 'node:path'
import { readersOfName } from '../decide/name-readers.js'
import type { Reason } from '../findings/diagnostic.js'
import { where } from '../findings/evidence.js'
import { lineEndOf } from '../source/encoding.js'
import { findBlock, findSetupBlock, scriptsOf, type SourceFile } from '../source/file.js'
import { end, findEntry, rangeOf, start, stringValue, valueOf } from '../syntax/ast.js'
import { camelize } from '../syntax/names.js'
import { startingIn, wholeLines } from '../syntax/ranges.js'
import { holdsComment, removal, removeItems, removeTopStatement, replace } from './edits.js'
import { applied, NOTHING, type Step, type TextEdit } from './idiom.js'
import { optionsOf } from './subject.js'

const isMultiWord = (name: string): boolean => hyphenate(camelize(name)).includes('-')

export const dropName: Step = ({ file, env, outside }) => {
  const options = optionsOf(file)
  const entry = findEntry(options?.object, 'name')
  const name = entry && stringValue(valueOf(entry))
  if (options?.object.type !== 'ObjectExpression' || !entry || name === undefined) return NOTHING
  const isLinted = env.pack.declaredRange('eslint-plugin-vue') !== undefined
  const reasons: Reason[] = [
    ...readersOfName(outside(), name, true),
    ...where(isLinted && isMultiWord(name) && !isMultiWord(basename(file.path, '.vue')), [
      { message: "eslint-plugin-vue would reject the file's name, which is one word." },
    ]),
  ]
  if (reasons.length)
    return {
      edits: [],
      notes: reasons.map(({ message, related }) => ({
        code: 'idiom-skipped',
        at: start(entry),
        message: `\`drop-name\` keeps the name. ${message}`,
        related,
      })),
    }
  const { object, statement } = options
  const message = `The name \`${name}\` is dropped.`
  if (object.properties.length > 1) return applied(entry, message, removeItems(file, object.properties, [entry]))
  // A comment above the options is about the component, and stays.
  if (holdsComment(file, statement)) {
    const comments = scriptsOf(file).flatMap((script) => startingIn(script.comments, rangeOf(statement)))
    const text = comments.map((comment) => file.text.slice(comment.start, comment.end)).join(lineEndOf(file.text))
    return applied(entry, message, [
      replace(statement, text + (file.text[end(statement)] === ' ' ? lineEndOf(file.text) : '')),
    ])
  }
  return applied(entry, message, [removeTopStatement(file, statement, false)])
}

/** Takes away a plain block that has lost its last statement. Its comments move to the top of the other. */
export function emptiedBlock(file: SourceFile): TextEdit[] {
  const [plain, setup] = [findBlock(file, 'script'), findSetupBlock(file)]
  if (!plain || !setup || file.script?.program.body.length !== 0) return []
  const comments = file.text.slice(plain.content.start, plain.content.end).trim()
  const { start: at } = setup.content
  return [
    removal(wholeLines(file.text, plain.outer)),
    ...(comments ? [{ start: at, end: at, text: lineEndOf(file.text) + comments }] : []),
  ]
}

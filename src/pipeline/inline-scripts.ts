// Under `--script-setup`, a `<script src>` that only its component uses moves into the component, and its file goes.

import { dirname, extname } from 'node:path'
import { usersOfDefinition } from '../component/definition-users.js'
import { Definitions } from '../component/definitions.js'
import { findInCode } from '../facts/words.js'
import { importersOf, type IncomingEdge } from '../graph/modules.js'
import { publishedAt } from '../graph/published.js'
import { unseenUsers } from '../graph/unseen-users.js'
import { whyNoUndo } from '../output/undo.js'
import type { FileResult } from '../report/report.js'
import { findBlock, findSetupBlock, parseFile, type SourceFile } from '../source/file.js'
import { isIdentifier } from '../syntax/ast.js'
import { stemOf } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import { unreadAround } from '../workspace/unread.js'
import type { Run } from './run-settings.js'

export interface InlinedScript {
  script: string
  /** The component with the script in it, and where that starts. */
  text: string
  at: number
}

/** Only narrows the files to look at. */
export const mayHaveScriptSource = (project: Project, path: string): boolean =>
  path.endsWith('.vue') && /<script[^>]*\ssrc/.test(project.read(path).text)

/** It would end the block, or the code would mean another file. */
const isBoundToItsFile = (script: SourceFile): boolean =>
  /<\/script|<!--/.test(script.text) ||
  !!findInCode(
    script,
    (node) => node.type === 'MetaProperty' || isIdentifier(node, '__filename') || isIdentifier(node, '__dirname'),
  )

export function inlineScript({ selection, options }: Run, project: Project, path: string): InlinedScript | undefined {
  const file = project.file(path)
  const block = file && findBlock(file, 'script')
  const script = project.file(project.resolver.resolve(block?.attributes.get('src') ?? '.', path))
  if (
    !file ||
    !block?.attributes.has('src') ||
    file.text.slice(block.content.start, block.content.end).trim() ||
    !script?.script ||
    script.isSfc ||
    findSetupBlock(file) ||
    dirname(script.path) !== dirname(path)
  )
    return undefined
  const lang = extname(script.path).slice(1)
  const exports = script.script.program.body.filter(({ type }) => type.startsWith('Export'))
  const definition = new Definitions((other) => usersOfDefinition(project, other))
    .in(script)
    .find(({ edges }) => edges.some(({ kind }) => kind === 'export'))
  const isMovable =
    ['js', 'ts', 'jsx', 'tsx'].includes(lang) &&
    exports.length === 1 &&
    !isBoundToItsFile(script) &&
    [path, script.path].every((other) => !selection.obstacleFor(other) && project.read(other).encoding === 'utf8')
  const users: IncomingEdge[] = [{ kind: 'export', path, at: 0 }]
  if (
    !isMovable ||
    !definition ||
    publishedAt(project, script.path).length > 0 ||
    (options.write && !options.force && whyNoUndo(project, script.path)) ||
    project.lister.links.has(script.path) ||
    unreadAround(project, script.path).length > 0 ||
    importersOf(project, script.path).some((other) => other !== path) ||
    unseenUsers(project, definition, users).length
  )
    return undefined
  const lineEnd = file.text.includes('\r\n') ? '\r\n' : '\n'
  const code = script.text
    .replace(/^\uFEFF/, '')
    .trim()
    .replace(/\r?\n/g, lineEnd)
  const inline = `<script${lang === 'js' ? '' : ` lang="${lang}"`}>${lineEnd}${code}${lineEnd}</script>`
  return {
    script: script.path,
    at: block.outer.start,
    text: file.text.slice(0, block.outer.start) + inline + file.text.slice(block.outer.end),
  }
}

export const inlinedTexts = (scripts: ReadonlyMap<string, InlinedScript>): Map<string, string> =>
  new Map([...scripts].flatMap(([path, { script, text }]) => [[path, text] as const, [script, ''] as const]))

/** A script only moves into a component that then becomes `<script setup>`. */
export const becameScriptSetup = ({ path, status, after }: FileResult): boolean =>
  status === 'converted' && after !== undefined && !!findSetupBlock(parseFile(path, after, true))

export const removedScript = ({ script }: InlinedScript): FileResult => ({
  path: script,
  kind: 'module',
  status: 'converted',
  diagnostics: [],
  after: '',
  existence: 'removed',
  removes: [stemOf(script)],
})

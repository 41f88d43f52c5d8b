// Under `--script-setup`, a `<script src>` that only its component uses moves into the component, and its file goes.

import { dirname, extname } from 'node:path'
import type { Loc } from '../graph/arguments.js'
import { stemOf } from '../workspace/paths.js'
import { unreadAround } from '../workspace/unread.js'
import { importersOf, isPublic, type IncomingEdge } from '../graph/modules.js'
import type { FileResult } from '../report/report.js'
import { findBlock, findSetupBlock, parseFile } from '../source/file.js'
import type { Reopen, Session } from './session.js'
import { unseenUsers } from '../decide/mixins/unseen-users.js'

interface Move {
  script: string
  /** The component with the script in it, and where that starts. */
  text: string
  at: number
}

/** Only narrows the files to look at. */
export const mayHaveScriptSource = ({ options, source }: Session, path: string): boolean =>
  !!options.scriptSetup && path.endsWith('.vue') && /<script[^>]*\ssrc/.test(source.read(path).text)

function moveInto(path: string, session: Session): Move | undefined {
  const { source: project, selection, models } = session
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
  const definition = models.definitions.in(script).find(({ edges }) => edges.some(({ kind }) => kind === 'export'))
  const isMovable =
    ['js', 'ts', 'jsx', 'tsx'].includes(lang) &&
    exports.length === 1 &&
    !/<\/script|<!--|import\.meta|__filename|__dirname/.test(script.text) &&
    [path, script.path].every((other) => !selection.obstacleFor(other) && project.read(other).encoding === 'utf8')
  const users: IncomingEdge[] = [{ kind: 'export', path, at: 0 }]
  if (
    !isMovable ||
    !definition ||
    isPublic(project, script.path) ||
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

/** Converts the files, with each script moved whose component then becomes `<script setup>`. */
export function convertWithInlineScripts(
  session: Session,
  paths: readonly string[],
  reopen: Reopen,
  convert: (session: Session) => FileResult[][],
): FileResult[][] {
  const moves = new Map<string, Move>()
  for (const path of paths) {
    const move = mayHaveScriptSource(session, path) && moveInto(path, session)
    if (move) moves.set(path, move)
  }
  while (moves.size) {
    const groups = convert(
      reopen(
        new Map(
          [...moves].flatMap(([path, { script, text }]): [string, string][] => [
            [path, text],
            [script, ''],
          ]),
        ),
      ),
    )
    const isMoved = (path: string): boolean =>
      groups
        .flat()
        .some(
          (result) =>
            result.path === path &&
            result.status === 'converted' &&
            result.after !== undefined &&
            !!findSetupBlock(parseFile(path, result.after, true)),
        )
    const unfit = [...moves.keys()].filter((path) => !isMoved(path))
    for (const path of unfit) moves.delete(path)
    if (!unfit.length) return groups.map((group) => group.flatMap((result) => withRemovedScript(result, moves)))
  }
  return convert(session)
}

function withRemovedScript(result: FileResult, moves: ReadonlyMap<string, Move>): FileResult[] {
  const place = <Place extends Loc>(spot: Place): Place => ({
    ...spot,
    at: Math.min(spot.at, moves.get(spot.path)?.at ?? Infinity),
  })
  const moved = {
    ...result,
    diagnostics: result.diagnostics.map((diagnostic) => ({
      ...place(diagnostic),
      related: diagnostic.related?.map(place),
    })),
  }
  const script = moves.get(result.path)?.script
  return script
    ? [
        moved,
        {
          path: script,
          kind: 'module',
          status: 'converted',
          diagnostics: [],
          after: '',
          existence: 'removed',
          removes: [stemOf(script)],
        },
      ]
    : [moved]
}

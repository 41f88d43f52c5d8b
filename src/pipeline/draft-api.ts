// Code for vue-function-api moves to Vue's own API before anything is converted.
import { DRAFT_PACKAGE } from '../draft/draft-file.js'
import { rewriteDraft } from '../draft/rewrite.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import { whyNoUndo } from '../output/undo.js'
import type { FileResult } from '../report/report.js'
import type { Package } from '../workspace/packages/packages.js'
import { holdsBack } from './results.js'
import type { Session } from './session.js'

function resultFor(session: Session, path: string): FileResult[] {
  const { source, selection, options } = session
  const [file, isUser] = [source.file(path), source.read(path).text.includes(DRAFT_PACKAGE)]
  const refusal = (message: string): Diagnostic => ({ code: 'draft-api', path, at: 0, message })
  const { text, diagnostics } = file
    ? rewriteDraft(file, session.environmentOf(path))
    : { text: undefined, diagnostics: isUser ? [refusal('The file does not parse.')] : [] }
  if (text === undefined && !diagnostics.length) return []
  const lost = options.write && !options.force ? whyNoUndo(source, path) : undefined
  const obstacle = selection.targets.has(path)
    ? (selection.obstacleFor(path) ?? lost)
    : refusal('The file is not among the paths of this run.')
  const kind = path.endsWith('.vue') ? 'component' : 'module'
  return [
    { path, kind, status: 'converted', after: text, diagnostics: obstacle ? [...diagnostics, obstacle] : diagnostics },
  ]
}

/** Neither API takes the other's wrappers, so all files of a package move, or none. */
function resultsIn(session: Session, pack: Package): FileResult[] {
  const { source } = session
  const users = source.filesContaining(pack, DRAFT_PACKAGE)
  if (!users.some((path) => source.links(path)?.some((link) => link.source === DRAFT_PACKAGE))) return []
  const paths = [
    ...users,
    ...source.filesContaining(pack, DRAFT_PACKAGE, 'spec'),
    ...source.filesContaining(pack, 'setup'),
  ]
  const results = [...new Set(paths)]
    .filter((path) => source.packageOf(path) === pack)
    .flatMap((path) => resultFor(session, path))
  const held = results.filter(({ diagnostics }) => diagnostics.some(holdsBack))
  if (!held.length) {
    session.notices.add(`Nothing imports ${DRAFT_PACKAGE} any more. Remove it from the dependencies.`)
    return results
  }
  const related = held.map(({ path, diagnostics }) => ({
    path,
    at: diagnostics.find(holdsBack)?.at ?? 0,
    note: 'cannot move',
  }))
  return results.map(({ path, kind, diagnostics }) => ({
    path,
    kind,
    status: 'skipped',
    diagnostics: diagnostics.some(holdsBack)
      ? diagnostics.filter(holdsBack)
      : [
          {
            code: 'draft-api',
            path,
            at: 0,
            message: `Other files keep ${DRAFT_PACKAGE}, whose wrappers are no refs to Vue.`,
            related,
          },
        ],
  }))
}

/** One batch for each package that is written for the draft. */
export function draftBatches(session: Session): FileResult[][] {
  const { source, selection, options } = session
  const packs = new Set(
    options.isCheck || options.verdictsOnly ? [] : [...selection.targets].map((path) => source.packageOf(path)),
  )
  return [...packs]
    .filter((pack) => pack.declaredRange(DRAFT_PACKAGE) !== undefined)
    .map((pack) => resultsIn(session, pack))
    .filter((results) => results.length)
}

// A check that passes only has to know which files use the Options API, and not whether they could be converted.
import { relative } from 'node:path'
import { usersOfDefinition } from '../component/definition-users.js'
import type { Definition } from '../component/definitions.js'
import type { FileReport } from '../report/report.js'
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import { keyName } from '../syntax/ast.js'
import { ignoreComment, mayHoldComponent } from './convert-files.js'
import { roleOf } from './group.js'
import { openSession, type PlainOptions } from './open.js'
import { Session, parseVueOption } from './session.js'
import { unsupportedForms } from './unsupported-forms.js'

/** Such a text keeps its entry in the baseline without being parsed. */
const SPELLS_OPTIONS = /^\s*(methods|computed|watch|mixins):|^\s*data\s*\(\)\s*[{:]/m

const mayHaveWork = ({ object, wrapper }: Definition): boolean =>
  wrapper === 'subclass' ||
  object.properties.some((entry) => {
    const name = keyName(entry)
    return name === undefined || STATEFUL_OPTIONS.has(name) || name === 'filters' || name === 'render'
  })

function mayFail({ project, models }: Session, path: string): boolean {
  if (project.generatedBy(path) || ignoreComment(project, path)) return false
  const file = project.file(path)
  if (!file || project.read(path).refusal) return true
  const definitions = models.definitions.in(file)
  const isComponent = (definition: Definition): boolean =>
    roleOf(project, definition, usersOfDefinition(project, definition)).isComponent
  return unsupportedForms(file, definitions).length > 0 || definitions.filter(mayHaveWork).some(isComponent)
}

/** The files of a check that is sure to pass, with the excused ones as `skipped`. Gives nothing where that takes a full run to say. */
export function checkQuickly(options: PlainOptions, isExcused: (path: string) => boolean): FileReport[] | undefined {
  if (options.vue !== undefined) parseVueOption(options.vue)
  const session = openSession(options, undefined, { isForCheck: true })
  const { project, selection } = session
  const files: FileReport[] = []
  for (const path of selection.targets) {
    if (!mayHoldComponent(project, path)) continue
    const isKept = isExcused(path) && SPELLS_OPTIONS.test(project.read(path).text) && !ignoreComment(project, path)
    const isLeft = isKept || mayFail(session, path)
    if (isLeft && !isExcused(path)) return undefined
    files.push({
      path: relative(project.options.cwd, path),
      kind: 'component',
      status: isLeft ? 'skipped' : 'unchanged',
      findings: [],
    })
  }
  return files
}

// A check that passes only has to know which files use the Options API, and not whether they could be converted.
import { relative } from 'node:path'
import { usersOfDefinition } from '../component/definition-users.js'
import { Definitions, type Definition } from '../component/definitions.js'
import { countsAsComponent, hasMarkup, roleOf } from '../component/role.js'
import { importersOfExport, likelyImportersOf, type IncomingEdge } from '../graph/modules.js'
import type { FileReport } from '../report/file-report.js'
import { unsupportedForms } from '../report/unsupported-forms.js'
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import { keyName } from '../syntax/ast.js'
import type { Project } from '../workspace/project.js'
import { parseVueOption } from '../workspace/versions/vue-version.js'
import { openProject, type PlainOptions } from './open.js'
import { ignoreComment, mayHoldComponent } from './targets.js'

/** Such a text keeps its entry in the baseline without being parsed. */
const SPELLS_OPTIONS = /^\s*(methods|computed|watch|mixins):|^@Component\b|^\s*data\s*\(\)\s*[{:]/m

const mayHaveWork = ({ object, wrapper }: Definition): boolean =>
  wrapper === 'subclass' ||
  object.properties.some((entry) => {
    const name = keyName(entry)
    return name === undefined || STATEFUL_OPTIONS.has(name) || name === 'filters' || name === 'render'
  })

/** One host shows that an object with no markup is a mixin, so the others need no parsing. */
function isSureMixin(project: Project, definition: Definition): boolean {
  const { file, edges } = definition
  const textOf = (path: string): string => project.read(path).text
  if (
    file.isSfc ||
    hasMarkup(definition) ||
    likelyImportersOf(project, file.path).some((path) => /<script[^>]*\ssrc/.test(textOf(path)))
  )
    return false
  return edges.some(
    ({ kind, name = '' }) =>
      kind === 'export' &&
      importersOfExport(project, file.path, name)
        .sort(([a], [b]) => textOf(a).length - textOf(b).length)
        .some(([path, specifiers]) =>
          project
            .links(path)
            ?.some(
              (link) =>
                link.imported === name &&
                specifiers.includes(link.source) &&
                link.edges.some((edge) => edge.kind === 'mixin'),
            ),
        ),
  )
}

function mayFail(project: Project, path: string): boolean {
  if (project.generatedBy(path) || ignoreComment(project, path)) return false
  const file = project.file(path)
  if (!file || project.read(path).refusal) return true
  const usersOf = (definition: Definition): IncomingEdge[] =>
    isSureMixin(project, definition) ? [{ kind: 'mixin', path, at: 0 }] : usersOfDefinition(project, definition)
  const definitions = new Definitions(usersOf).in(file)
  const isComponent = (definition: Definition): boolean =>
    countsAsComponent({ definition, ...roleOf(project, definition, usersOf(definition)) })
  return unsupportedForms(file, definitions).length > 0 || definitions.filter(mayHaveWork).some(isComponent)
}

/** The files of a check that is sure to pass, with the excused ones as `skipped`. Gives nothing where that takes a full run to say. */
export function checkQuickly(options: PlainOptions, isExcused: (path: string) => boolean): FileReport[] | undefined {
  if (options.vue !== undefined) parseVueOption(options.vue)
  const { project, selection } = openProject(options, { isForCheck: true })
  if (selection.closedFolders.length) return undefined
  const files: FileReport[] = []
  for (const path of selection.targets) {
    if (!mayHoldComponent(project, path)) continue
    const isKept = isExcused(path) && SPELLS_OPTIONS.test(project.read(path).text) && !ignoreComment(project, path)
    const isLeft = isKept || mayFail(project, path)
    project.releaseAll()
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

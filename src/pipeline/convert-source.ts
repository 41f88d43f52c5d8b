import { dirname, resolve } from 'node:path'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { Alias } from '../workspace/resolve/aliases.js'
import { Project } from '../workspace/project.js'
import { buildReport, type FileReport } from '../report/report.js'
import { asSaved } from '../source/encoding.js'
import { UsageError } from '../source/errors.js'
import { withClassesAsOptions } from './classes.js'
import { convertFiles } from './convert-files.js'
import { updateTodos } from './pipeline.js'
import { convertFurther } from './worklist.js'
import { checkOptions } from './option-rules.js'
import type { ConvertOptions } from './options.js'
import { Session, type Reopen } from './session.js'
import { ignoreComment, unreadableManifest } from './targets.js'

export interface SourceOptions extends ConvertOptions {
  /** Its extension says how to read the text. The default is `Component.vue`. */
  filename?: string
  /** Reads the project around `filename` from disk, to see the Vue version, the libraries and what others do with the component. */
  readProject?: boolean
}

export interface SourceResult extends Pick<FileReport, 'status' | 'findings'> {
  /** The converted text, or the original if nothing changed. */
  code: string
}

const ONLY_ONE_FILE = 'Only one file is being converted, and this one would have to change too.'

function openProject(path: string, options: Omit<Project['options'], 'cwd'>): Project {
  const project = new Project({ ...options, cwd: dirname(path) })
  project.include([path])
  return project
}

function convertAlone(project: Project, path: string, options: ConvertOptions): SourceResult {
  const sessionFor = (current: Project): Session => {
    const obstacleFor = (other: string): Diagnostic | undefined =>
      other === path
        ? (ignoreComment(current, path) ?? unreadableManifest(current, path))
        : { code: 'mixin-not-editable', path: other, at: 0, message: ONLY_ONE_FILE }
    return withClassesAsOptions(
      new Session(current, options, {
        targets: new Set([path]),
        closedFolders: [],
        obstacleFor,
        whyNotAddTo: () => ONLY_ONE_FILE,
      }),
    )
  }
  const reopen: Reopen = (overlay) =>
    sessionFor(
      openProject(path, {
        isDetached: project.options.isDetached,
        aliases: project.options.aliases,
        previous: project,
        overlay,
      }),
    )
  const session = sessionFor(project)
  const groups = convertFurther(convertFiles(session, [path]), session, reopen)
  updateTodos(groups, session, reopen)
  const results = groups.flat().filter((result) => result.path === path)
  const [file] = buildReport(results, { cwd: process.cwd(), read: (other) => project.read(other), notices: [] }).files
  return {
    code: asSaved(results[0]?.after ?? project.read(path).text, project.read(path)),
    status: file?.status ?? 'unchanged',
    findings: file?.findings ?? [],
  }
}

/** Converts one text. No other file is changed, so a component whose mixins are in other files is left. */
export function convertSource(source: string, options: SourceOptions = {}): SourceResult {
  if (typeof source !== 'string') throw new UsageError('The source has to be a string.')
  checkOptions(options)
  const path = resolve(options.filename ?? 'Component.vue')
  const project = openProject(path, { overlay: new Map([[path, source]]), isDetached: !options.readProject })
  return convertAlone(project, path, options)
}

/** Converts one file after the other like `convertSource` with `readProject`, and reads each project once. */
export class SourceConverter {
  readonly #projects: Project[] = []

  constructor(readonly aliases: readonly Alias[] = []) {}

  convert(source: string, filename: string, options: ConvertOptions): SourceResult {
    checkOptions(options)
    const path = resolve(filename)
    const { aliases } = this
    const known = this.#projects.find(({ paths }) => paths.has(path))
    const project = known ?? openProject(path, { aliases })
    if (!known) this.#projects.push(project)
    const file = project.read(path)
    return convertAlone(
      asSaved(file.text, file) === source && !file.refusal
        ? project
        : openProject(path, { aliases, overlay: new Map([[path, source]]) }),
      path,
      options,
    )
  }
}

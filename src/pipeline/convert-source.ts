import { dirname, resolve } from 'node:path'
import type { FileReport } from '../report/file-report.js'
import { buildReport } from '../report/report.js'
import { asSaved } from '../source/encoding.js'
import { UsageError } from '../source/errors.js'
import { Project, type ProjectSettings } from '../workspace/project.js'
import type { Alias } from '../workspace/resolve/aliases.js'
import type { Selection } from '../workspace/selection.js'
import { Trust } from '../workspace/trust.js'
import { checkOptions } from './option-rules.js'
import type { ConvertOptions } from './options.js'
import { allSignals } from './run-settings.js'
import { Session } from './session.js'
import { ignoreComment, unreadableManifest } from './targets.js'
import { updateTodos } from './todos.js'
import { Worklist } from './worklist.js'

export interface SourceOptions extends ConvertOptions {
  /** Its extension says how to read the text. The default is `Anonymous.vue`. */
  filename?: string
  /** Reads the project around `filename` from disk, to see the Vue version, the libraries and what others do with the component. */
  readProject?: boolean
}

export interface SourceResult extends Pick<FileReport, 'status' | 'findings'> {
  /** The converted text, or the original if nothing changed. */
  code: string
}

const ONLY_ONE_FILE = 'Only one file is being converted, and this one would have to change too.'

function projectAround(path: string, settings: Omit<ProjectSettings, 'cwd'>): Project {
  const project = new Project({ ...settings, cwd: dirname(path), signals: allSignals() })
  project.include([path])
  return project
}

function convertAlone(project: Project, path: string, options: ConvertOptions): SourceResult {
  const selection: Selection = {
    targets: new Set([path]),
    closedFolders: [],
    withheld: new Map(),
    obstacleFor: (other) =>
      other === path
        ? (ignoreComment(project, path) ?? unreadableManifest(project, path))
        : { code: 'mixin-not-editable', path: other, at: 0, message: ONLY_ONE_FILE },
    whyNotAddTo: () => ONLY_ONE_FILE,
  }
  // Nothing here edits in place or writes, so this is the middle of the pipeline alone.
  const worklist = new Worklist(new Session({ options, selection, notices: new Set() }, project), [path])
  for (const conversion of worklist) worklist.finish(conversion, conversion.settle())
  updateTodos(worklist)
  const results = worklist.results.all.filter((result) => result.path === path)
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
  const path = resolve(options.filename ?? 'Anonymous.vue')
  const project = projectAround(path, {
    overlay: new Map([[path, source]]),
    isDetached: !options.readProject,
    trust: new Trust([], !!options.trustAll, dirname(path)),
  })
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
    const project = known ?? projectAround(path, { aliases })
    if (!known) this.#projects.push(project)
    const file = project.read(path)
    return convertAlone(
      asSaved(file.text, file) === source && !file.refusal
        ? project
        : projectAround(path, { aliases, overlay: new Map([[path, source]]) }),
      path,
      options,
    )
  }
}

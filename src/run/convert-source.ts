import { dirname, resolve } from 'node:path'
import type { Problem } from '../findings/problem.js'
import { Project } from '../project/project.js'
import { buildReport, type FileReport } from '../report/report.js'
import { convertFiles, ignoreComment } from './convert-files.js'
import { updateTodos } from './convert-project.js'
import { convertFurther } from './further-passes.js'
import type { ConvertOptions } from './run-options.js'
import { parseVueOption, Session } from './session.js'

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

/** Converts one text. No other file is changed, so a component whose mixins are in other files is left. */
export function convertSource(source: string, options: SourceOptions = {}): SourceResult {
  const path = resolve(options.filename ?? 'Component.vue')
  if (options.vue !== undefined) parseVueOption(options.vue)
  const open = (overlay: ReadonlyMap<string, string>): Session => {
    const project = new Project({
      cwd: dirname(path),
      overlay: new Map([[path, source], ...overlay]),
      isDetached: !options.readProject,
    })
    project.include([path])
    const obstacleFor = (other: string): Problem | undefined =>
      other === path
        ? ignoreComment(project, path)
        : {
            code: 'mixin-not-editable',
            path: other,
            at: 0,
            message: 'Only one file is being converted, and this one would have to change too.',
          }
    return new Session(project, options, { targets: new Set([path]), obstacleFor })
  }
  const session = open(new Map())
  const groups = convertFurther(convertFiles(session, [path]), session, open)
  updateTodos(groups, session, open)
  const results = groups.flat().filter((result) => result.path === path)
  const [file] = buildReport(results, {
    cwd: process.cwd(),
    read: (other) => session.project.read(other),
    notices: [],
  }).files
  return { code: results[0]?.after ?? source, status: file?.status ?? 'unchanged', findings: file?.findings ?? [] }
}

import { basename, extname, join, relative, sep } from 'node:path'
import { statOf } from '../../workspace/paths.js'
import type { Project } from '../../workspace/project.js'
import { HELPERS_STEM } from '../facts/helpers.js'

/** In the top folder of the package that holds the spec. A runner takes every file in `__tests__` for a spec. */
export function helpersPathFor(project: Project, spec: string): string {
  const pack = project.packageOf(spec)
  const specs = project.sources(pack, 'spec').filter((path) => project.packageOf(path) === pack)
  const existing = specs.find((path) => basename(path, extname(path)) === HELPERS_STEM)
  const [top = '', below] = relative(pack.folder, spec).split(sep)
  const extension = specs.some((path) => /\.tsx?$/.test(path)) ? 'ts' : 'js'
  const stem = join(pack.folder, below && !top.startsWith('__') ? top : '', HELPERS_STEM)
  // One that git ignores is not among the specs.
  return existing ?? ['js', 'ts'].map((other) => `${stem}.${other}`).find(statOf) ?? `${stem}.${extension}`
}

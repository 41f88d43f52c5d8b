// The TypeScript settings that hold for one file.
import { dirname, resolve } from 'node:path'
import { createFilesMatcher, getTsconfig, parseTsconfig, type TsConfigJson, type TsConfigResult } from 'get-tsconfig'
import { statOf } from './paths.js'
import type { Project } from './project.js'

/** The matcher only knows TypeScript's own extensions. */
const asScript = (path: string): string => path.replace(/\.vue$/, '.vue.ts')

function includes({ path, config }: TsConfigResult, file: string): boolean {
  const [files, include, exclude] = [config.files, config.include, config.exclude].map((list) => list?.map(asScript))
  return !!createFilesMatcher({ path, config: { ...config, files, include, exclude } })(asScript(file))
}

const nearestConfig = (_: Project, folder: string): TsConfigResult | null => getTsconfig(folder)

const configAt = (_: Project, given: string): TsConfigResult => {
  const path = statOf(given)?.isDirectory() ? resolve(given, 'tsconfig.json') : given
  return { path, config: parseTsconfig(path) }
}

/** The nearest config may leave the file to one that it refers to. Throws where a config or its base is missing. */
export function compilerOptionsFor(project: Project, file: string): TsConfigJson.CompilerOptions {
  const nearest = project.memo(nearestConfig, dirname(file))
  if (!nearest) return {}
  const { references = [] } = nearest.config
  for (const reference of references.length && !includes(nearest, file) ? references : []) {
    const other = project.memo(configAt, resolve(dirname(nearest.path), reference.path))
    if (includes(other, file)) return other.config.compilerOptions ?? {}
  }
  return nearest.config.compilerOptions ?? {}
}

/** The same, or nothing where they cannot be read. */
export function findCompilerOptions(project: Project, file: string): TsConfigJson.CompilerOptions | undefined {
  try {
    return compilerOptionsFor(project, file)
  } catch {
    return undefined
  }
}

/** Whether each config that takes in the file takes in the other too. */
export function isCompiledWith(project: Project, file: string, other: string): boolean {
  try {
    const nearest = project.memo(nearestConfig, dirname(file))
    if (!nearest) return true
    const referred = (nearest.config.references ?? []).map(({ path }) =>
      project.memo(configAt, resolve(dirname(nearest.path), path)),
    )
    return [nearest, ...referred].every((config) => !includes(config, file) || includes(config, other))
  } catch {
    // It extends a config that is not installed.
    return true
  }
}

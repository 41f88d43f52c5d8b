import { basename, dirname, extname, isAbsolute, relative } from 'node:path'
import { scriptsOf, type SourceFile } from '../source/file.js'
import type { Package } from '../workspace/packages/packages.js'
import { stemOf, toPosix } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'
import { namesakeOf } from './generated-module.js'
import { signalsIn } from './signals.js'
import { SCRIPT_LANGUAGE } from './vue-signals.js'

/** Whether a component without types imports a TypeScript file without naming its extension. */
const findsTypeScript = (project: Project, pack: Package): boolean =>
  project
    .filesContaining(pack, '<script>')
    .filter((path) => signalsIn(project, path, SCRIPT_LANGUAGE).some(({ values }) => values.includes('')))
    .some((path) =>
      project
        .links(path)
        ?.some(({ source }) => !source.endsWith('.ts') && project.resolver.resolve(source, path)?.endsWith('.ts')),
    )

/** How a file would import another: through the alias that it already uses, and with an extension if its imports have one. */
export function specifierTo(project: Project, file: SourceFile, target: string): string {
  const sources = scriptsOf(file).flatMap(({ program }) =>
    program.body.flatMap((node) => (node.type === 'ImportDeclaration' ? [node.source.value] : [])),
  )
  const own = sources.flatMap((source) => {
    const path = project.resolver.resolve(source, file.path)
    return path ? [{ source, path: toPosix(path) }] : []
  })
  const scripts = own.filter(({ path }) => !path.endsWith('.vue'))
  const isTypeScript = !!file.script?.isTypeScript
  const isTyped = /\.m?ts$/.test(target)
  const hasExtension = scripts.length
    ? scripts.some(({ source }) => /\.m?js$/.test(source))
    : !isTyped && project.packageOf(file.path).manifest.type === 'module'
  const endingOf = (): string => {
    // Vue CLI and Nuxt 2 try only the common extensions by themselves. TypeScript spells `.mts` as `.mjs`.
    if (/\.[cm]ts$/.test(target) && isTypeScript) return extname(target).replace('t', 'j')
    if (!/\.[jt]sx?$/.test(target) || (hasExtension && !isTyped)) return extname(target)
    if (scripts.some(({ source, path }) => source.endsWith('.js') && path.endsWith('.ts'))) return '.js'
    // A script without types may not try `.ts`.
    return isTyped && !isTypeScript && !project.memo(findsTypeScript, project.packageOf(file.path)) ? '.ts' : ''
  }
  const isShadowed = !isTyped && project.exists(target) && !!namesakeOf(project, target)
  const ending = endingOf() || (isShadowed ? extname(target) : '')
  const bare = toPosix(target).replace(/\.\w+$/, '')
  for (const { source, path } of own.filter((link) => /^[@~#]/.test(link.source))) {
    const [prefix = '', first] = source.split('/')
    const depth =
      source.split('/').length -
      1 +
      Number(stemOf(path) !== basename(path).replace(/\.\w+$/, '') && !/\/index(\.\w+)?$/.test(source))
    const root = path.split('/').slice(0, -depth).join('/')
    if (
      first &&
      project.packageOf(path) === project.packageOf(target) &&
      bare.startsWith(`${root}/`) &&
      path.startsWith(`${root}/${first.replace(/\.\w+$/, '')}`)
    )
      return prefix + bare.slice(root.length) + ending
  }
  const path = toPosix(relative(dirname(file.path), bare))
  return (path.startsWith('.') ? path : `./${path}`) + ending
}

/** The file that the config means by a path, or by a specifier as this file would write it. */
export const configuredPath = ({ resolver }: Project, file: SourceFile, from: string): string | undefined =>
  isAbsolute(from) ? (resolver.resolve(`./${basename(from)}`, from) ?? from) : resolver.resolve(from, file.path)

export const configuredSpecifier = (project: Project, file: SourceFile, from: string): string =>
  isAbsolute(from) ? specifierTo(project, file, configuredPath(project, file, from) ?? from) : from

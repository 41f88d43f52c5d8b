// What `init` tells a team about its project.
import { isBuiltin } from 'node:module'
import { PLUGINS } from '../../transforms/plugins.js'
import type { Model } from '../component/model.js'
import { mixinEntry } from '../decide/mixins/config-entry.js'
import { suggestAlias } from '../graph/alias-guess.js'
import { packageExports } from '../graph/package-exports.js'
import { packageNameOf } from '../graph/vue-free.js'
import { majorShownIn } from '../graph/vue-major.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../source/instance-properties.js'
import { SPEC_LIBRARIES } from '../specs/facts/libraries.js'
import { getOrAdd, groupBy } from '../syntax/collections.js'
import { words } from '../syntax/names.js'
import type { ImportedName } from '../syntax/scopes.js'
import { splitName } from '../workspace/packages/ranges.js'
import { activePlugins, listed } from '../workspace/plugin-entry.js'
import type { Project } from '../workspace/project.js'
import type { Alias } from '../workspace/resolve/aliases.js'
import type { Version } from '../workspace/versions/capabilities.js'
import { vueVersionOf, vueVersionSource } from '../workspace/versions/vue-version.js'
import { withClassesAsOptions } from './classes.js'
import { openProject, type PlainOptions } from './open.js'
import { allSignals } from './run-settings.js'
import { Session } from './session.js'
import { mayHoldComponent } from './targets.js'

export interface Inspection {
  /** For each package that holds components. The version is missing where nothing shows it. */
  packages: { folder: string; version: Version | undefined; source: string }[]
  plugins: string[]
  /** The imports that do not resolve, by their prefix, with the folder that would. */
  unresolved: { prefix: string; folder: string | undefined; files: number; example: string }[]
  /** The global properties whose definition was not found. */
  unplaced: { name: string; components: number }[]
  /** The mixins of packages that cannot be read, each as an entry for the config. */
  mixins: { entry: string; components: number }[]
  testTools: string[]
}

const TEST_TOOLS = ['vitest', 'jest', 'mocha', 'karma', 'cypress', '@playwright/test', ...SPEC_LIBRARIES]
const IS_ASSET = /\.(?!vue$|[cm]?[jt]sx?$)\w+$|[?!]|^\w+:/

function unresolvedImports(project: Project, paths: readonly string[]): Inspection['unresolved'] {
  const missing = paths.flatMap((path) => {
    const pack = project.packageOf(path)
    const isPackage = (source: string): boolean => {
      const name = packageNameOf(source)
      return isBuiltin(source) || pack.declaredRange(name) !== undefined || !!pack.versionOf(name)
    }
    return [...new Set(project.links(path)?.map(({ source }) => source))]
      .filter(
        (source) =>
          source[0] !== '.' &&
          !IS_ASSET.test(source) &&
          !project.resolver.resolve(source, path) &&
          !isPackage(source) &&
          !project.resolver.findsTypes(source, path),
      )
      .map((source) => ({ path, source }))
  })
  const guesses = new Map<string, Alias | undefined>()
  const guessFor = ({ path, source }: (typeof missing)[number]): Alias | undefined =>
    getOrAdd(guesses, source, () => suggestAlias(project, source, path))
  const found = [...groupBy(missing, ({ source }) => source.split('/')[0] ?? '')].map(([prefix, imports]) => {
    // One folder has to serve most of the prefix's imports, or the match is by chance.
    const votes = groupBy(
      imports.flatMap((item) => [guessFor(item)].filter((guess) => guess?.[0] === prefix)),
      (guess) => guess?.[1],
    )
    const folder = [...votes].find(([, { length }]) => length * 2 > imports.length)?.[0]
    return { prefix, folder, files: new Set(imports.map(({ path }) => path)).size, example: imports[0].source }
  })
  // A bare name that matches no file is a package which another one brings along.
  return found
    .filter(({ prefix, folder }) => folder !== undefined || /^[~#]|^@$/.test(prefix))
    .sort((a, b) => b.files - a.files)
}

function partsIn(path: string, { project, models }: Session): Model[] {
  const file = project.file(path)
  return (file ? models.definitions.in(file) : []).flatMap((definition) => models.of(definition).order.parts)
}

function unreadableIn(path: string, session: Session): string[] {
  const { project } = session
  const origins = partsIn(path, session).flatMap(({ mixins, file }) =>
    mixins.flatMap(({ model, variable }) => (model ? [] : packageExports(project, file, variable))),
  )
  const isDeclared = ({ source }: ImportedName): boolean =>
    project.packageOf(path).declaredRange(packageNameOf(source)) !== undefined
  return [...new Set(origins.filter(isDeclared).map(mixinEntry))]
}

function unplacedIn(path: string, session: Session): string[] {
  const env = session.environmentOf(path)
  const { properties, members, fields } = session.globalsOf(env)
  const own = partsIn(path, session)
  const uses = own.flatMap(({ units }) => units).flatMap((unit) => unit.uses)
  const known = new Set([
    ...BUILT_INS,
    ...LIBRARY_PROPERTIES,
    ...words('$data $event $style'),
    ...properties,
    ...members.keys(),
    ...fields.keys(),
    ...listed(env.plugins, 'ready'),
    ...listed(env.plugins, 'late'),
    ...Object.keys(env.globalSources),
    ...own.flatMap((model) => model.members.map(({ name }) => name)),
    ...uses.filter(({ isWrite }) => isWrite).map(({ name }) => name),
  ])
  return [...new Set(uses.map(({ name }) => name))].filter((name) => name[0] === '$' && !known.has(name))
}

export function inspectProject(options: PlainOptions): Inspection {
  const { project, selection } = openProject(options, { signals: allSignals() })
  const session = withClassesAsOptions(new Session({ options, selection, notices: new Set() }, project))
  const sources = [...selection.targets].filter((path) => !project.isSpec(path) && !project.generatedBy(path))
  const components = sources.filter((path) => path.endsWith('.vue'))
  const packs = [...new Set((components.length ? components : sources).map((path) => project.packageOf(path)))]
  const declared = (names: readonly string[]): string[] =>
    [...new Set(names)].filter((name) => packs.some((pack) => pack.declaredRange(name) !== undefined))
  const plugins = packs.flatMap((pack) => activePlugins(PLUGINS, project.packagesOf(pack)))
  const names = sources.filter((path) => mayHoldComponent(project, path)).flatMap((path) => unplacedIn(path, session))
  return {
    packages: packs.map((pack) => ({
      folder: pack.folder,
      version: vueVersionOf(project, pack, majorShownIn),
      source: vueVersionSource(project, pack),
    })),
    plugins: declared([
      ...words('vue-router vuex pinia vue-i18n'),
      ...plugins.flatMap(({ packages = [] }) => packages.map((name) => splitName(name)[0])),
    ]),
    unresolved: unresolvedImports(
      project,
      sources.filter((path) => mayHoldComponent(project, path)),
    ),
    unplaced: [...groupBy(names, (name) => name)]
      .map(([name, { length }]) => ({ name, components: length }))
      .sort((a, b) => b.components - a.components),
    mixins: [
      ...groupBy(
        components.flatMap((path) => unreadableIn(path, session)),
        (entry) => entry,
      ),
    ]
      .map(([entry, { length }]) => ({ entry, components: length }))
      .sort((a, b) => b.components - a.components),
    testTools: declared(TEST_TOOLS),
  }
}

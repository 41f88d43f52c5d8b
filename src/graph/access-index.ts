// What all the files of a workspace do with components and instances that they do not name.
import { dirname, extname, join, resolve } from 'node:path'
import { calleeName, isCall } from '../syntax/ast.js'
import { matches } from '../syntax/patterns.js'
import type { ImportedName } from '../syntax/scopes.js'
import { argumentsOf, type Loc } from './arguments.js'
import type { Builder } from '../facts/subjects/builders.js'
import { toPosix } from '../workspace/paths.js'
import type { FileFacts } from '../facts/read-facts.js'
import type { InnerRead } from '../facts/inner-reads.js'
import { INSTANCE_WORDS } from '../facts/subjects/instances.js'
import { emptyMentions, mentionsOfText, type Mentions } from '../facts/names.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import type { Provider } from '../facts/providers.js'
import type { RefSite } from '../facts/subjects/ref-sites.js'
import { exportedValue } from './values.js'
import { isServerCode } from './server-code.js'
import { followCalls } from './calls.js'
import { addTrail, emptyTrail, type Trail } from '../facts/access.js'
import { usersOf } from './modules.js'
import type { Way } from '../facts/subjects/vue-objects.js'

/** Pages that a server or the browser turns into templates. */
const MARKUP = new Set([
  '.html',
  '.htm',
  '.pug',
  '.jade',
  '.php',
  '.twig',
  '.erb',
  '.cshtml',
  '.hbs',
  '.ejs',
  '.njk',
  '.astro',
])

function merge<Key>(trails: Map<Key, Trail>, key: Key, trail: Trail): void {
  trails.set(key, addTrail(trails.get(key) ?? emptyTrail(), trail))
}

export interface Glob {
  path: string
  test: RegExp
}

export class Survey {
  readonly mentions = emptyMentions()
  readonly trails = new Map<Way, Trail>()
  /** `$refs.name` on an instance that is not the reader's own. The empty name stands for any. */
  readonly foreignRefs = new Map<string, Trail>()
  /** Those, and `this.$refs.name` in code that serves the templates of other files. */
  readonly sharedRefs = new Map<string, Trail>()
  /** The refs that code reads on an instance which it may have been given. */
  readonly looseRefs = new Set<string>()
  readonly innerReads: InnerRead[] = []
  readonly builders: (Builder & { path: string })[] = []
  readonly providers: Provider[] = []
  readonly globs: Glob[] = []
  readonly directives = new Set<string>()
  /** The refs on tags that their file does not explain, by tag. */
  readonly byTag = new Map<string, Trail>()
  /** The refs on what may be any component, by file. */
  readonly unknownByFile = new Map<string, Trail>()
  readonly unknown = emptyTrail()
  readonly #arguments = new Map<string, Loc[] | undefined>()
  /** A page or a file that does not parse holds a template or code that gets hold of instances. */
  #hasBlindSpot = false

  constructor(
    readonly project: Project,
    pack: Package,
  ) {
    const paths = project.mentioning(pack, [''])
    // Other threads start with the scripts.
    for (const path of paths) if (path.endsWith('.vue')) project.facts(path)
    const files = paths.map((path) => ({ path, facts: project.facts(path) }))
    for (const { path, facts } of files) {
      if (facts) followCalls(project, facts)
      if (facts) this.#add(path, facts)
      for (const text of facts?.looseMarkup ?? [project.read(path).text]) this.#addText(text)
    }
    for (const path of project.otherFiles(pack))
      if (MARKUP.has(extname(path)) && !project.isTemplateFile(path)) this.#addText(project.read(path).text)
    for (const { path, facts } of files) if (facts) this.#addSites(path, facts)
    const globbersOf = (path: string): string[] =>
      this.globs.filter(({ test }) => test.test(toPosix(path))).map((glob) => glob.path)
    for (const { path, facts } of files) {
      // Hooks are known by their names, which a server's functions may have too.
      const trail = facts?.instances.trails.get('directive')
      if (trail && !isServerCode(project, path, globbersOf)) merge(this.trails, 'directive', trail)
    }
    for (const trail of this.unknownByFile.values()) addTrail(this.unknown, trail)
    this.unknown.isLost ||= this.#hasBlindSpot
  }

  /** Whether the workspace could use the name on an object that nobody could follow. */
  mayName(name: string): boolean {
    const { properties, strings, keys, patterns } = this.mentions
    return (
      properties.has(name) || strings.has(name) || keys.has(name) || patterns.some((pattern) => matches(pattern, name))
    )
  }

  /** What the parameter at this place is given, if all of that is in sight. */
  argumentsOf(path: string, parameter: number | undefined): Loc[] | undefined {
    const key = `${parameter} ${path}`
    if (!this.#arguments.has(key))
      this.#arguments.set(key, parameter === undefined ? undefined : argumentsOf(this.project, { path, at: parameter }))
    return this.#arguments.get(key)
  }

  /** All that is done with the instance that a ref of this file gets. */
  trailOf(path: string, { name, isInLoop, trail: direct }: RefSite): Trail {
    const trail = addTrail(emptyTrail(), direct)
    for (const refs of [this.project.facts(path)?.instances.ownRefs, this.sharedRefs]) {
      const keys =
        name?.exact === undefined
          ? [...(refs?.keys() ?? [])].filter((key) => !key || matches(name, key))
          : [name.exact, '']
      for (const key of keys) {
        const other = refs?.get(key)
        if (other) addTrail(trail, other)
      }
    }
    trail.readsAny ||= trail.isIndexed && !isInLoop
    trail.isLost ||= !!this.project.facts(path)?.hasOpaqueTemplate
    return trail
  }

  #addMentions(mentions: Mentions): void {
    for (const kind of [
      'properties',
      'writes',
      'strings',
      'comparedStrings',
      'looseFunctions',
      'members',
      'ownTests',
      'keys',
      'functions',
      'options',
    ] as const)
      for (const name of mentions[kind]) this.mentions[kind].add(name)
    this.mentions.patterns.push(...mentions.patterns)
  }

  #addText(text: string): void {
    const words = INSTANCE_WORDS.filter((word) => text.includes(word))
    if (!words.length) return
    const mentions = mentionsOfText(text)
    this.#addMentions(mentions)
    this.#hasBlindSpot = true
    const lost = emptyTrail({ isLost: true })
    if (words.includes('$refs')) for (const name of mentions.strings) merge(this.foreignRefs, name, lost)
    if (words.some((word) => word !== '$refs')) merge(this.trails, 'anywhere', lost)
  }

  #add(path: string, { mentions, instances, builders, providers, globs, directives, hasTemplate }: FileFacts): void {
    this.#addMentions(mentions)
    for (const [way, trail] of instances.trails) if (way !== 'directive') merge(this.trails, way, trail)
    for (const [name, trail] of instances.foreignRefs)
      for (const refs of [this.foreignRefs, this.sharedRefs]) merge(refs, name, trail)
    const isShared = (): boolean => usersOf(this.project, path, 'default', false).some(({ kind }) => kind === 'mixin')
    if (instances.ownRefs.size && (!hasTemplate || isShared()))
      for (const [name, trail] of instances.ownRefs) merge(this.sharedRefs, name, trail)
    for (const name of instances.looseRefs) this.looseRefs.add(name)
    this.innerReads.push(...instances.innerReads)
    this.builders.push(...builders.map((builder) => ({ ...builder, path })))
    this.providers.push(...providers)
    this.globs.push(...globs.flatMap((pattern) => this.#glob(path, pattern)))
    for (const name of directives) this.directives.add(name)
  }

  #addSites(path: string, { refSites, instances, mentions, hasOpaqueTemplate }: FileFacts): void {
    for (const site of refSites) {
      if (typeof site.target === 'string') merge(this.byTag, tagKey(site.target), this.trailOf(path, site))
      else if (site.target && !this.#isPlainComponent(path, site.target))
        addTrail(this.unknown, this.trailOf(path, site))
      else if (!site.target) {
        merge(this.unknownByFile, path, this.trailOf(path, site))
        // The ref may be put on a vnode from a slot, which any file may have made.
        if (
          (mentions.properties.has('default') && /slots/i.test(this.project.read(path).text)) ||
          this.project.read(path).text.includes('cloneVNode')
        )
          merge(this.trails, 'anywhere', this.trailOf(path, site))
      }
    }
    if (!hasOpaqueTemplate) return
    for (const trail of [emptyTrail({ isLost: true }), ...instances.ownRefs.values()])
      merge(this.unknownByFile, path, trail)
  }

  /** Whether a ref on the import gives that very component. A wrapper may be, or pass the ref on to, any other. */
  #isPlainComponent(path: string, { source, imported }: ImportedName): boolean {
    const { project } = this
    const target = project.resolver.resolve(source, path)
    const file = project.file(target)
    if (!file) return !target && !source.startsWith('.')
    const value = exportedValue(project, file, imported)
    const home = value?.file ?? (file.isSfc ? file : undefined)
    if (!home)
      return !!project
        .facts(file.path)
        ?.links.some(
          ({ source: next, edges }) =>
            next.endsWith('.vue') && edges.some(({ kind, name }) => kind === 'export' && name === imported),
        )
    const isWrapped = isCall(value?.node) && !['defineComponent', 'extend'].includes(calleeName(value.node) ?? '')
    return home.isSfc && !isWrapped && !home.text.includes('functional')
  }

  /** A wildcard counts as any text, and an alias as any folder. */
  #glob(path: string, pattern: string): Glob[] {
    if (pattern[0] === '!') return []
    const [head = '', ...rest] = pattern.split(/[*{[]/)
    const isRelative = head.startsWith('.')
    const prefix = isRelative
      ? toPosix(join(resolve(dirname(path), `${head}x`))).slice(0, -1)
      : head.replace(/^[^/]*/, '')
    const suffix = /\.\w+$/.exec(rest.at(-1) ?? '')?.[0] ?? ''
    const escape = (text: string): string => text.replace(/[^\w/]/g, '\\$&')
    const home = isRelative ? '' : `${escape(toPosix(this.project.packageOf(path).folder))}.*`
    return [{ path, test: new RegExp(`^${home}${escape(prefix)}.*${escape(suffix)}$`) }]
  }
}

/** The same for every spelling of a tag. */
export const tagKey = (name: string): string => name.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase()

const surveyOfWorkspace = (project: Project, root: Package): Survey => new Survey(project, root)

export const surveyOf = (project: Project, pack: Package): Survey => project.memo(surveyOfWorkspace, pack.root)

export const providersIn = (project: Project, pack: Package): Provider[] => surveyOf(project, pack).providers

// What the rest of the project may do with one component and its instances.
import type { View } from '../component/model.js'
import type { Environment } from '../component/reader.js'
import { toPosix } from '../workspace/paths.js'
import type { InnerRead } from '../facts/inner-reads.js'
import { ON_OPTIONS, ON_VNODE } from '../facts/subjects/options-objects.js'
import { listed } from '../workspace/plugin-entry.js'
import { surveyOf, type Survey } from '../graph/access-index.js'
import { addTrail, emptyTrail, type Trail } from '../facts/access.js'
import { isPublic, type IncomingEdge } from '../graph/modules.js'
import { BUILT_INS, LIBRARY_PROPERTIES } from '../source/instance-properties.js'
import { callOf } from '../syntax/ast.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { matches } from '../syntax/patterns.js'
import { helpersOf, specsAmong } from '../specs/risks/component-specs.js'
import type { MergedComponent } from './mixins/merged-component.js'
import { broadReadsFor, type BroadRead, type Globals } from './globals/globals.js'
import { trailsTo } from './subjects-of.js'

const mayRead = (survey: Survey, { names, patterns, isLost }: Trail, name: string): boolean =>
  names.has(name) || patterns.some((pattern) => matches(pattern, name)) || (isLost && survey.mayName(name))

function findUnknownCall(
  { project, pack, plugins }: Environment,
  merged: MergedComponent,
  view: View,
  globals: Globals,
): string | undefined {
  const { looseFunctions } = surveyOf(project, pack).mentions
  const isKnown = (name: string): boolean =>
    [merged.members, merged.written, BUILT_INS, globals.properties, globals.members].some((names) => names.has(name)) ||
    listed(plugins, 'ready').includes(name)
  const mayBeOwn = (name: string): boolean =>
    looseFunctions.has(name.replace(/^\$/, '')) ||
    (globals.hasUnknownProperties && looseFunctions.size > 0 && !LIBRARY_PROPERTIES.has(name))
  return [...[...merged.uses.values()].flat(), ...view.reads].find(
    ({ name, node }) => callOf(node) && !isKnown(name) && mayBeOwn(name),
  )?.name
}

export class Outsiders {
  readonly survey: Survey
  /** The members and fields that others may read on its instances, without and with specs. */
  readonly namesBeyondSpecs: Set<string>
  readonly names: Set<string>
  /** The package hands it to users that cannot be known. */
  readonly isPublic: boolean
  /** The places where its options object goes somewhere that is not understood. */
  readonly lostAt: IncomingEdge[]
  /** A function that it calls on its instance, and that may be one of the project's whose installation is not in sight. */
  readonly unknownCall: string | undefined
  /** Where global code may read any member or any data of this component. */
  readonly broadReads: BroadRead[]
  readonly #paths: string[]
  readonly #trail = emptyTrail()
  readonly #refsOfSpecs = new Set<string>()

  constructor(
    readonly env: Environment,
    merged: MergedComponent,
    view: View,
    readonly users: IncomingEdge[],
    globals: Globals,
  ) {
    const { project, pack } = env
    const survey = (this.survey = surveyOf(project, pack))
    const paths = [view.file.path, merged.host.file.path].map(toPosix)
    this.#paths = [view.file.path, ...merged.parts.map(({ file }) => file.path)]
    const globs = survey.globs.filter(({ test }) => paths.some((path) => test.test(path)))
    const inSource = [
      ...users.filter(({ path }) => !project.isSpec(path)),
      ...globs.map(({ path }): IncomingEdge => ({ kind: 'other', path, at: 0 })),
    ]
    this.lostAt = inSource.filter(({ kind }) => kind === 'other' || kind === 'passed')
    this.isPublic = isPublic(project, view.file.path)
    for (const trail of trailsTo(env, merged, view, inSource)) addTrail(this.#trail, trail)
    this.unknownCall = findUnknownCall(env, merged, view, globals)
    const options = new Set(merged.parts.flatMap((part) => [...part.options.keys()]))
    this.broadReads = broadReadsFor(
      globals,
      options,
      (name) => view.isOpaque || view.readsByName.has(name) || merged.uses.has(name) || this.seenNames.has(name),
    )
    this.#trail.isLost ||= this.unknownCall !== undefined || this.broadReads.some(({ use }) => use.kind === 'escape')
    if (this.#trail.unexposed) addTrail(this.#trail, { ...this.#trail.unexposed, unexposed: undefined })
    const candidates = [...merged.members.keys(), ...merged.written]
    // Setup only returns a name with `_` or `$` if someone needs it, and such a name is distinctive enough to be looked for everywhere.
    this.namesBeyondSpecs = new Set(
      candidates.filter((name) =>
        hasReservedPrefix(name)
          ? this.seenNames.has(name) ||
            survey.mentions.properties.has(name) ||
            (this.isLost && survey.mentions.strings.has(name))
          : this.reads(name),
      ),
    )
    const inSpecs = this.#readSpecs()
    this.names = new Set(
      candidates.filter((name) => this.namesBeyondSpecs.has(name) || inSpecs.some((names) => names.has(name))),
    )
  }

  /** Others may read anything. */
  get isUnbounded(): boolean {
    return this.#trail.readsAny
  }

  /** An instance goes somewhere that is not understood. */
  get isLost(): boolean {
    return this.#trail.isLost
  }

  /** The names that are seen to be read. */
  get seenNames(): ReadonlySet<string> {
    return this.#trail.names
  }

  reads(name: string): boolean {
    return mayRead(this.survey, this.#trail, name)
  }

  /** Like `reads`, for a name that nobody would look up by a string. */
  readsAsProperty(name: string): boolean {
    return this.#trail.names.has(name) || (this.isLost && this.survey.mentions.properties.has(name))
  }

  /** Whether code that works on some options object, which may be one of its parameters, may get this component's. */
  mayBeGivenTo(path: string, parameter: number | undefined): boolean {
    const given = this.lostAt.length ? this.survey.argumentsOf(path, parameter) : []
    return given?.some((place) => this.lostAt.some((user) => user.path === place.path && user.at === place.at)) ?? true
  }

  /** Whether the name may be read on Vue's own proxy of the instance. */
  readsUnexposed(name: string): boolean {
    const { unexposed } = this.#trail
    return !!unexposed && (unexposed.readsAny || mayRead(this.survey, unexposed, name))
  }

  assigns(name: string): boolean {
    const { writes, writesAny, isLost } = this.#trail
    const { mentions } = this.survey
    return (
      writes.has(name) ||
      (isLost && mentions.writes.has(name)) ||
      (writesAny && (mentions.keys.has(name) || mentions.strings.has(name)))
    )
  }

  /** Whether others may put a field of this name on the instance, whatever its value. */
  mayAssignField(name: string): boolean {
    return (
      this.#trail.writes.has(name) ||
      (name[0] !== '$' && (this.#trail.writesAny || (this.isLost && this.survey.mayName(name))))
    )
  }

  /** Whether code outside the component's merged component may read this template ref on it. */
  readsRef(name: string): boolean {
    const { foreignRefs, looseRefs, mentions } = this.survey
    const isReached = this.reads('$refs') || this.isUnbounded
    // A package's code can only learn the name from the files that deal with this component.
    const isNamedNearby = (): boolean =>
      [...this.#paths, ...this.users.map(({ path }) => path)].some(
        (path) => this.env.project.facts(path)?.mentions.strings.has(name) ?? true,
      )
    return (
      this.#refsOfSpecs.has(name) ||
      foreignRefs.has(name) ||
      ((this.isLost || this.isUnbounded) && looseRefs.has(name)) ||
      (isReached && (foreignRefs.has('') || looseRefs.has('')) && mentions.strings.has(name)) ||
      (this.isUnbounded && isNamedNearby())
    )
  }

  /** The reads of `$data` and of options that may hit it. One of a single entry may hit any component that has it. */
  get innerReads(): InnerRead[] {
    const { innerReads, mentions } = this.survey
    const notInstances = listed(this.env.plugins, 'notInstances')
    const mayHit = ({ key, owner = '', path, isPrivate, parameter }: InnerRead): boolean => {
      if (owner === ON_VNODE) return true
      if (owner === ON_OPTIONS) return this.mayBeGivenTo(path, parameter)
      if (notInstances.includes(owner) || (!key && isPrivate && mentions.writes.has('_data'))) return false
      return !!key || this.isLost || this.users.some((user) => user.path === path && user.kind !== 'import')
    }
    return [...this.#trail.innerReads, ...innerReads.filter(mayHit)]
  }

  #readSpecs(): ReadonlySet<string>[] {
    const { project } = this.env
    const specs = new Set(specsAmong(project, this.users).flatMap((spec) => [spec, ...helpersOf(project, spec)]))
    return [...specs].flatMap((path) => {
      const { specActions: actions = [], mentions, instances } = project.facts(path) ?? {}
      const named = (...kinds: string[]): string[] =>
        actions.flatMap(({ kind, name }) => (name && kinds.includes(kind) ? [name] : []))
      for (const name of [...(instances?.foreignRefs.keys() ?? []), ...named('ref')]) this.#refsOfSpecs.add(name)
      return [
        mentions?.properties ?? new Set<string>(),
        new Set(named('set-data', 'data-option', 'mount-option', 'read-data', 'replace', 'read')),
      ]
    })
  }
}

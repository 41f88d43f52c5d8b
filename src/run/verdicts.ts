import type { Contracts } from '../analysis/composable.js'
import { designContracts } from '../analysis/contracts.js'
import { decide } from '../analysis/decide.js'
import { adoptExisting } from '../analysis/existing-composable.js'
import { familyOf, isCarried } from '../analysis/family.js'
import { Outsiders } from '../analysis/outsiders.js'
import type { Decision } from '../analysis/situation.js'
import { readSpecs } from '../analysis/specs.js'
import type { Definition } from '../component/definitions.js'
import type { Model } from '../component/model.js'
import { readView } from '../component/view.js'
import { problemAt, type Problem } from '../findings/problem.js'
import { isAtLeast } from '../project/capabilities.js'
import { findBlock } from '../source/file.js'
import { STATEFUL_OPTIONS } from '../source/options.js'
import { isModule } from '../source/script.js'
import { calleeName, closest, isBoolean, isCall, isFunction, some, start, type Node } from '../syntax/ast.js'
import { enclosingFunction } from '../syntax/functions.js'
import { importOf } from '../syntax/scopes.js'
import { readsVnodeData, userOf, type Group, type Subject } from './group.js'
import type { Session } from './session.js'

/** What becomes of the components of one group. */
export interface Verdicts {
  decisions: Map<Subject, Decision>
  /** Why each component that cannot be converted cannot. */
  refusals: Map<Subject, Problem[]>
  converting: Subject[]
  contracts: Contracts
}

/** A functional component has no instance, and so no setup. */
export function isFunctional({ options, file, definition }: Model): boolean {
  return (
    isBoolean(options.get('functional')?.value, true) ||
    (definition.isMain && !!findBlock(file, 'template')?.attributes.has('functional'))
  )
}

export const hasStatefulOptions = (model: Model): boolean =>
  model.mixins.length > 0 || [...model.options.keys()].some((name) => STATEFUL_OPTIONS.has(name))

export const isStateful = (model: Model): boolean => !isFunctional(model) && hasStatefulOptions(model)

function hasWork({ model, definition }: Subject, session: Session): boolean {
  if (isFunctional(model)) return false
  const isMovable = model.units.some(
    ({ kind, canMove, uses }) =>
      canMove && (kind === 'filter' || (kind === 'render' && (definition.isMain || uses.length > 0))),
  )
  return (
    isStateful(model) || isMovable || (!!session.options.scriptSetup && definition.isMain && model.options.has('setup'))
  )
}

export const isTarget = ({ definition, viewFile }: Subject, { selection }: Session): boolean =>
  selection.targets.has(definition.file.path) || (!!viewFile && selection.targets.has(viewFile.path))

/** A rendered base becomes the first host of its own composable. */
function shellOf(model: Model): Model {
  const reference = {
    node: model.definition.object,
    model,
    route: [],
    variable: undefined,
    factoryCall: undefined,
    option: 'extends',
  } as const
  return {
    ...model,
    options: new Map(),
    members: [],
    units: [],
    plugins: [],
    problems: [],
    notes: [],
    mixins: [{ ...reference, route: [] }],
    isShell: true,
  }
}

export function decideFor(subject: Subject, session: Session): Decision {
  const { definition, viewFile, users, model } = subject
  const env = session.environmentOf(definition.file.path)
  const { project, caps } = env
  const family = familyOf(subject.isMixin ? shellOf(model) : model, caps)
  const path = (viewFile ?? definition.file).path
  const view = readView(
    project,
    definition,
    viewFile,
    family.parts.some(({ options }) => options.has('render')),
  )
  return decide({
    ...env,
    family,
    view,
    outsiders: new Outsiders(env, family, view, users, session.globalsOf(env)),
    globals: session.globalsOf(env),
    specs: readSpecs(project, path, users),
    editableUsers: new Set(
      users
        .filter(
          ({ kind, path }) =>
            kind === 'rendered' && readsVnodeData(project, path) && !session.selection.obstacleFor(path),
        )
        .map((user) => user.path),
    ),
    preservesTests: !!session.options.preserveTests,
    wantsScriptSetup: !!session.options.scriptSetup,
  })
}

const importsVueByUrl = (node: Node): boolean =>
  node.type === 'ImportDeclaration' &&
  /(^|\/)vue(@[^/]*)?(\/|$|\.(esm|runtime|global|min|js))/.test(node.source.value) &&
  /^(https?:|\/|\.)/.test(node.source.value) &&
  node.specifiers.some(({ local }) => local.name === 'Vue' || local.name === 'createApp')

function isMadeBeforePlugin({ definition: { wrapper, outer, script }, users }: Subject): boolean {
  const installs = (node: Node): boolean =>
    isCall(node) &&
    calleeName(node) === 'use' &&
    start(node) < start(outer) &&
    importOf(node.arguments[0])?.source === '@vue/composition-api'
  return (
    users.some(({ isAtLoad, hasState }) => isAtLoad && hasState !== undefined) ||
    (wrapper === 'root' && !enclosingFunction(outer) && !some(script.program, installs))
  )
}

/** Reasons that lie in how the component stands in the project, not in its code. */
function circumstances(subject: Subject, decision: Decision, group: Group, session: Session): Problem[] {
  const { definition, viewFile } = subject
  const { file, object } = definition
  const { family, caps } = decision.situation
  const problems: Problem[] = []
  const refuse = (code: Problem['code'], message: string, model: Model = subject.model): void =>
    void problems.push(problemAt(code, model.file, model.definition.object, message))
  if (session.lacksPlugin(decision.situation)) refuse('missing-plugin', 'This is Vue 2.6 without @vue/composition-api.')
  if (!isAtLeast(caps.version, 2, 7) && isMadeBeforePlugin(subject))
    refuse(
      'missing-plugin',
      'The instance is made when its module loads, which may be before `Vue.use()` has installed @vue/composition-api.',
    )
  for (const part of family.parts) {
    const { script } = part.definition
    if (!isModule(script) && !part.file.setupScript) refuse('not-a-module', 'This script is not an ES module.', part)
    else if (script.scopes.free.has('Vue') || script.program.body.some(importsVueByUrl))
      refuse('not-a-module', 'This script takes Vue from a global or from a URL.', part)
  }
  if (subject.isGlobalMixin) refuse('mixin-shape', 'This component is also registered as a global mixin.')
  const isInsideCode = group.byPath
    .get(file.path)!
    .some(
      ({ definition: other }) =>
        !!closest(object, (up) => isFunction(up) && !!closest(up, (outer) => outer === other.object)),
    )
  if (isInsideCode) refuse('nested-component', "This component is defined inside another component's code.")
  if (
    closest(object, isFunction) &&
    (family.parts.length > 1 ||
      family.units.some(({ uses }) => uses.some(({ isIndirect, kind }) => isIndirect && kind === 'escape')))
  ) {
    refuse(
      'nested-component',
      'This component is built inside a function, so what it shares between instances cannot move to module level.',
    )
  }
  for (const part of family.parts.slice(0, -1).filter((other) => other !== subject.model)) {
    const base = group.subjects.get(part.definition)!
    if (base.isGlobalMixin)
      refuse('mixin-shape', 'This mixin is also registered globally, and Vue runs its hooks only once.', part)
    if (!base.viewFile || !findBlock(base.viewFile, 'template')) continue
    const hasOwnMarkup =
      (viewFile && findBlock(viewFile, 'template')) ||
      subject.model.options.has('render') ||
      subject.model.options.has('template')
    const passesOnBlocks = base.viewFile.blocks.some(({ tag, attributes }) =>
      tag === 'style'
        ? attributes.has('module') || (attributes.has('scoped') && !caps.setupBeatsMixins)
        : tag !== 'script' && tag !== 'template',
    )
    if (!hasOwnMarkup || passesOnBlocks)
      refuse(
        'inherited-template',
        `This component inherits ${hasOwnMarkup ? 'scoped styles or custom blocks' : 'its template'} from its base.`,
      )
  }
  return problems
}

/** A rendered base converts with all that is built on it, or not at all. */
function refuseIncompleteFamilies(verdicts: Verdicts, group: Group, session: Session): boolean {
  const { decisions, refusals } = verdicts
  const converts = (subject: Subject | undefined): boolean =>
    !!subject && decisions.has(subject) && !refusals.has(subject) && (subject.isMixin || isTarget(subject, session))
  const before = refusals.size
  for (const base of [...decisions.keys()].filter(({ isMixin }) => isMixin)) {
    const dependents = base.users.filter(({ kind, path }) => kind === 'mixin' && !session.project.isSpec(path))
    const stuck = dependents.filter((user) => !converts(userOf(group, user)))
    const { file, object } = base.definition
    if (stuck.length && !refusals.has(base)) {
      const message =
        "Other components are built on this one and are not converted with it. Vue does not run a base's setup."
      refusals.set(base, [
        {
          ...problemAt('extended-component', file, object, message),
          related: stuck.map(({ path, at }) => ({ path, at })),
        },
      ])
    }
    for (const [subject, { situation }] of refusals.has(base) ? decisions : []) {
      if (!refusals.has(subject) && situation.family.parts.includes(base.model))
        refusals.set(subject, refusals.get(base)!)
    }
  }
  return refusals.size > before
}

/** Hosts whose mixin cannot get a composable that suits them. */
function refuseUnservedHosts({ decisions, refusals, contracts }: Verdicts, group: Group, session: Session): boolean {
  const before = refusals.size
  const refuse = (hosts: readonly Decision[], problems: Problem[]): void => {
    for (const [subject, decision] of decisions)
      if (hosts.includes(decision) && !refusals.has(subject)) refusals.set(subject, problems)
  }
  for (const contract of contracts.values()) {
    const { model, hosts, existing } = contract
    const { users } = group.subjects.get(model.definition)!
    const mismatch = adoptExisting(contract)
    const routes = hosts.flatMap(({ situation }) =>
      situation.family.parts.flatMap(({ mixins }) =>
        mixins.filter((reference) => reference.model === model).flatMap(({ route }) => route),
      ),
    )
    const touched = existing
      ? []
      : [
          model.file.path,
          ...routes.map(({ file }) => file.path).filter((path) => users.some((user) => user.path === path)),
        ]
    const obstacle = touched.map((path) => session.selection.obstacleFor(path)).find(Boolean)
    if (mismatch)
      refuse(hosts, [
        problemAt('composable-mismatch', model.file, existing!.fn, `\`${existing!.name}\` does not fit: ${mismatch}.`),
      ])
    else if (obstacle)
      refuse(hosts, [
        { ...obstacle, code: obstacle.code === 'uncommitted-changes' ? obstacle.code : 'mixin-not-editable' },
      ])
    for (const unit of model.units.filter(
      (candidate) => !isCarried(candidate) && hosts.some((host) => host.moves(candidate)),
    )) {
      for (const host of hosts.filter((candidate) => !candidate.moves(unit))) refuse([host], host.leftovers)
    }
  }
  return refusals.size > before
}

/** `failures` are definitions whose conversion did not pass the gate. */
export function reachVerdicts(
  group: Group,
  session: Session,
  decided: Map<Subject, Decision>,
  failures: ReadonlyMap<Definition, Problem>,
): Verdicts {
  const verdicts: Verdicts = { decisions: decided, refusals: new Map(), converting: [], contracts: new Map() }
  for (const subject of group.subjects.values()) {
    const isRelevant = subject.isMixin || subject.model.mixins.length > 0 || isTarget(subject, session)
    if (!subject.isComponent || !hasWork(subject, session) || !isRelevant) continue
    if (!decided.has(subject)) decided.set(subject, decideFor(subject, session))
    const decision = decided.get(subject)!
    const failed = decision.situation.family.parts.flatMap(({ definition }) => failures.get(definition) ?? [])
    const problems = [...decision.problems, ...circumstances(subject, decision, group, session), ...new Set(failed)]
    if (problems.length) verdicts.refusals.set(subject, problems)
  }
  const obstacles = new Map<Subject, Problem>()
  for (const subject of decided.keys()) {
    const obstacle = verdicts.refusals.has(subject)
      ? undefined
      : session.selection.obstacleFor(subject.definition.file.path)
    if (obstacle && subject.isMixin) verdicts.refusals.set(subject, [obstacle])
    else if (obstacle) obstacles.set(subject, obstacle)
  }
  do {
    // A host that is only held back for now still has a say in the composables, so that a later run can use them.
    for (const [subject, obstacle] of obstacles)
      if (!verdicts.refusals.has(subject)) verdicts.refusals.set(subject, [obstacle])
    while (refuseIncompleteFamilies(verdicts, group, session));
    const isViable = (subject: Subject): boolean =>
      !verdicts.refusals.has(subject) ||
      (obstacles.has(subject) && verdicts.refusals.get(subject)![0] === obstacles.get(subject))
    verdicts.contracts = designContracts(
      [...decided]
        .filter(([subject, { situation }]) => isViable(subject) && !situation.family.unreadable.length)
        .map(([, decision]) => decision),
    )
  } while (refuseUnservedHosts(verdicts, group, session))
  verdicts.converting = [...decided.keys()].filter(
    (subject) => !verdicts.refusals.has(subject) && (subject.isMixin || isTarget(subject, session)),
  )
  return verdicts
}

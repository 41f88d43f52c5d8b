import type { Member } from '../../component/model.js'
import type { Decision } from '../../decide/decision.js'
import { linksOf, specActionsIn } from '../../graph/files.js'
import type { IncomingEdge } from '../../graph/modules.js'
import { isNativeTag } from '../../source/tags.js'
import { isCall, some, stringValue, type Node } from '../../syntax/ast.js'
import { bindingOf } from '../../syntax/scopes.js'
import { isPrimitive } from '../../syntax/values.js'
import { isAtLeast } from '../../workspace/versions/capabilities.js'
import { hasSpecs, mocksModule, specsLoading, type PlacedAction } from './component-specs.js'
import { manualMockOf, manualMocksAtRisk } from './manual-mocks.js'
import {
  canBeSetAfterSetup,
  mixinMockRemedy,
  optionCallRemedy,
  replacedMembersRemedy,
  stateRemedy,
  type SpecRisk,
} from './remedies.js'
import { snapshotsAtRisk } from './snapshots.js'

const STATE_ADVICE =
  'Assign to `wrapper.vm.<name>` and await `nextTick()`, or drive the component through its props and its DOM.'
const SPY_ADVICE = 'Assert on what the method does (an emitted event, the DOM, a store call) instead of replacing it.'

/** Test-utils 2.6 merges the `data` option into what setup has returned: deeply, and with the watchers running. */
const isSameWhenMerged = (decision: Decision, name: string | undefined, moved: Member[]): boolean =>
  canBeSetAfterSetup(decision, name) &&
  moved
    .filter((member) => (name === undefined ? member.kind === 'data' : member.name === name))
    .every(({ kind, value }) => kind === 'data' && !!value && (isPrimitive(value) || value.type === 'ArrayExpression'))

function riskOf(decision: Decision, action: PlacedAction, moved: Member[]): Omit<SpecRisk, 'path' | 'at'> | undefined {
  const { kind, name, path } = action
  const { merged, pack, caps, project } = decision.facts
  const hit = (...kinds: Member['kind'][]): Member | undefined =>
    moved.find((member) => kinds.includes(member.kind) && (name === undefined || member.name === name))
  const utils = pack.versionOf('@vue/test-utils') ?? { major: caps.version.major - 1, minor: 0 }
  const knowsSetupState = isAtLeast(utils, 2, 6)
  const hasDataLeft = [...decision.kept.keys()].some((unit) => unit.kind === 'data')
  let member: Member | undefined
  switch (kind) {
    case 'set-data':
      // On Vue 3, `setData` fails on a component without `data`, whatever the key.
      member =
        utils.major < 2 || knowsSetupState
          ? undefined
          : (hit('data') ?? (hasDataLeft ? undefined : moved.find((other) => other.kind === 'data')))
      return (
        member && {
          message: 'A spec calls `setData`, which does not reach the state of setup.',
          advice: STATE_ADVICE,
          remedy: stateRemedy(decision, action),
        }
      )
    case 'data-option':
      member = hit('data') ?? (name === undefined ? undefined : hit('computed'))
      if (knowsSetupState && !hasDataLeft && isSameWhenMerged(decision, name, moved)) return undefined
      return (
        member && {
          message:
            knowsSetupState && !hasDataLeft
              ? 'A spec gives the `data` mounting option, which is only merged into the state once setup has run.'
              : 'A spec gives the `data` mounting option, which does not reach the state of setup.',
          advice: STATE_ADVICE,
          remedy: stateRemedy(decision, action),
        }
      )
    case 'read-data':
      member = decision.publishedData.has(name ?? '') ? undefined : hit('data')
      return (
        member && {
          message: 'A spec reads state through `$data`.',
          advice: 'Read `wrapper.vm.<name>` instead.',
          remedy: stateRemedy(decision, action),
        }
      )
    case 'own-option':
      return merged.units.some((unit) => unit.option.name === name && decision.moves(unit))
        ? { message: `A spec uses \`$options.${name}\`, which the component no longer has.`, advice: SPY_ADVICE }
        : undefined
    case 'mixins-option':
      return utils.major > 1 && merged.parts.length > 1
        ? {
            message: "A spec replaces the component's mixins, which are now composables.",
            advice: 'Mock the modules of the mixins instead.',
            remedy: replacedMembersRemedy(decision, action),
          }
        : undefined
    case 'reset-modules':
      return decision.facts.specs.direct.some((other) => other.path === path && other.kind === 'load')
        ? {
            message: 'A spec resets the modules, so the component would import a second copy of Vue.',
            advice: 'Load test-utils again after the reset, or do without the reset.',
          }
        : undefined
    case 'mount-option':
      // From test-utils 2, such a mounting option replaces the component's whole option.
      member =
        hit('method', 'computed') ??
        (utils.major < 2 ? undefined : moved.find((other) => other.kind === 'method' || other.kind === 'computed'))
      return (
        member && {
          message: 'A spec replaces or reads methods or computeds as options.',
          advice: SPY_ADVICE,
          remedy: replacedMembersRemedy(decision, action),
        }
      )
    case 'replace':
      member = hit('method', 'computed', 'inject')
      if (member?.kind === 'method' && !merged.uses.has(member.name)) return undefined
      if (member && action.isAssignment && (member.kind === 'computed' || decision.replaceable.has(member.name)))
        return undefined
      return (
        member && {
          message: `A spec replaces or spies on \`${member.name}\`, which the component's own code no longer calls through the instance.`,
          advice: SPY_ADVICE,
        }
      )
    case 'module-mock': {
      const target = name && project.resolver.resolve(name, path)
      const isMixin = merged.parts.some((part) => part !== merged.host && part.file.path === target)
      return target && isMixin && !(action.isBare && manualMockOf(project, target))
        ? {
            message: 'A spec mocks the module of a mixin, and the mock has no composable.',
            advice: 'Add the composable to the mock.',
            remedy: mixinMockRemedy(decision, action, target),
          }
        : undefined
    }
    default:
      return undefined
  }
}

/** Specs that use the options object of the component, or of one of its mixins. */
function optionsAtRisk(decision: Decision): SpecRisk[] {
  const { merged, reach, project } = decision.facts
  const risks: SpecRisk[] = []
  for (const path of new Set(reach.users.map((user) => user.path).filter((user) => project.isSpec(user)))) {
    for (const { source, edges } of linksOf(project, path)) {
      const target = project.resolver.resolve(source, path)
      // What it reads on a mock is still there.
      const isMocked = !!target && mocksModule(project, path, target)
      for (const { at, name, kind } of edges.filter((edge) => edge.kind === 'options' || edge.kind === 'mixin')) {
        const isOfHost = reach.users.some((user) => user.path === path && user.at === at)
        const isOfMixin =
          kind === 'options' &&
          !isMocked &&
          merged.parts.some((part) => part !== merged.host && part.file.path === target)
        const isGone =
          name === undefined ||
          name === 'mixins' ||
          merged.units.some((unit) => unit.option.name === name && decision.moves(unit))
        const message = name
          ? `A spec uses the \`${name}\` option, which the component no longer has.`
          : "A spec builds on the component's options."
        if (isGone && (isOfHost || isOfMixin))
          risks.push({
            path,
            at,
            message,
            advice: 'Mount the component and use `wrapper.vm` instead of its options object.',
            remedy: isOfHost ? optionCallRemedy(decision, { path, at }) : undefined,
          })
      }
    }
  }
  return risks
}

/** What a spec does with the component itself, where that is not understood. */
function unknownUses({ facts: { reach, project } }: Decision): SpecRisk[] {
  const isUnderstood = ({ path, at, receiver }: IncomingEdge): boolean =>
    specActionsIn(project, path).some((action) => action.kind === 'known-use' && action.at === at) ||
    (typeof receiver === 'object' && project.isSpec(project.resolver.resolve(receiver.source, path) ?? '/'))
  return reach.users
    .filter((user) => user.kind === 'other' && project.isSpec(user.path) && !isUnderstood(user))
    .map(({ path, at }) => ({
      path,
      at,
      message: 'A spec does something with the component that is not understood.',
      advice: 'Run the spec, and mount the component instead of reading its options.',
    }))
}

/** Test-utils 1 stubs through the instance's `createElement`, which the imported `h` is not. */
export function stubsAtRisk(decision: Decision): SpecRisk[] {
  const { merged, specs, caps } = decision.facts
  const makesComponent = (node: Node): boolean =>
    node.type === 'JSXElement' ||
    (isCall(node) && bindingOf(node.callee)?.kind === 'param' && !isNativeTag(stringValue(node.arguments[0]) ?? ''))
  const isBypassed =
    caps.renderTakesH &&
    merged.units.some((unit) => unit.kind === 'render' && decision.moves(unit) && some(unit.entry, makesComponent))
  return (isBypassed ? [...specs.direct, ...specs.indirect()] : [])
    .filter(({ kind }) => kind === 'stub' || kind === 'shallow-mount')
    .map(({ path, at }) => ({
      path,
      at,
      message: 'A spec stubs children, which the render function of setup bypasses.',
      advice: 'Mock the modules of the children instead.',
    }))
}

/** A spec that changes the state of a child which it finds by a selector. */
function childStateAtRisk(decision: Decision, moved: Member[]): PlacedAction[] {
  const { specs } = decision.facts
  const isOwnState = ({ kind, name }: PlacedAction): boolean =>
    (kind === 'set-data' || kind === 'read-data') &&
    moved.some((member) => member.kind === 'data' && member.name === name)
  const actions = specs.indirect()
  return actions.filter(
    (action) =>
      isOwnState(action) &&
      actions.some(({ kind, path }) => path === action.path && (kind === 'find-by-name' || kind === 'ref')),
  )
}

/** Specs that reach into what moves. */
export function internalsAtRisk(decision: Decision): SpecRisk[] {
  const { merged, specs } = decision.facts
  const moved = [...merged.members.values()].filter(({ unit, kind }) => kind !== 'setup' && decision.moves(unit))
  const risks = [...specs.direct, ...childStateAtRisk(decision, moved)].flatMap((action): SpecRisk[] => {
    const risk = riskOf(decision, action, moved)
    return risk ? [{ ...risk, path: action.path, at: action.at }] : []
  })
  return [
    ...risks,
    ...optionsAtRisk(decision),
    ...manualMocksAtRisk(decision),
    ...snapshotsAtRisk(decision, moved),
    ...unknownUses(decision),
    ...stubsAtRisk(decision),
  ]
}

/** A spec that so much as imports a parent compiles the component. */
export const isRunBySpecs = ({ facts: { project, pack, view } }: Decision): boolean =>
  project.memo(hasSpecs, pack) && specsLoading(project, view.file.path).length > 0

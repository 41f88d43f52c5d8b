// Options that stay beside setup, and when that is not worth having.
import type { MixinReference, Model, Unit } from '../../component/model.js'
import type { Diagnostic } from '../../findings/diagnostic.js'
import { mixinEntryHint } from '../mixins/config-entry.js'
import { suggestAlias } from '../../graph/alias-guess.js'
import { packageNameOf } from '../../graph/vue-free.js'
import { libraryExport } from '../../syntax/scopes.js'
import { keep, keepQuietly, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { mayInterfere } from '../interference.js'
import { isCarried, isCreationHook } from '../mixins/merged-component.js'
import { canStartLate } from './early-reads.js'

/** Past this many reads of members that stay, a half-converted component is harder to read than the original. */
const MAX_READS_OF_LEFTOVERS = 12

function whyUnreadable(
  { facts: { project, pack } }: Decision,
  { file }: Model,
  { variable }: MixinReference,
): Pick<Diagnostic, 'message' | 'hint'> {
  const origin = libraryExport(variable)
  const source = origin?.source
  if (!origin || source === undefined || project.resolver.resolve(source, file.path))
    return { message: 'This mixin is built at run time, so it cannot be read.' }
  const name = packageNameOf(source)
  if (pack.declaredRange(name) !== undefined || pack.versionOf(name))
    return {
      message: `This mixin comes from the package \`${name}\`, so it cannot be read.`,
      hint: mixinEntryHint(origin),
    }
  const alias = suggestAlias(project, source, file.path)
  return {
    message: `This mixin cannot be read, because its import \`${source}\` does not resolve.`,
    hint:
      source[0] === '.'
        ? 'Correct the path.'
        : `Add the alias to the config: \`"aliases": ${JSON.stringify(Object.fromEntries([alias ?? [name, '<folder>']]))}\`.`,
  }
}

/** Beside a mixin that cannot be read, only a computed that depends on props alone is sure to behave the same. */
export function* checkUnreadableMixins(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  if (!merged.unreadable.length) return
  for (const { reference, model } of merged.unreadable) {
    const diagnostic = {
      code: 'unreadable-mixin',
      path: model.file.path,
      at: reference.node.start ?? 0,
      ...whyUnreadable(decision, model, reference),
    } as const
    yield { kind: merged.parts.length > 1 || !caps.setupBeatsMixins ? 'refusal' : 'leftover', diagnostic }
  }
  for (const unit of merged.units) {
    const isSelfContained = unit.uses.every(
      ({ kind, name }) => kind === 'dropped' || merged.members.get(name)?.kind === 'prop',
    )
    if (unit.kind !== 'setup' && (unit.kind !== 'computed' || !isSelfContained)) yield keepQuietly(unit)
  }
}

/** Turns what stays into a refusal where a partial result is impossible, or not worth having. */
export function* checkLeftovers(decision: Decision): Conclusions {
  const { merged } = decision.facts
  const keptUnits = [...decision.kept]
  const reasons = [
    ...decision.leftovers,
    ...keptUnits.flatMap(([unit, diagnostic]) => (diagnostic && unit.kind !== 'filter' ? [diagnostic] : [])),
  ]
  const causes = reasons.filter(({ code }) => code !== 'runs-after-leftover')
  const isMixinStuck = keptUnits.some(
    ([unit]) => unit.model !== merged.host && !isCarried(unit) && !decision.staysInMixin(unit),
  )
  const moved = merged.units.filter((unit) => decision.moves(unit) && unit.kind !== 'setup')
  const readsOfLeftovers = moved
    .flatMap(({ uses }) => uses)
    .filter(({ name, isViaData }) => {
      const unit = merged.members.get(name)?.unit
      return unit && !decision.moves(unit) && !isViaData
    })
  const isSetupStuck = keptUnits.some(([unit]) => unit.kind === 'setup')
  const isPointless = reasons.length > 0 && !moved.some(({ kind }) => kind !== 'render')
  for (const diagnostic of reasons.slice(decision.leftovers.length)) yield { kind: 'leftover', diagnostic }
  if (
    decision.diagnostics.length ||
    isMixinStuck ||
    isSetupStuck ||
    isPointless ||
    readsOfLeftovers.length > MAX_READS_OF_LEFTOVERS
  )
    for (const diagnostic of causes.length ? causes : reasons) yield { kind: 'refusal', diagnostic }
}

/** What stays an option must not come to run on the other side of what moves. */
export function* checkOrderOfLeftovers(decision: Decision): Conclusions {
  const { merged, caps } = decision.facts
  const keptUnits = merged.units.filter((unit) => !decision.moves(unit))
  const follow = (units: Unit[], cause: Unit): Conclusions =>
    units.map((unit) =>
      keep(
        unit,
        'runs-after-leftover',
        `${unit.label} has to keep its order with ${cause.label}, which stays an option.`,
      ),
    )
  const watcher = keptUnits.find((unit) => unit.kind === 'watch')
  const early = watcher ?? keptUnits.find((unit) => isCreationHook(unit, 'beforeCreate') && !caps.beforeCreateRunsFirst)
  if (early) {
    const later = merged.units.slice(watcher ? merged.units.indexOf(watcher) : 0)
    yield* follow(
      later.filter((unit) => unit.kind === 'watch' && (watcher ?? unit.watch?.isImmediate)),
      early,
    )
    if (!watcher || !canStartLate(decision))
      yield* follow(
        merged.units.filter((unit) => isCreationHook(unit, 'created')),
        early,
      )
  }
  const beforeProvide = keptUnits.filter(({ kind, watch }) => kind === 'data' || watch?.isImmediate)
  for (const unit of merged.units.filter(({ kind }) => kind === 'provide')) {
    const cause = beforeProvide.find((other) => mayInterfere(decision, unit, other))
    if (cause) yield* follow([unit], cause)
  }
  // On Vue 2 a hook that stays runs before those that setup registers.
  for (const hook of caps.setupHooksRunFirst
    ? []
    : keptUnits.filter((unit) => unit.kind === 'hook' && !isCreationHook(unit, 'created'))) {
    yield* follow(
      merged.units.filter((unit) => unit.option.name === hook.option.name && unit.model !== hook.model),
      hook,
    )
  }
}

import type { Member, Model, ThisUse, Unit } from '../../component/model.js'
import { diagnosticAt, type Diagnostic } from '../../findings/diagnostic.js'
import { where, type Evidence } from '../../findings/evidence.js'
import { through } from '../../graph/access-set.js'
import { accessOn, callOf, consumerOf, isFunction, propertyName, start } from '../../syntax/ast.js'
import { soleResult } from '../../syntax/functions.js'
import { camelCase, hasReservedPrefix } from '../../syntax/names.js'
import { importOf } from '../../syntax/scopes.js'
import { stemOf } from '../../workspace/paths.js'
import { listed } from '../../workspace/plugin-entry.js'
import { keep, keepFor, keepMember, refuse, settle, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { shownConstant } from '../fixed-fields.js'
import { canAlias, isWanted, keepsFieldsToItself, unusedName } from '../instance-names.js'
import { isCreationHook, isInEffect } from '../mixins/merged-component.js'
import { findOpeners } from './openers.js'

/** Works out which names have to be on the instance once the given units have moved. */
export function* findNeeded(decision: Decision): Conclusions {
  const { merged, view, reach, globals, readOutside } = decision.facts
  const { host } = merged
  const onThis = new Map<string, Diagnostic>()
  const dueTo = (related: readonly Evidence[], message: string): Diagnostic => ({
    ...diagnosticAt('setup-fallback', host.file, host.definition.object, message),
    related,
  })
  const because = (message: string, unit?: Unit, use?: ThisUse): Diagnostic => {
    if (!unit || !use) return dueTo([], message)
    if (unit.model === host) return diagnosticAt('setup-fallback', host.file, use.node, message)
    return dueTo([{ path: unit.model.file.path, at: start(use.node), note: 'uses the instance in a mixin' }], message)
  }
  const need = (name: string, diagnostic: Diagnostic): void => void (onThis.has(name) || onThis.set(name, diagnostic))
  for (const unit of merged.units.filter((candidate) => isInEffect(merged, candidate))) {
    const stays = !decision.moves(unit)
    for (const use of unit.uses) {
      if (
        use.kind === 'member' &&
        (stays || use.isIndirect || decision.staysOnInstance(use) || decision.readOnInstance.has(use.name)) &&
        !use.isViaData
      )
        need(use.name, because(`\`${unit.label}\` reads \`${use.name}\` on the instance.`, unit, use))
    }
  }
  for (const { option, names } of decision.pluginEffects)
    for (const name of names) need(name, because(`The \`${option.name}\` option names \`${name}\`.`))
  for (const name of decision.replaceable)
    need(name, dueTo(reach.assigns(name), `Other code may replace \`${name}\` on the instance.`))
  for (const [name, places] of [...globals.reads, ...globals.fields])
    need(name, dueTo(places, `A global mixin or property uses \`${name}\` on the instance.`))
  const needed = new Set([
    ...onThis.keys(),
    ...view.reads.map(({ name }) => name),
    ...readOutside.keys(),
    ...merged.parts.flatMap(({ readFromOutside }) => readFromOutside.filter((name) => merged.members.has(name))),
  ])
  yield settle({ openers: findOpeners(decision), needed, neededOnThis: onThis })
}

/** A function whose `this` is setup's result did not see the options' members, and must not come to see them. */
export function* checkReadsOnResult(decision: Decision): Conclusions {
  const { merged, reach } = decision.facts
  for (const user of merged.members.values()) {
    const { name: caller, readsOnResult = [], model, node } = user
    if (keepsFieldsToItself(decision, user)) continue
    const isOnlyForTemplate = !merged.uses.has(caller) && !reach.seen(caller).length && !reach.anyReads.length
    for (const member of readsOnResult.flatMap((name) => merged.members.get(name) ?? [])) {
      if (member.kind === 'setup' || !decision.moves(member.unit) || decision.aliases.has(member.name)) continue
      if (isOnlyForTemplate && canAlias(decision, member))
        yield { kind: 'aliases', name: member.name, to: unusedName(decision, [`${camelCase(member.name)}Value`]) }
      else
        yield refuse(
          'setup-shape',
          model,
          node,
          `When the template calls \`${caller}\`, its \`this\` is what setup returns, which would now hold \`${member.name}\`.`,
        )
    }
  }
}

/** A name such as `_` says nothing, and the module that its value comes from does. */
function meaningOf({ name, value }: Member): string {
  const source = importOf(isFunction(value) ? soleResult(value) : value)?.source
  return /\p{L}/u.test(name) || !source ? name : stemOf(source)
}

/** Setup may not return names that start with `_` or `$`. */
export function* checkReservedNames(decision: Decision): Conclusions {
  const { merged, caps, names, readOutside, globals } = decision.facts
  for (const member of caps.returnsReservedNames ? [] : merged.members.values()) {
    const { name, unit, kind } = member
    if (!hasReservedPrefix(name) || !unit || kind === 'setup' || !decision.moves(unit) || decision.aliases.has(name))
      continue
    // A string that spells the name may be the key of a computed lookup.
    const strings = where(decision.isOpen, names.find('string', name))
    const isSpelled = strings.length > 0
    if (!decision.needed.has(name) && !isSpelled) continue
    if (!isSpelled && canAlias(decision, member))
      yield {
        kind: 'aliases',
        name,
        to: unusedName(decision, [camelCase(meaningOf(member)), camelCase(`own ${meaningOf(member)}`)]),
      }
    else
      yield keepFor(
        [...(readOutside.get(name) ?? []), ...(globals.reads.get(name) ?? []), ...through(decision.openings, strings)],
        unit,
        'reserved-name',
        `\`${name}\` is read on the instance, and setup may not return a name that starts with \`${name[0]}\`.`,
      )
  }
}

/** Vue 3 writes a `$` key into `data`, and never reads it from there. A field of the instance would keep the value. */
export function* checkUnreadData({ facts: { merged, caps } }: Decision): Conclusions {
  for (const { kind, isDropped, label, model, entry } of caps.hasInternalInstance ? merged.units : [])
    if (
      kind === 'data' &&
      isDropped &&
      label[0] === '$' &&
      merged.written.has(label) &&
      merged.uses.get(label)?.some(({ isWrite }) => !isWrite)
    )
      yield refuse(
        'reserved-name',
        model,
        entry,
        `Vue 3 never reads \`${label}\` back from \`data\`, so the code that reads it gets \`undefined\`.`,
      )
}

/** On Vue 2.6 the template and other components get a bound copy of a function, which setup's own code does not know. */
function* checkBoundCopies({ facts: { merged, view, reach, caps } }: Decision): Conclusions {
  for (const member of caps.rebindsFunctions ? merged.members.values() : []) {
    const { name, kind } = member
    const isValueInView = view.readsByName
      .get(name)
      ?.some(({ node, expression }) => !callOf(node) && !(expression.directive === 'on' && expression.root === node))
    const outside = reach.seen(name).filter(({ row }) => !row.isCall)
    if (
      kind === 'method' &&
      (isValueInView || outside.length) &&
      merged.uses.get(name)?.some(({ node, isImplied }) => !isImplied && !callOf(node))
    )
      yield* keepMember(
        member,
        'member-reassigned',
        `\`${name}\` is used as a value here and elsewhere, and Vue 2.6 would make two functions of it.`,
        outside,
      )
  }
}

/** Assignments that would only reach a variable of setup, and not what the instance shows. */
export function* checkLateWrites(decision: Decision): Conclusions {
  const { merged, view, caps } = decision.facts
  for (const unit of merged.units) {
    for (const use of unit.uses.filter(({ isWrite, kind }) => isWrite && kind === 'member')) {
      const member = merged.members.get(use.name)
      const isDuringSetup =
        isCreationHook(unit, 'created') && use.timing === 'now' && decision.moves(unit) && !decision.startsLate
      if (
        member?.kind === 'method' &&
        !decision.replaceable.has(use.name) &&
        !isDuringSetup &&
        isWanted(decision, use.name)
      ) {
        yield* keepMember(member, 'member-reassigned', `The method \`${use.name}\` is replaced at run time.`)
      }
    }
    // A listener that setup adds could not be removed through the instance's bound copy.
    for (const { name, node } of caps.rebindsFunctions && !decision.moves(unit) ? unit.uses : []) {
      const member = merged.members.get(name)
      if (
        member?.kind === 'method' &&
        !callOf(node) &&
        (merged.uses.get(name) ?? []).filter((use) => !callOf(use.node)).length > 1
      ) {
        yield* keepMember(
          member,
          'runs-after-leftover',
          `\`${name}\` has to be the same function here as in ${unit.label}, which stays an option.`,
        )
      }
    }
    // In production, Vue 3 looks a named handler up among the options only.
    const handler =
      unit.kind === 'watch' && !decision.moves(unit)
        ? unit.uses.slice(1).find(({ isImplied, isIndirect }) => isImplied && !isIndirect)
        : undefined
    const method = handler && merged.members.get(handler.name)?.unit
    if (method)
      yield keep(
        method,
        'runs-after-leftover',
        `\`${handler.name}\` is named as the handler of ${unit.label}, which stays an option.`,
      )
  }
  yield* checkBoundCopies(decision)
  for (const { name, node, isWrite } of view.reads) {
    const member = merged.members.get(name)
    if (member?.kind !== 'inject') continue
    const readsValue = caps.injectMayKeepRefs && propertyName(accessOn(node)) === 'value'
    if (readsValue || (isWrite && member.shape === 'plain'))
      yield* keepMember(
        member,
        'member-reassigned',
        `The template ${isWrite ? 'assigns to' : 'reads `.value` of'} the injection \`${name}\`.`,
      )
  }
}

/** Fields that `data` never declares are not reactive. One that only a single part touches can be a `let`. */
export function* findPrivateFields(decision: Decision): Conclusions {
  const { merged, globals, view, reach } = decision.facts
  const hasUnknownMembers = merged.parts.some((part) => part.hasUnknownMembers)
  if (decision.openedBy || view.isOpaque || reach.anyReads.length || hasUnknownMembers) return
  const supplied = merged.parts.flatMap(({ plugins }) => plugins.flatMap(({ supplies }) => supplies))
  const owners = new Map<string, Model | undefined>()
  for (const { model, uses } of merged.units) {
    for (const { name, isViaData, isImplied, isWrite, node } of uses) {
      if (!merged.written.has(name) || merged.members.has(name)) continue
      const isPlain = !isViaData && !isImplied && !(isWrite && consumerOf(node)?.type === 'UnaryExpression')
      owners.set(name, isPlain && (!owners.has(name) || owners.get(name) === model) ? model : undefined)
    }
  }
  for (const [name, owner] of owners) {
    // A name that is never read is there for someone else, and one with `$` may be a plugin's setter.
    const isForOthers =
      (name[0] === '$' && name[1] !== '_') ||
      !!merged.uses
        .get(name)
        ?.every(({ isWrite, node }) => isWrite && consumerOf(node)?.type === 'AssignmentExpression')
    const isGlobal =
      isForOthers ||
      listed(decision.facts.plugins, 'late').includes(name) ||
      globals.members.has(name) ||
      globals.properties.has(name)
    const isShown =
      owner === merged.host &&
      !globals.members.has(name) &&
      !globals.properties.has(name) &&
      !!shownConstant(decision, name)
    if (owner && !supplied.includes(name) && (isShown || (!isGlobal && !decision.needed.has(name))))
      yield { kind: 'fields', name, owner }
  }
}

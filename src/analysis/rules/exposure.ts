import type { Member, Model, Unit, Use } from '../../component/model.js'
import { ANY_MEMBER } from '../../component/view.js'
import { problemAt, type Problem } from '../../findings/problem.js'
import { listed } from '../../project/plugins.js'
import { accessOn, callOf, consumerOf, propertyName } from '../../syntax/ast.js'
import { camelCase, hasReservedPrefix } from '../../syntax/names.js'
import { isCreationHook, isInEffect } from '../family.js'
import type { Decision } from '../situation.js'

/** Works out which names have to be on the instance once the given units have moved. */
export function findNeeded(decision: Decision): void {
  const { family, view, outsiders, globals } = decision.situation
  const { host } = family
  const onThis = new Map<string, Problem>()
  const because = (message: string, unit?: Unit, use?: Use): Problem =>
    problemAt('setup-fallback', host.file, use && unit?.model === host ? use.node : host.definition.object, message)
  const need = (name: string, problem: Problem): void => void (onThis.has(name) || onThis.set(name, problem))
  decision.openedBy = undefined
  for (const unit of family.units.filter((candidate) => isInEffect(family, candidate))) {
    const stays = !decision.moves(unit)
    for (const use of unit.uses) {
      // `this.callback.call(this)` hands the instance to whatever the callback is.
      const isHandedOn =
        use.kind === 'dropped' && /^[^$]/.test(use.name) && family.members.get(use.name)?.kind !== 'method'
      if (use.kind === 'escape' || isHandedOn || decision.callsWithThis.has(use))
        decision.openedBy ??= because('The instance is handed to code that may read any member.', unit, use)
      else if (use.kind === 'dynamic')
        decision.openedBy ??= because('A member is looked up on the instance by a computed key.', unit, use)
      if (
        use.kind === 'member' &&
        (stays || use.isIndirect || decision.staysOnInstance(use) || decision.readOnInstance.has(use.name)) &&
        !use.isViaData
      )
        need(use.name, because(`\`${unit.label}\` reads \`${use.name}\` on the instance.`, unit, use))
    }
  }
  for (const { option, names, isUnknown, holdsFunctions } of decision.pluginEffects) {
    if (isUnknown && holdsFunctions)
      decision.openedBy ??= because(`The functions of the unknown option \`${option.name}\` may read any member.`)
    for (const name of names) need(name, because(`The \`${option.name}\` option names \`${name}\`.`))
  }
  for (const name of decision.replaceable) need(name, because(`Other code may replace \`${name}\` on the instance.`))
  for (const name of [...globals.reads, ...globals.fields])
    need(name, because(`A global mixin or property uses \`${name}\` on the instance.`))
  if (outsiders.sweeps.some(({ use }) => use.kind !== 'member'))
    decision.openedBy ??= because('A global mixin may read any member of the instance.')
  if (globals.isOpaque || family.unreadable.length)
    decision.openedBy ??= because('A mixin that cannot be read may use any member of the instance.')
  if (outsiders.unknownCall)
    decision.openedBy ??= because(
      `\`${outsiders.unknownCall}\` may be a function of the project that reads any member.`,
    )
  if (view.reads.some(({ name }) => name === ANY_MEMBER))
    decision.openedBy ??= because('The template hands the instance on.')
  decision.neededOnThis = onThis
  decision.needed = new Set([
    ...onThis.keys(),
    ...view.reads.map(({ name }) => name),
    ...outsiders.names,
    ...family.parts.flatMap(({ readFromOutside }) => readFromOutside.filter((name) => family.members.has(name))),
  ])
}

/** Whether anything is known to read the member on the instance, or may read any. */
export const isWanted = (decision: Decision, name: string): boolean =>
  decision.needed.has(name) || (decision.isOpen && isReturned(decision, name))

/** Setup returns every member, apart from the names that Vue keeps for itself. */
export const isReturned = (decision: Decision, name: string): boolean =>
  decision.needed.has(name) || !hasReservedPrefix(name) || decision.situation.caps.returnsReservedNames

/** Whether every read of the member through the instance is in text that can be edited along with it. */
export function canAlias(decision: Decision, { name }: Member): boolean {
  const { family, view, outsiders, globals } = decision.situation
  const isEditable = (unit: Unit): boolean =>
    unit.uses.every(
      (use) =>
        use.name !== name ||
        !(use.isIndirect || decision.callsWithThis.has(use) || !decision.moves(unit)) ||
        (unit.model === family.host && !decision.callsWithThis.has(use) && !use.isImplied && !use.pattern),
    )
  return (
    !outsiders.names.has(name) &&
    !decision.replaceable.has(name) &&
    !globals.reads.has(name) &&
    !view.isOpaque &&
    family.units.every(isEditable) &&
    !family.parts.some(({ plugins }) => plugins.some(({ names }) => names.includes(name))) &&
    view.reads.every(
      (read) =>
        read.name !== name ||
        (view.template?.isEditable && read.expression.isEditable && view.file === family.host.file),
    )
  )
}

/** `released` is a name that the template reads now, and will not read any more. */
export function unusedName(decision: Decision, candidates: string[], released?: string): string {
  const { family, view, globals } = decision.situation
  const isFree = (name: string): boolean =>
    !family.members.has(name) &&
    (name === released || !decision.needed.has(name)) &&
    !family.uses.has(name) &&
    !family.host.file.script?.scopes.free.has(name) &&
    !globals.members.has(name) &&
    !globals.properties.has(name) &&
    ![...decision.aliases.values(), ...decision.refRenames.values()].includes(name) &&
    !view.template?.elements.some(({ attributes }) => attributes.get('ref')?.value === name) &&
    !view.template?.expressions.some(({ locals }) => locals.has(name))
  return candidates.find(isFree) ?? unusedName(decision, [`${candidates.at(-1)}Value`])
}

/** A function whose `this` is setup's result did not see the options' members, and must not come to see them. */
export function checkReadsOnResult(decision: Decision): void {
  const { family, outsiders } = decision.situation
  for (const { name: caller, readsOnResult = [], model, node } of family.members.values()) {
    const isOnlyForTemplate = !family.uses.has(caller) && !outsiders.seenNames.has(caller) && !outsiders.isUnbounded
    for (const member of readsOnResult.flatMap((name) => family.members.get(name) ?? [])) {
      if (member.kind === 'setup' || !decision.moves(member.unit) || decision.aliases.has(member.name)) continue
      if (isOnlyForTemplate && canAlias(decision, member))
        decision.aliases.set(member.name, unusedName(decision, [`${camelCase(member.name)}Value`]))
      else
        decision.refuse(
          'setup-shape',
          model,
          node,
          `When the template calls \`${caller}\`, its \`this\` is what setup returns, which would now hold \`${member.name}\`.`,
        )
    }
  }
}

/** Setup may not return names that start with `_` or `$`. */
export function checkReservedNames(decision: Decision): void {
  const { family, caps, outsiders } = decision.situation
  for (const member of caps.returnsReservedNames ? [] : family.members.values()) {
    const { name, unit, kind } = member
    if (!hasReservedPrefix(name) || !unit || kind === 'setup' || !decision.moves(unit) || decision.aliases.has(name))
      continue
    // A string that spells the name may be the key of a computed lookup.
    const isSpelled = decision.isOpen && outsiders.survey.mentions.strings.has(name)
    if (!decision.needed.has(name) && !isSpelled) continue
    if (!isSpelled && canAlias(decision, member))
      decision.aliases.set(name, unusedName(decision, [camelCase(name), camelCase(`own ${name}`)]))
    else
      decision.pinFor(
        unit,
        'reserved-name',
        `\`${name}\` is read on the instance, and setup may not return a name that starts with \`${name[0]}\`.`,
      )
  }
}

/** Assignments that would only reach a variable of setup, and not what the instance shows. */
export function checkLateWrites(decision: Decision): void {
  const { family, view, caps } = decision.situation
  for (const unit of family.units) {
    for (const use of unit.uses.filter(({ isWrite, kind }) => isWrite && kind === 'member')) {
      const member = family.members.get(use.name)
      const isDuringSetup =
        isCreationHook(unit, 'created') && use.timing === 'now' && decision.moves(unit) && !decision.startsLate
      if (member?.kind === 'method' && !isDuringSetup && isWanted(decision, use.name)) {
        decision.pinFor(member.unit!, 'member-reassigned', `The method \`${use.name}\` is replaced at run time.`)
      }
    }
    // A listener that setup adds could not be removed through the instance's bound copy.
    for (const { name, node } of caps.rebindsFunctions && !decision.moves(unit) ? unit.uses : []) {
      const member = family.members.get(name)
      if (
        member?.kind === 'method' &&
        !callOf(node) &&
        family.uses.get(name)!.filter((use) => !callOf(use.node)).length > 1
      ) {
        decision.pinFor(
          member.unit!,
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
    const method = handler && family.members.get(handler.name)?.unit
    if (method)
      decision.pinFor(
        method,
        'runs-after-leftover',
        `\`${handler.name}\` is named as the handler of ${unit.label}, which stays an option.`,
      )
  }
  for (const { name, node, isWrite } of view.reads) {
    const member = family.members.get(name)
    if (member?.kind !== 'inject') continue
    const readsValue = !caps.injectUnwrapsRefs && propertyName(accessOn(node)) === 'value'
    if (readsValue || (isWrite && member.shape === 'plain'))
      decision.pinFor(
        member.unit!,
        'member-reassigned',
        `The template ${isWrite ? 'assigns to' : 'reads `.value` of'} the injection \`${name}\`.`,
      )
  }
}

/** Fields that `data` never declares are not reactive. One that only a single part touches can be a `let`. */
export function findPrivateFields(decision: Decision): void {
  const { family, globals, view, outsiders } = decision.situation
  const hasUnknownMembers = family.parts.some((part) => part.hasUnknownMembers)
  if (decision.openedBy || view.isOpaque || outsiders.isUnbounded || hasUnknownMembers) return
  const supplied = family.parts.flatMap(({ plugins }) => plugins.flatMap(({ supplies }) => supplies))
  const owners = new Map<string, Model | undefined>()
  for (const { model, uses } of family.units) {
    for (const { name, isViaData, isImplied, isWrite, node } of uses) {
      if (!family.written.has(name) || family.members.has(name)) continue
      const isPlain = !isViaData && !isImplied && !(isWrite && consumerOf(node)?.type === 'UnaryExpression')
      owners.set(name, isPlain && (!owners.has(name) || owners.get(name) === model) ? model : undefined)
    }
  }
  for (const [name, owner] of owners) {
    // A name that is never read is there for someone else, and one with `$` may be a plugin's setter.
    const isForOthers =
      (name[0] === '$' && name[1] !== '_') ||
      !!family.uses
        .get(name)
        ?.every(({ isWrite, node }) => isWrite && consumerOf(node)?.type === 'AssignmentExpression')
    const isGlobal =
      isForOthers ||
      listed(decision.situation.plugins, 'late').includes(name) ||
      globals.members.has(name) ||
      globals.properties.has(name)
    if (owner && !isGlobal && !supplied.includes(name) && !decision.needed.has(name)) decision.fields.set(name, owner)
  }
}

import type { Member, ThisUse } from '../component/model.js'
import { isWanted } from '../decide/instance-names.js'
import { callOf, isMember, type FunctionNode, type Node } from '../syntax/ast.js'
import { accessFor } from './access.js'
import type { Code } from './code.js'
import { declareMember, declareState, declareStateObject, stateName } from './declarations.js'
import { adoptSetupParameters } from './existing-setup.js'
import type { Accessor, StateDeclaration } from './items.js'
import { Plan } from './plan.js'
import { takeFromCall, takeFromRest, type Rest } from './rests.js'
import { parameterDeclarations } from './rewrite.js'
import type { SharedPlans } from './shared-plans.js'
import type { SetupBuilder } from './transform.js'

/** A plan while the transforms fill it. */
export class Builder extends Plan implements SetupBuilder {
  constructor(
    readonly shared: Pick<SharedPlans, 'chain' | 'emitters'>,
    ...plan: ConstructorParameters<typeof Plan>
  ) {
    super(...plan)
  }

  accessFor(use: ThisUse, path: readonly string[] = []): Accessor {
    const [member, call] = [this.memberNamed(use.name), callOf(use.node)]
    const inPlace =
      member?.unit && this.isCalledInPlace(member) ? this.shared.emitters.get(member.unit)?.inPlace : undefined
    if (inPlace && call) return { value: inPlace(this, call), covers: call }
    return accessFor(this, use, () => this.shared.chain.idiomFor(use, this, path))
  }

  /** Whether a method that only forwards can go, because nothing but the component's own code calls it. */
  isCalledInPlace(member: Member): boolean {
    const { name, unit, model } = member
    const { merged, specs } = this.host.facts
    if (
      this.composable ||
      !unit ||
      model !== this.model ||
      !this.moves(unit) ||
      !this.shared.emitters.get(unit)?.inPlace ||
      isWanted(this.host, name) ||
      specs.direct.some((action) => action.name === name)
    )
      return false
    const isDirectCall = (use: ThisUse): boolean =>
      use.kind === 'member' &&
      !use.isImplied &&
      !use.pattern &&
      callOf(use.node)?.type === 'CallExpression' &&
      isMember(use.node)
    const isInPlace =
      merged.uses.has(name) &&
      merged.parts.every(
        (part) =>
          (part === model || !part.members.some((other) => other.name === name)) &&
          part.units.every(({ uses }) =>
            uses.every((use) => use.name !== name || (part === model && isDirectCall(use))),
          ),
      )
    if (isInPlace) this.calledInPlace.add(name)
    return isInPlace
  }

  declare(member: Member, value: Code, origin: Node = member.node, type?: Code): void {
    declareMember(this, member, { value, type }, origin)
  }

  declareFunction(member: Member, declaration: (name: Code) => Code, origin: Node = member.node): void {
    declareMember(this, member, { declaration }, origin)
  }

  declareState(member: Member, state: StateDeclaration): void {
    declareState(this, member, state)
  }

  declareStateObject(members: readonly Member[], value: Code, origin: Node): void {
    declareStateObject(this, members, value, origin)
  }

  stateObject(): Code {
    return stateName(this)
  }

  adoptParameters(setup: FunctionNode): void {
    adoptSetupParameters(this, setup)
  }

  takeFromRest(rest: Rest, members: readonly Member[]): void {
    takeFromRest(this, rest, members)
  }

  takeFromCall(members: readonly Member[], call: Code, origin: Node): void {
    takeFromCall(this, members, call, origin)
  }

  parameterDeclarations(fn: FunctionNode): Code[] {
    return parameterDeclarations(this, fn)
  }
}

import type { Member, Use } from '../component/model.js'
import type { FunctionNode, Node } from '../syntax/ast.js'
import { accessFor } from './access.js'
import type { Code } from './code.js'
import { declareMember, declareState, declareStateObject, stateName } from './declarations.js'
import { adoptSetupParameters } from './existing-setup.js'
import type { Access, StateDeclaration } from './items.js'
import { Plan } from './plan.js'
import { parameterDeclarations } from './rewrite.js'
import type { Chain, SetupBuilder } from './transform.js'

/** A plan while the transforms fill it. */
export class Builder extends Plan implements SetupBuilder {
  constructor(
    readonly chain: Chain,
    ...plan: ConstructorParameters<typeof Plan>
  ) {
    super(...plan)
  }

  accessFor(use: Use, path: readonly string[] = []): Access {
    return accessFor(this, use, () => this.chain.idiomFor(use, this, path))
  }

  declare(member: Member, value: Code, origin: Node = member.node): void {
    declareMember(this, member, { value }, origin)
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

  parameterDeclarations(fn: FunctionNode): Code[] {
    return parameterDeclarations(this, fn)
  }
}

import type { Decision } from '../analysis/situation.js'
import { soleStatement, type Definition } from '../component/definitions.js'
import type { Problem } from '../findings/problem.js'
import { buildComponent, buildComposable, type BuiltPlan } from '../plan/build.js'
import { FilePlan } from '../plan/file-plan.js'
import type { Plan } from '../plan/plan.js'
import { createSignature } from '../plan/signature.js'
import type { Workspace } from '../plan/workspace.js'
import { composableSection } from '../print/composable.js'
import { scriptSetupObstacle } from '../print/script-setup-fit.js'
import { scriptSetupSection } from '../print/script-setup.js'
import type { Section } from '../print/section.js'
import { setupSection } from '../print/setup.js'
import type { SourceFile } from '../source/file.js'
import { rangeOf } from '../syntax/ast.js'
import type { Group, Subject } from './group.js'
import { instanceNote } from './notes.js'
import { findRemovable, separateExports } from './removal.js'
import type { Session } from './session.js'
import { isStateful, type Verdicts } from './verdicts.js'

export interface Conversion {
  decision: Decision
  /** Missing where only verdicts are wanted. */
  plan?: Plan
  isScriptSetup: boolean
}

/** A fault of the tool's own, pinned on the definition that it came up in. */
export class DraftError extends Error {
  constructor(
    readonly definition: Definition,
    cause: unknown,
  ) {
    super(cause instanceof Error ? cause.message : String(cause), { cause })
  }
}

/** One attempt at planning and laying out all the files of a group. */
export class Draft implements Workspace {
  readonly signatures: Workspace['signatures'] = new Map()
  readonly filePlans = new Map<SourceFile, FilePlan>()
  readonly sections: Section[] = []
  readonly conversions = new Map<Subject, Conversion>()
  /** Mixins that got a composable, with what their owner should know. */
  readonly composed = new Map<Subject, Problem[]>()
  readonly removed: Set<Subject>
  /** For plans that are only looked at. */
  readonly #scratch: Workspace
  readonly chain: Workspace['chain']
  readonly emitters: Workspace['emitters']
  /** A component that turned out not to suit `<script setup>`. The draft has to be made again. */
  misfit: { subject: Subject; problem: Problem } | undefined

  constructor(
    readonly group: Group,
    readonly session: Session,
    readonly verdicts: Verdicts,
    readonly fallbacks: Map<Subject, Problem>,
  ) {
    const { chain, emitters } = session
    this.chain = chain
    this.emitters = emitters
    this.#scratch = { chain, emitters, signatures: this.signatures, filePlanOf: (file) => new FilePlan(file) }
    const converting = verdicts.converting.filter((subject) => this.#changes(subject, verdicts.decisions.get(subject)!))
    const parts = new Set(converting.flatMap((subject) => verdicts.decisions.get(subject)!.situation.family.parts))
    const contracts = [...verdicts.contracts.values()].filter(({ model }) => parts.has(model))
    this.removed = findRemovable(
      contracts.map(({ model }) => group.subjects.get(model.definition)!),
      converting,
      group,
      session,
    )
    if (session.options.verdictsOnly && !converting.some(({ definition }) => definition.file.setupScript)) {
      for (const subject of converting)
        this.conversions.set(subject, { decision: verdicts.decisions.get(subject)!, isScriptSetup: false })
      for (const { model } of contracts) this.composed.set(group.subjects.get(model.definition)!, [])
      for (const { definition } of [...converting, ...this.composed.keys()]) this.filePlanOf(definition.file)
      return
    }
    const taken = new Map<SourceFile, Set<string>>()
    for (const contract of contracts) {
      const { model, composed } = contract
      if (!taken.has(model.file)) taken.set(model.file, new Set())
      this.signatures.set(
        model,
        createSignature(
          contract,
          composed.map((reference) => this.signatures.get(reference.model!)!),
          taken.get(model.file)!,
        ),
      )
      this.#guard(model.definition, () => this.#addComposable(group.subjects.get(model.definition)!))
    }
    for (const subject of converting) this.#guard(subject.definition, () => this.#addComponent(subject))
  }

  filePlanOf(file: SourceFile): FilePlan {
    if (!this.filePlans.has(file)) this.filePlans.set(file, new FilePlan(file))
    return this.filePlans.get(file)!
  }

  #guard(definition: Definition, work: () => void): void {
    try {
      work()
    } catch (error) {
      throw new DraftError(definition, error)
    }
  }

  /** A component that is already written with `setup()` only changes if it can become `<script setup>`. */
  #changes(subject: Subject, decision: Decision): boolean {
    const movesSomething = subject.model.units.some((unit) => unit.kind !== 'setup' && decision.moves(unit))
    return (
      isStateful(subject.model) ||
      movesSomething ||
      (!!this.session.options.scriptSetup && subject.model.options.has('setup') && !this.fallbacks.has(subject))
    )
  }

  #addComposable(subject: Subject): void {
    const contract = this.verdicts.contracts.get(subject.model)!
    const isRemoved = this.removed.has(subject)
    const built = buildComposable(contract, contract.existing ? this.#scratch : this)
    for (const { path, at } of isRemoved ? separateExports(subject) : [])
      this.filePlanOf(this.session.project.file(path)!).removedExports.push(at)
    const { name, constants } = this.signatures.get(subject.model)!
    for (const text of contract.existing ? [] : [name, ...constants.values()])
      this.filePlanOf(subject.definition.file).exportedNames.add(text)
    if (!contract.existing) this.sections.push(composableSection(built, this, isRemoved, subject.isComponent))
    else if (isRemoved)
      this.filePlanOf(subject.definition.file).removedStatements.push(rangeOf(soleStatement(subject.definition)!))
    this.composed.set(subject, [...subject.model.notes, ...instanceNote(built.plan)])
  }

  #addComponent(subject: Subject): void {
    const { options } = this.session
    const { file, isMain } = subject.definition
    const decision = this.verdicts.decisions.get(subject)!
    const build = (workspace: Workspace, isScriptSetup: boolean): BuiltPlan =>
      buildComponent(decision, this.verdicts.contracts, workspace, { state: options.state ?? 'ref', isScriptSetup })
    const hasBlock = isMain && !!file.setupScript
    const wantsBlock = hasBlock || (!!options.scriptSetup && !!subject.viewFile)
    const obstacle = wantsBlock
      ? (this.fallbacks.get(subject) ?? scriptSetupObstacle(build(this.#scratch, true)))
      : undefined
    if (obstacle && !this.fallbacks.has(subject)) {
      this.fallbacks.set(subject, obstacle)
      if (hasBlock || !this.#changes(subject, decision)) this.misfit ??= { subject, problem: obstacle }
    }
    const isScriptSetup = wantsBlock && !obstacle
    const built = build(this, isScriptSetup)
    this.sections.push(isScriptSetup ? scriptSetupSection(built, this) : setupSection(built, this))
    this.conversions.set(subject, { decision, plan: built.plan, isScriptSetup })
  }
}

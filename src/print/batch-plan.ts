import type { Decision } from '../decide/decision.js'
import { soleStatement, type Definition } from '../component/definitions.js'
import { isDeclarative, isStateful } from '../component/stateful.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { buildComponent, buildComposable, type BuiltPlan } from '../plan/build.js'
import { chooseExports } from '../plan/composable-exports.js'
import { FilePlan } from '../plan/file-plan.js'
import type { Plan } from '../plan/plan.js'
import type { SharedPlans } from '../plan/shared-plans.js'
import { composableSection } from './composable.js'
import { orderByFeature } from './feature-order.js'
import { scriptSetupObstacle } from './script-setup-fit.js'
import { scriptSetupSection } from './script-setup.js'
import type { Section } from './section.js'
import { setupSection } from './setup-option.js'
import { outdatedTool } from '../workspace/packages/toolchain.js'
import { UsageError } from '../source/errors.js'
import type { SourceFile } from '../source/file.js'
import { rangeOf } from '../syntax/ast.js'
import { CompleteMap, getOrAdd } from '../syntax/collections.js'
import { instanceNote } from '../report/conversion-notes.js'
import type { BatchDecision } from '../decide/decide-batch.js'
import type { Candidate, Batch } from '../pipeline/batches.js'
import { findRemovable, separateExports } from '../decide/mixins/removal.js'
import type { Session } from '../pipeline/session.js'

export interface Conversion {
  decision: Decision
  /** Missing where only the decisions are wanted. */
  plan?: Plan
  isScriptSetup: boolean
}

/** A fault of the tool's own, laid on the definition that it came up in. */
export class AttemptError extends Error {
  constructor(
    readonly definition: Definition,
    cause: unknown,
  ) {
    super(cause instanceof Error ? cause.message : String(cause), { cause })
  }
}

/** One attempt at planning and laying out all the files of a batch. */
export class BatchPlan implements SharedPlans {
  readonly exportsByMixin: SharedPlans['exportsByMixin'] = new CompleteMap()
  readonly filePlans = new Map<SourceFile, FilePlan>()
  readonly sections: Section[] = []
  readonly conversions = new Map<Candidate, Conversion>()
  /** Mixins that got a composable, with what their owner should know. */
  readonly composed = new Map<Candidate, Diagnostic[]>()
  readonly removed: Set<Candidate>
  /** For plans that are only looked at. */
  readonly #scratch: SharedPlans
  readonly chain: SharedPlans['chain']
  readonly emitters: SharedPlans['emitters']
  /** A component that turned out not to suit `<script setup>`. The attempt has to be made again. */
  misfit: { candidate: Candidate; diagnostic: Diagnostic } | undefined

  constructor(
    readonly batch: Batch,
    readonly session: Session,
    readonly batchDecision: BatchDecision,
    readonly fallbacks: Map<Candidate, Diagnostic>,
  ) {
    const { chain, emitters } = session
    this.chain = chain
    this.emitters = emitters
    this.#scratch = { chain, emitters, exportsByMixin: this.exportsByMixin, filePlanOf: (file) => new FilePlan(file) }
    const converting = batchDecision.converting.filter((candidate) =>
      this.#changes(candidate, batchDecision.decisions.of(candidate)),
    )
    const parts = new Set(converting.flatMap((candidate) => batchDecision.decisions.of(candidate).facts.merged.parts))
    const composables = [...batchDecision.composables.values()].filter(({ model }) => parts.has(model))
    this.removed = findRemovable(
      composables.map(({ model }) => batch.candidates.of(model.definition)),
      converting,
      batch,
      session,
    )
    if (session.options.verdictsOnly && !converting.some(({ definition }) => definition.file.setupScript)) {
      for (const candidate of converting)
        this.conversions.set(candidate, { decision: batchDecision.decisions.of(candidate), isScriptSetup: false })
      for (const { model } of composables) this.composed.set(batch.candidates.of(model.definition), [])
      for (const { definition } of [...converting, ...this.composed.keys()]) this.filePlanOf(definition.file)
      return
    }
    const taken = new Map<SourceFile, Set<string>>()
    for (const composable of composables) {
      const { model, composed } = composable

      this.exportsByMixin.set(
        model,
        chooseExports(
          composable,
          composed.map((reference) => this.exportsByMixin.of(reference.model)),
          getOrAdd(taken, model.file, () => new Set()),
        ),
      )
      this.#guard(model.definition, () => this.#addComposable(batch.candidates.of(model.definition)))
    }
    for (const candidate of converting) this.#guard(candidate.definition, () => this.#addComponent(candidate))
  }

  filePlanOf(file: SourceFile): FilePlan {
    const classes = this.session.classes.get(file.path)?.classes
    return getOrAdd(
      this.filePlans,
      file,
      () => new FilePlan(file, classes && new Map(classes.flatMap(({ types }) => [...types]))),
    )
  }

  #add(section: Section): void {
    if (this.session.options.order === 'feature') orderByFeature(section.plan)
    this.sections.push(section)
  }

  #guard(definition: Definition, work: () => void): void {
    try {
      work()
    } catch (error) {
      throw error instanceof UsageError ? error : new AttemptError(definition, error)
    }
  }

  /** A component that is already written with `setup()` only changes if it can become `<script setup>`. */
  #changes(candidate: Candidate, decision: Decision): boolean {
    const movesSomething = candidate.model.units.some((unit) => unit.kind !== 'setup' && decision.moves(unit))
    return (
      isStateful(candidate.model) ||
      movesSomething ||
      (!!this.session.options.scriptSetup &&
        (candidate.model.options.has('setup') || isDeclarative(candidate.model)) &&
        !this.fallbacks.has(candidate))
    )
  }

  #addComposable(candidate: Candidate): void {
    const composable = this.batchDecision.composables.of(candidate.model)
    const isRemoved = this.removed.has(candidate)
    const built = buildComposable(composable, composable.existing ? this.#scratch : this)
    for (const { path, at } of isRemoved ? separateExports(candidate) : []) {
      const file = this.session.project.file(path)
      if (file) this.filePlanOf(file).removedExports.push(at)
    }
    const { name, constants } = this.exportsByMixin.of(candidate.model)
    for (const text of composable.existing ? [] : [name, ...constants.values()])
      this.filePlanOf(candidate.definition.file).exportedNames.add(text)
    if (!composable.existing)
      this.#add(composableSection(built, this, isRemoved, this.batchDecision.converting.includes(candidate)))
    else if (isRemoved)
      this.filePlanOf(candidate.definition.file).removedStatements.push(rangeOf(soleStatement(candidate.definition)!))
    this.composed.set(candidate, [...candidate.model.notes, ...instanceNote(built.plan)])
  }

  /** With `--vue`, the versions that the project states are not those that it runs on. */
  #outdatedLoader({ facts: { pack, caps, merged } }: Decision): Diagnostic | undefined {
    const { notices, options } = this.session
    const [loader, transformer] = [
      outdatedTool(pack, caps.version, 'application'),
      outdatedTool(pack, caps.version, 'specs'),
    ]
    for (const message of caps.scriptSetup ? [loader, transformer] : []) if (message) notices.add(message)
    return loader && caps.scriptSetup && options.vue === undefined
      ? diagnosticAt('setup-fallback', merged.host.file, merged.host.definition.object, loader)
      : undefined
  }

  #addComponent(candidate: Candidate): void {
    const { options } = this.session
    const { file, isMain } = candidate.definition
    const decision = this.batchDecision.decisions.of(candidate)
    const build = (shared: SharedPlans, isScriptSetup: boolean): BuiltPlan =>
      buildComponent(decision, this.batchDecision.composables, shared, {
        state: options.state ?? 'ref',
        isScriptSetup,
      })
    const hasBlock = isMain && !!file.setupScript
    const wantsBlock = hasBlock || (!!options.scriptSetup && !!candidate.viewFile)
    const obstacle = wantsBlock
      ? (this.fallbacks.get(candidate) ??
        (hasBlock ? undefined : this.#outdatedLoader(decision)) ??
        scriptSetupObstacle(build(this.#scratch, true)))
      : undefined
    if (obstacle && !this.fallbacks.has(candidate)) {
      this.fallbacks.set(candidate, obstacle)
      if (hasBlock || !this.#changes(candidate, decision)) this.misfit ??= { candidate, diagnostic: obstacle }
    }
    const isScriptSetup = wantsBlock && !obstacle
    const built = build(this, isScriptSetup)
    this.#add(isScriptSetup ? scriptSetupSection(built, this) : setupSection(built, this))
    this.conversions.set(candidate, { decision, plan: built.plan, isScriptSetup })
  }
}

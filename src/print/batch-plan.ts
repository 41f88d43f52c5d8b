import type { Batch, Candidate } from '../component/batch.js'
import { soleStatement, type Definition } from '../component/definitions.js'
import type { Model } from '../component/model.js'
import { hasSetupComposable } from '../component/separate-setup.js'
import { isDeclarative, isStateful } from '../component/stateful.js'
import type { BatchDecision } from '../decide/decide-batch.js'
import type { Decision } from '../decide/decision.js'
import type { Composable } from '../decide/mixins/composable-interface.js'
import { findRemovable, separateExports } from '../decide/mixins/removal.js'
import type { RunContext } from '../decide/run-context.js'
import { scriptSetupObstacles } from '../decide/style.js'
import { extractorObstacle, getsScriptSetup, isAutoImported } from '../decide/tools/build-tools.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { buildComponent, buildComposable } from '../plan/build.js'
import { chooseExports } from '../plan/composable-exports.js'
import { FilePlan } from '../plan/file-plan.js'
import { instanceNote } from '../plan/instance-note.js'
import type { Plan } from '../plan/plan.js'
import type { SharedPlans } from '../plan/shared-plans.js'
import { UsageError } from '../source/errors.js'
import type { SourceFile } from '../source/file.js'
import { rangeOf } from '../syntax/ast.js'
import { CompleteMap, getOrAdd } from '../syntax/collections.js'
import { outdatedTool } from '../workspace/packages/toolchain.js'
import { composableSection } from './composable.js'
import { orderByUse } from './declaration-order.js'
import { orderByFeature } from './feature-order.js'
import { findLateFallback } from './script-setup-fit.js'
import { scriptSetupSection } from './script-setup.js'
import type { Section } from './section.js'
import { setupSection } from './setup-option.js'

export interface Conversion {
  decision: Decision
  /** Missing where only the decisions are wanted. */
  plan?: Plan
  isScriptSetup: boolean
}

/** A fault of the tool's own, laid on the definition that it came up in. */
export class PlanningError extends Error {
  constructor(
    readonly definition: Definition,
    cause: unknown,
  ) {
    super(cause instanceof Error ? cause.message : String(cause), { cause })
  }
}

/** For a mixin that goes, and whose `setup` none of its last hosts ran. */
function idleSetupNote({ definition, file, options }: Model): Diagnostic[] {
  const entry = hasSetupComposable(definition) ? undefined : options.get('setup')?.entry
  return entry
    ? [diagnosticAt('unused-member', file, entry, 'Vue runs this `setup` for no host of the mixin, so it is left out.')]
    : []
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
  /** For the plan of a composable that already exists, which is only looked at. */
  readonly #scratch: SharedPlans
  readonly chain: SharedPlans['chain']
  readonly emitters: SharedPlans['emitters']
  /** The components that turned out not to suit `<script setup>`, and for which the batch has to be planned again. */
  readonly lateFallbacks = new Map<Candidate, Diagnostic>()

  constructor(
    readonly batch: Batch,
    readonly run: RunContext & Pick<SharedPlans, 'chain' | 'emitters'>,
    readonly batchDecision: BatchDecision,
    readonly fallbacks: Map<Candidate, Diagnostic>,
  ) {
    const { chain, emitters } = run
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
      run,
    )
    const needsBlock = ({ definition }: Candidate): boolean =>
      this.forbidsFallback ||
      !!definition.file.setupScript ||
      getsScriptSetup(run.environmentOf(definition.file.path), definition)
    if (run.options.verdictsOnly && !converting.some(needsBlock)) {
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
          (name) => isAutoImported(run.environmentOf(model.file.path), name),
        ),
      )
      this.#guard(model.definition, () => this.#addComposable(composable, converting, parts))
    }
    for (const candidate of converting) this.#guard(candidate.definition, () => this.#addComponent(candidate))
  }

  get forbidsFallback(): boolean {
    return !!this.run.options.scriptSetup && this.run.options.fallback === false
  }

  filePlanOf(file: SourceFile): FilePlan {
    const classes = this.run.classes.get(file.path)?.classes
    return getOrAdd(
      this.filePlans,
      file,
      () => new FilePlan(file, classes && new Map(classes.flatMap(({ types }) => [...types]))),
    )
  }

  #add(section: Section): void {
    if (this.run.options.order === 'feature') orderByFeature(section.plan)
    else orderByUse(section.plan)
    this.sections.push(section)
  }

  #guard(definition: Definition, work: () => void): void {
    try {
      work()
    } catch (error) {
      throw error instanceof UsageError ? error : new PlanningError(definition, error)
    }
  }

  /** A component that is already written with `setup()` only changes if it can become `<script setup>`. */
  #changes(candidate: Candidate, decision: Decision): boolean {
    const movesSomething = candidate.model.units.some((unit) => unit.kind !== 'setup' && decision.moves(unit))
    return (
      isStateful(candidate.model) ||
      movesSomething ||
      (!!this.run.options.scriptSetup &&
        (candidate.model.options.has('setup') || isDeclarative(candidate.model)) &&
        !this.fallbacks.has(candidate))
    )
  }

  #addComposable(composable: Composable, converting: readonly Candidate[], parts: ReadonlySet<Model>): void {
    const { model } = composable
    const candidate = this.batch.candidates.of(model.definition)
    // Of a mixin and its separate `setup`, one takes the mixin's place: the setup, if only that is new.
    const isNew = (part: Model | undefined): boolean =>
      !!part && parts.has(part) && !this.batchDecision.composables.of(part).existing
    const setupTakesPlace = isNew(candidate.model.separateSetup) && !isNew(candidate.model)
    const isRemoved = this.removed.has(candidate) && !!model.isSeparateSetup === setupTakesPlace
    const built = buildComposable(composable, composable.existing ? this.#scratch : this)
    for (const { path, at } of isRemoved ? separateExports(candidate) : []) {
      const file = this.run.project.file(path)
      if (file) this.filePlanOf(file).removedExports.push(at)
    }
    const { exported, constants } = this.exportsByMixin.of(model)
    for (const text of composable.existing ? [] : [exported, ...constants.values()])
      this.filePlanOf(candidate.definition.file).exportedNames.add(text)
    if (!composable.existing) this.#add(composableSection(built, this, isRemoved, converting.includes(candidate)))
    else if (isRemoved)
      this.filePlanOf(candidate.definition.file).removedStatements.push(rangeOf(soleStatement(candidate.definition)!))
    const idle =
      isRemoved && model.separateSetup && !parts.has(model.separateSetup) ? idleSetupNote(model.separateSetup) : []
    this.composed.set(candidate, [
      ...(this.composed.get(candidate) ?? []),
      ...model.notes,
      ...idle,
      ...instanceNote(built.plan),
    ])
  }

  /** With `--vue`, the versions that the project states are not those that it runs on. */
  #outdatedLoader({ facts: { pack, caps, merged } }: Decision): Diagnostic | undefined {
    const { notices, options } = this.run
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
    const { options } = this.run
    const { file, isMain } = candidate.definition
    const decision = this.batchDecision.decisions.of(candidate)
    const hasBlock = isMain && !!file.setupScript
    const needsBlock = hasBlock || this.forbidsFallback || !!decision.needsBlock
    const wantsBlock = needsBlock || (!!options.scriptSetup && !!candidate.viewFile)
    const isKnown = this.fallbacks.has(candidate)
    const obstacle =
      wantsBlock && !isKnown
        ? ((hasBlock ? undefined : (this.#outdatedLoader(decision) ?? extractorObstacle(decision))) ??
          scriptSetupObstacles(decision)[0])
        : undefined
    if (obstacle) this.fallbacks.set(candidate, obstacle)
    if (
      obstacle &&
      (needsBlock || getsScriptSetup(decision.facts, candidate.definition) || !this.#changes(candidate, decision))
    )
      return void this.lateFallbacks.set(candidate, obstacle)
    const isScriptSetup = wantsBlock && !isKnown && !obstacle
    const built = buildComponent(decision, this.batchDecision.composables, this, {
      state: options.state ?? 'ref',
      isScriptSetup,
    })
    const fallback = isScriptSetup && findLateFallback(built)
    if (fallback) return void this.lateFallbacks.set(candidate, fallback)
    this.#add(isScriptSetup ? scriptSetupSection(built, this) : setupSection(built, this))
    this.conversions.set(candidate, { decision, plan: built.plan, isScriptSetup })
  }
}

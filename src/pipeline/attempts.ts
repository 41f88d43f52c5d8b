// One try at a batch: decide, plan, print and check. What fails is left out of the next.
import { restoreClasses } from '../../transforms/classes/restore.js'
import type { Batch, Candidate } from '../component/batch.js'
import type { Definition } from '../component/definitions.js'
import { decideBatch } from '../decide/decide-batch.js'
import type { Decision } from '../decide/decision.js'
import { ADDED_BLOCK, getsScriptSetup } from '../decide/tools/build-tools.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { verify, verifyRewrite } from '../gate/gate.js'
import type { FilePlan } from '../plan/file-plan.js'
import { BatchPlan, PlanningError } from '../print/batch-plan.js'
import { FilePrinter } from '../print/file-printer.js'
import { FIXED_BREAK } from '../print/renderer.js'
import type { FileResult, Texts } from '../report/report.js'
import { describeFiles } from '../report/results.js'
import { UsageError } from '../source/errors.js'
import type { SourceFile } from '../source/file.js'
import { CompleteMap } from '../syntax/collections.js'
import { withImportsBesideUses } from './block-imports.js'
import { expectationFor } from './expect-of-file.js'
import type { Session } from './session.js'

export type Withheld = ReadonlyMap<string, Pick<Diagnostic, 'code' | 'message'>>

export class Attempts {
  readonly #decisions = new CompleteMap<Candidate, Decision>()
  readonly #failures = new Map<Definition, Diagnostic>()
  readonly #fallbacks = new Map<Candidate, Diagnostic>()
  #results: FileResult[] | undefined

  /** `withheld` are files that must not be converted, each with the reason. */
  constructor(
    readonly batch: Batch,
    readonly session: Session,
    withheld: Withheld,
  ) {
    for (const definition of batch.candidates.keys()) {
      const reason = withheld.get(definition.file.path)
      if (reason)
        this.#failures.set(definition, diagnosticAt(reason.code, definition.file, definition.object, reason.message))
    }
  }

  /** Gives nothing where this try found a fault. */
  next(): FileResult[] | undefined {
    return (this.#results ??= this.#attempt())
  }

  #attempt(): FileResult[] | undefined {
    const { batch, session } = this
    const { debug } = session.run
    session.project.counters.add('attempts')
    const decided = decideBatch(batch, session, this.#decisions, this.#failures)
    debug?.decided(session.project, decided)
    try {
      const plan = new BatchPlan(batch, session, decided, this.#fallbacks)
      for (const [candidate, fallback] of plan.lateFallbacks) this.#fallBack(candidate, fallback, plan)
      if (plan.lateFallbacks.size) return undefined
      debug?.planned(plan)
      const texts = new Map<SourceFile, Texts>()
      const files = session.options.verdictsOnly ? [] : [...plan.filePlans.values()]
      const isSound = files.map((filePlan) => this.#print(filePlan, plan, texts)).every(Boolean)
      return isSound ? describeFiles(plan, texts) : undefined
    } catch (error) {
      if (!(error instanceof PlanningError) || this.#failures.has(error.definition)) throw error
      return void this.#fail(error.definition, error.message)
    }
  }

  #fail(definition: Definition, why: string): void {
    const { file, object } = definition
    this.session.run.debug?.refusedByGate(this.session.project, file.path, why)
    this.#failures.set(
      definition,
      diagnosticAt('internal-error', file, object, `The conversion was withheld, because ${why}.`),
    )
  }

  /** Options beside a `<script setup>` block have no `setup()` to fall back on. */
  #fallBack(candidate: Candidate, diagnostic: Diagnostic, { forbidsFallback, batchDecision }: BatchPlan): void {
    const blocker = batchDecision.decisions.of(candidate).needsBlock
    this.#fallbacks.set(candidate, diagnostic)
    if (candidate.definition.file.setupScript)
      this.#failures.set(candidate.definition, { ...diagnostic, code: 'setup-shape' })
    else if (getsScriptSetup(this.session.environmentOf(candidate.definition.file.path), candidate.definition))
      this.#failures.set(candidate.definition, {
        ...diagnostic,
        code: 'setup-shape',
        message: `${diagnostic.message} ${ADDED_BLOCK}`,
      })
    else if (blocker) this.#failures.set(candidate.definition, blocker)
    else if (forbidsFallback) this.#failures.set(candidate.definition, diagnostic)
  }

  /** Adds the file's new text, and says whether that passes the gate. */
  #print(filePlan: FilePlan, plan: BatchPlan, texts: Map<SourceFile, Texts>): boolean {
    const { file } = filePlan
    const sections = plan.sections.filter((section) => section.plan.file === file)
    let fault: string | undefined
    try {
      const printer = new FilePrinter(filePlan, sections)
      const rejected = printer.rejected()
      if (rejected) {
        this.#fallBack(this.batch.candidates.of(rejected.section.plan.model.definition), rejected.diagnostic, plan)
        return false
      }
      const after = withImportsBesideUses(file, printer.print(), this.session.environmentOf(file.path).caps.apiModule)
      const isShared =
        !sections.length ||
        sections.some((section) => section.plan.composable) ||
        filePlan.reExports.size + filePlan.removedExports.length + filePlan.removedStatements.length > 0
      texts.set(file, { after, interim: isShared && plan.filePlans.size > 1 ? printer.print(true) : undefined })
      this.session.run.debug?.printed(this.session.project, file.path, after)
      fault = file.text.includes(FIXED_BREAK)
        ? 'the file holds the reserved character U+FDD0'
        : (verify(file, after, expectationFor(file, plan)) ?? this.#restoreClasses(file, plan, texts))
    } catch (error) {
      if (error instanceof UsageError) throw error
      fault = `printing it failed: ${(error as Error).message}`
    }
    if (!fault) return true
    // A barrel has no definitions, so a fault in it falls on the mixins that it passes on.
    const suspects = sections.length
      ? sections.map((section) => section.plan.model)
      : [...(plan.composed.size ? plan.composed : plan.conversions).keys()]
    for (const { definition } of suspects) this.#fail(definition, fault)
    return false
  }

  /** Puts back the classes that stay. Says what is wrong with the result, if anything is. */
  #restoreClasses(file: SourceFile, plan: BatchPlan, texts: Map<SourceFile, Texts>): string | undefined {
    const [classFile, printed] = [this.session.classes.get(file.path), texts.get(file)]
    if (!classFile?.classes.length || !printed) return undefined
    const gone = [...plan.conversions.keys(), ...plan.removed].map(({ definition }) =>
      this.session.classBehind(definition),
    )
    const after = restoreClasses(classFile, printed.after, (rewritten) => !gone.includes(rewritten))
    const interim = printed.interim && restoreClasses(classFile, printed.interim, () => true)
    if (after === undefined) return 'a class that others are built on could not stay a class'
    texts.set(file, { after, interim })
    return verifyRewrite(classFile.original, after)
  }
}

import { restoreClasses } from '../../transforms/classes/restore.js'
import type { Decision } from '../decide/decision.js'
import type { Definition } from '../component/definitions.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { FilePrinter } from '../print/file-printer.js'
import { FIXED_BREAK } from '../print/renderer.js'
import type { FileResult, Texts } from '../report/report.js'
import { UsageError } from '../source/errors.js'
import type { SourceFile } from '../source/file.js'
import { CompleteMap } from '../syntax/collections.js'
import { verify, verifyRewrite } from '../gate/gate.js'
import { BatchPlan, AttemptError } from '../print/batch-plan.js'
import { classBehind } from './classes.js'
import { decideBatch } from '../decide/decide-batch.js'
import { expectationFor } from './expect-of-file.js'
import type { Candidate, Batch } from './batches.js'
import { describeFiles } from '../report/results.js'
import type { Session } from './session.js'

/** Converts the files of a batch. Whatever fails its checks is left out, and the rest is planned again without it. */
class GroupConverter {
  readonly #decisions = new CompleteMap<Candidate, Decision>()
  readonly #failures = new Map<Definition, Diagnostic>()
  readonly #fallbacks = new Map<Candidate, Diagnostic>()

  constructor(
    readonly batch: Batch,
    readonly session: Session,
    withheld: ReadonlyMap<string, Pick<Diagnostic, 'code' | 'message'>>,
  ) {
    for (const definition of batch.candidates.keys()) {
      const reason = withheld.get(definition.file.path)
      if (reason)
        this.#failures.set(definition, diagnosticAt(reason.code, definition.file, definition.object, reason.message))
    }
  }

  run(): FileResult[] {
    for (;;) {
      const batchDecision = decideBatch(this.batch, this.session, this.#decisions, this.#failures)
      try {
        const batchPlan = new BatchPlan(this.batch, this.session, batchDecision, this.#fallbacks)
        const texts = batchPlan.misfit
          ? this.#reject(batchPlan.misfit.candidate, batchPlan.misfit.diagnostic)
          : this.#print(batchPlan)
        if (texts) return describeFiles(batchPlan, texts)
      } catch (error) {
        if (!(error instanceof AttemptError) || this.#failures.has(error.definition)) throw error
        this.#fail(error.definition, error.message)
      }
    }
  }

  #fail(definition: Definition, why: string): void {
    this.#failures.set(
      definition,
      diagnosticAt(
        'internal-error',
        definition.file,
        definition.object,
        `The conversion was withheld, because ${why}.`,
      ),
    )
  }

  /** Options beside a `<script setup>` block have no `setup()` to fall back on. */
  #reject(candidate: Candidate, diagnostic: Diagnostic): undefined {
    this.#fallbacks.set(candidate, diagnostic)
    if (candidate.definition.file.setupScript)
      this.#failures.set(candidate.definition, { ...diagnostic, code: 'setup-shape' })
  }

  /** Puts back the classes that stay. Says what is wrong with the result, if anything is. */
  #restoreClasses(file: SourceFile, batchPlan: BatchPlan, texts: Map<SourceFile, Texts>): string | undefined {
    const [classFile, printed] = [this.session.classes.get(file.path), texts.get(file)]
    if (!classFile?.classes.length || !printed) return undefined
    const gone = [...batchPlan.conversions.keys(), ...batchPlan.removed].map(({ definition }) =>
      classBehind(this.session, definition),
    )
    const after = restoreClasses(classFile, printed.after, (rewritten) => !gone.includes(rewritten))
    const interim = printed.interim && restoreClasses(classFile, printed.interim, () => true)
    if (after === undefined) return 'a class that others are built on could not stay a class'
    texts.set(file, { after, interim })
    return verifyRewrite(classFile.original, after)
  }

  #print(batchPlan: BatchPlan): Map<SourceFile, Texts> | undefined {
    const texts = new Map<SourceFile, Texts>()
    if (this.session.options.verdictsOnly) return texts
    let isSound = true
    for (const [file, filePlan] of batchPlan.filePlans) {
      const sections = batchPlan.sections.filter(({ plan }) => plan.file === file)
      // A barrel has no definitions, so a fault in it falls on the mixins that it passes on.
      const suspects = sections.length
        ? sections.map(({ plan }) => plan.model.definition)
        : [...batchPlan.composed.keys(), ...(batchPlan.composed.size ? [] : batchPlan.conversions.keys())].map(
            ({ definition }) => definition,
          )
      let fault: string | undefined
      try {
        const printer = new FilePrinter(filePlan, sections)
        const rejected = printer.rejected()
        if (rejected)
          this.#reject(this.batch.candidates.of(rejected.section.plan.model.definition), rejected.diagnostic)
        else {
          const after = printer.print()
          const isShared =
            !sections.length ||
            sections.some(({ plan }) => plan.composable) ||
            filePlan.reExports.size + filePlan.removedExports.length + filePlan.removedStatements.length > 0
          texts.set(file, {
            after,
            interim: isShared && batchPlan.filePlans.size > 1 ? printer.print(true) : undefined,
          })
          if (file.text.includes(FIXED_BREAK)) fault = 'the file holds the reserved character U+FDD0'
          else
            fault = verify(file, after, expectationFor(file, batchPlan)) ?? this.#restoreClasses(file, batchPlan, texts)
        }
        isSound &&= !rejected
      } catch (error) {
        if (error instanceof UsageError) throw error
        fault = `printing it failed: ${(error as Error).message}`
      }
      if (fault) for (const definition of suspects) this.#fail(definition, fault)
      isSound &&= !fault
    }
    return isSound ? texts : undefined
  }
}

/** `withheld` are files that must not be converted, each with the reason. */
export const convertGroup = (
  batch: Batch,
  session: Session,
  withheld: ReadonlyMap<string, Pick<Diagnostic, 'code' | 'message'>> = new Map(),
): FileResult[] => new GroupConverter(batch, session, withheld).run()

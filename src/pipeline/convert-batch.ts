import { restoreClasses } from '../../transforms/classes/restore.js'
import type { Decision } from '../decide/decision.js'
import type { Definition } from '../component/definitions.js'
import { problemAt, type Problem } from '../findings/problem.js'
import { FilePrinter } from '../print/file-printer.js'
import { FIXED_BREAK } from '../print/renderer.js'
import type { FileResult, Texts } from '../report/report.js'
import { UsageError } from '../source/errors.js'
import type { SourceFile } from '../source/file.js'
import { CompleteMap } from '../syntax/collections.js'
import { verify, verifyRewrite } from '../gate/gate.js'
import { Attempt, AttemptError } from '../print/batch-plan.js'
import { classBehind } from './classes.js'
import { decideGroup } from '../decide/decide-batch.js'
import { expectationFor } from './expect-of-file.js'
import type { Candidate, Group } from './batches.js'
import { describeFiles } from '../report/results.js'
import type { Session } from './session.js'

/** Converts the files of a group. Whatever fails its checks is left out, and the rest is planned again without it. */
class GroupConverter {
  readonly #decisions = new CompleteMap<Candidate, Decision>()
  readonly #failures = new Map<Definition, Problem>()
  readonly #fallbacks = new Map<Candidate, Problem>()

  constructor(
    readonly group: Group,
    readonly session: Session,
    withheld: ReadonlyMap<string, Pick<Problem, 'code' | 'message'>>,
  ) {
    for (const definition of group.candidates.keys()) {
      const reason = withheld.get(definition.file.path)
      if (reason)
        this.#failures.set(definition, problemAt(reason.code, definition.file, definition.object, reason.message))
    }
  }

  run(): FileResult[] {
    for (;;) {
      const groupDecision = decideGroup(this.group, this.session, this.#decisions, this.#failures)
      try {
        const attempt = new Attempt(this.group, this.session, groupDecision, this.#fallbacks)
        const texts = attempt.misfit
          ? this.#reject(attempt.misfit.candidate, attempt.misfit.problem)
          : this.#print(attempt)
        if (texts) return describeFiles(attempt, texts)
      } catch (error) {
        if (!(error instanceof AttemptError) || this.#failures.has(error.definition)) throw error
        this.#fail(error.definition, error.message)
      }
    }
  }

  #fail(definition: Definition, why: string): void {
    this.#failures.set(
      definition,
      problemAt('internal-error', definition.file, definition.object, `The conversion was withheld, because ${why}.`),
    )
  }

  /** Options beside a `<script setup>` block have no `setup()` to fall back on. */
  #reject(candidate: Candidate, problem: Problem): undefined {
    this.#fallbacks.set(candidate, problem)
    if (candidate.definition.file.setupScript)
      this.#failures.set(candidate.definition, { ...problem, code: 'setup-shape' })
  }

  /** Puts back the classes that stay. Says what is wrong with the result, if anything is. */
  #restoreClasses(file: SourceFile, attempt: Attempt, texts: Map<SourceFile, Texts>): string | undefined {
    const [classFile, printed] = [this.session.classes.get(file.path), texts.get(file)]
    if (!classFile?.classes.length || !printed) return undefined
    const gone = [...attempt.conversions.keys(), ...attempt.removed].map(({ definition }) =>
      classBehind(this.session, definition),
    )
    const after = restoreClasses(classFile, printed.after, (rewritten) => !gone.includes(rewritten))
    const interim = printed.interim && restoreClasses(classFile, printed.interim, () => true)
    if (after === undefined) return 'a class that others are built on could not stay a class'
    texts.set(file, { after, interim })
    return verifyRewrite(classFile.original, after)
  }

  #print(attempt: Attempt): Map<SourceFile, Texts> | undefined {
    const texts = new Map<SourceFile, Texts>()
    if (this.session.options.verdictsOnly) return texts
    let isSound = true
    for (const [file, filePlan] of attempt.filePlans) {
      const sections = attempt.sections.filter(({ plan }) => plan.file === file)
      // A barrel has no definitions, so a fault in it falls on the mixins that it passes on.
      const suspects = sections.length
        ? sections.map(({ plan }) => plan.model.definition)
        : [...attempt.composed.keys(), ...(attempt.composed.size ? [] : attempt.conversions.keys())].map(
            ({ definition }) => definition,
          )
      let fault: string | undefined
      try {
        const printer = new FilePrinter(filePlan, sections)
        const rejected = printer.rejected()
        if (rejected) this.#reject(this.group.candidates.of(rejected.section.plan.model.definition), rejected.problem)
        else {
          const after = printer.print()
          const isShared =
            !sections.length ||
            sections.some(({ plan }) => plan.composable) ||
            filePlan.reExports.size + filePlan.removedExports.length + filePlan.removedStatements.length > 0
          texts.set(file, { after, interim: isShared && attempt.filePlans.size > 1 ? printer.print(true) : undefined })
          if (file.text.includes(FIXED_BREAK)) fault = 'the file holds the reserved character U+FDD0'
          else fault = verify(file, after, expectationFor(file, attempt)) ?? this.#restoreClasses(file, attempt, texts)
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
  group: Group,
  session: Session,
  withheld: ReadonlyMap<string, Pick<Problem, 'code' | 'message'>> = new Map(),
): FileResult[] => new GroupConverter(group, session, withheld).run()

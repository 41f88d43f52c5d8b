// What each stage made, as plain data.
import type { Batch } from '../component/batch.js'
import type { Unit } from '../component/model.js'
import type { BatchDecision } from '../decide/decide-batch.js'
import { accessesOf } from '../graph/calls.js'
import { describeEdge, importersOf } from '../graph/modules.js'
import type { Workspace } from '../graph/signals.js'
import type { BatchPlan } from '../print/batch-plan.js'
import { start } from '../syntax/ast.js'
import type { Project } from '../workspace/project.js'
import type { Selection } from '../workspace/selection.js'
import type { DebugStage } from './stages.js'

const placeOfUnit = ({ kind, label }: Unit): string => `${kind} ${label}`

export class Debug {
  constructor(
    readonly stage: DebugStage,
    readonly print: (entry: object) => void,
  ) {}

  found(project: Project, selection: Selection): void {
    if (this.stage !== 'files') return
    for (const path of project.paths) {
      const role = project.generatedBy(path) ? 'generated' : project.isSpec(path) ? 'spec' : 'source'
      const isTarget = selection.targets.has(path)
      this.#show(project, path, { role, isTarget, obstacle: isTarget ? selection.obstacleFor(path)?.code : undefined })
    }
  }

  indexed({ project, pack }: Workspace): void {
    for (const path of this.stage === 'facts' || this.stage === 'graph' ? project.sources(pack) : []) {
      const made =
        this.stage === 'facts'
          ? (project.facts(path) ?? { isUnparsed: true })
          : {
              importedBy: importersOf(project, path).map((other) => project.shown(other)),
              accesses: accessesOf(project, path),
            }
      this.#show(project, path, made)
    }
  }

  batched(project: Project, { candidates, files }: Batch): void {
    for (const { definition, model, users, isComponent, isMixin } of this.stage === 'models' ? candidates.values() : [])
      this.#show(project, definition.file.path, {
        at: start(definition.object),
        isComponent,
        isMixin,
        batch: [...files.keys()].map((path) => project.shown(path)),
        mixins: model.mixins.map((mixin) => mixin.model && project.shown(mixin.model.file.path)),
        units: model.units.map((unit) => ({
          unit: placeOfUnit(unit),
          uses: unit.uses.map(({ kind, name }) => name || kind),
        })),
        users: users.map(describeEdge),
      })
  }

  decided(project: Project, { decisions, refusals }: BatchDecision): void {
    for (const [candidate, decision] of this.stage === 'decide' ? decisions : []) {
      const { merged, reach, readOutside } = decision.facts
      this.#show(project, candidate.definition.file.path, {
        moves: merged.units.filter((unit) => decision.moves(unit)).map(placeOfUnit),
        stays: [...decision.kept].map(([unit, reason]) => ({ unit: placeOfUnit(unit), code: reason?.code })),
        refusals: refusals.get(candidate) ?? [],
        readOutside: Object.fromEntries(readOutside),
        openings: reach.openings,
      })
    }
  }

  planned({ sections, run }: BatchPlan): void {
    for (const { plan } of this.stage === 'plan' ? sections : [])
      this.#show(run.project, plan.file.path, {
        form: plan.composable ? 'composable' : plan.isScriptSetup ? 'script-setup' : 'setup',
        variables: plan.variables.map(({ name }) => name.preferred),
        phases: plan.items.map(({ phase }) => phase),
        instanceFor: [...plan.instanceReasons.keys()],
      })
  }

  printed(project: Project, path: string, text: string): void {
    if (this.stage === 'print') this.#show(project, path, { text })
  }

  /** Also a fault that a later try or round hides from the report. */
  refusedByGate(project: Project, path: string, fault: string): void {
    if (this.stage === 'gate') this.#show(project, path, { fault })
  }

  finished({ counters }: Project): void {
    if (this.stage === 'work') this.print(counters.totals)
  }

  #show(project: Project, path: string, made: object): void {
    const shorten = (key: string, value: unknown): unknown =>
      key === 'row' ? undefined : key === 'path' && typeof value === 'string' ? project.shown(value) : value
    this.print(JSON.parse(JSON.stringify({ path, ...made }, shorten)) as object)
  }
}

// One run, from the user's paths to the report.
import { formatWith } from '../output/formatter.js'
import { KeepIf } from '../output/keep-if.js'
import { requirePassingCheck } from '../output/team-check.js'
import { formatResults } from '../output/prettier.js'
import { gitNotices } from '../output/undo.js'
import { writeBatches } from '../output/write.js'
import { buildReport, type Report } from '../report/report.js'
import type { Debug } from './debug.js'
import { draftBatches } from './draft-api.js'
import { takeChosenMembers, takeFeatures, type Chosen } from './extraction.js'
import { FurtherEdits, reportWithheld } from './further-edits.js'
import { globalsFiles } from './generated-files.js'
import { chosenIdioms } from './idioms.js'
import { whyNothingToConvert } from './named-files.js'
import { openSession } from './open-session.js'
import { workingFolder } from './open.js'
import { checkOptions } from './option-rules.js'
import type { ProjectOptions } from './options.js'
import { mayHoldComponent } from './targets.js'
import { Threads } from './threads.js'
import { updateTodos } from './todos.js'
import { Worklist } from './worklist.js'

export interface Hooks {
  /** Called once nothing is left to do but write. */
  beforeWriting?(): void
  /** The team's check. No option has it, so that neither a config nor a library's caller brings in a command. */
  keepIf?: string
  /** The team's formatter, which is no option for the same reason. */
  formatter?: string
  debug?: Debug
  /** For the command `extract`, which converts nothing. */
  chosen?: Chosen
}

export async function runProject(
  given: ProjectOptions,
  { beforeWriting, keepIf, formatter, debug, chosen }: Hooks = {},
): Promise<Report> {
  checkOptions(given)
  const { onProgress, onChange, signal, ...options } = given

  if (keepIf !== undefined) await requirePassingCheck(keepIf, workingFolder(options))

  // Find the files. Their facts and the graph are worked out when the first question needs them.
  const threads = new Threads()
  const session = openSession(options, (path, stamp) => threads.takeRecord(path, stamp), debug)
  const { project, selection } = session
  const edits = await FurtherEdits.load(session)
  debug?.found(project, selection)

  // Convert batch by batch. An attempt reads the models, decides, plans, prints, and passes the gate.
  const paths = [...selection.targets].filter((path) => !chosen && mayHoldComponent(project, path))
  const drafts = chosen ? [] : draftBatches(session)
  const worklist = new Worklist(session, paths, onProgress, drafts)

  try {
    if (session.run.cache?.isEmpty ?? true) threads.start(options, session, drafts.length || debug ? [] : paths)
    for (const conversion of worklist) {
      if (worklist.isInFirstRound) conversion.adopt(threads.takeBatch(session, conversion.first))
      // The one retry: each fault narrows the next attempt.
      for (;;) {
        const batch = conversion.settle()
        const faults = await edits.findFaults(batch, worklist.results)
        if (!faults.length) {
          worklist.finish(conversion, batch)
          break
        }
        conversion.withhold(faults)
      }
    }
  } finally {
    threads.stop()
  }

  // Finish the texts.
  const { results } = worklist
  updateTodos(worklist)
  await edits.apply(results)
  if (chosen) takeChosenMembers(results, session, chosen)
  else if (options.extract && !options.isCheck && !options.verdictsOnly)
    takeFeatures(results, worklist.finished(), options.extract)
  reportWithheld(session, results)
  // The composables come first, since the other files import them.
  const batches = [...globalsFiles(results.all, session).map((result) => [result]), ...results.batches]
  if (options.prettier && !options.verdictsOnly) await formatResults(batches.flat(), session)
  const notices = new Set([...session.notices, ...whyNothingToConvert(batches.flat(), options, session)])
  for (const entry of options.verdictsOnly ? [] : (project.options.trust?.unused ?? []))
    notices.add(`The trust entry "${entry}" answers no question of this run.`)
  if (chosenIdioms(options).size && !options.scriptSetup)
    notices.add('Idioms only apply to `<script setup>`. Add --script-setup to get them in converted components.')
  debug?.finished(project)
  session.run.cache?.save(project.records)

  // Write, and report.
  signal?.throwIfAborted()
  if (options.write) beforeWriting?.()
  const sieve = keepIf === undefined ? undefined : new KeepIf(keepIf, project, batches, signal)
  const written = options.write ? await writeBatches(project, batches, signal) : batches
  if (formatter !== undefined && options.write)
    for (const notice of await formatWith(formatter, written.flat(), project.options.cwd, signal)) notices.add(notice)
  const files = (await sieve?.sift(written)) ?? written.flat()
  for (const notice of options.write ? gitNotices(project, files) : []) notices.add(notice)
  return buildReport(files, {
    cwd: project.options.cwd,
    read: (path) => project.read(path),
    notices: [...notices, ...project.packages.notices].sort(),
    onChange,
  })
}

/** Converts the files of a project. It writes them only with `write: true`. */
export const convertProject = (options: ProjectOptions = {}): Promise<Report> => runProject(options)

// One state of the project, and the files that are looked at in it.
import { where } from '../findings/evidence.js'
import type { FileResult } from '../report/report.js'
import type { Project } from '../workspace/project.js'
import { wayBackToClasses, withClassesAsOptions } from './classes.js'
import {
  becameScriptSetup,
  inlinedTexts,
  inlineScript,
  mayHaveScriptSource,
  removedScript,
  type InlinedScript,
} from './inline-scripts.js'
import { placedBack, type WayBack } from './lowering.js'
import type { Run } from './run-settings.js'
import { Session } from './session.js'

export class Round {
  readonly session: Session
  /** The scripts that stand inside their components. */
  readonly inlined = new Map<string, InlinedScript>()
  readonly #waysBack: WayBack[]

  /** `project` has the texts of all earlier conversions. The scripts of the components in `apart` stay in their own files. */
  constructor(
    run: Run,
    readonly project: Project,
    readonly paths: readonly string[],
    apart: ReadonlySet<string>,
  ) {
    project.counters.add('rounds')
    for (const path of run.options.scriptSetup ? paths : []) {
      const script = mayHaveScriptSource(project, path) && !apart.has(path) && inlineScript(run, project, path)
      if (script) this.inlined.set(path, script)
    }
    const outOfScripts: WayBack = ({ path, at }) => Math.min(at, this.inlined.get(path)?.at ?? Infinity)
    const source = this.inlined.size ? project.withTexts(inlinedTexts(this.inlined), outOfScripts) : project
    if (this.inlined.size) project.releaseAll()
    this.session = withClassesAsOptions(new Session(run, source))
    this.#waysBack = [
      ...where(this.session.classes.size, [wayBackToClasses(this.session)]),
      ...where(this.inlined.size, [outOfScripts]),
    ]
  }

  /** The components among these files whose script has moved in, but that did not become `<script setup>`. */
  misplacedScripts(paths: readonly string[], results: readonly FileResult[]): string[] {
    return paths.filter(
      (path) => this.inlined.has(path) && !results.some((result) => result.path === path && becameScriptSetup(result)),
    )
  }

  /** The results in terms of the files that the round started from. */
  raise(results: readonly FileResult[]): FileResult[] {
    return results.flatMap((result) => {
      const script = this.inlined.get(result.path)
      return [this.#waysBack.reduce(placedBack, result), ...(script ? [removedScript(script)] : [])]
    })
  }
}

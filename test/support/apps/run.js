// Runs a sample of applications in child processes, and sums up.
import { fork } from 'node:child_process'
import { assemble } from './assemble.js'
import { describe, sampleBlueprints, versionsOf } from './blueprints.js'

/** Compiled modules and traces are cached without end, so a process is replaced after this many. */
const APPS_PER_PROCESS = 250
const HANGS_AFTER_MS = 120_000

/** Gives nothing if the process dies or hangs. */
function ask(child, blueprint) {
  return new Promise((resolve) => {
    const timer = setTimeout(() => child.kill('SIGKILL'), HANGS_AFTER_MS)
    const settle = (outcome) => {
      clearTimeout(timer)
      child.off('exit', onExit).off('message', settle)
      resolve(outcome)
    }
    const onExit = () => settle(undefined)
    child.on('exit', onExit).on('message', settle).send(blueprint)
  })
}

const crashOf = (blueprint) => ({
  failure: {
    description: describe(blueprint),
    files: assemble(blueprint),
    runs: versionsOf(blueprint).map((vue) => ({
      vue,
      style: 'any',
      kind: 'crash',
      detail: 'the process died or hung',
    })),
  },
})

async function work(queue, onOutcome) {
  while (queue.length) {
    const child = fork(new URL('worker.js', import.meta.url), { execArgv: ['--max-semi-space-size=64'] })
    for (let done = 0; done < APPS_PER_PROCESS && queue.length; done++) {
      const blueprint = queue.shift()
      const outcome = await ask(child, blueprint)
      onOutcome(blueprint, outcome ?? crashOf(blueprint))
      if (!outcome) break
    }
    child.kill()
  }
}

/** `groups` has one minimal failure for each description, with the number of applications that shrank to it. */
export async function runApps({ seed, count, jobs = 1, onProgress, onNewGroup }) {
  const queue = sampleBlueprints(seed, count)
  const totals = { apps: 0, failures: 0, components: 0, converted: 0, askedForScriptSetup: 0, scriptSetup: 0 }
  const discards = []
  const groups = new Map()
  function onOutcome(blueprint, { discarded, counts = {}, failure }) {
    totals.apps++
    for (const [name, number] of Object.entries(counts)) totals[name] += number
    if (discarded) discards.push(`${describe(blueprint)}\n  ${discarded}`)
    if (failure) {
      totals.failures++
      if (!groups.has(failure.description)) onNewGroup?.(failure)
      groups.set(failure.description, { ...failure, count: (groups.get(failure.description)?.count ?? 0) + 1 })
    }
    onProgress?.(totals)
  }
  await Promise.all(Array.from({ length: jobs }, () => work(queue, onOutcome)))
  const sorted = [...groups.values()].sort((a, b) => a.description.localeCompare(b.description))
  return { ...totals, discards, groups: sorted }
}

export function describeFailure({ description, runs }) {
  const where = runs.map(({ vue, style }) => `${vue} ${style}`).join(', ')
  // A failure that does not come again has no runs.
  return `${description}\n  ${runs.length ? `${where}\n  ${runs[0].kind}: ${runs[0].detail}` : 'did not fail again'}`
}

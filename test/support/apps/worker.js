// A child process of `run.js`: it answers each blueprint with its outcome.
import { assemble } from './assemble.js'
import { describe, versionsOf } from './blueprints.js'
import { check, stylesOf } from './check.js'
import { shrink } from './shrink.js'

// What an application throws in a timer or a promise belongs in its trace, which listens to the console.
for (const event of ['uncaughtException', 'unhandledRejection']) process.on(event, (error) => console.error(error))

async function checkEverywhere(blueprint) {
  const files = assemble(blueprint)
  const runs = []
  for (const vue of versionsOf(blueprint))
    for (const style of stylesOf(vue)) runs.push({ vue, style, ...(await check(files, vue, style)) })
  return runs
}

const knownKinds = new Map()

/** Failures of one fault shrink along the same blueprints. */
async function kindOfFailure(blueprint, vue, style) {
  if (!versionsOf(blueprint).includes(vue)) return undefined
  const key = JSON.stringify([blueprint, vue, style])
  if (!knownKinds.has(key)) knownKinds.set(key, (await check(assemble(blueprint), vue, style)).failure?.kind)
  return knownKinds.get(key)
}

async function minimalFailure(blueprint, { vue, style, failure: { kind } }) {
  const minimal = await shrink(blueprint, async (simpler) => (await kindOfFailure(simpler, vue, style)) === kind)
  const failed = (await checkEverywhere(minimal)).filter(({ failure }) => failure)
  return {
    description: describe(minimal),
    files: assemble(minimal),
    runs: failed.map(({ vue, style, failure, output }) => ({ vue, style, ...failure, output })),
  }
}

/** Components with nothing to convert are left out. */
function countComponents(runs) {
  const counts = { components: 0, converted: 0, askedForScriptSetup: 0, scriptSetup: 0 }
  for (const { style, report, output } of runs)
    for (const { path, status } of report?.files ?? []) {
      if (!path.endsWith('.vue') || status === 'unchanged') continue
      counts.components++
      counts.converted += Number(status === 'converted')
      counts.askedForScriptSetup += Number(style === 'script-setup')
      counts.scriptSetup += Number(output[path].includes('<script setup'))
    }
  return counts
}

async function outcomeOf(blueprint) {
  const runs = await checkEverywhere(blueprint)
  const failed = runs.find(({ failure }) => failure)
  const outcome = { discarded: runs.find(({ discarded }) => discarded)?.discarded, counts: countComponents(runs) }
  if (!failed) return outcome
  return { ...outcome, failure: await minimalFailure(blueprint, failed) }
}

process.on('message', (blueprint) =>
  outcomeOf(blueprint).then(
    (outcome) => process.send(outcome),
    (error) => process.stderr.write(`${error.stack}\n`, () => process.exit(1)),
  ),
)
process.on('disconnect', () => process.exit())

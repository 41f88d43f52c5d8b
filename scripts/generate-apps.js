// Looks for generated applications that behave differently once converted, and writes a minimal one of each kind.
import { mkdtempSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { Command, InvalidArgumentError } from 'commander'
import { describeFailure, runApps } from '../test/support/apps/run.js'
import { writeTree } from '../test/support/trees.js'

function positive(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.')
  return Number(text)
}

const { showDiscarded, ...settings } = new Command('npm run test:generated --')
  .option('--seed <number>', 'the same seed gives the same applications', positive, 1)
  .option('--count <number>', 'how many applications', positive, 1000)
  .option('--jobs <number>', 'how many processes', positive, availableParallelism())
  .option('--show-discarded', 'list the originals that warn')
  .parse()
  .opts()

/** `original` can be copied to `fixtures/behaviour`. */
function writeGroup(folder, group) {
  const versions = [...new Set(group.runs.map(({ vue }) => vue))]
  writeTree(folder, { 'failure.txt': `${describeFailure(group)}\n` })
  writeTree(join(folder, 'original'), { ...group.files, 'case.json': `${JSON.stringify({ vue: versions })}\n` })
  for (const { vue, style, output } of group.runs) writeTree(join(folder, `${vue}-${style}`), output ?? {})
}

function onProgress({ apps, failures }) {
  if (apps % 250 === 0 && apps < settings.count) console.error(`${apps} of ${settings.count}, ${failures} failures`)
}

let folder
let written = 0

/** Writes at once, since a long run may be stopped before its end. */
function onNewGroup(group) {
  folder ??= mkdtempSync(join(tmpdir(), 'vue-setupify-failures-'))
  const path = join(folder, String(++written))
  writeGroup(path, group)
  console.log(`${describeFailure(group)}\n  ${path}\n`)
}

const result = await runApps({ ...settings, onProgress, onNewGroup })
const { apps, discards, failures, groups } = result

if (showDiscarded) for (const discard of discards) console.log(`Discarded: ${discard}\n`)

const share = (part, whole) => `${Math.round((100 * part) / (whole || 1))}%`
console.log(
  [
    `${apps} applications`,
    `${discards.length} discarded`,
    `${share(result.converted, result.components)} of components fully converted`,
    `${share(result.scriptSetup, result.askedForScriptSetup)} became <script setup> where asked`,
    `${failures} failures in ${groups.length} groups`,
  ].join(', '),
)
process.exitCode = failures ? 1 : 0

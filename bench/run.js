// Usage: npm run bench -- [folder] [--file <component>] [--runs <n>] [--scale]
import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    file: { type: 'string', multiple: true },
    runs: { type: 'string', default: '3' },
    scale: { type: 'boolean' },
  },
})
const BIN = here('../bin/vue-setupify.js')
const work = mkdtempSync(join(tmpdir(), 'vue-setupify-bench-'))
const [project, scratch] = [join(work, 'project'), join(work, 'scratch')]

function copy(from, to) {
  cpSync(from, to, { recursive: true, filter: (path) => !/[\\/](node_modules|\.git)$/.test(path) })
}

/** Without a folder, 900 components made from the demo stand in for a project. */
function layOut() {
  if (positionals[0]) return copy(resolve(positionals[0]), project)
  copy(here('../fixtures/demo'), project)
  for (let index = 0; index < 224; index++) copy(here('../fixtures/demo/src'), join(project, 'src', `area${index}`))
}

/** Each run gets a fresh copy, as a conversion writes to it. */
function measure({ args, copies = 1, isWarm = false }) {
  rmSync(scratch, { recursive: true, force: true })
  for (let index = 0; index < copies; index++) copy(project, copies > 1 ? join(scratch, `package${index}`) : scratch)
  if (isWarm) spawnSync(process.execPath, args, { cwd: scratch, stdio: 'ignore' })
  const started = performance.now()
  const { status, output } = spawnSync(process.execPath, ['--import', here('report-memory.js'), ...args], {
    cwd: scratch,
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  })
  if (status !== 0 && status !== 1) throw new Error(`node ${args.join(' ')} exited with ${status}.`)
  return { seconds: (performance.now() - started) / 1000, mebibytes: Number(output[3]) / 1024 }
}

try {
  layOut()
  const components = readdirSync(project, { recursive: true })
    .filter((path) => path.endsWith('.vue'))
    .sort()
  const cases = [
    { name: 'parse only', args: [here('parse-only.js'), '.'] },
    { name: 'preview', args: [BIN, '--dry-run'], against: 'parse only' },
    { name: 'convert', args: [BIN], against: 'parse only' },
    { name: 'convert to <script setup>', args: [BIN, '--script-setup'], against: 'parse only' },
    { name: '--check', args: [BIN, '--check'], against: 'parse only' },
    ...(values.file ?? [components[0]]).flatMap((file) => [
      { name: `preview ${file}`, args: [BIN, '--dry-run', file], against: 'parse only' },
      {
        name: `preview ${file}, cached`,
        args: [BIN, '--dry-run', '--cache', file],
        against: 'parse only',
        isWarm: true,
      },
    ]),
    { name: 'bare node', args: ['-e', ''] },
    { name: '--help', args: [BIN, '--help'], against: 'bare node' },
    ...(values.scale ? [{ name: 'convert ten copies', args: [BIN], copies: 10, against: 'convert', runs: 1 }] : []),
  ]
  // Rounds take turns, so that a slow moment of the machine hits all cases alike.
  const samples = new Map(cases.map(({ name }) => [name, []]))
  for (let round = 0; round < Number(values.runs); round++) {
    for (const item of cases) if (round < (item.runs ?? Infinity)) samples.get(item.name).push(measure(item))
  }
  const median = (name) => samples.get(name).toSorted((a, b) => a.seconds - b.seconds)[samples.get(name).length >> 1]
  console.log(
    `${components.length} components, Node ${process.versions.node}, ${availableParallelism()} cores, median of ${values.runs} runs\n`,
  )
  for (const { name, against } of cases) {
    const { seconds, mebibytes } = median(name)
    const ratio = against ? `${(seconds / median(against).seconds).toFixed(2)} x ${against}` : ''
    console.log(
      `${name.padEnd(48)} ${seconds.toFixed(2).padStart(7)} s ${mebibytes.toFixed(0).padStart(6)} MiB   ${ratio}`,
    )
  }
} finally {
  rmSync(work, { recursive: true, force: true })
}

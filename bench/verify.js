// Usage: npm run bench:verify -- <folder> [flags of the conversion]
// The folder needs its Vue installed. A copy of it is converted, and then verified.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const BIN = fileURLToPath(new URL('../bin/vue-setupify.js', import.meta.url))
const [folder, ...flags] = process.argv.slice(2)
if (!folder) throw new Error('Name a folder.')
const cwd = mkdtempSync(join(tmpdir(), 'vue-setupify-bench-'))
const run = (command, ...args) => execFileSync(command, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] })

try {
  cpSync(resolve(folder), cwd, { recursive: true, filter: (path) => !/[\\/](node_modules|\.git)$/.test(path) })
  run('git', 'init', '-q')
  run('git', 'add', '-A')
  run('git', '-c', 'user.name=bench', '-c', 'user.email=bench@example.com', 'commit', '-qm', 'Before')
  symlinkSync(resolve(folder, 'node_modules'), join(cwd, 'node_modules'), 'junction')
  run(process.execPath, BIN, '--quiet', ...flags)
  const started = performance.now()
  const { stdout, stderr } = spawnSync(process.execPath, [BIN, 'verify'], { cwd, encoding: 'utf8', maxBuffer: 1 << 28 })
  // The differences come last, before the totals.
  console.log(stdout.slice(stdout.search(/^(differs|\d+ files?:) /m)).trim() || stderr)
  console.log(
    `${((performance.now() - started) / 1000).toFixed(0)} s, Node ${process.versions.node}, ${availableParallelism()} cores`,
  )
} finally {
  rmSync(cwd, { recursive: true, force: true })
}

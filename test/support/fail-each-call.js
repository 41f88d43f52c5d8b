// Runs the command in this folder once for each of its file-system and git calls, and makes that call fail.
// Usage: node fail-each-call.js SEED RESULT_FILE [flags...]

import childProcess from 'node:child_process'
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import { main } from '../../dist/src/cli/main.js'
import { readTree, writeTree } from './trees.js'

const [seed, resultFile, ...flags] = process.argv.slice(2)
const cwd = process.cwd()
const original = readTree(cwd)

let state = Number(seed)
const pick = (choices) => choices[(state = (state * 48271) % 2147483647) % choices.length]
const failure = (code) => Object.assign(new Error(code), { code })

let run
let isInsideCall = false
const descriptors = new Set()
const isOwn = (target) => descriptors.has(target) || (typeof target === 'string' && target.startsWith(cwd))

function intercept(owner, name, applies, fail) {
  const real = owner[name]
  owner[name] = Object.assign((...args) => {
    if (!run || isInsideCall || !applies(args[0])) return real(...args)
    isInsideCall = true
    try {
      if (run.count++ === run.failAt) {
        run.failed = `${name} ${args[0]}`
        return fail(real, ...args)
      }
      const result = real(...args)
      if (name === 'openSync') descriptors.add(result)
      if (name === 'closeSync') descriptors.delete(args[0])
      return result
    } finally {
      isInsideCall = false
    }
  }, real)
}

const throwOneOf = (codes) => () => {
  throw failure(pick(codes))
}
for (const name of Object.keys(fs).filter((key) => key.endsWith('Sync') && !['existsSync', 'writeSync'].includes(key)))
  intercept(fs, name, isOwn, throwOneOf(/^(l?stat|read|realpath)/.test(name) ? ['EIO', 'EMFILE'] : ['EIO', 'ENOSPC']))
intercept(fs, 'writeSync', isOwn, (real, descriptor, bytes) => {
  const written = real(descriptor, bytes.subarray(0, 10))
  return pick([() => written, throwOneOf(['ENOSPC', 'EFBIG'])])()
})
intercept(
  childProcess,
  'spawnSync',
  (command) => command === 'git',
  () => pick([{ status: 128, stdout: '', stderr: 'fatal: broken' }, { error: failure('ENOENT') }]),
)
syncBuiltinESMExports()

const results = []
for (let failAt = -1; !results.length || results.at(-1).failed || failAt === 0; failAt++) {
  for (const name of fs.readdirSync(cwd)) if (name !== '.git') fs.rmSync(join(cwd, name), { recursive: true })
  writeTree(cwd, original)
  descriptors.clear()
  run = { count: 0, failAt }
  const code = await main(flags)
  const { failed } = run
  run = undefined
  results.push({ failed, code, tree: readTree(cwd) })
}
fs.writeFileSync(resultFile, JSON.stringify(results))

import { execFileSync } from 'node:child_process'
import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { commitAll, git, project, readTree, ROOT } from '../support/files.js'

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })

function tarball() {
  const folder = project({})
  return join(folder, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder).trim().split('\n').at(-1))
}

/** The working tree as a repository of its own, with nothing built. */
function gitUrl() {
  const folder = project({})
  for (const path of git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(folder, path))
  }
  commitAll(folder)
  return `git+${pathToFileURL(folder).href}`
}

test.each([
  ['a tarball', tarball],
  ['a git URL', gitUrl],
])('installed from %s, the command and the library work', { timeout: 600_000 }, (_, source) => {
  const tools = project({ 'package.json': '{ "private": true }' })
  run(tools, 'npm', 'install', '--no-audit', '--no-fund', source())
  const app = project(readTree(join(ROOT, 'fixtures/demo')))
  expect(
    run(tools, 'npx', '--no', '--', 'vue-setupify', app, '--script-setup', '--jobs', '2', '--report', 'report.html'),
  ).toContain('4 converted')
  expect(readTree(app)['src/components/ClickCounter.vue']).toContain('<script setup>')
  const useLibrary =
    "import { convertSource } from 'vue-setupify'; console.log(convertSource('<template><p /></template><script>export default { mounted() {} }</script>').status)"
  expect(run(tools, process.execPath, '--input-type=module', '-e', useLibrary)).toBe('converted\n')
})

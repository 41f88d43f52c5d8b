import { execFileSync } from 'node:child_process'
import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { commitAll, component, COUNTER, git, manifest, project, readTree, ROOT, writeTree } from '../support/files.js'
import { committed } from '../support/verify.js'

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

/** Nothing is hoisted, so the package finds only what it declares. */
function install(source) {
  const tools = project({ 'package.json': '{ "private": true }' })
  run(tools, 'npm', 'install', '--install-strategy=nested', '--no-audit', '--no-fund', source)
  return tools
}

const setupify = (tools, ...args) => run(tools, 'npx', '--no', '--', 'vue-setupify', ...args)

test.each([
  ['a tarball', tarball],
  ['a git URL', gitUrl],
])('installed from %s, the command and the library work', { timeout: 600_000 }, (_, source) => {
  const tools = install(source())
  const app = project(readTree(join(ROOT, 'fixtures/demo')))
  expect(setupify(tools, app, '--script-setup', '--jobs', '2', '--report', 'report.html')).toContain('3 converted')
  expect(readTree(app)['src/components/ClickCounter.vue']).toContain('<script setup>')
  const useLibrary =
    "import { convertSource } from 'vue-setupify'; console.log(convertSource('<template><p /></template><script>export default { mounted() {} }</script>').status)"
  expect(run(tools, process.execPath, '--input-type=module', '-e', useLibrary)).toBe('converted\n')
})

test('an installed copy can verify, JSX included', { timeout: 600_000 }, () => {
  const page = (text) =>
    `<script>\nexport default { render() { return <p {...{ attrs: {} }} id="a">${text}</p> } }\n</script>\n`
  const app = committed({ 'A.vue': page('a') }, '2.7')
  writeTree(app, { 'A.vue': page("{'a'}") })
  const bin = join(install(tarball()), 'node_modules/vue-setupify/bin/vue-setupify.js')
  expect(run(app, process.execPath, bin, 'verify')).toContain('1 same')
})

test('an installed copy has the packages that load on demand', { timeout: 600_000 }, () => {
  const app = project({
    'package.json': manifest('3', { packages: { '@vue/test-utils': '2.4.6' } }),
    'pnpm-lock.yaml': "lockfileVersion: '9.0'\n",
    'Counter.vue': COUNTER,
    'Counter.spec.js': `import { mount } from '@vue/test-utils'
import Counter from './Counter.vue'
it('counts', () => mount(Counter).setData({ n: 2 }))
`,
    'Pug.vue': component("data: () => ({ n: 'old' })", 'p {{ n }}').replace('<template>', '<template lang="pug">'),
    'rename.ts': `export default (file: { source: string }, { j }) =>
  j(file.source).find(j.Literal, { value: 'old' }).replaceWith(() => j.literal('new')).toSource()
`,
  })
  setupify(install(tarball()), app, '--update-specs', '--transform', join(app, 'rename.ts'))
  const files = readTree(app)
  expect(files['Counter.vue']).toContain('ref(0)')
  expect(files['Counter.spec.js']).not.toContain('.setData(')
  expect(files['Pug.vue']).toContain('ref("new")')
})

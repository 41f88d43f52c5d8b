import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, symlinkSync, watch } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { convert, findingsOf } from './support/convert.js'
import { BIN, cli, commitAll, component, COUNTER, project, readTree } from './support/files.js'

const STATE = "template: '<p>{{ n }}</p>', data: () => ({ n: 0 })"

test.each([
  ['page.js', `var app = new Vue({ el: '#app', ${STATE} })\n`],
  ['sloppy.js', `with (window) { Vue.component('x-a', { ${STATE} }) }\n`],
  ['common.js', `const Vue = require('vue')\nmodule.exports = Vue.extend({ ${STATE} })\n`],
  ['named.cjs', `exports.Counter = { ${STATE} }\n`],
  ['global.js', `import './styles.css'\nVue.component('x-a', { ${STATE} })\n`],
  ['url.js', `import { createApp } from 'https://example.com/vue@3/vue.esm.js'\ncreateApp({ ${STATE} })\n`],
])('%s gets no import, and fails the check', async (path, text) => {
  const { cwd, output, findings } = await convert({ [path]: text })
  expect(output[path]).toBe(text)
  expect(findings.map(({ code }) => code)).toEqual(['not-a-module'])
  expect(cli(cwd, ['--check']).status).toBe(1)
})

const READER = `export const found = (list) => list.filter((item) => item.$data.n)\nexport default { ${STATE} }\n`

test.each([
  ['dist/app.js', READER],
  ['public/app.js', `${READER}//# sourceMappingURL=app.js.map\n`],
  ['public/min.js', `${READER}${'a.push(function(){return 1});'.repeat(60)}\n`],
  ['lib/copy.js', `/*! Copy v1.2.3, under the MIT License */\n${READER}${'\n'.repeat(60_000)}`],
])('%s is neither edited nor taken for a reader', async (path, text) => {
  const { output, report } = await convert({ [path]: text, 'A.vue': COUNTER })
  expect(output[path]).toBe(text)
  expect(report.files.map(({ status }) => status)).toEqual(['converted', 'unchanged'])
})

test.each([
  ['src/vendor/list.js', READER],
  ['src/icons.js', `${READER}export const icon = '${'M0 0h1'.repeat(900)}'\n`],
])('%s is source', async (path, text) => {
  const { findings } = await convert({ [path]: text, 'A.vue': COUNTER })
  expect(findings).toContainEqual(expect.objectContaining({ path: 'A.vue', code: 'data-read-outside' }))
})

const WITH_MIXIN = {
  'mixins/paging.js': 'export const paging = { data: () => ({ n: 0 }) }\n',
  'A.vue': component('mixins: [paging]', undefined, "import { paging } from './mixins/paging'\n"),
}

test.each([
  ['B.vue', component('mixins: [paging]')],
  ['index.html', '<script type="module">import { paging } from "./mixins/paging.js"</script>'],
  ['page.php', '<script>Vue.createApp({ mixins: [paging] })</script>'],
  ['all.js', "export default import.meta.glob('./mixins/*.js')"],
  ['context.js', "export default require.context('./mixins')"],
  ['lazy.js', 'export default (name) => import(`./mixins/${name}.js`)'],
  ['build.js', "export default { expose: './mixins/paging' }"],
])('a mixin stays while %s may use it', async (path, text) => {
  const { output, findings } = await convert({ ...WITH_MIXIN, [path]: text })
  expect(output['mixins/paging.js']).toContain('const paging =')
  expect(findings).toContainEqual(
    expect.objectContaining({ code: 'mixin-kept', related: [expect.objectContaining({ path })] }),
  )
})

test('a mixin goes when only the word and other folders occur elsewhere', async () => {
  const others = { 'NOTES.md': 'On paging.', 'all.js': "export default import.meta.glob('./pages/*.js')" }
  expect((await convert({ ...WITH_MIXIN, ...others })).output['mixins/paging.js']).not.toContain('const paging =')
})

test.each([
  [
    'a function named mixin',
    { 'A.vue': COUNTER, 'a.js': "import mixin from 'kit'\nimport A from './A.vue'\nmixin(A)" },
  ],
  [
    'an unknown option behind <script src>',
    {
      'A.vue': '<template><p /></template><script src="./a.js"></script>',
      'a.js': 'export default { data: () => ({ n: 0 }), title: 1 }',
    },
  ],
  [
    'options in shorthand',
    {
      'a.js': "import { data } from 'kit'\nimport app from './app'\napp.component('x-a', { data, render: () => 'a' })",
    },
  ],
])('%s does not hide a component from --check', (_, files) => {
  expect(cli(project(files), ['--check']).status).toBe(1)
})

test('a file outside the repository is only written with --force', async () => {
  const outside = project({ 'Out.vue': COUNTER })
  const cwd = project({ 'A.vue': COUNTER })
  symlinkSync(outside, join(cwd, 'linked'))
  commitAll(cwd)
  expect(findingsOf(await convertProject({ cwd, write: true })).map(({ code }) => code)).toEqual(['outside-repository'])
  expect(readFileSync(join(outside, 'Out.vue'), 'utf8')).toBe(COUNTER)
  await convertProject({ cwd, write: true, force: true })
  expect(readFileSync(join(outside, 'Out.vue'), 'utf8')).toContain('setup')
})

test('Ctrl-C stops between two groups, with exit code 130', async () => {
  const cwd = project(Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`C${index}.vue`, COUNTER])))
  const child = spawn(process.execPath, [BIN], { cwd, stdio: 'ignore' })
  const watcher = watch(cwd, () => {
    watcher.close()
    child.kill('SIGINT')
  })
  expect(await once(child, 'exit')).toEqual([130, null])
  const { 'package.json': manifest, ...files } = readTree(cwd)
  expect(manifest).toBeDefined()
  expect(Object.keys(files)).toHaveLength(600)
  // Each file is as it was or wholly converted, and there are some of both.
  expect(new Set(Object.values(files)).size).toBe(2)
})

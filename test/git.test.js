import { mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { findingsOf } from './support/convert.js'
import {
  cli,
  commitAll,
  component,
  COUNTER,
  git,
  hostOf,
  MAIN,
  PAGING,
  project,
  readTree,
  userOf,
  withFault,
  writeTree,
} from './support/files.js'

function repository(files) {
  const cwd = project(files)
  commitAll(cwd)
  return cwd
}

const addSubmodule = (cwd, name, files) =>
  git(cwd, '-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', repository(files), name)

const codesOf = (report) =>
  findingsOf(report)
    .filter(({ severity }) => severity !== 'info')
    .map(({ path, code }) => `${path} ${code}`)

describe('git cannot give it back', () => {
  const EDITED = `${COUNTER}<!-- edited -->\n`
  const edit = (cwd) => writeTree(cwd, { 'A.vue': EDITED })
  const untrack = (cwd) => git(cwd, 'rm', '-q', '--cached', 'A.vue') + git(cwd, 'commit', '-qm', 'Untrack')

  test.each([
    ['assume-unchanged', (cwd) => git(cwd, 'update-index', '--assume-unchanged', 'A.vue')],
    ['skip-worktree', (cwd) => git(cwd, 'update-index', '--skip-worktree', 'A.vue')],
    ['staged', (cwd) => edit(cwd) ?? git(cwd, 'add', 'A.vue')],
    ['intent-to-add', (cwd) => untrack(cwd) + git(cwd, 'add', '-N', 'A.vue')],
    ['excluded', (cwd) => untrack(cwd) + writeTree(cwd, { '.git/info/exclude': 'A.vue' })],
    ['ignored', (cwd) => untrack(cwd) + writeTree(cwd, { '.gitignore': 'A.vue' })],
  ])('a file that is %s needs --force', async (_, prepare) => {
    const cwd = repository({ 'A.vue': COUNTER })
    prepare(cwd)
    edit(cwd)
    expect(codesOf(await convertProject({ cwd, paths: ['A.vue'], write: true }))).toEqual(['A.vue uncommitted-changes'])
    expect(readTree(cwd)['A.vue']).toBe(EDITED)
    await convertProject({ cwd, paths: ['A.vue'], write: true, force: true })
    expect(readTree(cwd)['A.vue']).toContain('setup()')
  })

  test('a flag of the index does not hold back a file that is committed', async () => {
    const cwd = repository({ 'A.vue': COUNTER })
    git(cwd, 'update-index', '--assume-unchanged', 'A.vue')
    expect((await convertProject({ cwd, write: true })).summary.converted).toBe(1)
  })

  test.each([
    ['is not installed', () => ({ PATH: '' }), 'git cannot be run'],
    ['finds no repository in .git', (cwd) => rmSync(join(cwd, '.git/HEAD')), 'not a git repository'],
  ])('git %s', (_, prepare, cause) => {
    const cwd = repository({ 'A.vue': COUNTER })
    expect(cli(cwd, [], { env: prepare(cwd) })).toMatchObject({ status: 2, stdout: expect.stringContaining(cause) })
    expect(readTree(cwd)['A.vue']).toBe(COUNTER)
  })

  test("a hook's variables do not send the question to another repository", () => {
    const [cwd, other] = [repository({ 'A.vue': COUNTER }), repository({ 'A.vue': EDITED })]
    edit(cwd)
    cli(cwd, [], { env: { GIT_DIR: join(other, '.git') } })
    expect(readTree(cwd)['A.vue']).toBe(EDITED)
  })

  test('a created file and a config that git ignores are pointed out', () => {
    const cwd = repository({ '.gitignore': 'composables\n*.config.json\n', 'main.js': MAIN, 'A.vue': userOf('$api') })
    expect(cli(cwd, ['init']).stdout).toContain('Git ignores vue-setupify.config.json')
    expect(cli(cwd).stderr).toContain('Git ignores composables/globals.js')
  })
})

describe('what belongs to the project', () => {
  const listed = async (cwd, paths) => (await convertProject({ cwd, paths })).files.map(({ path }) => path)

  test('a tracked file, whatever .gitignore says', async () => {
    const cwd = repository({ 'A.vue': COUNTER, 'logs/deep/List.vue': COUNTER })
    writeTree(cwd, { '.gitignore': 'logs\n', 'logs/deep/Local.vue': COUNTER })
    expect(await listed(cwd)).toEqual(['A.vue', 'logs/deep/List.vue'])
  })

  test('another worktree, only if it is named', async () => {
    const cwd = repository({ 'A.vue': COUNTER })
    git(cwd, 'worktree', 'add', '-q', '-b', 'other', 'trees/other')
    expect(await listed(cwd)).toEqual(['A.vue'])
    expect(await listed(cwd, ['trees/other'])).toEqual(['trees/other/A.vue'])
  })

  test('a submodule is read, and only changed if it is named', async () => {
    const cwd = repository({ 'A.vue': COUNTER })
    addSubmodule(cwd, 'kit', { 'B.vue': COUNTER, 'C.vue': COUNTER })
    writeTree(cwd, { 'kit/C.vue': `${COUNTER}\n` })
    expect(codesOf(await convertProject({ cwd, write: true }))).toEqual([
      'kit/B.vue outside-repository',
      'kit/C.vue outside-repository',
    ])
    expect(codesOf(await convertProject({ cwd, paths: ['kit'], write: true }))).toEqual([
      'kit/C.vue uncommitted-changes',
    ])
    expect(readTree(cwd)['kit/B.vue']).toContain('setup()')
  })
})

describe('a mixin stays', () => {
  const FILES = { 'src/paging.js': PAGING, 'src/A.vue': hostOf('./paging') }
  const SCRIPT_HOST = "import paging from '@/paging'\nexport default { mixins: [paging] }\n"

  function expectKept(cwd, cause, options) {
    const { files } = JSON.parse(cli(cwd, ['src/A.vue', '--format', 'json'], options).stdout)
    expect(readTree(cwd)['src/A.vue']).toContain('usePaging()')
    expect(readTree(cwd)['src/paging.js']).toContain('export default')
    const finding = files
      .find(({ path }) => path === 'src/paging.js')
      .findings.find(({ code }) => code === 'mixin-kept')
    expect(finding.related.map(({ path }) => path)).toContain(cause)
  }

  test.each([
    ['src/Big.vue', `${hostOf('./paging')}<style>${' '.repeat(6 << 20)}</style>`],
    ['src/Broken.vue', hostOf('./paging').replace('export', 'export export')],
    ['src/glob.js', "export default import.meta.glob('./*.js')\nexport export"],
    ['src/list.min.js', SCRIPT_HOST],
    ['src/list.es6', SCRIPT_HOST],
    ['src/mapped.js', `${SCRIPT_HOST}//# sourceMappingURL=mapped.js.map\n`],
    ['coverage/list.js', SCRIPT_HOST],
  ])('under %s', (path, text) => expectKept(repository({ ...FILES, [path]: text }), path))

  test.each(['src/Local.vue', 'src/local/List.vue'])('under %s, which git ignores', (path) =>
    expectKept(repository({ ...FILES, '.gitignore': 'Local.vue\nlocal\n', [path]: hostOf('@/paging') }), path),
  )

  test('under a host that imports it through a link of another name', () => {
    const cwd = project({ ...FILES, 'src/B.vue': hostOf('./pages') })
    symlinkSync('paging.js', join(cwd, 'src/pages.js'))
    expectKept(cwd, 'src/B.vue')
  })

  test.each(['src/other/B.vue', 'src/other'])('while %s cannot be opened', (path) =>
    expectKept(repository({ ...FILES, 'src/other/B.vue': COUNTER }), path, withFault(`unreadable:${path}`)),
  )

  test('in a sparse checkout', () => {
    const cwd = repository({ ...FILES, 'admin/B.vue': hostOf('../src/paging') })
    git(cwd, 'sparse-checkout', 'set', 'src')
    expectKept(cwd, 'admin/B.vue')
  })

  test('while a submodule is not checked out', () => {
    const cwd = repository(FILES)
    addSubmodule(cwd, 'kit', { 'B.vue': COUNTER })
    rmSync(join(cwd, 'kit'), { recursive: true })
    mkdirSync(join(cwd, 'kit'))
    expectKept(cwd, 'kit')
  })

  test('but goes beside build output and large files that do not name it', async () => {
    const others = {
      '.gitignore': 'out\n',
      'out/app.js': '// ./src/paging.js\n',
      'src/data.js': `export default 1${' '.repeat(6 << 20)}`,
    }
    const cwd = repository({ ...FILES, ...others })
    await convertProject({ cwd, write: true })
    expect(readTree(cwd)['src/paging.js']).not.toContain('export default')
  })
})

test('a base stays while a component that is too large extends it', async () => {
  const heir = component('extends: Base', undefined, "import Base from './Base.vue'\n")
  const cwd = project({ 'Base.vue': COUNTER, 'Big.vue': `${heir}<style>${' '.repeat(6 << 20)}</style>` })
  await convertProject({ cwd, write: true })
  expect(readTree(cwd)['Base.vue']).toBe(COUNTER)
})

test('a folder that cannot be listed fails the check, unless it is ignored', () => {
  const cwd = project({ 'Done.vue': '<template><p /></template>', 'closed/A.vue': COUNTER })
  expect(cli(cwd, ['--check'], withFault('unreadable:closed'))).toMatchObject({ status: 2 })
  expect(cli(cwd, ['--check', '--ignore', 'closed'], withFault('unreadable:closed')).status).toBe(0)
})

test('a script that a link leads to does not move into its component', async () => {
  const cwd = project({
    'A.vue': '<template><p>{{ n }}</p></template>\n<script src="./a.js"></script>',
    'counter.js': PAGING,
  })
  symlinkSync('counter.js', join(cwd, 'a.js'))
  await convertProject({ cwd, write: true, scriptSetup: true })
  expect(readTree(cwd)['counter.js']).toContain('setup()')
})

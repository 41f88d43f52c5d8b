import { describe, expect, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { COUNTER, project } from './support/files.js'
import { detect, installed, needing } from './support/versions.js'

const json = JSON.stringify
const npm = (versions) =>
  json({
    lockfileVersion: 3,
    packages: Object.fromEntries(
      Object.entries(versions).map(([folder, version]) => [`${folder}node_modules/vue`, { version }]),
    ),
  })
const classic = (key, version) =>
  `# yarn lockfile v1\n\n\n${key}:\n  version "${version}"\n  integrity sha512-a/b+c==\n`
const berry = (key, version) => `__metadata:\n  version: 8\n\n"${key}":\n  version: ${version}\n`
const pnpm = (version, importer = '.') =>
  `lockfileVersion: '9.0'\nimporters:\n  ${importer}:\n    dependencies:\n      vue:\n        version: ${version}\n`
const bun = (id) => `{\n  // A comment.\n  "packages": { "vue": ["${id}", "", {}, ""], },\n}\n`
const found = (vue) => ({ vue, notices: [] })

const PATCH = 'patch:vue@npm%3A^2.6.11#~/.yarn/patches/vue-npm-3a.patch'
const TARBALL = 'https://example.com/vue.tgz'

describe.each([
  ['package-lock.json', '^2.6.11', npm({ '': '2.7.16' })],
  ['package-lock.json', 'npm:vue@^2.6.11', json({ dependencies: { vue: { version: 'npm:vue@2.7.16' } } })],
  [
    'package-lock.json',
    'file:vendor/vue',
    json({
      packages: { 'node_modules/vue': { link: true, resolved: 'vendor/vue' }, 'vendor/vue': { version: '2.7.16' } },
    }),
  ],
  ['npm-shrinkwrap.json', 'latest', npm({ '': '2.7.16' })],
  ['package-lock.json', '^2.6.11', npm({ '': '2.7.0-beta.3' })],
  ['yarn.lock', '^2.6.11', classic('vue@^2.5.0, vue@^2.6.11', '2.7.16')],
  ['yarn.lock', '>=2.6 <3', classic('"vue@>=2.6 <3"', '2.7.16')],
  ['yarn.lock', 'npm:vue@^2.6', classic('"vue@npm:vue@^2.6"', '2.7.16')],
  ['yarn.lock', 'vuejs/vue#3abc', classic('vue@vuejs/vue#3abc', '2.7.16')],
  ['yarn.lock', '^2.6.11', berry('vue@npm:^2.5.0, vue@npm:^2.6.11', '2.7.16')],
  ['yarn.lock', PATCH, berry(`vue@${PATCH}::locator=shop%40workspace%3A.`, '2.7.16')],
  ['pnpm-lock.yaml', '^2.6.11', 'lockfileVersion: 5.4\ndependencies:\n  vue: 2.7.16_typescript@3.9.0\n'],
  ['pnpm-lock.yaml', 'npm:vue@^2.6', 'lockfileVersion: 5.4\ndevDependencies:\n  vue: /vue/2.7.16\n'],
  ['pnpm-lock.yaml', 'npm:vue@^2.6', 'dependencies:\n  vue:\n    version: /vue@2.7.16(typescript@3.9.0)\n'],
  ['pnpm-lock.yaml', 'npm:@acme/vue@^2.6', pnpm("'@acme/vue@2.7.16(a@3.0.0(b@3.1.0))'")],
  ['pnpm-lock.yaml', TARBALL, `${pnpm(TARBALL)}packages:\n  vue@${TARBALL}:\n    version: 2.7.16\n`],
  ['pnpm-lock.yaml', '^2.6.11', `---\nimporters:\n  .: {}\npackages:\n  pnpm@12.0.0: {}\n---\n${pnpm('2.7.16')}`],
  ['bun.lock', '^2.6.11', bun('vue@2.7.16')],
  ['bun.lock', 'npm:@acme/vue@^2.6', bun('@acme/vue@2.7.16')],
])('%s for %s (%#)', (name, range, text) => {
  test.each([
    ['UTF-8', (plain) => plain],
    ['CRLF and a byte-order mark', (plain) => `\uFEFF${plain.replaceAll('\n', '\r\n')}`],
    ['UTF-16 LE', (plain) => Buffer.from(`\uFEFF${plain}`, 'utf16le')],
    ['UTF-16 BE', (plain) => Buffer.from(`\uFEFF${plain}`, 'utf16le').swap16()],
  ])('gives the version in %s', (_, encode) => {
    expect(detect({ 'package.json': encode(needing(range)), [name]: encode(text) })).toEqual(found('2.7'))
  })
})

describe('in a workspace', () => {
  const WORKSPACE = {
    'package.json': json({ workspaces: ['./packages/*/', '!packages/demo'] }),
    'packages/old/package.json': needing('*', { name: '@acme/old' }),
    'packages/new/package.json': needing('^3.2.0', { name: 'new' }),
    'packages/demo/package.json': needing('^3.2.0'),
    'examples/a/package.json': needing('^3.2.0'),
  }

  test.each([
    ['package-lock.json', npm({ '': '3.5.13', 'packages/old/': '2.7.16' })],
    ['package-lock.json', npm({ '': '2.7.16', 'packages/new/': '3.5.13' })],
    ['package-lock.json', npm({ '': '3.4.0', 'packages/': '3.5.13', 'packages/old/': '2.7.16' })],
    ['yarn.lock', classic('vue@*', '2.7.16') + classic('vue@^3.2.0', '3.5.13')],
    ['pnpm-lock.yaml', pnpm('2.7.16', 'packages/old') + pnpm('3.5.13', 'packages/new').split('importers:\n')[1]],
    ['bun.lock', json({ packages: { vue: ['vue@3.5.13'], '@acme/old/vue': ['vue@2.7.16'] } })],
  ])('%s gives each member its own version, and none to other packages (%#)', (name, text) => {
    const folders = ['packages/old', 'packages/new', 'packages/demo', 'examples/a']
    const versions = folders.map((folder) => detect({ ...WORKSPACE, [name]: text }, folder).vue)
    expect(versions).toEqual(['2.7', '3.5', '3.2', '3.2'])
  })

  test.each([
    ['locked', { 'package-lock.json': npm({ '': '3.5.13' }) }],
    ['installed', installed('3.5.13')],
  ])("a package's own lockfile wins over what is %s further up", (_, files) => {
    const own = { 'packages/new/pnpm-lock.yaml': pnpm('3.3.4') }
    expect(detect({ ...WORKSPACE, ...files, ...own }, 'packages/new')).toEqual(found('3.3'))
  })

  test("the root's range does not rule out a copy that a member has for itself", () => {
    const files = { 'package.json': needing('^3.5.0', { workspaces: ['*'] }), 'a/package.json': '{}' }
    expect(detect({ ...files, ...installed('2.7.16', 'a') }, 'a').vue).toBe('2.7')
    expect(detect({ ...files, 'package-lock.json': npm({ '': '3.5.13', 'a/': '2.7.16' }) }, 'a').vue).toBe('2.7')
    expect(detect({ ...files, ...installed('2.7.16') }, 'a').vue).toBe('3.5')
  })

  test('Nuxt 2 does not run on the hoisted Vue 3', () => {
    const files = { ...WORKSPACE, 'packages/old/package.json': json({ dependencies: { nuxt: '^2.17.0' } }) }
    expect(detect({ ...files, ...installed('3.5.13') }, 'packages/old').vue).toBe('2.7')
  })

  test("only the root's overrides count", () => {
    const resolutions = { vue: '3.4.0' }
    const member = { 'packages/new/package.json': needing('^3.2.0', { resolutions }) }
    expect(detect({ ...WORKSPACE, ...member }, 'packages/new').vue).toBe('3.2')
    const root = { 'package.json': json({ workspaces: ['packages/*'], resolutions }) }
    expect(detect({ ...WORKSPACE, ...root }, 'packages/new').vue).toBe('3.4')
    expect(detect({ ...WORKSPACE, ...root }, 'examples/a').vue).toBe('3.2')
  })
})

describe('the declared range', () => {
  test.each([
    ['^2.7.0', '2.7'],
    ['~3.3.4', '3.3'],
    ['3.4.38', '3.4'],
    ['3.4 || 3.2', '3.2'],
    ['>=2.7 <3', '2.7'],
    ['npm:vue@2.7', '2.7'],
    ['npm:@vue/compat@~3.2.0', '3.2'],
    ['patch:vue@npm%3A2.7.16#./vue.patch', '2.7'],
    ['^3.6.0-beta.1', '3.6'],
    ...[
      '^3.0.0',
      '*',
      '',
      'latest',
      'v2-latest',
      'workspace:^',
      'github:vuejs/core#2abc',
      'file:../vue',
      'catalog:none',
    ].map((range) => [range, '3.5']),
  ])('%j beside an installed or locked 3.5 gives %s', (range, vue) => {
    expect(detect({ 'package.json': needing(range), ...installed('3.5.13') })).toEqual(found(vue))
    expect(detect({ 'package.json': needing(range), 'package-lock.json': npm({ '': '3.5.13' }) })).toEqual(found(vue))
  })

  test.each([
    ['<3', '2.0'],
    ['>=2.7', undefined],
    ['github:vuejs/vue#3abc', undefined],
    ['github:vuejs/vue#v2.7.16', '2.7'],
    ['file:vendor/vue-2.7.16.tgz', '2.7'],
  ])('%j alone gives %s', (range, vue) => {
    expect(detect({ 'package.json': needing(range) })).toEqual(found(vue))
  })

  test('leads from a stale install to the lockfile', () => {
    const files = { 'package.json': needing('^2.6.11'), 'package-lock.json': npm({ '': '2.7.16' }) }
    expect(detect({ ...files, ...installed('3.0.0-rc.1') })).toEqual(found('2.7'))
  })

  test.each([
    ['pnpm-workspace.yaml', 'catalog:', '\uFEFFcatalog:\r\n  vue: ^2.6.11\r\n'],
    ['.yarnrc.yml', 'catalog:old', 'catalogs:\n  old:\n    vue: ^2.6.11\n'],
  ])('is looked up in the catalog of %s', (name, range, text) => {
    const files = { 'package.json': needing(range), [name]: text, 'yarn.lock': berry('vue@npm:^2.6.11', '2.7.16') }
    expect(detect({ ...files, ...installed('3.5.13') })).toEqual(found('2.7'))
  })
})

describe('an override', () => {
  test.each([
    [{ overrides: { vue: '2.7.16' } }, '2.7'],
    [{ overrides: { vue: { '.': '^2.7.0' } } }, '2.7'],
    [{ overrides: { shop: { vue: '2.7.16' } } }, '2.7'],
    [{ overrides: { other: { vue: '2.7.16' } } }, '2.6'],
    [{ overrides: { vue: '$vue' } }, '2.6'],
    [{ resolutions: { '**/vue': '2.7.16' } }, '2.7'],
    [{ resolutions: { 'vue@npm:2.6.14': 'patch:vue@npm%3A2.7.16#./vue.patch' } }, '2.7'],
    [{ resolutions: { '@acme/other/vue': '2.7.16', '@acme/vue': '2.7.16' } }, '2.6'],
    [{ pnpm: { overrides: { 'vue@>=2.0.0 <2.7': '2.7.16' } } }, '2.7'],
    [{ pnpm: { overrides: { 'shop@1>vue': '2.7.16' } } }, '2.7'],
    [{ pnpm: { overrides: { 'vue@3': '2.7.16', 'other>vue': '2.7.16' } } }, '2.6'],
  ])('%j of 2.6.14 gives %s', (more, vue) => {
    const files = { 'package.json': needing('2.6.14', { name: 'shop', ...more }) }
    expect(detect(files)).toEqual(found(vue))
    expect(detect({ ...files, ...installed('2.7.16') })).toEqual(found(vue))
  })

  test('is read from pnpm-workspace.yaml', () => {
    const files = { 'package.json': needing('~3.2.0'), 'pnpm-workspace.yaml': 'overrides:\n  vue: ^3.4.0\n' }
    expect(detect({ ...files, 'pnpm-lock.yaml': pnpm('3.5.13') })).toEqual(found('3.5'))
  })

  test('that the package manager has ignored does not count', () => {
    const files = { 'package.json': needing('~3.2.0', { resolutions: { vue: '3.5.13' } }) }
    expect(detect({ ...files, 'package-lock.json': npm({ '': '3.2.47' }) })).toEqual(found('3.2'))
  })
})

describe('of several lockfiles', () => {
  const LOCKS = { 'package-lock.json': npm({ '': '3.3.4' }), 'pnpm-lock.yaml': pnpm('3.5.13') }

  test.each([[{ packageManager: 'pnpm@9.0.0' }], [{ devEngines: { packageManager: { name: 'pnpm' } } }]])(
    '%j chooses one',
    (more) => expect(detect({ ...LOCKS, 'package.json': needing('^3.2.0', more) })).toEqual(found('3.5')),
  )

  test('the shrinkwrap wins over package-lock.json', () => {
    const files = { ...LOCKS, 'npm-shrinkwrap.json': npm({ '': '3.5.0' }), 'package.json': needing('^3.2.0') }
    expect(detect(files)).toEqual(found('3.5'))
  })

  test("none counts beside the package manager's bun.lockb", () => {
    const files = { ...LOCKS, 'bun.lockb': '\0', 'package.json': needing('^3.2.0', { packageManager: 'bun@1.1.0' }) }
    expect(detect(files)).toEqual(found('3.2'))
  })

  test('that disagree, the lowest of one major is taken, with a notice', () => {
    const notices = [expect.stringContaining('3.3.4 in package-lock.json')]
    expect(detect({ ...LOCKS, 'package.json': needing('^3.2.0') })).toEqual({ vue: '3.3', notices })
    const files = { ...LOCKS, 'bun.lock': bun('vue@2.7.16'), 'package.json': needing('*') }
    expect(detect(files)).toEqual({ vue: undefined, notices })
  })
})

describe('a file that cannot be read', () => {
  const conflict = (text) => `<<<<<<< ours\n${text}\n=======\n${text}\n>>>>>>> theirs\n`

  test.each([
    ['package-lock.json', conflict(npm({ '': '3.5.13' }))],
    ['package-lock.json', '{\n  "packages": nothing\n}\n'],
    ['package-lock.json', '[]'],
    ['yarn.lock', conflict(classic('vue@^3.2.0', '3.5.13'))],
    ['yarn.lock', classic('"vue@^3.2.0', '3.5.13')],
    ['pnpm-lock.yaml', conflict(pnpm('3.5.13'))],
    ['pnpm-lock.yaml', 'importers: [\n'],
    ['bun.lock', bun('vue@3.5.13').slice(0, -3)],
    ['pnpm-workspace.yaml', 'overrides: [\n'],
    ['node_modules/vue/package.json', '{'],
  ])('is named in one line of the report: %s (%#)', async (name, text) => {
    const files = { 'package.json': needing('^3.2.0'), [name]: text, 'A.vue': COUNTER }
    const { notices } = await convertProject({ cwd: project(files) })
    expect(notices).toEqual([expect.stringMatching(new RegExp(`^${name} cannot be read.*: .+\\.$`))])
    expect(detect(files).vue).toBe('3.2')
  })

  test.each([
    ['an exact version', { 'package.json': needing('3.5.13') }],
    ['an installed package', { 'package.json': needing('^3.2.0'), ...installed('3.5.13') }],
  ])('is not opened for %s', (_, files) => {
    expect(detect({ ...files, 'package-lock.json': '{' })).toEqual(found('3.5'))
  })
})

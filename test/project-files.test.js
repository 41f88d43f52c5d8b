import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertProject, convertSource } from '../dist/src/index.js'
import { cli, component, COUNTER, manifest, project, readTree } from './support/files.js'

describe('a package.json that is a template', () => {
  const FILES = {
    'src/A.vue': COUNTER,
    'templates/app/package.json': '{ "name": <%= name %> }',
    'templates/app/index.js': 'export const one = 1\n',
  }
  const WITH_COMPONENT = { ...FILES, 'templates/app/B.vue': COUNTER }

  test.each([
    [FILES, []],
    [WITH_COMPONENT, ['src']],
    [WITH_COMPONENT, ['--ignore', 'templates']],
    [{ ...WITH_COMPONENT, 'package.json': manifest('3', { workspaces: ['**'] }) }, ['**/*.vue', '--ignore', 'app']],
  ])('does not stop a run on other files (%#)', (files, args) => {
    const cwd = project(files)
    expect(cli(cwd, args).status).toBe(0)
    expect(readTree(cwd)['src/A.vue']).toContain('setup()')
    expect(cli(cwd, [...args, '--check']).status).toBe(0)
  })

  test('fails the components that it governs, by its name', () => {
    const cwd = project(WITH_COMPONENT)
    const { status, stdout } = cli(cwd)
    expect(status).toBe(2)
    expect(stdout).toContain('templates/app/package.json, which cannot be read')
    expect(readTree(cwd)).toMatchObject({
      'src/A.vue': expect.stringContaining('setup()'),
      'templates/app/B.vue': COUNTER,
    })
    expect(convertSource(COUNTER, { filename: join(cwd, 'templates/app/B.vue'), readProject: true })).toMatchObject({
      status: 'failed',
      findings: [{ code: 'unreadable-file' }],
    })
  })

  test.each([
    ['{ "name": <%= name %> }', 'converted'],
    ['{ "name": <%= name %>, "workspaces": ["*"] }', 'failed'],
  ])('%s leaves a package below it %s', async (text, status) => {
    const cwd = project({ 'a/package.json': text, 'a/b/package.json': manifest(), 'a/b/A.vue': COUNTER })
    expect((await convertProject({ cwd })).files).toMatchObject([{ status }])
  })
})

describe('the paths of a config', () => {
  const MISSING = '@vue/tsconfig/tsconfig.dom.json'
  const paths = (target, more) => ({ compilerOptions: { paths: { '@lib/*': [target] }, ...more } })

  test.each(
    Object.entries({
      'its base is missing': { 'tsconfig.json': { extends: MISSING, ...paths('./lib/*') } },
      'its `baseUrl` may be in a base that is not generated yet': {
        'jsconfig.json': { extends: './.quasar/tsconfig.json', ...paths('lib/*') },
      },
      'a base further up is missing': {
        'tsconfig.json': { extends: './config/base' },
        'config/base.json': { extends: MISSING, ...paths('lib/*', { baseUrl: '..' }) },
      },
      'one of several bases is missing': {
        'tsconfig.json': { extends: ['./wrong.json', './config/base.json', MISSING] },
        'wrong.json': paths('./wrong/*'),
        'config/base.json': paths('../lib/*'),
      },
      'the base of a referenced config is missing': {
        'tsconfig.json': { extends: MISSING, references: [{ path: './tsconfig.app.json' }] },
        'tsconfig.app.json': { extends: MISSING, ...paths('./lib/*') },
      },
      'the base of an installed base is missing': {
        'tsconfig.json': { extends: 'preset' },
        'node_modules/preset/tsconfig.json': { extends: MISSING, ...paths('${configDir}/lib/*') },
      },
      'its base is a package of the workspace that is not linked': {
        'package.json': JSON.parse(manifest('3', { workspaces: ['preset'] })),
        'tsconfig.json': { extends: '@acme/preset/base.json' },
        'preset/package.json': { name: '@acme/preset' },
        'preset/base.json': paths('../lib/*'),
      },
      'its bases form a loop': {
        'tsconfig.json': { extends: './base.json' },
        'base.json': { extends: './tsconfig.json', ...paths('./lib/*') },
      },
    }),
  )('count where %s', async (_, configs) => {
    const cwd = project({
      ...Object.fromEntries(Object.entries(configs).map(([path, config]) => [path, `\uFEFF${JSON.stringify(config)}`])),
      'lib/counter.js': 'export default { data: () => ({ n: 0 }) }\n',
      'src/A.vue': component('mixins: [counter]', undefined, "import counter from '@lib/counter'\n"),
    })
    await convertProject({ cwd, write: true })
    expect(readTree(cwd)['src/A.vue']).toContain('useCounter()')
  })
})

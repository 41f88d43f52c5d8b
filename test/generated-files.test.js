import { chmodSync, lstatSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertProject, UsageError } from '../dist/src/index.js'
import { convert, findingsOf } from './support/convert.js'
import {
  commitAll,
  COUNTER,
  hostOf,
  MAIN,
  PAGING,
  project,
  readTree,
  SPEC,
  userOf,
  WITH_TEST_UTILS,
  writeTree,
} from './support/files.js'

const MARK = '// vue-setupify adds to this file\n'
const APP = { 'src/main.js': MAIN, 'src/A.vue': userOf('$api') }
const GLOBALS = 'src/composables/globals.js'
const USE_API =
  "import { getCurrentInstance } from 'vue'\nexport const useApi = () => getCurrentInstance().proxy.$api\n"

describe('the file of composables', () => {
  test.each([
    ['a private function of that name', `${MARK}function useApi() {}\nexport {}\n`, '`useApi` means something else'],
    [
      'another export of that name',
      `${MARK}const one = 1\nexport { one as useApi }\n`,
      '`useApi` means something else',
    ],
    ['CommonJS', `${MARK}module.exports = {}\n`, 'not an ES module'],
    ['an export * of a package', `${MARK}export * from 'kit'\n`, '`export *`'],
    ['a syntax error', `${MARK}export export\n`, 'does not parse'],
    ['a mixin', `${MARK}${PAGING}`, 'a component or a mixin'],
  ])('is left alone if it holds %s', async (_, text, cause) => {
    const { output, report } = await convert({ ...APP, [GLOBALS]: text })
    expect(output[GLOBALS]).toBe(text)
    expect(output['src/A.vue']).toContain('vm.$api')
    expect(report.notices.join()).toContain(cause)
  })

  test.each(["export { useApi } from './api'", "export * from './api'"])(
    'is left alone where it has `%s`',
    async (line) => {
      const { output } = await convert({ ...APP, [GLOBALS]: MARK + line, 'src/composables/api.js': USE_API })
      expect(output[GLOBALS]).toBe(MARK + line)
      expect(output['src/A.vue']).toContain("import { useApi } from './composables/api'")
    },
  )

  test.each(['globals.tsx', 'globals.json', 'globals.mjs', 'globals/index.js'])(
    'gets another name beside %s',
    async (name) => {
      const { output } = await convert({ ...APP, [`src/composables/${name}`]: '{}' })
      expect(Object.keys(output)).not.toContain(GLOBALS)
      expect(output['src/A.vue']).toContain("from './composables/instance-globals'")
    },
  )

  test('is imported with its extension if it is an .mts file', async () => {
    expect((await convert(APP, { globalsFile: 'src/globals.mts' })).output['src/A.vue']).toContain("'./globals.mts'")
  })

  test('may be a module that the run converts', async () => {
    const files = { ...APP, 'src/shared.js': PAGING, 'src/B.vue': hostOf('./shared') }
    expect((await convert(files, { globalsFile: 'src/shared.js' })).report.summary).toMatchObject({
      converted: 3,
      failed: 0,
    })
  })

  test('is not replaced if it is read-only', async () => {
    const cwd = project({ ...APP, [GLOBALS]: MARK })
    chmodSync(join(cwd, GLOBALS), 0o444)
    expect((await convertProject({ cwd, write: true })).notices.join()).toContain('read-only')
    expect(readTree(cwd)).toMatchObject({ [GLOBALS]: MARK, 'src/A.vue': expect.stringContaining('vm.$api') })
  })

  test('keeps its encoding, its line ends and its link', async () => {
    const cwd = project({
      ...APP,
      'src/real.js': Buffer.from('\uFEFFexport const a = 1\r\nexport const b = 2\r\n', 'utf16le'),
    })
    symlinkSync('real.js', join(cwd, 'src/own.js'))
    await convertProject({ cwd, write: true, globalsFile: 'src/own.js' })
    expect(lstatSync(join(cwd, 'src/own.js')).isSymbolicLink()).toBe(true)
    const text = readFileSync(join(cwd, 'src/real.js'), 'utf16le')
    expect(text).toMatch(/^\uFEFF\/\/ [^\uFEFF]*export const a = 1\r\n[^]*function useApi/)
    expect(text).not.toMatch(/[^\r]\n/)
  })

  test("is added to without a commit if it is the tool's own, and not if it is the team's", async () => {
    for (const [text, isAddedTo] of [
      [MARK, true],
      ['export const a = 1\n', false],
    ]) {
      const cwd = project(APP)
      commitAll(cwd)
      writeTree(cwd, { 'src/own.js': text })
      await convertProject({ cwd, write: true, globalsFile: 'src/own.js' })
      expect(readTree(cwd)['src/own.js'].includes('useApi')).toBe(isAddedTo)
      expect(readTree(cwd)['src/A.vue'].includes('useApi')).toBe(isAddedTo)
    }
  })
})

test.each([
  ['./src/htpp.js', 'default', 'does not exist'],
  ['axois', 'default', 'neither a dependency nor a file'],
  ['./src/http.js', 'client', 'does not export "client"'],
  ['@/http', 'client', 'does not export "client"'],
])('a global from %s that does not resolve is a usage error', async (from, name, cause) => {
  const cwd = project({ ...APP, 'src/http.js': 'export default {}' })
  const run = convertProject({ cwd, write: true, globals: { $api: { from, import: name } } })
  await expect(run).rejects.toThrow(UsageError)
  await expect(run).rejects.toThrow(cause)
})

describe('the file of spec helpers', () => {
  const HELPERS = 'src/composition-spec-helpers.js'
  const SPECS = { 'package.json': WITH_TEST_UTILS, 'src/A.vue': COUNTER, 'src/A.spec.js': SPEC }

  test.each([
    ['a legacy encoding', Buffer.from(`${MARK}export const drink = 'café'\n`, 'latin1')],
    ['a private function of the same name', `${MARK}const assignState = () => {}\nexport {}\n`],
    ['a private function that a helper needs', `${MARK}const mergedAsData = () => {}\nexport {}\n`],
    ['a syntax error', `${MARK}export function broken( {\n`],
    ['CommonJS', `${MARK}exports.one = 1\n`],
  ])('with %s is named and left alone, and the spec is announced', async (_, text) => {
    const cwd = project({ ...SPECS, [HELPERS]: text })
    const report = await convertProject({ cwd, write: true, updateSpecs: true })
    expect(readFileSync(join(cwd, HELPERS)).equals(Buffer.from(text))).toBe(true)
    expect(readTree(cwd)['src/A.spec.js']).toBe(SPEC)
    expect(report.notices.join()).toContain('composition-spec-helpers.js')
    expect(findingsOf(report).map(({ code }) => code)).toContain('spec-at-risk')
  })

  test('does not export a helper a second time', async () => {
    const text = `${MARK}export { assignState } from './state'\n`
    const { output } = await convert(
      { ...SPECS, [HELPERS]: text, 'src/state.js': 'export function assignState() {}' },
      { updateSpecs: true },
    )
    expect(output).toMatchObject({ [HELPERS]: text, 'src/A.spec.js': expect.stringContaining('assignState(') })
  })

  test('is not mixed up with its own spec', async () => {
    const { output } = await convert({ ...SPECS, 'src/composition-spec-helpers.spec.js': '' }, { updateSpecs: true })
    expect(output).toMatchObject({
      'src/composition-spec-helpers.spec.js': '',
      [HELPERS]: expect.stringContaining('assignState'),
    })
  })
})

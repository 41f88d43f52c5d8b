import fc from 'fast-check'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Debug } from '../dist/src/pipeline/debug.js'
import { runProject } from '../dist/src/pipeline/pipeline.js'
import { TextSearch } from '../dist/src/workspace/text-search.js'
import { cli, commitAll, component, COUNTER, git, project, writeTree } from './support/files.js'

const FOLDER = 'node_modules/.cache/vue-setupify'
const FILE = `${FOLDER}/facts`

const parent = (body) =>
  component(
    `components: { Kid },\n  methods: { go() { ${body} } }`,
    '<Kid ref="kid" @click="go" />',
    "import Kid from './Kid.vue'\nimport { poke } from '@/poke'\n",
  )

/** The texts that each file takes in turn. `null` removes it. Nearly each bears on what Kid.vue has to expose. */
const VERSIONS = {
  'src/Kid.vue': [
    component('data: () => ({ n: 0, m: 1 }),\n  methods: { add() { this.n++ } }'),
    component('data: () => ({ n: 0, m: 2 })'),
  ],
  'src/Parent.vue': [parent('poke(this.$refs.kid)'), parent('this.$refs.kid.add()'), parent('this.$refs.kid[poke]')],
  'src/poke.js': [
    'export const poke = (vm) => vm.m\n',
    "export { poke } from './deep.js'\n",
    'export const shelf = {}\nexport const poke = (vm) => { shelf.kept = vm }\n',
    'export const poke = (\n',
    null,
  ],
  'src/deep.js': ['export const poke = (vm) => vm.n\n', 'export const poke = (vm) => vm.add()\n', null],
  'src/reader.js': [
    "import { shelf } from './poke.js'\nexport const read = () => shelf.kept.m\n",
    "import '@vue/test-utils'\nimport { shelf } from './poke.js'\nexport const read = () => shelf.kept.n\n",
    null,
  ],
  'src/Framed.vue': [
    '<template src="./frame.html" />\n<script>\nimport Kid from "./Kid.vue"\nexport default { components: { Kid } }\n</script>\n',
  ],
  'src/frame.html': ['<Kid />\n', '<Kid ref="kid" @click="$refs.kid.m++" />\n'],
  'jsconfig.json': ['{}', JSON.stringify({ compilerOptions: { paths: { '@/poke': ['./src/deep.js'] } } })],
}
const FIRST = Object.fromEntries(Object.entries(VERSIONS).map(([path, [text]]) => [path, text]))

const rewrite = (change) => (cwd, at) => {
  const bytes = readFileSync(join(cwd, FILE))
  writeFileSync(join(cwd, FILE), change(bytes, at % Math.max(1, bytes.length)))
}

const DAMAGES = {
  none() {},
  cut: rewrite((bytes, at) => bytes.subarray(0, at)),
  flipped: rewrite((bytes, at) => bytes.map((byte, index) => (index === at ? byte ^ 1 : byte))),
  replaced: rewrite(() => 'something else'),
}

async function dryRun(cwd, options) {
  const changes = []
  let work
  const report = await runProject(
    { cwd, scriptSetup: true, ...options, onChange: (change) => changes.push(change) },
    { debug: new Debug('work', (totals) => (work = totals)) },
  )
  return { output: { report, changes }, work }
}

const steps = fc.record({
  edits: fc.array(
    fc.constantFrom(...Object.entries(VERSIONS).flatMap(([path, texts]) => texts.map((text) => [path, text]))),
    { maxLength: 2 },
  ),
  damage: fc.constantFrom('none', 'none', 'none', ...Object.keys(DAMAGES)),
  at: fc.nat(),
  paths: fc.constantFrom(['.'], ['src/Kid.vue']),
})

test('no edit of the project, and no damage to the cache, changes the output', { timeout: 120_000 }, async () => {
  const outputs = new Set()
  const sameOutput = fc.asyncProperty(fc.array(steps, { minLength: 4, maxLength: 8 }), async (history) => {
    const cwd = project(FIRST)
    await dryRun(cwd, { cache: true })
    for (const { edits, damage, at, paths } of history) {
      for (const [path, text] of edits)
        if (text === null) rmSync(join(cwd, path), { force: true })
        else writeTree(cwd, { [path]: text })
      DAMAGES[damage](cwd, at)
      const { output } = await dryRun(cwd, { paths })
      expect((await dryRun(cwd, { paths, cache: true })).output).toEqual(output)
      outputs.add(output.changes.find(({ path }) => path === 'src/Kid.vue')?.after)
    }
  })
  await fc.assert(sameOutput, { seed: 1, numRuns: 30, endOnFailure: true })
  expect(outputs.size, 'the edits bear on the output').toBeGreaterThan(5)
})

test('a warm cache leaves only the changed file to index', async () => {
  const others = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`src/C${index}.vue`, COUNTER]))
  const cwd = project(others)
  const options = { cache: true, paths: ['src/C0.vue'] }
  expect((await dryRun(cwd, options)).work).toMatchObject({ facts: 30 })
  expect((await dryRun(cwd, options)).work).toMatchObject({ parses: 1 })
  writeTree(cwd, { 'src/C7.vue': component('data: () => ({ n: 7 })') })
  expect((await dryRun(cwd, options)).work).toMatchObject({ facts: 1, parses: 2 })
})

test.each([
  ['a file stands in for its folder', (cwd) => writeTree(cwd, { 'node_modules/.cache': '' })],
  ['a folder stands in for its file', (cwd) => mkdirSync(join(cwd, FILE), { recursive: true })],
])('a cache that cannot be written is skipped: %s', (_, block) => {
  const cwd = project(FIRST)
  block(cwd)
  const [plain, cached] = [cli(cwd, ['--dry-run']), cli(cwd, ['--dry-run', '--cache'])]
  expect(cached).toMatchObject({ status: 0, stdout: plain.stdout, stderr: plain.stderr })
})

test.each([['why'], ['extract']])('%s fills the cache, which git does not see', (command) => {
  const kid =
    "<script setup>\nimport { computed, ref } from 'vue'\nconst n = ref(1)\nconst double = computed(() => n.value * 2)\n</script>\n"
  const cwd = project({ ...FIRST, 'src/Kid.vue': kid })
  commitAll(cwd)
  const { stdout } = cli(cwd, [command, 'src/Kid.vue'])
  expect(cli(cwd, [command, 'src/Kid.vue', '--cache'])).toMatchObject({ status: 0, stdout })
  expect(readFileSync(join(cwd, FILE)).length).toBeGreaterThan(0)
  expect(git(cwd, 'status', '--porcelain')).toBe('')
})

test('the sieves of a text search lose no file', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '$', 'š', '\n'), maxLength: 40 })
  const findsAll = fc.property(fc.array(text), fc.array(text, { minLength: 10 }), (texts, others) => {
    const search = new TextSearch(texts, (own) => ({ text: own }))
    for (const word of [...others, ...texts.map((own) => own.slice(1, 7))])
      expect(search.filesContaining(word)).toEqual(texts.filter((own) => own.includes(word)))
  })
  fc.assert(findsAll, { seed: 1 })
})

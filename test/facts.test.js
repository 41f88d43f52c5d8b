import { join } from 'node:path'
import { expect, test } from 'vitest'
import { summariseReaders } from '../dist/src/facts/follow/summaries.js'
import { readFacts } from '../dist/src/facts/read-facts.js'
import { mayRead } from '../dist/src/facts/read-names.js'
import { wordsIn } from '../dist/src/facts/words.js'
import { openProject } from '../dist/src/pipeline/open.js'
import { allSignals } from '../dist/src/pipeline/run-settings.js'
import { parseFile } from '../dist/src/source/file.js'
import { printedBy } from './support/convert.js'
import { component, fixtures, project } from './support/files.js'

const inMethod = (code, template) => component(`methods: { go(key) { ${code} } }`, template)

/** A row as one line: whom it may mean, what it does to which part, and the doubt. */
function shown({ subject, mode, part, option, key, doubt, callee }) {
  const name = typeof key === 'string' ? `<${key}>` : (key.exact ?? `${key.prefix}*${key.suffix}`)
  const words = [subject.kind, subject.name, mode, part, option, name, callee && `to ${callee.name}`, doubt]
  return words.filter(Boolean).join(' ')
}

const factsOf = async (text, path = 'A.vue') =>
  (await printedBy('facts', { [path]: text, 'B.vue': inMethod('') })).find((entry) => entry.path === path)

test.each([
  ['this.$parent.save()', ['ancestor read instance save']],
  ['this.$parent.count = 1', ['ancestor write instance count']],
  ['this.$parent[key]()', ['ancestor read instance <any> computed-key']],
  ['this.$parent[`on${key}`]()', ['ancestor read instance on*']],
  ['const { save } = this.$parent; save()', ['ancestor read instance save']],
  ['const owner = key ? this.$parent : null; owner.save()', ['ancestor read instance save']],
  ['this.$root.save()', ['root read instance save']],
  ['this.$children[0].save()', ['child read instance save']],
  ['this.$refs.kid.save()', ['own read refs kid', 'own-ref kid read instance save']],
  [
    'this.$parent.$refs.kid.save()',
    [
      'given read refs kid',
      'untraced read refs kid',
      'foreign-ref kid read instance save',
      'ancestor read instance $refs',
    ],
  ],
  [
    'this.$parent.$data.count',
    ['ancestor read instance $data', 'ancestor read data count', 'untraced read data count guessed-by-name'],
  ],
  ['window.owner = this.$parent', ['ancestor read instance <spelled> stored']],
  ['return this.$parent', ['ancestor pass instance <all>']],
  [
    'unknown(this.$parent)',
    ['ancestor read instance <spelled> passed-to-package', 'ancestor read instance <any> passed-to-package'],
  ],
  ['return { ...this.$parent }', ['ancestor read instance <spelled> copied', 'ancestor read instance <any> copied']],
  ['key.data()', ['untraced-definition read options data <all> guessed-by-name']],
  ['console.log(this.$parent)', []],
  ['if (this.$parent) key()', []],
  ['// this.$parent[key]()\n', []],
  ["key('this.$parent[key]')", []],
])('the rows of `%s`', async (code, rows) => {
  expect((await factsOf(inMethod(code))).accesses.map(shown)).toEqual(rows)
})

test('every doubt of a file is kept, each with its own place', async () => {
  const text = inMethod('this.$parent[key](); window.top = this.$root; this.$parent[key + key]()')
  const doubts = (await factsOf(text)).accesses.filter(({ doubt }) => doubt)
  expect(doubts.map(({ doubt }) => doubt)).toEqual(['computed-key', 'stored', 'computed-key'])
  expect(new Set(doubts.map(({ at }) => at)).size).toBe(3)
})

test('a summary carries an instance through the functions of other files', async () => {
  const entries = await printedBy('graph', {
    'A.vue': component('mounted() { outer(1, this.$parent) }', undefined, "import { outer } from './outer'\n"),
    'outer.js': "import { inner } from './inner'\nexport const outer = (n, vm) => inner(vm)\n",
    'inner.js': 'export function inner(owner) { owner.save() }\n',
  })
  const { accesses } = entries.find(({ path }) => path === 'A.vue')
  expect(accesses.map((row) => `${row.path}: ${shown(row)}`)).toContain('inner.js: ancestor read instance save')
  expect(accesses.filter(({ doubt }) => doubt)).toEqual([])
})

test.each([
  ['an import', "import { routerKey } from 'vue-router'\nexport const key = routerKey\n", true],
  ['a renamed import', "import { routerKey as key } from 'vue-router'\nexport default key\n", true],
  ['a comment', '// routerKey\nexport default 1\n', false],
  ['a longer name', 'export const routerKeys = []\n', false],
])("a library's signal in %s", async (_, text, isSeen) => {
  const { signals } = await factsOf(text, 'util.js')
  expect(signals.some(({ signal }) => signal === 'may provide another router or route')).toBe(isSeen)
})

test('facts can be frozen, and survive being sent to another thread', () => {
  const cwd = project({ 'A.vue': inMethod('this.$parent[key](this.$refs.kid)') })
  const facts = openProject({ cwd }, { signals: allSignals(), freezesFacts: true }).project.facts(join(cwd, 'A.vue'))
  expect(structuredClone(facts)).toEqual(facts)
  expect(() => facts.accesses.pop()).toThrow(TypeError)
  expect(() => (facts.accesses[0].subject.kind = 'root')).toThrow(TypeError)
})

test('a file has no reader of a name that its facts leave out', () => {
  const context = { isOwnModule: () => false, textOf: () => undefined, isSpec: false, signals: allSignals() }
  const texts = fixtures('behaviour').flatMap(({ files }) => Object.entries(files))
  let found = 0
  for (const [path, text] of texts.filter(([path], index) => /\.(vue|[jt]s)$/.test(path) && index % 5 === 0)) {
    const file = parseFile(path, text)
    const facts = readFacts(file, context)
    for (const name of wordsIn(text)) {
      const onward = { kind: 'name', name, shape: 'instance', wraps: [], doubt: 'stored', holder: 'component' }
      const { own, foreign } = summariseReaders(file, onward, context)
      if (!own.length && !foreign.length) continue
      expect(mayRead(facts, name), `${name} in\n${text}`).toBe(true)
      found++
    }
  }
  expect(found).toBeGreaterThan(100)
})

import { expect, test } from 'vitest'
import { printedBy } from './support/convert.js'
import { component, COUNTER, hostOf, manifest, PAGING, RESETTING } from './support/files.js'

const numbers = (count) => Array.from({ length: count }, (_, index) => index)
const filesOf = (count, entriesOf) => Object.fromEntries(numbers(count).flatMap(entriesOf))

/** Mixins that each take the `width` before them, and a component on top. */
function layered(count, width) {
  const mixin = (index) => {
    const bases = numbers(index).slice(-width)
    const imports = bases.map((base) => `import m${base} from './m${base}'\n`).join('')
    const members = `methods: { get${index}() { return ${index} } }`
    return `${imports}export default { mixins: [${bases.map((base) => `m${base}`)}], ${members} }\n`
  }
  return {
    ...filesOf(count, (index) => [[`m${index}.js`, mixin(index)]]),
    'App.vue': component('mixins: [top]', '<p>{{ get0() }}</p>', `import top from './m${count - 1}'\n`),
  }
}

const SHAPES = {
  packages: (count) => ({
    'package.json': manifest('3', { workspaces: ['packages/*'] }),
    ...filesOf(count, (index) => [
      [`packages/p${index}/package.json`, manifest('3', { name: `p${index}` })],
      [`packages/p${index}/A.vue`, COUNTER],
    ]),
  }),
  'mixin depth': (count) => layered(count, 1),
  diamonds: (count) => layered(count, 2),
  'a chain of `extends`': (count) =>
    filesOf(count, (index) => [
      [
        `C${index}.vue`,
        index
          ? component(
              `extends: Base, data: () => ({ n${index}: 0 })`,
              undefined,
              `import Base from './C${index - 1}.vue'\n`,
            )
          : COUNTER,
      ],
    ]),
}

test.each(Object.keys(SHAPES))('work grows linearly with %s', async (shape) => {
  const [[small], [large]] = [await printedBy('work', SHAPES[shape](10)), await printedBy('work', SHAPES[shape](40))]
  expect(small.models).toBeGreaterThanOrEqual(10)
  for (const [work, count] of Object.entries(large)) expect(count, work).toBeLessThanOrEqual(small[work] * 5)
})

/** Features with a mixin, a helper, a parent and a child. One component is held back, which brings a second round. */
const application = (count) => ({
  ...filesOf(count, (index) => [
    [`f${index}/paging.js`, PAGING],
    [`f${index}/Kid.vue`, hostOf('./paging.js')],
    [`f${index}/format.js`, "import '@/shelf/kept'\nexport const format = (n) => `${n}`\n"],
    [
      `f${index}/Page.vue`,
      component(
        'components: { Kid },\n  methods: { go() { shelf.kept = this.$refs.kid; return format(this.$refs.kid.n) } }',
        '<Kid ref="kid" @click="go" />',
        "import Kid from './Kid.vue'\nimport { format } from './format.js'\nimport { shelf } from '../shelf.js'\n",
      ),
    ],
  ]),
  'shelf.js': 'export const shelf = {}\n',
  'Reset.vue': RESETTING,
})

test.each([{}, { scriptSetup: true }])(
  'each text is parsed and walked for its facts about once: %o',
  async (options) => {
    const count = 25
    const [{ parses, facts, questions = 0, rounds }] = await printedBy('work', application(count), options)
    // Three files of each feature get a second text.
    const texts = count * 7 + 2
    expect(rounds).toBe(2)
    expect(facts).toBeLessThanOrEqual(texts)
    expect(parses).toBeLessThanOrEqual(texts * 1.5)
    expect(questions).toBeLessThanOrEqual(texts / 2)
  },
)

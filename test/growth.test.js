import { expect, test } from 'vitest'
import { printedBy } from './support/convert.js'
import { component, COUNTER, manifest } from './support/files.js'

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

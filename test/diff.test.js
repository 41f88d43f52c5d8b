import { applyPatch } from 'diff'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { unifiedDiff } from '../dist/src/report/diff.js'

const text = fc
  .tuple(
    fc.array(fc.constantFrom(...'abcdefg', '', '}'), { minLength: 1, maxLength: 60, size: 'max' }),
    fc.constantFrom('\n', 'end'),
  )
  .map(([lines, ending]) => lines.join('\n') + ending)

test('a diff turns the old text into the new one', () => {
  fc.assert(
    fc.property(text, text, (before, after) => {
      expect(applyPatch(before, unifiedDiff({ path: 'a.js', before, after }))).toBe(after)
    }),
    { seed: 1, numRuns: 300 },
  )
})

test('changes that are far apart get a hunk each', () => {
  const lines = Array.from({ length: 20 }, (_, index) => `${index}\n`)
  const diff = unifiedDiff({
    path: 'a.js',
    before: lines.join(''),
    after: lines.with(1, 'x\ny\n').toSpliced(18, 1).join(''),
  })
  expect(diff.match(/^@@.*/gm)).toEqual(['@@ -1,5 +1,6 @@', '@@ -16,5 +17,4 @@'])
})

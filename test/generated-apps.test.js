import { expect, test } from 'vitest'
import { describeFailure, runApps } from './support/apps/run.js'

const SAMPLE = { seed: 1, count: 30 }

// For the files of a failure, and for long runs: npm run test:generated -- --seed 1 --count 30
test('generated applications behave as before', async () => {
  const { groups, discards, converted, components } = await runApps(SAMPLE)
  expect(groups.map(describeFailure)).toEqual([])
  // Originals that all warn, or leaving everything alone, would pass too.
  expect(discards.length).toBeLessThan(SAMPLE.count * 0.1)
  expect(converted).toBeGreaterThan(components * 0.5)
})

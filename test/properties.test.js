import { classApps } from './support/class-generator.js'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { expectSameBehaviour, STYLES } from './support/convert.js'
import { apps } from './support/generator.js'
import { appsWithOutsiders } from './support/outsider-generator.js'

// For a long run: PROPERTY_RUNS=2000 PROPERTY_SEED=7 npx vitest run properties
// PROPERTY_SHRINK=1 looks for the smallest failing app, which can take minutes.
const numRuns = Number(process.env.PROPERTY_RUNS ?? 40)
const seed = Number(process.env.PROPERTY_SEED ?? 1)

const KINDS = [
  { kind: 'components', generate: apps, subject: 'App.vue', share: 0.8 },
  { kind: 'apps with outsiders', generate: appsWithOutsiders, subject: 'Kid.vue', share: 0.6 },
  { kind: 'classes', generate: classApps, subject: 'Kid.vue', share: 0.7 },
]

test.each(KINDS.flatMap((kind) => ['3', '2.7', '2.6'].map((vue) => ({ ...kind, vue }))))(
  'generated $kind behave the same on Vue $vue',
  { timeout: 120_000 + numRuns * 1000 },
  async ({ generate, subject, share, vue }) => {
    let converted = 0
    const sameBehaviour = fc.asyncProperty(
      generate(vue),
      fc.constantFrom(...Object.keys(STYLES)),
      async (files, style) => {
        const { report } = await expectSameBehaviour(files, { vue, ...STYLES[style] })
        converted += Number(report.files.find(({ path }) => path === subject).status === 'converted')
      },
    )
    const { failed, counterexample, errorInstance } = await fc.check(sameBehaviour, {
      seed,
      numRuns,
      endOnFailure: !process.env.PROPERTY_SHRINK,
    })
    const sources = failed ? Object.entries(counterexample[0]).map(([path, text]) => `--- ${path}\n${text}`) : []
    if (failed)
      throw new Error(`Seed ${seed}, style ${counterexample[1]}:\n${sources.join('')}`, { cause: errorInstance })
    // Leaving everything alone would pass too.
    expect(converted).toBeGreaterThan(numRuns * share)
  },
)

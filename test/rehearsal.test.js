import { join } from 'node:path'
import { expect, test } from 'vitest'
import { BatchConversion } from '../dist/src/pipeline/convert-batch.js'
import { openSession } from '../dist/src/pipeline/open-session.js'
import { bystanders, rehearse } from '../dist/src/pipeline/rehearsal.js'
import { Results } from '../dist/src/pipeline/results.js'
import { component, COUNTER, project, RESETTING } from './support/files.js'

const READER = component(
  'components: { Kid },\n  methods: { go() { return this.$refs.kid.$data.n } }',
  '<Kid ref="kid" @click="go" />',
  "import Kid from './Kid.vue'\n",
)

function afterFirstRound(files) {
  const session = openSession({ cwd: project(files) })
  const results = new Results()
  for (const path of session.selection.targets) results.add(new BatchConversion(session, path).settle())
  const at = (name) => join(session.project.options.cwd, name)
  const rehearseWith = (texts) => {
    const overlay = new Map(Object.entries(texts).map(([name, text]) => [at(name), text]))
    return rehearse(session.run, session.project.withTexts(overlay), [at('Kid.vue')], results)
  }
  return { at, results, rehearseWith }
}

const FILES = {
  'Kid.vue': component('data: () => ({ n: 0 })'),
  'Other.vue': component('data: () => ({ m: 0 })'),
  'Reader.vue': READER,
}

test('a file that a blocker cites is no bystander', () => {
  const { at, results } = afterFirstRound(FILES)
  expect(bystanders(results, [at('Kid.vue')])).toEqual([at('Other.vue')])
})

test('a rehearsal spares the round only where the old blocker stands', () => {
  const { at, rehearseWith } = afterFirstRound(FILES)
  expect(rehearseWith({ 'Other.vue': '' })).toMatchObject([{ path: at('Kid.vue'), status: 'skipped' }])
  expect(rehearseWith({ 'Reader.vue': COUNTER }), 'it converts').toBeUndefined()
  expect(rehearseWith({ 'Reader.vue': COUNTER, 'Kid.vue': RESETTING }), 'it has another blocker').toBeUndefined()
})

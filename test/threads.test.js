// Whatever other threads do, the run gives what it gives alone.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { BatchConversion } from '../dist/src/pipeline/convert-batch.js'
import { openSession } from '../dist/src/pipeline/open-session.js'
import { Threads } from '../dist/src/pipeline/threads.js'
import { component, COUNTER, hostOf, PAGING, project } from './support/files.js'

const FILES = {
  'A.vue': COUNTER,
  'B.vue': hostOf('./paging.js'),
  'C.vue': component('methods: { go() { this.$parent.add() } }', '<p @click="go" />'),
  'D.vue': hostOf('./paging.js'),
  'E.vue': COUNTER,
  'paging.js': PAGING,
}

function start(options = {}, files = FILES, beforeThreads = () => {}) {
  const all = { cwd: project(files), scriptSetup: true, jobs: 2, ...options }
  const threads = new Threads()
  onTestFinished(() => threads.stop())
  const session = openSession(all, (path, stamp) => threads.takeRecord(path, stamp))
  const at = (name) => join(session.project.options.cwd, name)
  beforeThreads(session, at)
  threads.start(all, session, [...session.selection.targets])
  const own = (name) => new BatchConversion(session, at(name)).settle()
  return { session, at, own, taken: (name) => threads.takeBatch(session, at(name)) }
}

const LONG = { timeout: 30_000 }

test('a helper converts whole batches as the run would', LONG, async () => {
  const { at, own, taken } = start()
  own('A.vue')
  // It works from the end.
  await vi.waitUntil(() => taken('B.vue'), LONG)
  expect(taken('B.vue').paths.toSorted()).toEqual(['B.vue', 'D.vue', 'paging.js'].map(at))
  expect(taken('D.vue')).toBeUndefined()
  for (const name of ['B.vue', 'C.vue', 'E.vue']) expect(taken(name).results).toEqual(own(name))
})

test('no batch is taken once a file is withheld', LONG, async () => {
  const { session, at, own, taken } = start()
  own('A.vue')
  await vi.waitUntil(() => taken('E.vue'), LONG)
  session.selection.withheld.set(at('A.vue'), { code: 'uncommitted-changes', path: at('A.vue'), at: 0, message: '' })
  expect(taken('E.vue')).toBeUndefined()
})

test('a batch that has a new notice is left to the run', LONG, async () => {
  const { own, session, taken } = start({}, { ...FILES, 'package.json': '{ "dependencies": { "vue": "~2.6.14" } }' })
  expect(taken('E.vue')).toBeUndefined()
  own('A.vue')
  const [notice] = session.notices
  await vi.waitUntil(() => taken('E.vue'), LONG)
  session.notices.delete(notice)
  expect(taken('E.vue')).toBeUndefined()
})

test('nothing is taken from a file that changed after the run read it', LONG, async () => {
  const { session, at, taken } = start({}, FILES, ({ project }, at) => {
    project.read(at('C.vue'))
    writeFileSync(at('C.vue'), COUNTER)
  })
  const stampsWereChecked = vi.spyOn(session.project, 'read')
  await vi.waitUntil(() => taken('E.vue') ?? stampsWereChecked.mock.calls.length, LONG)
  expect(taken('E.vue')).toBeUndefined()
  expect(session.project.facts(at('C.vue')).accesses).not.toEqual([])
})

import { posix } from 'node:path'
import { expect, vi } from 'vitest'
import { libraries } from './runtime.js'
import { appLoader } from './trace.js'

/** Runs a project's `A.spec.js` with the real Vue Test Utils, and gives the messages of the tests that fail. */
export async function failuresOf(files, vue = '3') {
  const [tests, failures, mocks] = [[], [], new Map()]
  const spies = ['warn', 'error', 'info'].map((level) => vi.spyOn(console, level).mockImplementation(() => {}))
  const jest = {
    fn: vi.fn,
    requireActual: (path) => load(path),
    mock: (path, factory) =>
      mocks.set(
        posix.normalize(path),
        factory ?? (() => load(`./${posix.join(posix.dirname(path), '__mocks__', posix.basename(path))}`)),
      ),
  }
  Object.assign(globalThis, { jest, check: expect, it: (body) => tests.push(body) })
  const load = appLoader(files, vue, 'development', libraries(vue, 'development'), mocks)
  try {
    for (const path of Object.keys(files)
      .filter((name) => /setup\.js$|\.spec\.[jt]s$/.test(name))
      .sort()
      .reverse())
      load(`./${path}`)
    for (const body of tests) await (async () => body())().catch((error) => failures.push(error.message))
  } catch (error) {
    failures.push(error.message)
  } finally {
    for (const spy of spies) spy.mockRestore()
  }
  return tests.length || failures.length ? failures : ['no test ran']
}

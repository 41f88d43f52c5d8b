// Converts one application and holds the result against the original.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import { convertInMemory, STYLES } from '../convert.js'
import { manifest, writeTree } from '../files.js'
import { forgetLibraries } from '../runtime.js'
import { traces } from '../trace.js'

export const stylesOf = (vue) => Object.keys(STYLES).filter((style) => !(vue === '2.6' && STYLES[style].scriptSetup))

const firstWarning = (builds) =>
  Object.values(builds)
    .flat()
    .find((event) => event.startsWith('warning'))

/** An error can leave Vue 3's scheduler stuck, and timers and listeners behind, which would spoil the next trace. */
async function isolatedTraces(files, vue) {
  const builds = await traces(files, vue).catch(async (error) => {
    globalThis.log = () => {}
    window.dispatchEvent(new Event('resize'))
    await setTimeout(10)
    return { development: [`warning: throws ${error.message}`], production: [] }
  })
  if (firstWarning(builds)) forgetLibraries()
  return builds
}

async function convert(files, style) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'vue-setupify-')))
  try {
    writeTree(join(folder, 'app'), files)
    return await convertInMemory(join(folder, 'app'), files, STYLES[style])
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

function firstDifference(expected, actual) {
  for (const [build, before] of Object.entries(expected)) {
    const after = actual[build]
    const at = [...before, undefined].findIndex((event, index) => event !== after[index])
    if (at >= 0) return `${build}: ${before[at] ?? 'nothing'} became ${after[at] ?? 'nothing'}`
  }
}

/** Gives `{ discarded }` where the original warns. Otherwise the conversion, with a `failure` if there is one. */
export async function check(files, vue, style) {
  const expected = await isolatedTraces(files, vue)
  const discarded = firstWarning(expected)
  if (discarded) return { discarded }

  const input = { 'package.json': manifest(vue), ...files }
  let result, again
  try {
    result = await convert(input, style)
    again = isDeepStrictEqual(result.output, input) ? result : await convert(result.output, style)
  } catch (error) {
    // A failed expectation holds the faults.
    return {
      ...result,
      failure: { kind: 'fault', detail: error.actual ? JSON.stringify(error.actual[0]) : error.stack },
    }
  }
  const difference = firstDifference(expected, await isolatedTraces(result.output, vue))
  if (difference) return { ...result, failure: { kind: 'trace', detail: difference } }
  const changed = Object.keys({ ...result.output, ...again.output }).filter(
    (path) => result.output[path] !== again.output[path],
  )
  return changed.length ? { ...result, failure: { kind: 'second run', detail: `changes ${changed}` } } : result
}

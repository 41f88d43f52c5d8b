import { join } from 'node:path'
import { expect, test } from 'vitest'
import { convertInMemory, expectNoWarning, STYLES } from './convert.js'
import { fixtures, manifest, project, ROOT, STORED_OUTPUT } from './files.js'
import { traces } from './trace.js'

export const VERSIONS = ['3', '2.7', '2.6']

/** The other styles only rearrange the text of these, so their finding codes are all that is stored. */
const STORED_STYLES = ['setup', 'script-setup']

/** The outputs and finding codes of one fixture. A text that has been shown before is only named. */
class Record {
  lines = []
  #shown = new Map()

  add(label, { report, output }, input, hasTexts) {
    this.lines.push(`===== ${label}`)
    for (const { path, status, findings } of report.files) {
      const codes = findings.map(({ code }) => code)
      if (status !== 'unchanged' || codes.length) this.lines.push([`${path}: ${status}`, ...codes].join(', '))
    }
    for (const { path } of hasTexts ? report.files : []) {
      const text = output[path]
      if (text === input[path]) continue
      const earlier = this.#shown.get(text)
      if (text === undefined) this.lines.push(`----- ${path} is removed`)
      else this.lines.push(earlier ? `----- ${path} is as for ${earlier}` : `----- ${path}\n${text.trimEnd()}`)
      if (!earlier) this.#shown.set(text, label)
    }
    this.lines.push('')
  }
}

async function checkVersion(vue, { files, stays = [], instance, packages, absent = {} }, record) {
  const input = { 'package.json': manifest(vue, { packages }), ...files }
  const cwd = project(input)
  const before = await traces(files, vue)
  expectNoWarning(before)
  const checked = new Set()
  const blockers = []
  for (const [style, options] of Object.entries(STYLES)) {
    if (vue === '2.6' && style === 'script-setup') continue
    const label = `Vue ${vue}, ${style}`
    const result = await convertInMemory(cwd, input, options)
    const { output, findings } = result
    record.add(label, result, input, STORED_STYLES.includes(style))
    blockers.push(...findings.filter(({ severity }) => severity === 'blocker').map(({ code }) => code))

    const components = Object.entries(output).flatMap(([path, text]) => (path.endsWith('.vue') ? [text] : []))
    for (const text of [...(absent.all ?? []), ...(absent[style] ?? [])])
      expect(components.join(), label).not.toContain(text)
    const mayUseInstance = stays.length > 0 || instance === true || (instance === 'vue2' && vue !== '3')
    if (!mayUseInstance) expect(Object.values(output).join(), label).not.toContain('getCurrentInstance')

    // Only `--script-setup` has more to do on a text that another style left.
    const key = JSON.stringify([options.scriptSetup, output])
    if (checked.has(key)) continue
    checked.add(key)
    expect(await traces(output, vue), label).toEqual(before)
    expect((await convertInMemory(project(output), output, options)).output, `${label}, a second run`).toEqual(output)
  }
  return blockers
}

/** Vitest spreads files over its workers, so each file takes one share of the fixtures. */
export function behaviourSuite(shard, shards) {
  test.each(fixtures('behaviour').filter((_, index) => index % shards === shard - 1))('$name', async (fixture) => {
    const record = new Record()
    const blockers = []
    for (const vue of VERSIONS.filter((version) => fixture.vue?.includes(version) ?? true))
      blockers.push(...(await checkVersion(vue, fixture, record)))
    expect([...new Set(blockers)].sort(), 'the blockers under `stays`').toEqual(fixture.stays ?? [])
    await expect(record.lines.join('\n')).toMatchFileSnapshot(
      join(ROOT, 'fixtures/behaviour', fixture.name, STORED_OUTPUT),
    )
  })
}

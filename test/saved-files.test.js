import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertSource } from '../dist/src/index.js'
import { cli, component, COUNTER, fixtures, project, readTree, ROOT, withFault } from './support/files.js'
import { traces } from './support/trace.js'

const CLEAN = readFileSync(join(ROOT, 'fixtures/demo/src/components/ClickCounter.vue'), 'utf8').replace(
  'toolbar',
  'Werkzeugleiste für 日本語 🎉',
)
const [template, script] = CLEAN.split(/(?=<script>)/)

describe.each([[[]], [['--script-setup']]])('with flags %j', (flags) => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')
  const ways = {
    'byte-order mark': (text) => `\uFEFF${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    tabs: (text) => text.replace(/^(?: {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2)),
    CR: (text) => text.replaceAll('\n', '\r'),
    'no final newline': (text) => text.trimEnd(),
    'script first': (text) => text.replace(template, '') + template,
    'custom blocks': (text) => `<docs>\n<script>not code</script>\r\n</docs>\n${text}<i18n>{ "en": {} }</i18n>  \n`,
    'UTF-16 LE': utf16,
    'UTF-16 BE': (text) => utf16(text).swap16(),
  }

  test('each way of saving a file gives the conversion of the clean one, saved that way', () => {
    const saved = (text) =>
      Object.fromEntries(
        Object.entries(ways).map(([name, save]) => [`ünï code/[${name}].vue`, Buffer.from(save(text))]),
      )
    const cwd = project(saved(template + script))
    expect(cli(cwd, flags).status).toBe(0)
    const { code, status } = convertSource(CLEAN, { scriptSetup: flags.length > 0 })
    expect(status).toBe('converted')
    for (const [path, bytes] of Object.entries(saved(code)))
      expect(readFileSync(join(cwd, path)).toString('latin1'), path).toBe(bytes.toString('latin1'))
  })
})

test('mixed line ends outside the edit are kept', () => {
  const { code } = convertSource(`<template>\r\n<p>{{ n }}</p>\n</template>\r\n${script}`)
  expect(code.startsWith('<template>\r\n<p>{{ n }}</p>\n</template>\r\n<script>\nimport')).toBe(true)
})

test('a byte-order mark stays first in a mixin that gains an import', () => {
  const cwd = project({
    'A.vue': component('mixins: [m]', '<p />', "import m from './m'\n"),
    'm.js': '\uFEFFexport default { data: () => ({ n: 0 }) }',
  })
  cli(cwd)
  expect(readTree(cwd)['m.js']).toMatch(/^\uFEFFimport \{ ref \} from 'vue'\n\nexport function useM/)
})

test.each([
  '',
  '<script></script>',
  '<script>\n// nothing\n</script>',
  '<template><p /></template><script setup></script>',
])('%j has nothing to convert', (text) => {
  expect(convertSource(text)).toEqual({ code: text, status: 'unchanged', findings: [] })
})

test.each([
  ['Windows-1252', Buffer.from(component("data: () => ({ n: 'café' })"), 'latin1'), 'legacy encoding'],
  [
    'GBK',
    Buffer.concat([Buffer.from('<!-- '), Buffer.from([0xd6, 0xd0, 0xce, 0xc4]), Buffer.from(` -->\n${COUNTER}`)]),
    'legacy encoding',
  ],
  ['UTF-16 without a mark', Buffer.from(COUNTER, 'utf16le'), 'UTF-16 without a byte-order mark'],
])('%s is refused with the cause', (_, bytes, cause) => {
  const cwd = project({ 'A.vue': bytes })
  expect(cli(cwd)).toMatchObject({ status: 2, stdout: expect.stringContaining(cause) })
  expect(readFileSync(join(cwd, 'A.vue')).equals(bytes)).toBe(true)
})

test('modes and links survive, and link loops end', () => {
  const cwd = project({ 'real/A.vue': COUNTER, 'src/B.vue': COUNTER })
  chmodSync(join(cwd, 'src/B.vue'), 0o751)
  symlinkSync('../real/A.vue', join(cwd, 'src/Link.vue'))
  symlinkSync('.', join(cwd, 'src/here'))
  symlinkSync('..', join(cwd, 'src/up'))
  symlinkSync('Self.vue', join(cwd, 'src/Self.vue'))
  expect(cli(cwd, ['src']).stdout).toContain('2 components: 2 converted')
  expect(lstatSync(join(cwd, 'src/Link.vue')).isSymbolicLink()).toBe(true)
  expect(readFileSync(join(cwd, 'real/A.vue'), 'utf8')).toContain('setup()')
  expect(statSync(join(cwd, 'src/B.vue')).mode & 0o777).toBe(0o751)
})

describe('files that change together', () => {
  const { files } = fixtures('behaviour').find(({ name }) => name === 'mixin-shared')

  test('a read-only file gives a clear error, and the rest still works', async () => {
    const cwd = project(files)
    chmodSync(join(cwd, 'Kid.vue'), 0o444)
    expect(cli(cwd)).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('Kid.vue:1:1 blocker write-failed: The file cannot be written: it is read-only.'),
    })
    expect(readTree(cwd)['Kid.vue']).toBe(files['Kid.vue'])
    expect(await traces(readTree(cwd), '3')).toEqual(await traces(files, '3'))
  })

  test('a full disk leaves all of them as they were', () => {
    const cwd = project(files)
    const before = readTree(cwd)
    expect(cli(cwd, [], withFault('full:Kid.vue'))).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('the disk is full'),
    })
    expect(readTree(cwd)).toEqual(before)
  })

  test.each(['SIGKILL', 'SIGINT'])(
    '%s at any write leaves a working project, which the next run finishes',
    async (signal) => {
      const expected = await traces(files, '3')
      for (let write = 0; write < 6; write++) {
        const cwd = project(files)
        const result = cli(cwd, [], withFault(`${signal}:${write}`))
        if (signal === 'SIGKILL') expect(result.signal).toBe(signal)
        expect(await traces(readTree(cwd), '3')).toEqual(expected)
        cli(cwd)
        expect(readTree(cwd)['App.vue'] + readTree(cwd)['Kid.vue']).not.toContain('mixins:')
        expect(await traces(readTree(cwd), '3')).toEqual(expected)
      }
    },
  )
})

describe('limits', () => {
  test.each([
    ['script', component(`data: () => ({ n: ${'['.repeat(600)}${']'.repeat(600)} })`)],
    [
      'script, past what the parser takes',
      component(`data: () => ({ n: ${'('.repeat(50_000)}0${')'.repeat(50_000)} })`),
    ],
    ['template', component('data: () => ({ n: 0 })', `${'<div>'.repeat(600)}${'</div>'.repeat(600)}`)],
  ])('nesting in the %s is refused', (_, text) => {
    expect(convertSource(text)).toMatchObject({
      code: text,
      status: 'failed',
      findings: [{ code: 'file-too-large', message: expect.stringContaining('500 levels') }],
    })
  })

  test('a component with 5,000 members converts', () => {
    const each = (print) => Array.from({ length: 1250 }, (_, index) => print(index)).join('\n')
    const options = `data: () => ({\n${each((i) => `d${i}: ${i},`)}\n}),
      computed: {\n${each((i) => `c${i}() { return this.d${i} + this.${i ? `c${i - 1}` : 'd0'} },`)}\n},
      watch: {\n${each((i) => `c${i}(now) { this.m${i}(now) },`)}\n},
      methods: {\n${each((i) => `m${i}(d${i}) { this.d${i} = d${i} },`)}\n}`
    const { status, code } = convertSource(component(options, `<p>${each((i) => `{{ c${i} }}`)}</p>`))
    expect(status).toBe('converted')
    expect(code).toContain('function m1249(newD1249) { d1249.value = newD1249 }')
  })
})

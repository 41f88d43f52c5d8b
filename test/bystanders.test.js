import fc from 'fast-check'
import { expect, test } from 'vitest'
import { VUE_SIGNALS } from '../dist/src/graph/vue-signals.js'
import { CHAIN } from '../dist/transforms/chain.js'
import { convertInMemory, STYLES } from './support/convert.js'
import { fixtures, manifest, project } from './support/files.js'

const numRuns = Number(process.env.PROPERTY_RUNS ?? 120)
const seed = Number(process.env.PROPERTY_SEED ?? 1)

const SIGNAL_WORDS = [...VUE_SIGNALS, ...CHAIN.signals].flatMap(({ words = [], parts = [], beside = [] }) => [
  ...words,
  ...parts,
  ...beside,
])

const THREATS = [
  'this.$parent[key]()',
  'this.$root.$data',
  'Vue.extend(options)',
  "import.meta.glob('./*.vue')",
  '<keep-alive include="App">',
  "import { routerKey } from 'vue-router'",
]

/** Spells all that anything looks for, and all that the app itself spells, with its file names. */
const commentOn = (files) =>
  [...THREATS, ...SIGNAL_WORDS, ...Object.keys(files).map((path) => `'./${path}'`), ...Object.values(files)]
    .join(' ')
    .replace(/\s+|\*\/|-->|<\/script|vue-setupify/g, ' ')

const BYSTANDERS = {
  'a comment in a script': (comment) => ({ 'lib/aside.js': `/* ${comment} */\nexport const aside = 1\n` }),
  'a comment in a template': (comment) => ({ 'lib/Aside.vue': `<template><hr /><!-- ${comment} --></template>\n` }),
  'an unrelated module': () => ({ 'lib/aside.js': 'export const twice = (zork) => zork * 2\n' }),
  'an unrelated component': () => ({
    'lib/Aside.vue': '<template><hr :title="zork" /></template>\n<script setup>\nconst zork = 1\n</script>\n',
  }),
}

test(
  'a comment or an unrelated file changes no output and no finding',
  { timeout: 60_000 + numRuns * 1000 },
  async () => {
    const all = fixtures('behaviour')
    const property = fc.asyncProperty(
      fc.constantFrom(...all.map(({ name }) => name)),
      fc.constantFrom(...Object.keys(BYSTANDERS)),
      fc.constantFrom('setup', 'script-setup'),
      async (name, kind, style) => {
        const { files, vue: [vue] = ['3'], packages } = all.find((fixture) => fixture.name === name)
        const input = { 'package.json': manifest(vue, { packages }), ...files }
        const added = BYSTANDERS[kind](commentOn(files))
        const alone = await convertInMemory(project(input), input, STYLES[style])
        const beside = await convertInMemory(project({ ...input, ...added }), input, STYLES[style])
        expect(beside.output).toEqual(alone.output)
        expect(beside.findings).toEqual(alone.findings)
      },
    )
    await fc.assert(property, { seed, numRuns, endOnFailure: true })
  },
)

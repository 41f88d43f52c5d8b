import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertInMemory } from './support/convert.js'
import { BY_KEY, PANEL, POKE, shell } from './support/doubts.js'
import { cli, manifest, project, readTree } from './support/files.js'

const run = (files, options) => convertInMemory(project(files), files, { scriptSetup: true, ...options })
const exposed = ({ output }) => /defineExpose\(\{([^}]*)/.exec(output['Panel.vue'])?.[1].match(/\w+/g) ?? []
const asked = ({ report }) => report.questions.map(({ path, line, trusted }) => `${path}:${line} ${trusted}`)

describe('a comment', () => {
  test('is needed', async () => {
    const result = await run({ 'Panel.vue': PANEL, 'Shell.vue': shell(BY_KEY) })
    expect(exposed(result)).toEqual(['n', 'reset', 'show'])
    expect(asked(result)).toEqual(['Shell.vue:7 false'])
  })

  test('answers for the next line of a script, and moves with it', async () => {
    const comment = '// vue-setupify-trust: only `focus`'
    const result = await run({ 'Panel.vue': PANEL, 'Shell.vue': shell(`${comment}\n    ${BY_KEY}`) })
    expect(exposed(result)).toEqual([])
    expect(asked(result)).toEqual(['Shell.vue:8 true'])
    expect(exposed(await run({ ...result.output, 'Panel.vue': PANEL }))).toEqual([])
  })

  test('answers for no later line', async () => {
    const body = `// vue-setupify-trust: fine\n    log()\n    ${BY_KEY}`
    expect(exposed(await run({ 'Panel.vue': PANEL, 'Shell.vue': shell(body) }))).toContain('reset')
  })

  test('answers for the whole next tag of a template', async () => {
    const tag = '<Panel\n ref="panel"\n @click="$refs.panel[action]()" />'
    const withTemplate = (template) => run({ 'Panel.vue': PANEL, 'Shell.vue': shell('', template) })
    expect(exposed(await withTemplate(tag))).toContain('reset')
    expect(exposed(await withTemplate(`<!-- vue-setupify-trust: fine -->\n${tag}`))).toEqual([])
  })
})

describe('an entry', () => {
  const files = { 'Panel.vue': PANEL, 'lib/poke.js': POKE }

  test.each(['lib/poke.js:2', 'lib/poke.js', 'lib', '**/p*.js', 'lib/*.js:2'])('%s answers', async (entry) => {
    const result = await run(files, { trust: [entry] })
    expect([exposed(result), asked(result), result.report.notices]).toEqual([[], ['lib/poke.js:2 true'], []])
  })

  test.each(['lib/poke.js:1', 'gone.js', '*.ts'])('%s matches nothing, and is reported', async (entry) => {
    const result = await run(files, { trust: [entry] })
    expect(asked(result)).toEqual(['lib/poke.js:2 false'])
    expect(result.report.notices).toEqual([expect.stringContaining(`"${entry}" answers no question`)])
  })

  test('counts the lines of a class as they are written', async () => {
    const files = {
      'package.json': manifest('2.7', { packages: { 'vue-property-decorator': '9.1.2' } }),
      'Panel.vue': PANEL,
      'Shell.vue': `<template><Panel ref="panel" @click="go" /></template>
<script>
import { Component, Prop, Vue } from 'vue-property-decorator'
import Panel from './Panel.vue'

@Component({ components: { Panel } })
export default class Shell extends Vue {
  go() {
    ${BY_KEY}
  }

  @Prop() action
  count = 0
}
</script>
`,
    }
    expect(asked(await run(files))).toEqual(['Shell.vue:9 false'])
    const result = await run(files, { trust: ['Shell.vue:9'] })
    expect([exposed(result), asked(result)]).toEqual([[], ['Shell.vue:9 true']])
  })

  test('holds in a later round, where its line has moved', async () => {
    const withSource = (name, template) => `<template>${template}</template>\n<script src="./${name}.js"></script>\n`
    const files = {
      'package.json': manifest('2.7'),
      'Shell.vue': shell(BY_KEY),
      'Panel.vue': withSource('Panel', '<p @click="pause" />'),
      'Panel.js': "export default { methods: { pause() { this.$emit('stop') } } }\n",
      // Until it is converted, this may assign to any member of any component, so the panel has to wait.
      'Slides.vue': withSource('Slides', '<slide-box ref="slideBox" />'),
      'Slides.js':
        "export default { props: ['settings'], mounted() { const box = this.$refs.slideBox; Object.assign(box, this.settings) } }\n",
      'actions.js': "export const ACTIONS = ['pause']\n",
    }
    const result = await run(files, { trust: ['Shell.vue:7'] })
    expect(result.output['Shell.vue'].split('\n')[6]).not.toContain('action]')
    expect(result.output['Panel.vue']).toContain('<script setup>')
    expect([exposed(result), asked(result)]).toEqual([[], ['Shell.vue:7 true']])
  })

  test('of the config is relative to the config, and adds to the flag', () => {
    const cwd = project({
      'vue-setupify.config.json': JSON.stringify({ scriptSetup: true, trust: ['lib/poke.js:2'] }),
      'lib/poke.js': POKE,
      'src/peek.js': POKE,
      'src/Panel.vue': PANEL,
    })
    expect(cli(join(cwd, 'src'), ['--trust', 'peek.js']).stdout).toMatch(/Taken on trust:\n.*poke.js:2.*\n.*peek.js:2/)
    expect(readTree(cwd)['src/Panel.vue']).not.toContain('defineExpose')
  })
})

test.each([{ trustAll: true }, { trust: ['Shell.vue:7'] }])('a use in sight stays under %j', async (options) => {
  const result = await run({ 'Panel.vue': PANEL, 'Shell.vue': shell(`this.$refs.panel.show(); ${BY_KEY}`) }, options)
  expect(exposed(result)).toEqual(['show'])
})

import { existsSync, mkdirSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { convertProject } from '../dist/src/index.js'
import { cli, commitAll, COUNTER, git, project, writeTree } from './support/files.js'
import { committed, setupSfc, sfc, verifyAfter } from './support/verify.js'

const CART = '<div><button @click="buy">{{ label }}</button><input v-model="code"><slot :count="count" /></div>'
const OLD_CART = `import { mapGetters } from 'vuex'
import { track } from 'analytics'
export default {
  props: { price: { type: Number, default: 5 }, size: { type: String, validator: (size) => ['s', 'l'].includes(size) } },
  emits: ['bought'],
  data: () => ({ count: 0, code: '', late: false }),
  computed: {
    ...mapGetters('shop', ['currency']),
    label() { return this.size === 'l' ? 'Large' : this.count * this.price + this.currency + this.late },
  },
  watch: { price(now) { track('price', now) }, '$route.path'(path) { track('page', path) } },
  mounted() {
    window.addEventListener('online', this.buy)
    setTimeout(() => (this.late = true), 30000)
  },
  beforeUnmount() { window.removeEventListener('online', this.buy) },
  methods: {
    buy() {
      this.count++
      this.$emit('bought', this.code)
      this.$store.dispatch('shop/buy', this.count)
      this.$router.push('/done')
    },
  },
}`
const NEW_CART = `import { computed, onBeforeUnmount, onMounted, ref, watch } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import { useStore } from 'vuex'
import { track } from 'analytics'
const props = defineProps({ price: { type: Number, default: 5 }, size: String })
const emit = defineEmits(['bought'])
const [store, router, route] = [useStore(), useRouter(), useRoute()]
const count = ref(0), code = ref(''), isLate = ref(false)
const label = computed(() =>
  props.size === 'l' ? 'Large' : count.value * props.price + store.getters['shop/currency'] + isLate.value)
function buy() {
  count.value += 1
  emit('bought', code.value)
  store.dispatch('shop/buy', count.value)
  router.push('/done')
}
watch(() => props.price, (now) => track('price', now))
watch(() => route.path, (path) => track('page', path))
onMounted(() => {
  window.addEventListener('online', buy)
  setTimeout(() => (isLate.value = true), 30000)
})
onBeforeUnmount(() => window.removeEventListener('online', buy))`

const SLIPS = {
  Payload: ["'bought', code.value", "'bought', code", 'the events and calls'],
  Action: ["'shop/buy'", "'buy'", 'the events and calls'],
  Order: ["router.push('/done')\n}", "}\nrouter.push('/done')", 'the events and calls'],
  PropWatcher: ['() => props.price,', '() => 1,', 'the events and calls'],
  RouteWatcher: ['() => route.path,', '() => 1,', 'the events and calls'],
  Listener: ["window.removeEventListener('online', buy)", '{}', 'the events and calls'],
  Timer: ['isLate.value = true', 'isLate.value = false', 'the HTML'],
  Branch: ["'Large'", "'Big'", 'the HTML'],
  Import: ['onMounted, ref', 'ref', 'the errors'],
}

test('a migration by hand passes, and each slip in it is found', () => {
  const names = ['Right', ...Object.keys(SLIPS)]
  const cwd = committed(Object.fromEntries(names.map((name) => [`${name}.vue`, sfc(CART, OLD_CART)])))
  const migrated = (name) => setupSfc(CART, name in SLIPS ? NEW_CART.replace(...SLIPS[name].slice(0, 2)) : NEW_CART)
  const { status, files } = verifyAfter(cwd, Object.fromEntries(names.map((name) => [`${name}.vue`, migrated(name)])))
  expect(status).toBe(1)
  expect(files['Right.vue']).toMatchObject({ verdict: 'same', functions: { missedLines: [] } })
  for (const [name, [, , what]] of Object.entries(SLIPS))
    expect(files[`${name}.vue`], name).toMatchObject({ verdict: 'differs', difference: { what } })
  expect(files['PropWatcher.vue'].difference.steps).toEqual(['change the prop price'])
  expect(files['Listener.vue'].difference).toMatchObject({
    steps: ['unmount'],
    after: 'window keeps a listener of online',
  })
})

const PAGING = 'export default { data: () => ({ page: 1 }), methods: { next() { this.page += 1 } } }\n'
const APP = {
  'src/paging.js': PAGING,
  'src/logo.svg': '<svg />',
  'src/List.vue': sfc(
    '<p @click="next">{{ page }} {{ $t("title") }} {{ logo }}<far-away :n="page" @done="next" /></p>',
    "import paging from '@/paging'\nimport logo from './logo.svg'\nexport default { mixins: [paging], data: () => ({ logo }) }",
  ),
  'src/Apart.vue': '<template src="./apart.html"></template>\n<script src="./apart.ts" lang="ts"></script>\n',
  'src/apart.html': '<b @click="n++">{{ n }} {{ id }}</b>',
  'src/apart.ts': 'export default { data: () => ({ n: 0 as number, id: Math.random() + Date.now() }) }\n',
  'src/Jsx.vue':
    '<script lang="jsx">\nexport default { data: () => ({ n: 0 }), render() { return <i onClick={() => this.n++}>{this.n}</i> } }\n</script>\n',
}

test.each(['3', '2.7', '2.6'])(
  "the tool's own conversion is the same on Vue %s, and a slip in it is not",
  async (vue) => {
    const cwd = committed(APP, vue)
    await convertProject({ cwd, write: true })
    const { status, verdicts, report } = verifyAfter(cwd)
    expect(verdicts).toMatchObject({ 'src/List.vue': 'same', 'src/Apart.vue': 'same', 'src/paging.js': 'same' })
    expect([status, report.changedFunctions.ran > 0]).toEqual([0, true])

    commitAll(cwd)
    const slipped = (path, from, to) => ({ [path]: git(cwd, 'show', `HEAD:${path}`).replace(from, to) })
    const after = verifyAfter(cwd, {
      ...slipped('src/paging.js', '+= 1', '+= 2'),
      ...slipped('src/apart.html', 'n++', 'n--'),
      ...slipped('src/Jsx.vue', '++', '--'),
    })
    expect(after.verdicts).toMatchObject({
      'src/paging.js': 'differs',
      'src/Apart.vue': 'differs',
      'src/Jsx.vue': 'differs',
    })
    expect(after.files['src/List.vue'].difference.causes).toEqual(['src/paging.js'])
  },
)

test('a class component runs on its real decorators', async () => {
  const script = `import { Component, Prop, Vue } from 'vue-property-decorator'
@Component
export default class Steps extends Vue {
  @Prop({ default: 1 }) step!: number
  n = 0
  add() { this.n += this.step }
}`
  const packages = { 'vue-property-decorator': 'vue-property-decorator' }
  const cwd = committed({ 'A.vue': sfc('<p @click="add">{{ n }}</p>', script, ' lang="ts"') }, '2.7', packages)
  await convertProject({ cwd, write: true })
  expect(verifyAfter(cwd).files['A.vue']).toMatchObject({ verdict: 'same', functions: { missedLines: [] } })
})

test.each(['3', '2.7'])('on Vue %s, both forms set the variables of `v-bind()` in a style', (vue) => {
  const style = '<style>p { color: v-bind(color) }</style>\n'
  const cwd = committed({ 'A.vue': sfc('<p>x</p>', "export default { data: () => ({ color: 'red' }) }") + style }, vue)
  const verdictWith = (color) => {
    writeTree(cwd, {
      'A.vue': setupSfc('<p>x</p>', `import { ref } from 'vue'\nconst color = ref('${color}')`) + style,
    })
    return verifyAfter(cwd).files['A.vue'].verdict
  }
  expect([verdictWith('red'), verdictWith('blue')]).toEqual(['same', 'differs'])
})

test('a difference is laid at the child that causes it, and a change that needs both files is none', () => {
  const child = (name) =>
    sfc('<p>{{ n }}</p>', `export default { data: () => ({ n: 0 }), methods: { ${name}() { this.n++ } } }`)
  const parent = (kid, name) =>
    sfc(
      '<div @click="go"><Kid ref="kid" /></div>',
      `import Kid from './${kid}.vue'\nexport default { components: { Kid }, methods: { go() { this.$refs.kid.${name}() } } }`,
    )
  const cwd = committed({
    'Closed.vue': child('bump'),
    'Page.vue': parent('Closed', 'bump'),
    'Renamed.vue': child('bump'),
    'Other.vue': parent('Renamed', 'bump'),
  })
  const changes = {
    'Closed.vue': setupSfc('<p>{{ n }}</p>', 'const n = 0'),
    'Renamed.vue': child('raise'),
    'Other.vue': parent('Renamed', 'raise'),
  }
  const { files, verdicts } = verifyAfter(cwd, changes)
  expect(verdicts).toEqual({ 'Closed.vue': 'differs', 'Page.vue': 'same', 'Renamed.vue': 'same', 'Other.vue': 'same' })
  expect(files['Closed.vue'].difference.shownBy).toBe('Page.vue')
  expect(files['Page.vue'].apartFrom).toEqual(['Closed.vue'])
  expect(verifyAfter(cwd, {}, ['Closed.vue']).verdicts['Closed.vue']).toBe('differs')
})

test('two conversions of one component meet the same inputs', () => {
  // A difference that shows without the prop would be reported with no inputs at all.
  const props = '{ row: { required: true } }'
  const cwd = committed({ 'Row.vue': sfc('<p>{{ row }} old</p>', `export default { props: ${props} }`) })
  const differenceWith = (script, more) => {
    const changes = { 'Row.vue': setupSfc('<p>{{ row }} new</p>', `${script}defineProps(${props})`), ...more }
    return verifyAfter(cwd, changes).files['Row.vue'].difference
  }
  const inline = differenceWith('')
  const extracted = differenceWith("import { title } from './title.js'\n", {
    'title.js': 'export const title = (props) => props.row.title.toUpperCase()',
  })
  expect(inline.before).toContain('old')
  expect(extracted).toEqual(inline)
})

test('what cannot be run is never the same', () => {
  const scripts = {
    'Loops.vue': 'export default { mounted() { while (true); } }',
    'Throws.vue': 'export default { created() { throw new Error("needs a server") } }',
    'Wobbles.vue': 'export default { mounted() { Array.seen = (Array.seen || 0) + 1; console.log(Array.seen) } }',
    'Broken.vue': 'export default {',
  }
  const filesWith = (more) =>
    Object.fromEntries(Object.entries(scripts).map(([path, script]) => [path, sfc('<p />', script + more)]))
  const { status, files } = verifyAfter(committed(filesWith('')), { ...filesWith('\n// Touched'), 'New.vue': COUNTER })
  expect(status).toBe(0)
  expect(Object.fromEntries(Object.values(files).map(({ path, cause }) => [path, cause]))).toEqual({
    'Loops.vue': expect.stringContaining('hangs'),
    'Throws.vue': expect.stringContaining('needs a server, in created() of Throws.vue'),
    'Wobbles.vue': expect.stringContaining('differs from itself'),
    'Broken.vue': expect.stringContaining('does not compile'),
    'New.vue': expect.stringContaining('new'),
  })
})

test('the code sends no request, writes no file and sees no variable of the user', async () => {
  let requests = 0
  const server = createServer((_, reply) => reply.end(String(requests++)))
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close())
  const cwd = committed({})
  const [address, file] = [`http://127.0.0.1:${server.address().port}/`, JSON.stringify(join(cwd, 'written.txt'))]
  const page = (version) =>
    sfc(
      '<p />',
      `import { writeFileSync } from 'node:fs'
import { execSync } from 'node:child_process'
export default {
  mounted() {
    writeFileSync(${file}, 'x')
    execSync('touch ' + ${file})
    fetch('${address}')
    const frame = document.body.appendChild(document.createElement('iframe'))
    for (const request of [new XMLHttpRequest(), new frame.contentWindow.XMLHttpRequest()]) {
      request.open('GET', '${address}')
      request.send()
    }
    location.href = '${address}' + process.env.TEAM_TOKEN + ${version}
  },
}`,
    )
  writeTree(cwd, { 'A.vue': page(1) })
  commitAll(cwd)
  const { files } = verifyAfter(cwd, { 'A.vue': page(2) }, [], { env: { TEAM_TOKEN: 'token' } })
  expect(files['A.vue'].difference.after).toBe(`location.href = "${address}undefined2"`)
  await setTimeout(50)
  expect([requests, existsSync(join(cwd, 'written.txt'))]).toEqual([0, false])
})

test('the text shows the steps, and keeps what a component prints as text', () => {
  const page = (text) =>
    sfc('<p @click="go" />', `export default { methods: { go() { this.$emit('said', '${text}') } } }`)
  const cwd = committed({ 'A.vue': page('a') })
  expect(cli(cwd, ['verify'])).toMatchObject({ status: 0, stdout: expect.stringContaining('No component has changed') })
  writeTree(cwd, { 'A.vue': page('\\x9b2J') })
  const { status, stdout } = cli(cwd, ['verify'])
  expect(status).toBe(1)
  expect(stdout).toMatch(/^differs A\.vue\n +1\. mount A\.vue\n +2\. .*\n.*\n +before: emit said\("a"\)\n/)
  expect(stdout).not.toContain('\x9b')
})

test('wrong usage names its cause', () => {
  const refused = (cwd, cause, ...args) =>
    expect(cli(cwd, ['verify', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) })
  const bare = project({ 'A.vue': COUNTER })
  refused(bare, 'no git repository')
  commitAll(bare)
  refused(bare, 'not installed')
  refused(bare, 'no commit "gone"', '--against', 'gone')
})

test("a folder that has a command's name is a path, and a colon reaches the command", () => {
  const cwd = committed({ 'A.vue': COUNTER })
  mkdirSync(join(cwd, 'verify'))
  writeTree(cwd, { 'verify/B.vue': COUNTER })
  const { stdout, stderr } = cli(cwd, ['verify', '--dry-run'])
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('verify/B.vue'),
    expect.stringContaining('vue-setupify verify:'),
  ])
  expect(cli(cwd, ['verify:']).stdout).toContain('1 not run')
})

import { spawn, spawnSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  BIN,
  cli,
  commitAll,
  component,
  COUNTER,
  fixtures,
  git,
  manifest,
  project,
  readTree,
  RESETTING,
  ROOT,
  writeTree,
} from './support/files.js'

const demo = readTree(join(ROOT, 'fixtures/demo'))
const statuses = (cwd, ...args) =>
  Object.fromEntries(
    JSON.parse(cli(cwd, [...args, '--format', 'json']).stdout).files.map(({ path, status }) => [path, status]),
  )

describe('converting', () => {
  test('writes in place, lists what is left, and says that there is no undo outside git', () => {
    const cwd = project(demo)
    const { status, stdout, stderr } = cli(cwd)
    expect(status).toBe(0)
    expect(stdout).toContain('src/components/ContactForm.vue:14:21 blocker data-reset')
    expect(stdout).toContain('14 | Object.assign(this.$data, values)\n       |               ^')
    expect(stdout).toContain('fix: Keep the values in one named object')
    expect(stdout).toMatch(
      /by hand.*\n +src.components.ContactForm.vue:14 blocks 1 component \(data-reset\). A fix frees it/,
    )
    expect(stdout).toContain('4 components: 3 converted, 0 partial, 1 skipped, 0 unchanged, 0 failed.')
    expect(stderr).toContain('no undo')
    expect(readTree(cwd)['src/components/ClickCounter.vue']).toContain('const count = ref(0)')
  })

  test('a dry run prints a diff that git applies to the same result', () => {
    const files = {
      ...demo,
      'src/pages/[id] ü.vue': COUNTER.trimEnd(),
      'src/Windows.vue': `\uFEFF${COUNTER.replaceAll('\n', '\r\n')}`,
    }
    const [previewed, written] = [project(files), project(files)]
    const { status, stdout, stderr } = cli(previewed, ['--dry-run'])
    expect(status).toBe(0)
    expect(stderr).toContain('5 can be converted')
    expect(readTree(previewed)).toEqual(readTree(written))
    commitAll(previewed)
    writeFileSync(join(previewed, '.git/change.diff'), stdout)
    git(previewed, 'apply', '.git/change.diff')
    cli(written)
    expect(readTree(previewed)).toEqual(readTree(written))
  })

  test('takes files, folders and globs, and respects .gitignore, node_modules and --ignore', () => {
    const paths = [
      'a/One.vue',
      'a/Two.vue',
      'b/Three.vue',
      'dist/Four.vue',
      'node_modules/x/Five.vue',
      'b/local/Six.vue',
    ]
    const cwd = project({
      '.gitignore': 'dist\n',
      'b/.gitignore': '/local\n',
      ...Object.fromEntries(paths.map((path) => [path, COUNTER])),
    })
    const listed = (...args) => Object.keys(statuses(cwd, '-d', ...args))
    expect(listed()).toEqual(['a/One.vue', 'a/Two.vue', 'b/Three.vue'])
    expect(listed('a/Two.vue', 'b')).toEqual(['a/Two.vue', 'b/Three.vue'])
    expect(listed('**/{T,F}*.vue')).toEqual(['a/Two.vue', 'b/Three.vue'])
    expect(listed('--ignore', 'a/**', '--ignore', 'None.vue')).toEqual(['b/Three.vue'])
  })

  test('refuses files with uncommitted changes unless forced', () => {
    const cwd = project({ 'Clean.vue': COUNTER, 'Edited.vue': COUNTER })
    commitAll(cwd)
    writeTree(cwd, { 'Edited.vue': `${COUNTER}\n`, 'New.vue': COUNTER })
    expect(statuses(cwd)).toEqual({ 'Clean.vue': 'converted', 'Edited.vue': 'skipped', 'New.vue': 'skipped' })
    expect(statuses(cwd, '--force')).toEqual({
      'Clean.vue': 'unchanged',
      'Edited.vue': 'converted',
      'New.vue': 'converted',
    })
  })

  test('a syntax error is reported with its position and stops no other file', () => {
    const cwd = project({
      'Bad.vue': component('data() { return { n: } }'),
      'Open.vue': '<script>\nexport default {}\n',
      'Good.vue': COUNTER,
    })
    const { status, stdout, stderr } = cli(cwd)
    expect(status).toBe(2)
    expect(stdout).toContain('Bad.vue:4:24 blocker syntax-error: Unexpected token.')
    expect(stdout).toContain('Open.vue:1:1 blocker syntax-error: The <script> block has no end tag.')
    expect(stdout + stderr).not.toMatch(/^\s+at /m)
    expect(readTree(cwd)['Good.vue']).toContain('setup()')
  })

  test('info findings need --verbose, and --quiet prints nothing', () => {
    const cwd = project({ 'Focus.vue': component('mounted() { this.$parent.$el.focus() }') })
    expect(cli(cwd, ['-d']).stderr).not.toContain('uses-instance')
    expect(cli(cwd, ['-d', '--verbose']).stderr).toContain('info uses-instance')
    expect(cli(cwd, ['--quiet'])).toMatchObject({ status: 0, stdout: '', stderr: '' })
  })

  test('the output is the same with any number of threads', () => {
    const apps = fixtures('behaviour').filter(({ name }) => /^(mixin|extends|refs)-/.test(name))
    const cwd = project(
      Object.fromEntries(
        apps.flatMap(({ name, files }) =>
          Object.entries({ ...files, 'package.json': manifest() }).map(([path, text]) => [`${name}/${path}`, text]),
        ),
      ),
    )
    const [one, three] = ['1', '3'].map((jobs) => cli(cwd, ['-d', '--verbose', '--jobs', jobs]))
    expect(one.stdout).toContain('+export function use')
    expect([three.stdout, three.stderr]).toEqual([one.stdout, one.stderr])
  })
})

describe('Vue versions', () => {
  const vue26 = JSON.stringify({ dependencies: { vue: '~2.6.14' } })

  test('the installed version wins over the lowest of the declared range, and --vue over both', () => {
    const cwd = project({
      'package.json': JSON.stringify({ dependencies: { vue: '^2.6.14' } }),
      'node_modules/vue/package.json': '{"version":"2.7.16"}',
      'A.vue': component('destroyed() {}'),
    })
    expect(cli(cwd, ['-d']).stdout).toContain("+import { onUnmounted } from 'vue'")
    expect(cli(cwd, ['-d', '--vue', '3']).stderr).toContain('dead-hook')
  })

  test('Vue 2.6 without the plugin says what to install and writes nothing', () => {
    const cwd = project({ 'package.json': vue26, 'A.vue': COUNTER })
    expect(cli(cwd).stderr).toContain('npm install @vue/composition-api')
    expect(readTree(cwd)['A.vue']).toBe(COUNTER)
    expect(cli(cwd, ['-d', '--import-from', 'vue-demi']).stdout).toContain("+import { ref } from 'vue-demi'")
  })

  test('each package of a monorepo has its own version', () => {
    const cwd = project({
      'old/package.json': manifest('2.6'),
      'old/A.vue': COUNTER,
      'new/package.json': manifest('3'),
      'new/A.vue': COUNTER,
    })
    cli(cwd)
    expect(readTree(cwd)['old/A.vue']).toContain("from '@vue/composition-api'")
    expect(readTree(cwd)['new/A.vue']).toContain("from 'vue'")
  })
})

describe('usage', () => {
  test.each([
    [['--nope'], "unknown option '--nope'"],
    [['--state', 'shallow'], 'Allowed choices are ref, reactive'],
    [['--vue', '1.0'], '"1.0" is not a supported Vue version'],
    [['--jobs', '0'], 'whole number'],
    [['missing'], 'No .vue, .js or .ts file matches "missing"'],
    [['--report', 'out.txt'], 'has to end in .json, .sarif, .md or .html'],
    [['--check', '--dry-run'], 'cannot be used together'],
    [['--update-baseline'], 'needs --baseline'],
    [['--check', '--baseline', 'none.json'], 'Create it with --update-baseline'],
    [['explain', 'data-rest'], 'Did you mean "data-reset"?'],
  ])('%j exits 2 and changes nothing', (args, message) => {
    const cwd = project({ 'A.vue': COUNTER })
    const { status, stderr } = cli(cwd, args)
    expect([status, readTree(cwd)['A.vue']]).toEqual([2, COUNTER])
    expect(stderr).toContain(message)
  })

  test('--help has examples, and explain has a before and after', () => {
    expect(cli(ROOT, ['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') })
    expect(cli(ROOT, ['explain', 'data-reset']).stdout).toMatch(/^data-reset \(blocker\)[^]*Before:[^]*After:/)
    expect(cli(ROOT, ['explain']).stdout).toContain('uses-instance')
  })
})

describe('the terminal', () => {
  // util-linux's `script` gives the command a terminal.
  const hasScript = process.platform === 'linux' && existsSync('/usr/bin/script')
  const onTerminal = (cwd, env) =>
    spawnSync('script', ['-qec', `"${process.execPath}" "${BIN}" -d`, '/dev/null'], {
      cwd,
      encoding: 'utf8',
      env: { PATH: process.env.PATH, TERM: 'xterm', ...env },
    }).stdout

  test.runIf(hasScript)('gets a progress bar and colour, and no colour with NO_COLOR', () => {
    const cwd = project({ 'A.vue': COUNTER, 'B.vue': RESETTING })
    expect(onTerminal(cwd)).toContain('] 1/2')
    expect(onTerminal(cwd)).toContain('\x1b[31m')
    expect(onTerminal(cwd, { NO_COLOR: '1' })).not.toContain('\x1b[31m')
    expect(cli(cwd, ['-d']).stderr).not.toContain('1/2')
  })

  test.runIf(hasScript)('gets no escape sequence from a diff', () => {
    const shown = onTerminal(project({ 'A.vue': component("data: () => ({ n: '\x1b]0;title\x07' })") }))
    expect(shown).toContain('\\u001b]0;title\\u0007')
    expect(shown).not.toContain('\x1b]')
  })

  test('a closed pipe ends quietly', async () => {
    const child = spawn(process.execPath, [BIN, '-d', '--quiet'], { cwd: project(demo) })
    child.stdout.destroy()
    let stderr = ''
    child.stderr.on('data', (chunk) => (stderr += chunk))
    const status = await new Promise((resolve) => child.on('close', resolve))
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
  })
})

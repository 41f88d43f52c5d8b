import { expect, test } from 'vitest'
import { cli, component, COUNTER, project, readTree, RESETTING } from './support/files.js'

const HOSTILE_NAME = 'a,b:c %0A <img src=x> [l](u) \x1b[31m\n::error::x.vue'
const HOSTILE_KEY = '<script>|`*{0}\\u001b[2J'
const hostile = () =>
  project({
    [HOSTILE_NAME]: component(`props: ['${HOSTILE_KEY}'], /* \x1b[2J */ computed: { '${HOSTILE_KEY}': () => 1 }`),
  })

test('the JSON report has the documented shape, on standard output and in a file', () => {
  const cwd = project({ 'src/Form.vue': RESETTING, 'src/Plain.vue': '<template><p /></template>' })
  const { stdout } = cli(cwd, ['--format', 'json', '--report', 'out/report.json'])
  expect(readTree(cwd)['out/report.json']).toBe(stdout)
  expect(JSON.parse(stdout)).toEqual({
    version: 1,
    summary: { converted: 0, partial: 0, skipped: 1, unchanged: 1, failed: 0 },
    components: {
      total: 2,
      converted: 0,
      partial: 0,
      skipped: 1,
      unchanged: 1,
      failed: 0,
      scriptSetup: 0,
      plain: 0,
      fallback: 0,
    },
    files: [
      {
        path: 'src/Form.vue',
        status: 'skipped',
        kind: 'component',
        findings: [
          {
            code: 'data-reset',
            severity: 'blocker',
            line: 5,
            column: 38,
            message: expect.any(String),
            hint: expect.any(String),
            related: [],
          },
        ],
      },
      { path: 'src/Plain.vue', status: 'unchanged', kind: 'component', findings: [] },
    ],
    questions: [],
    notices: [],
  })
})

test('GitHub annotations mark what fails the check', () => {
  const { stdout, status } = cli(project({ 'Easy.vue': COUNTER, 'Hard.vue': RESETTING }), [
    '--check',
    '--format',
    'github',
  ])
  expect(status).toBe(1)
  expect(stdout).toContain('::error file=Easy.vue,line=1,col=1,title=vue-setupify%3A options-api::')
  expect(stdout).toContain('::error file=Hard.vue,line=5,col=38,title=vue-setupify%3A data-reset::')
})

test('SARIF has a rule and a place for each result', () => {
  const { version, runs } = JSON.parse(
    cli(project({ 'pages/[id].vue': RESETTING }), ['-d', '--format', 'sarif']).stdout,
  )
  const [{ tool, results }] = runs
  expect(version).toBe('2.1.0')
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe('data-reset')
  expect(results[0]).toMatchObject({
    level: 'warning',
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: 'pages/%5Bid%5D.vue' },
          region: { startLine: 5, startColumn: 38 },
        },
      },
    ],
  })
})

test('the Markdown summary ranks causes, and fits a pull-request comment at any size', () => {
  const cwd = project(Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`Form${index}.vue`, RESETTING])))
  const { stdout } = cli(cwd, ['-d', '--format', 'markdown'])
  expect(stdout).toContain('| <code>Form0.vue:5</code> | 1 | 1 | `data-reset`')
  expect(stdout).toMatch(/- and \d+ more/)
  expect(stdout.length).toBeLessThan(65_536)
})

test.each(['text', 'json', 'sarif', 'github', 'markdown'])('names and source stay text in %s', (format) => {
  const { stdout } = cli(hostile(), ['--check', '--format', format])
  expect(stdout).toContain('member-clash')
  expect(stdout).not.toContain('\x1b')
  expect(stdout).not.toMatch(/^::error::x/m)
  if (format === 'markdown') expect(stdout).not.toMatch(/<img|<script|\[l\]|\|`\*/)
  if (format === 'github')
    expect(stdout).toContain('file=a%2Cb%3Ac %250A <img src=x> [l](u) \\u001b[31m%0A%3A%3Aerror%3A%3Ax.vue,line=4')
  if (format === 'json') expect(JSON.parse(stdout).files[0].path).toBe(HOSTILE_NAME)
  if (format === 'sarif') expect(JSON.parse(stdout).runs[0].results[0].message.text).toContain('*{{0}}')
})

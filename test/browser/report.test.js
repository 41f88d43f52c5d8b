import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { cli, component, COUNTER, project, RESETTING } from '../support/files.js'

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
)
let browser

beforeAll(async () => {
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path))
  if (!executablePath) throw new Error('Chromium is not on the PATH. Install it, or set CHROMIUM to its executable.')
  browser = await chromium.launch({ executablePath })
})

afterAll(() => browser?.close())

async function openReport(files) {
  const cwd = project(files)
  cli(cwd, ['--dry-run', '--report', 'report.html'])
  const page = await (await browser.newContext({ offline: true })).newPage()
  const incidents = []
  page.on('pageerror', (error) => incidents.push(error.message))
  page.on('console', (message) => incidents.push(message.text()))
  page.on('dialog', (dialog) => incidents.push(dialog.message()) && dialog.dismiss())
  page.on('request', (request) => request.isNavigationRequest() || incidents.push(request.url()))
  await page.goto(pathToFileURL(join(cwd, 'report.html')).href)
  return { page, incidents }
}

const many = (count, folder, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`src/${folder}/Item${index}.vue`, text]))
const rows = (page, id) =>
  page.locator(`#${id} tr`).evaluateAll((list) => list.map((row) => row.innerText.replace(/\s+/g, ' ').trim()))

test('a report of 1,000 components shows progress, ranks causes, filters, and opens diffs', async () => {
  const { page, incidents } = await openReport({
    ...many(900, 'cards', COUNTER),
    ...many(70, 'forms', RESETTING),
    ...many(30, 'lists', component('mixins: [loading]', '<p />', "import loading from '../loading'\n")),
    'src/forms/Done.vue': '<script setup>\nconst n = 1\n</script>\n',
    'src/loading.js': 'export default { data() { return { a: this.b } }, computed: { b: () => 1 } }',
  })
  expect(await page.textContent('#overall')).toBe('90% 901 of 1001 components are done or can be converted')
  await page.waitForSelector('#folders .leaf')
  expect((await page.locator('#folders .folder').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '))).toEqual([
    'src 901 / 1001',
    'cards 900 / 900',
    'forms 1 / 71',
    'lists 0 / 30',
  ])
  expect((await rows(page, 'causes')).slice(1, 3)).toEqual([
    expect.stringMatching(/^30 30 src.loading.js:1 read-before-init/),
    expect.stringMatching(/^1 1 src.forms.Item0.vue:5 data-reset/),
  ])

  const files = page.locator('#files details')
  expect([await files.count(), await page.locator('.diff').count()]).toEqual([200, 0])
  await page.click('#more')
  expect(await files.count()).toBe(400)

  await page.click('#causes button')
  expect(await page.textContent('#count')).toBe('30 of 1002 files')

  await page.fill('#search', '')
  await page.selectOption('#code', 'data-reset')
  await files.first().click()
  expect(await page.textContent('.finding')).toContain('blocker data-reset at 5:38')

  await page.selectOption('#code', '')
  await page.selectOption('#status', 'converted')
  await page.fill('#search', 'item899')
  await files.first().click()
  await page.waitForSelector('.diff')
  expect(await page.textContent('#files .status')).toBe('convertible')
  expect(await page.locator('.diff .added').allTextContents()).toContain('    const n = ref(0)')
  expect(await page.locator('.diff .added .keyword').allTextContents()).toContain('const')
  const leftOf = async (selector) => (await page.locator(selector).first().boundingBox()).x
  expect(await leftOf('.added')).toBeGreaterThan(await leftOf('.removed'))
  await page.setViewportSize({ width: 400, height: 800 })
  expect(await leftOf('.added')).toBe(await leftOf('.removed'))
  expect(incidents).toEqual([])
})

test('file names and source stay text', async () => {
  const name = '<img src=x onerror=alert(1)>.js'
  const { page, incidents } = await openReport({
    [name]: "export default { template: '<p />', data: () => ({ n: '</script><script>alert(2)</script><!--' }) }",
  })
  await page.click('#files summary')
  expect(await page.textContent('#files summary')).toContain(name)
  expect(await page.textContent('.diff')).toContain('</script><script>alert(2)</script><!--')
  expect([await page.locator('img').count(), incidents]).toEqual([0, []])
})

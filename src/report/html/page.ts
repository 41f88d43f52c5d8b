/// <reference lib="dom" />
// Runs in the browser, inlined in the report. It imports types only.
import type { FileReport, Finding, Status } from '../report.js'

type PageFile = FileReport & { diff: string | undefined }

export interface PageData {
  totals: string[]
  files: PageFile[]
  blockers: { code: string; count: number; title: string }[]
  mixins: { path: string; count: number }[]
}

const STATUSES: Status[] = ['converted', 'partial', 'skipped', 'failed', 'unchanged']
const PAGE_SIZE = 200

const byId = <Type extends HTMLElement>(id: string): Type => document.getElementById(id) as Type
const data = JSON.parse(byId('data').textContent) as PageData
const [search, status, code] = [
  byId<HTMLInputElement>('search'),
  byId<HTMLSelectElement>('status'),
  byId<HTMLSelectElement>('code'),
]

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const created = document.createElement(tag)
  created.className = className
  created.append(...children)
  return created
}

function filterButton(label: string, filter: { text?: string; finding?: string }): HTMLElement {
  const button = element('button', '', label)
  button.addEventListener('click', () => {
    ;[search.value, status.value, code.value] = [filter.text ?? '', '', filter.finding ?? '']
    showFiles()
    search.scrollIntoView({ block: 'nearest' })
  })
  return button
}

function fillTable(id: string, rows: HTMLElement[][], empty: string): void {
  byId(id).append(...(rows.length ? rows : [[element('td', 'dim', empty)]]).map((cells) => element('tr', '', ...cells)))
}

function folderRows(): HTMLElement[][] {
  const folders = new Map<string, PageFile[]>()
  const parts = data.files.map(({ path }) => path.split('/').slice(0, -1))
  let shared = 0
  while (parts[0]?.[shared] !== undefined && parts.every((list) => list[shared] === parts[0]?.[shared])) shared++
  for (const [index, file] of data.files.entries()) {
    const folder = parts[index]!.slice(0, shared + 2).join('/')
    if (file.status !== 'unchanged' && !folders.get(folder)?.push(file)) folders.set(folder, [file])
  }
  return [...folders]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([folder, files]) => {
      const count = (wanted: Status): number => files.filter((file) => file.status === wanted).length
      const segments = STATUSES.map((name) => {
        const segment = element('span', name)
        segment.style.flexGrow = String(count(name))
        segment.title = `${count(name)} ${name}`
        return segment
      })
      return [
        element('td', '', filterButton(folder || '.', { text: folder && `${folder}/` })),
        element('td', 'number', element('div', 'bar', ...segments)),
        element('td', 'number', `${count('converted')} / ${files.length}`),
      ]
    })
}

function findingView({ severity, code: name, line, column, message, hint, related }: Finding): HTMLElement {
  const places = related.map((other) => element('p', 'dim', `See ${other.path}:${other.line}`))
  return element(
    'div',
    'finding',
    element('p', '', element('strong', severity, `${severity} ${name}`), ` at ${line}:${column}: ${message}`),
    element('p', 'dim', `Fix: ${hint}`),
    ...places,
  )
}

function fileView({ path, status: state, findings, diff }: PageFile): HTMLElement {
  const codes = [
    ...new Set(findings.filter(({ severity }) => severity !== 'info').map((finding) => finding.code)),
  ].join(', ')
  const view = element(
    'details',
    '',
    element('summary', '', element('span', `status ${state}`, state), path, element('span', 'dim', codes)),
  )
  const fill = (): void => {
    const lines = diff
      ?.split('\n')
      .slice(2, -1)
      .map((line) => element('span', { '+': 'added', '-': 'removed', '@': 'dim' }[line.charAt(0)] ?? '', line))
    const block = element('pre', '')
    for (const line of lines ?? []) block.append(line)
    view.append(...findings.map(findingView), lines ? block : element('p', 'finding dim', 'No changes.'))
  }
  view.addEventListener('toggle', fill, { once: true })
  return view
}

function showFiles(limit = PAGE_SIZE): void {
  const text = search.value.toLowerCase()
  const matches = data.files.filter(
    (file) =>
      (!status.value || file.status === status.value) &&
      (!code.value || file.findings.some((finding) => finding.code === code.value)) &&
      [file.path, ...file.findings.flatMap(({ message, mixin }) => [message, mixin ?? ''])].some((field) =>
        field.toLowerCase().includes(text),
      ),
  )
  const list = byId('files')
  if (limit === PAGE_SIZE) list.replaceChildren()
  list.append(...matches.slice(list.children.length, limit).map(fileView))
  byId('count').textContent = `${matches.length} of ${data.files.length} files`
  byId('more').hidden = matches.length <= limit
}

byId('totals').append(...data.totals.map((line) => element('p', '', line)))
fillTable('folders', folderRows(), 'Nothing to convert.')
fillTable(
  'blockers',
  data.blockers.map(({ code: name, count, title }) => [
    element('td', 'number', String(count)),
    element('td', '', filterButton(name, { finding: name }), element('p', 'dim', title)),
  ]),
  'No blockers.',
)
fillTable(
  'mixins',
  data.mixins.map(({ path, count }) => [
    element('td', 'number', String(count)),
    element('td', '', filterButton(path, { text: path })),
  ]),
  'No mixin holds a component back.',
)
status.append(...STATUSES.map((name) => new Option(name)))
code.append(
  ...[...new Set(data.files.flatMap(({ findings }) => findings.map((finding) => finding.code)))]
    .sort()
    .map((name) => new Option(name)),
)
byId('filters').addEventListener('input', () => showFiles())
byId('filters').addEventListener('submit', (event) => event.preventDefault())
byId('filters').addEventListener('reset', () => setTimeout(() => showFiles()))
byId('more').addEventListener('click', () => showFiles(byId('files').children.length + PAGE_SIZE))
showFiles()

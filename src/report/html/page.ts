// Fills the page, and keeps the list of files in step with the filters.
import type { Cause } from '../causes.js'
import { button, element, labelOf, prose, STATUSES } from './elements.js'
import { fileView } from './file-view.js'
import type { PageData } from './page-data.js'
import { folderTree, legendView, overallView } from './progress-view.js'
import { questionsView, trustedView } from './question-view.js'

const PAGE_SIZE = 200
const MAX_CAUSES = 100

const byId = <Type extends HTMLElement>(id: string): Type => document.getElementById(id) as Type
const data = JSON.parse(byId('data').textContent) as PageData
const search = byId<HTMLInputElement>('search')
const [statusFilter, codeFilter] = [byId<HTMLSelectElement>('status'), byId<HTMLSelectElement>('code')]
const placeOf = ({ path, line }: Cause): string => `${path}:${line}`

function showFiles(limit = PAGE_SIZE): void {
  const text = search.value.toLowerCase()
  // The place of a cause or a question stands for the components that it holds back.
  const blocked = data.causes.find((cause) => placeOf(cause) === search.value)?.components ?? []
  const doubted = data.questions.shown.find(({ places }) => places[0] === search.value)?.files ?? []
  const held = blocked.length + doubted.length ? [...blocked, ...doubted] : undefined
  const matches = data.files.filter(
    ({ path, status, findings }) =>
      (!statusFilter.value || status === statusFilter.value) &&
      (!codeFilter.value || findings.some(({ code }) => code === codeFilter.value)) &&
      (held?.includes(path) ??
        [path, ...findings.flatMap(({ message, mixin }) => [message, mixin ?? ''])].some((field) =>
          field.toLowerCase().includes(text),
        )),
  )
  const list = byId('files')
  if (limit === PAGE_SIZE) list.replaceChildren()
  list.append(...matches.slice(list.children.length, limit).map((file) => fileView(file, data.isWritten)))
  byId('count').textContent = `${matches.length} of ${data.files.length} files`
  byId('more').hidden = matches.length <= limit
}

function searchFor(text: string): void {
  ;[search.value, statusFilter.value, codeFilter.value] = [text, '', '']
  showFiles()
  search.scrollIntoView({ block: 'nearest' })
}

function causeRows(): HTMLElement[] {
  if (!data.causes.length) return [element('tr', '', element('td', 'dim', 'No line blocks a component.'))]
  const rows = data.causes.slice(0, MAX_CAUSES).map((cause) =>
    element(
      'tr',
      '',
      element('td', 'number', String(cause.components.length)),
      element('td', 'number', element('strong', '', String(cause.frees))),
      element(
        'td',
        '',
        button(placeOf(cause), () => searchFor(placeOf(cause))),
        element('p', 'dim', element('span', 'blocker', cause.code), ' ', ...prose(cause.message)),
      ),
    ),
  )
  return [
    element(
      'tr',
      '',
      element('th', 'number', 'Blocks'),
      element('th', 'number', 'A fix frees'),
      element('th', '', 'Line'),
    ),
    ...rows,
  ]
}

function fillSection(id: string, content: HTMLElement[]): void {
  byId(id).append(...content)
  byId(id).parentElement?.toggleAttribute('hidden', !content.length)
}

document.title = `${data.projectName}: vue-setupify report`
byId('project').append(data.projectName)
byId('run').append(`vue-setupify report, ${data.date}${data.isWritten ? '' : '. Nothing was written.'}`)
byId('overall').append(...overallView(data))
byId('legend').append(...legendView(data))
byId('notes').append(...data.notes.map((note) => element('p', '', ...prose(note))))
byId('forms').append(...prose(data.forms ?? ''))
byId('causes').append(...causeRows())
fillSection('questions', questionsView(data, searchFor))
fillSection('trusted', trustedView(data))
fillSection(
  'specs',
  data.specsAtRisk.map(([spec, components]) =>
    element('p', '', spec, element('span', 'dim', ` for ${components.join(', ')}`)),
  ),
)
byId('folders').append(folderTree(data, searchFor))
statusFilter.append(...STATUSES.map((status) => new Option(labelOf(status, data.isWritten), status)))
codeFilter.append(
  ...[...new Set(data.files.flatMap(({ findings }) => findings.map(({ code }) => code)))]
    .sort()
    .map((code) => new Option(code)),
)
byId('filters').addEventListener('input', () => showFiles())
byId('filters').addEventListener('submit', (event) => event.preventDefault())
byId('filters').addEventListener('reset', () => setTimeout(() => showFiles()))
byId('more').addEventListener('click', () => showFiles(byId('files').children.length + PAGE_SIZE))
showFiles()

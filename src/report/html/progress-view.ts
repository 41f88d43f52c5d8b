// How far the migration is: as a whole, and as a tree of folders.
import type { Status } from '../file-report.js'
import { button, element, fillOnOpen, labelOf, STATUSES } from './elements.js'
import type { PageData, PageFile } from './page-data.js'

const MEANINGS: Record<Status, string> = {
  unchanged: 'no Options API before this run',
  converted: 'no Options API after it',
  partial: 'some options stay',
  skipped: 'needs a person',
  failed: 'cannot be read or written',
}

const countOf = (files: readonly PageFile[], ...statuses: Status[]): number =>
  files.filter(({ status }) => statuses.includes(status)).length

/** One that a comment keeps out of the migration is neither done nor left. */
const componentsOf = ({ files }: PageData): PageFile[] =>
  files.filter(({ kind, findings }) => kind === 'component' && !findings.some(({ code }) => code === 'ignored'))

function bar(files: readonly PageFile[], isWritten: boolean): HTMLElement {
  const segments = STATUSES.map((status) => {
    const segment = element('span', status)
    segment.style.flexGrow = String(countOf(files, status))
    segment.title = `${countOf(files, status)} ${labelOf(status, isWritten)}`
    return segment
  })
  return element('div', 'bar', ...segments)
}

export function overallView(data: PageData): HTMLElement[] {
  const files = componentsOf(data)
  const done = countOf(files, 'unchanged', 'converted')
  const share = files.length ? Math.floor((100 * done) / files.length) : 100
  const state = data.isWritten ? 'are done' : 'are done or can be converted'
  return [
    element('p', 'headline', element('strong', '', `${share}%`), ` ${done} of ${files.length} components ${state}`),
    bar(files, data.isWritten),
  ]
}

export const legendView = (data: PageData): HTMLElement[] =>
  STATUSES.map((status) =>
    element(
      'li',
      '',
      element('span', `dot ${status}`),
      `${countOf(componentsOf(data), status)} ${labelOf(status, data.isWritten)}`,
      element('span', 'dim', ` (${MEANINGS[status]})`),
    ),
  )

function subfolders(files: readonly PageFile[], prefix: string): [string, PageFile[]][] {
  const folders = new Map<string, PageFile[]>()
  for (const file of files) {
    const end = file.path.indexOf('/', prefix.length)
    const folder = file.path.slice(0, end + 1)
    if (end >= 0 && !folders.get(folder)?.push(file)) folders.set(folder, [file])
  }
  return [...folders].sort(([a], [b]) => (a < b ? -1 : 1))
}

export function folderTree(data: PageData, show: (folder: string) => void): HTMLElement {
  const folderView = (path: string, files: PageFile[], parent: string, isOpen: boolean): HTMLElement => {
    const children = subfolders(files, path)
    const [only] = children
    // A folder that holds nothing but one folder shares its row.
    if (only?.[1].length === files.length) return folderView(only[0], files, parent, isOpen)
    const row = [
      button(path.slice(parent.length, -1) || '.', () => show(path)),
      bar(files, data.isWritten),
      element('span', 'count', `${countOf(files, 'unchanged', 'converted')} / ${files.length}`),
    ]
    if (!only) return element('div', 'folder leaf', ...row)
    const view = fillOnOpen(element('details', '', element('summary', 'folder', ...row)), () =>
      children.map(([child, inside]) => folderView(child, inside, path, children.length < 4 && !parent)),
    )
    view.toggleAttribute('open', isOpen)
    return view
  }
  return folderView('', componentsOf(data), '', true)
}

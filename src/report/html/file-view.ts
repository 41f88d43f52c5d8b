import type { Finding, LabelledPlace, RelatedPlace } from '../file-report.js'
import { diffView } from './diff-view.js'
import { element, fillOnOpen, labelOf, prose } from './elements.js'
import type { PageFile } from './page-data.js'

const said = ({ path, line, note }: LabelledPlace): (string | Node)[] => [`${path}:${line}, which `, ...prose(note)]

const placeView = ({ via = [], ...place }: RelatedPlace): HTMLElement =>
  element('p', 'dim', 'See ', ...said(place), ...via.flatMap((step) => ['; through ', ...said(step)]))

function findingView(
  { severity, code, line, column, message, hint, related }: Finding,
  next: Finding | undefined,
): HTMLElement {
  return element(
    'div',
    'finding',
    element('p', '', element('strong', severity, `${severity} ${code}`), ` at ${line}:${column}: `, ...prose(message)),
    ...related.map((place) => placeView(place)),
    ...(next?.hint === hint ? [] : [element('p', 'dim', 'Fix: ', ...prose(hint))]),
  )
}

export function fileView({ path, status, findings, diff, existence }: PageFile, isWritten: boolean): HTMLElement {
  const codes = new Set(findings.filter(({ severity }) => severity !== 'info').map(({ code }) => code))
  const label = existence && (isWritten ? existence : `to be ${existence}`)
  const summary = element(
    'summary',
    'file',
    element('span', `status ${status}`, label ?? labelOf(status, isWritten)),
    element('span', 'path', path, element('span', 'dim', [...codes].join(', '))),
  )
  return fillOnOpen(element('details', '', summary), () => [
    ...findings.map((finding, index) => findingView(finding, findings[index + 1])),
    diff ? diffView(diff) : element('p', 'finding dim', 'No changes.'),
  ])
}

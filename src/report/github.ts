import { annotationsOf, checkLine, printable, totalsLines, type CheckResult, type Presentation } from './summary.js'

const escapeData = (text: string): string =>
  printable(text.replaceAll('%', '%25').replaceAll('\r', '%0D').replaceAll('\n', '%0A'))
const escapeProperty = (text: string): string => escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C')

/** Workflow commands that GitHub Actions shows as annotations. It shows few of them, so notes are left out. */
export function formatGithub(presentation: Presentation): string {
  const { report } = presentation
  const commands = annotationsOf(presentation)
    .filter(({ level }) => level !== 'note')
    .map(
      ({ level, path, line, column, code, message }) =>
        `::${level} file=${escapeProperty(path)},line=${line},col=${column},title=${escapeProperty(`vue-setupify: ${code}`)}::${escapeData(message)}`,
    )
  return [...commands, ...totalsLines(presentation), report.check ? formatGithubCheck(report.check) : ''].join('\n')
}

export function formatGithubCheck(check: CheckResult): string {
  const obsolete = check.obsolete.map(
    (path) => `::notice title=vue-setupify::${escapeData(`${path} is no longer needed in the baseline.`)}`,
  )
  return [...obsolete, checkLine(check), ''].join('\n')
}

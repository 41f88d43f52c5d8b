import { EXPLAINED, EXPLAINED_CODES, type ExplainedCode } from '../findings/catalogue.js'
import type { CatalogueEntry } from '../findings/entry.js'

const indented = (code: string): string => code.replace(/^/gm, '    ')

const reasonList = (reasons: CatalogueEntry['reasons']): string =>
  reasons ? `The reasons:\n\n${reasons.map(([reason, remedy]) => `- ${reason}.\n  Fix: ${remedy}.\n`).join('')}\n` : ''

export function explain(code: ExplainedCode): string {
  const { severity, title, why, fix, reasons, before, after } = EXPLAINED[code]
  return `${code} (${severity}): ${title}\n\n${why}\n\nFix: ${fix}\n\n${reasonList(reasons)}Before:\n${indented(before)}\n\nAfter:\n${indented(after)}\n`
}

export function listCodes(): string {
  const width = Math.max(...EXPLAINED_CODES.map(({ length }) => length))
  return EXPLAINED_CODES.map(
    (code) => `${code.padEnd(width)}  ${EXPLAINED[code].severity.padEnd(7)}  ${EXPLAINED[code].title}\n`,
  ).join('')
}

/** The text of `docs/findings.md`. */
export function findingsPage(): string {
  const rows = EXPLAINED_CODES.map(
    (code) => `| [\`${code}\`](#${code}) | ${EXPLAINED[code].severity} | ${EXPLAINED[code].title} |`,
  )
  const sections = EXPLAINED_CODES.map((code) => {
    const { title, why, fix, reasons, before, after } = EXPLAINED[code]
    return `## ${code}\n\n**${title}.** ${why}\n\nFix: ${fix}\n\n${reasonList(reasons)}\`\`\`\n// Before\n${before}\n\n// After\n${after}\n\`\`\`\n`
  })
  return [
    '# Finding codes\n',
    '<!-- Written by `npm run docs` from src/findings. -->\n',
    'A `blocker` keeps options from moving. A `warning` needs a look. An `info` finding shows in the text report with `--verbose`.',
    '`vue-setupify explain <code>` prints the same text.\n',
    '| Code | Severity | Meaning |\n|---|---|---|',
    `${rows.join('\n')}\n`,
    ...sections,
  ].join('\n')
}

import { CATALOGUE, FINDING_CODES, type FindingCode } from '../findings/catalogue.js'

const indented = (code: string): string => code.replace(/^/gm, '    ')

export function explain(code: FindingCode): string {
  const { severity, title, why, fix, before, after } = CATALOGUE[code]
  return `${code} (${severity}): ${title}\n\n${why}\n\nFix: ${fix}\n\nBefore:\n${indented(before)}\n\nAfter:\n${indented(after)}\n`
}

export function listCodes(): string {
  const width = Math.max(...FINDING_CODES.map(({ length }) => length))
  return FINDING_CODES.map(
    (code) => `${code.padEnd(width)}  ${CATALOGUE[code].severity.padEnd(7)}  ${CATALOGUE[code].title}\n`,
  ).join('')
}

/** The text of `docs/findings.md`. */
export function findingsPage(): string {
  const rows = FINDING_CODES.map(
    (code) => `| [\`${code}\`](#${code}) | ${CATALOGUE[code].severity} | ${CATALOGUE[code].title} |`,
  )
  const sections = FINDING_CODES.map((code) => {
    const { title, why, fix, before, after } = CATALOGUE[code]
    return `## ${code}\n\n**${title}.** ${why}\n\nFix: ${fix}\n\n\`\`\`\n// Before\n${before}\n\n// After\n${after}\n\`\`\`\n`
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

import { EXPLAINED, type ExplainedCode } from '../findings/catalogue.js'
import { toJson } from './json.js'
import { annotationsOf, type Presentation } from './summary.js'

/** In a SARIF message, brackets make links and braces make placeholders. */
const plainText = (text: string): string => text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&')

const location = (path: string, region: object): object => ({
  physicalLocation: {
    artifactLocation: { uri: path.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' },
    region,
  },
})

function rule(id: string): object {
  const { title, why, fix } = EXPLAINED[id as ExplainedCode]
  return {
    id,
    shortDescription: { text: plainText(title) },
    fullDescription: { text: plainText(why) },
    help: { text: plainText(fix) },
  }
}

export function formatSarif(presentation: Presentation): string {
  const { version } = presentation
  const annotations = annotationsOf(presentation)
  const rules = [...new Set(annotations.map(({ code }) => code))].sort()
  const results = annotations.map(({ code, level, message, path, line, column, related }) => ({
    ruleId: code,
    ruleIndex: rules.indexOf(code),
    level,
    message: { text: plainText(message) },
    locations: [location(path, { startLine: line, startColumn: column })],
    ...(related.length && {
      relatedLocations: related.map((other, id) => ({
        id,
        ...location(other.path, { startLine: other.line }),
        message: { text: plainText(`This line ${other.note}.`) },
      })),
    }),
  }))
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'vue-setupify', version, rules: rules.map(rule) } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  })
}

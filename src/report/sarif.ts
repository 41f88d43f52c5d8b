import { CATALOGUE, type FindingCode } from '../findings/catalogue.js'
import { toJson } from './json.js'
import { annotationsOf, CHECK_RULE, type Presentation } from './summary.js'

/** In a SARIF message, brackets make links and braces make placeholders. */
const plainText = (text: string): string => text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&')

const location = (path: string, region: object): object => ({
  physicalLocation: {
    artifactLocation: { uri: path.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' },
    region,
  },
})

function rule(id: string): object {
  if (id === CHECK_RULE)
    return {
      id,
      shortDescription: { text: 'The component uses the Options API' },
      help: { text: 'Run vue-setupify to convert it.' },
    }
  const { title, why, fix } = CATALOGUE[id as FindingCode]
  return {
    id,
    shortDescription: { text: plainText(title) },
    fullDescription: { text: plainText(why) },
    help: { text: plainText(fix) },
  }
}

export function formatSarif({ report, version }: Presentation): string {
  const annotations = annotationsOf(report)
  const rules = [...new Set(annotations.map(({ code }) => code))].sort()
  const results = annotations.map(({ code, level, message, path, line, column, related }) => ({
    ruleId: code,
    ruleIndex: rules.indexOf(code),
    level,
    message: { text: plainText(message) },
    locations: [location(path, { startLine: line, startColumn: column })],
    ...(related.length && {
      relatedLocations: related.map((other, id) => ({ id, ...location(other.path, { startLine: other.line }) })),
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

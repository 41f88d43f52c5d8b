import { COMPONENT_BLOCKERS } from './component-blockers.js'
import { DRAFT_NOTES } from './draft-notes.js'
import { blocker, type CatalogueEntry } from './entry.js'
import { EXTRACTION_NOTES } from './extraction-notes.js'
import { FILE_BLOCKERS } from './file-blockers.js'
import { IDIOM_NOTES } from './idiom-notes.js'
import { MIXIN_BLOCKERS } from './mixin-blockers.js'
import { NOTES } from './warnings.js'

export type { Severity } from './entry.js'

const ENTRIES = {
  ...COMPONENT_BLOCKERS,
  ...MIXIN_BLOCKERS,
  ...FILE_BLOCKERS,
  ...NOTES,
  ...IDIOM_NOTES,
  ...EXTRACTION_NOTES,
  ...DRAFT_NOTES,
}

export type FindingCode = keyof typeof ENTRIES

/** Every finding. Reports, `explain` and the page of finding codes all come from here. */
export const CATALOGUE: Readonly<Record<FindingCode, CatalogueEntry>> = ENTRIES

export const FINDING_CODES = (Object.keys(CATALOGUE) as FindingCode[]).sort()

/** What annotations call a component that fails `--check` and can be converted. It is no finding of the report. */
export const CHECK_RULE = 'options-api'

export const EXPLAINED = {
  ...CATALOGUE,
  [CHECK_RULE]: blocker({
    title: 'The component uses the Options API',
    why: '`--check` fails for each such component that the baseline does not list. The tool can convert this one.',
    fix: 'Run vue-setupify to convert it.',
    before: 'export default { data: () => ({ count: 0 }) }',
    after: 'const count = ref(0)',
  }),
}

export type ExplainedCode = keyof typeof EXPLAINED

export const EXPLAINED_CODES = (Object.keys(EXPLAINED) as ExplainedCode[]).sort()

import { COMPONENT_BLOCKERS } from './component-blockers.js'
import type { Entry } from './entry.js'
import { FILE_BLOCKERS } from './file-blockers.js'
import { MIXIN_BLOCKERS } from './mixin-blockers.js'
import { NOTES } from './warnings.js'

export type { Severity } from './entry.js'

const ENTRIES = { ...COMPONENT_BLOCKERS, ...MIXIN_BLOCKERS, ...FILE_BLOCKERS, ...NOTES }

export type FindingCode = keyof typeof ENTRIES

/** Every finding. Reports, `explain` and the page of finding codes all come from here. */
export const CATALOGUE: Readonly<Record<FindingCode, Entry>> = ENTRIES

export const FINDING_CODES = (Object.keys(CATALOGUE) as FindingCode[]).sort()

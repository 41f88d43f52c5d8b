import { COMPONENT_BLOCKERS } from './catalogue/components.js'
import type { Entry } from './catalogue/entry.js'
import { FILE_BLOCKERS } from './catalogue/files.js'
import { MIXIN_BLOCKERS } from './catalogue/mixins.js'
import { NOTES } from './catalogue/notes.js'

export type { Severity } from './catalogue/entry.js'

const ENTRIES = { ...COMPONENT_BLOCKERS, ...MIXIN_BLOCKERS, ...FILE_BLOCKERS, ...NOTES }

export type FindingCode = keyof typeof ENTRIES

/** Every finding. Reports, `explain` and the page of finding codes all come from here. */
export const CATALOGUE: Readonly<Record<FindingCode, Entry>> = ENTRIES

export const FINDING_CODES = (Object.keys(CATALOGUE) as FindingCode[]).sort()

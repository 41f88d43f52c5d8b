// What a report says of one file.
import type { FindingCode } from '../findings/catalogue.js'
import type { Doubt } from '../findings/doubts.js'
import type { Severity } from '../findings/entry.js'

export type Status = 'converted' | 'partial' | 'skipped' | 'unchanged' | 'failed'

/** A `module` only passes mixins on, holds the composables for global properties, was a component's script, or is a spec. */
export type FileKind = 'component' | 'mixin' | 'module'

/** `plain` is one `<script setup>` block with no `getCurrentInstance`, `defineExpose` or new `unref`. */
export type Form = 'plain' | 'script-setup' | 'setup'

export interface LabelledPlace {
  path: string
  line: number
  /** What happens there. It continues "This line ...". */
  note: string
}

export interface RelatedPlace extends LabelledPlace {
  /** Why the line is taken for the worst that it allows. Missing for a use that is in sight. */
  doubt?: Doubt
  /** How the line gets hold of the component, where that happens elsewhere. */
  via?: LabelledPlace[]
}

export interface Finding {
  code: FindingCode
  severity: Severity
  line: number
  column: number
  message: string
  /** The manual fix. */
  hint: string
  related: RelatedPlace[]
  /** The file of the mixin in which the cause lies. */
  mixin?: string
}

export interface FileReport {
  path: string
  status: Status
  kind: FileKind
  findings: Finding[]
  existence?: Existence
  /** For a component that the run changes. */
  form?: Form
}

/** A file that the run makes, or takes away. Its text before, or after, is empty. */
export type Existence = 'created' | 'removed'

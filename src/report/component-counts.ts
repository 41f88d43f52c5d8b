// How many components a run converts, and into what. The unit is a file that holds a component.
import type { FindingCode } from '../findings/catalogue.js'
import type { FileReport, Status } from './file-report.js'

export interface ComponentCounts extends Record<Status, number> {
  total: number
  /** Those of `converted` that are `<script setup>`. */
  scriptSetup: number
  /** Those of `scriptSetup` that are one block with no `getCurrentInstance`, `defineExpose` or new `unref`. */
  plain: number
  /** Those of `converted` that have `setup()`, though `<script setup>` was asked for. */
  fallback: number
}

export const hasFinding = ({ findings }: FileReport, code: FindingCode): boolean =>
  findings.some((finding) => finding.code === code)

export function countComponents(files: readonly FileReport[]): ComponentCounts {
  // One that a comment keeps out of the migration is neither done nor left.
  const components = files.filter((file) => file.kind === 'component' && !hasFinding(file, 'ignored'))
  const having = (status: Status): FileReport[] => components.filter((file) => file.status === status)
  const converted = having('converted')
  return {
    total: components.length,
    converted: converted.length,
    partial: having('partial').length,
    skipped: having('skipped').length,
    unchanged: having('unchanged').length,
    failed: having('failed').length,
    scriptSetup: converted.filter(({ form }) => form === 'plain' || form === 'script-setup').length,
    plain: converted.filter(({ form }) => form === 'plain').length,
    fallback: converted.filter((file) => file.form === 'setup' && hasFinding(file, 'setup-fallback')).length,
  }
}

import { groupBy } from '../../syntax/collections.js'
import type { SpecUpdate } from '../risks/remedies.js'
import { rewriteCarriers, rewriteManualMock, rewriteMixinMock } from './mixins.js'
import { wrapMountingOptions } from './mounts.js'
import { rewriteChildRead, rewriteOptionCall } from './options.js'
import type { SpecFile } from './spec-file.js'
import { rewriteDataRead, rewriteSetData } from './state.js'

/** Makes the updates of one spec. The same one may come from several components. */
export function applyUpdates(spec: SpecFile, updates: readonly SpecUpdate[]): void {
  const distinct = [...new Map(updates.map((update) => [`${update.kind} ${update.at}`, update])).values()]
  for (const update of distinct) {
    if (update.kind === 'set-data') rewriteSetData(spec, { ...update, kind: update.kind })
    else if (update.kind === 'read-data') rewriteDataRead(spec, { ...update, kind: update.kind })
    else if (update.kind === 'option-call') rewriteOptionCall(spec, update)
    else if (update.kind === 'child-read') rewriteChildRead(spec, update)
    else if (update.kind === 'mixin-mock') rewriteMixinMock(spec, update)
    else if (update.kind === 'manual-mock') rewriteManualMock(spec, update)
  }
  rewriteCarriers(
    spec,
    distinct.filter((update) => update.kind === 'mixin-carrier'),
  )
  const mounts = updates.filter((update) => update.kind === 'mount')
  for (const [at, group] of groupBy(mounts, (update) => update.at))
    wrapMountingOptions(spec, at, [...new Set(group.map(({ helper }) => helper))].sort())
}

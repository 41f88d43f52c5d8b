// `mount(Component, options)` becomes `mount(Component, helper(options))`.
import j from 'jscodeshift'
import { start, type CallNode } from '../../syntax/ast.js'
import { libraryExport } from '../../syntax/scopes.js'
import type { MountHelper } from '../facts/helpers.js'
import { MOUNT_CALLS } from '../facts/libraries.js'
import type { SpecFile } from './spec-file.js'

export function wrapMountingOptions(spec: SpecFile, at: number, helpers: readonly MountHelper[]): void {
  const isMount = (call: CallNode): boolean =>
    start(call) === at && MOUNT_CALLS.has(libraryExport(call.callee)?.imported ?? '')
  const [component, options] = spec.call(isMount).arguments
  const wrap = (inner: j.Identifier[]): j.CallExpression[] | j.Identifier[] =>
    helpers.reduce<j.CallExpression[] | j.Identifier[]>(
      (args, helper) => [j.callExpression(spec.helper(helper), args)],
      inner,
    )
  if (options) spec.replace(options, (keep) => wrap([keep(options)])[0] ?? keep(options))
  else if (component) for (const call of wrap([])) spec.insertAfter(component, call)
}

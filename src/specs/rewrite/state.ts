// State that a spec sets or reads as `data`.
import j from 'jscodeshift'
import type { SpecTransform } from './spec-file.js'

/** `wrapper.setData(values)` becomes `assignState(wrapper, values)`. */
export const rewriteSetData: SpecTransform<'set-data'> = (spec, { at }) => {
  const callee = spec.memberNamedAt(at)
  const call = spec.call((candidate) => candidate.callee === callee)
  spec.replace(call, (keep) =>
    j.callExpression(spec.helper('assignState'), [callee.object, ...call.arguments].map(keep)),
  )
}

/** `vm.$data.name` becomes `vm.name`. */
export const rewriteDataRead: SpecTransform<'read-data'> = (spec, { at }) => {
  const data = spec.memberNamedAt(at)
  spec.replace(data, (keep) => keep(data.object))
}

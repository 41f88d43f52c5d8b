// `ref: 'name'` in a render function that moves into setup can be the ref itself.
import {
  accessOn,
  calleeName,
  callTaking,
  enclosingFunction,
  entryHolding,
  findEntry,
  isInGetter,
  MAKES_VNODE,
  Name,
  parentOf,
  propertyName,
  readersOfRef,
  refsInCode,
  stringValue,
  type Node,
  type SetupBuilder,
  type ThisUse,
  type Unit,
} from '../../src/api.js'

/** The strings that give the ref its name, where each is in the first argument of a call that runs once for a render. */
function sitesOf(render: Unit, ref: string): Node[] | undefined {
  const values = refsInCode(render.model)
  const own = values.filter((value) => stringValue(value) === ref)
  const isPlain = (value: Node): boolean => {
    const attributes = parentOf(entryHolding(value))
    return (
      !!attributes &&
      MAKES_VNODE.has(calleeName(callTaking(attributes)) ?? '') &&
      !findEntry(attributes, 'refInFor') &&
      !findEntry(attributes, 'ref_for') &&
      enclosingFunction(value) === render.option.value
    )
  }
  return own.length && own.every(isPlain) && values.every((value) => stringValue(value) !== undefined) ? own : undefined
}

/** `$refs` no longer gets the element then, so every read has to take the ref. */
export function refOfRender(plan: SetupBuilder, ref: string): Name | undefined {
  const { merged, reach } = plan.host.facts
  const render = plan.view && merged.host.units.find((unit) => unit.kind === 'render' && plan.moves(unit))
  const sites = render && plan.caps.templateRefBindings && !plan.isTypeScript && sitesOf(render, ref)
  const takesRef = (unit: Unit, { name, node, isImplied }: ThisUse): boolean => {
    const member = accessOn(node)
    if (name !== '$refs' || ![undefined, ref].includes(propertyName(member))) return true
    const isLookedInto = !!member && propertyName(member) === ref && !!accessOn(member)
    return (
      isLookedInto &&
      !isImplied &&
      unit.model === merged.host &&
      plan.moves(unit) &&
      !plan.host.tracked.has(unit) &&
      !isInGetter(node)
    )
  }
  if (
    !sites ||
    plan.host.isOpen ||
    reach.escapes.length ||
    readersOfRef(plan.host.facts, ref).length ||
    merged.members.has(ref)
  )
    return undefined
  if (!merged.units.every((unit) => unit.uses.every((use) => takesRef(unit, use)))) return undefined
  return plan.once(`ref of render ${ref}`, () => {
    const { name } = plan.templateRef(ref, () => ({ isInLoop: false }))
    for (const site of sites) plan.replace(site, name)
    return name
  })
}

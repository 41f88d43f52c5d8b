import type { Model } from '../../component/model.js'
import { accessOn, isEntry, keyName, propertyName, stringValue, valueOf, walk } from '../../syntax/ast.js'
import { camelCase, isVariableName } from '../../syntax/names.js'
import type { Decision } from '../situation.js'
import { canAlias, isReturned, unusedName } from './exposure.js'

/** The refs that a render function or JSX sets. */
function refsInCode({ units }: Model): string[] {
  const names: (string | undefined)[] = []
  for (const { entry } of units.some(({ kind }) => kind === 'render') ? units : []) {
    walk(entry, (node) => {
      if (isEntry(node) && keyName(node) === 'ref') names.push(stringValue(valueOf(node)))
      if (node.type === 'JSXAttribute' && node.name.name === 'ref') names.push(stringValue(node.value))
    })
  }
  return names.filter((name) => name !== undefined)
}

/** Whether every use of the template ref is spelled out in the component's own file. */
function canRename(decision: Decision, ref: string): boolean {
  const { family, view, outsiders } = decision.situation
  if (!view.template?.isEditable || view.file !== family.host.file || view.isOpaque || outsiders.readsRef(ref))
    return false
  const isOtherOrEditable = (name: string | undefined, isEditable: boolean): boolean =>
    name !== undefined && (name !== ref || isEditable)
  return (
    family.units.every(({ uses, model }) =>
      uses.every(
        (use) =>
          use.name !== '$refs' ||
          isOtherOrEditable(propertyName(accessOn(use.node)), model === family.host && !use.isImplied),
      ),
    ) &&
    view.reads.every(
      ({ name, node, expression }) =>
        name !== '$refs' || isOtherOrEditable(propertyName(accessOn(node)), expression.isEditable),
    )
  )
}

/** Whether the ref's own name cannot be that of a binding, although a binding could hold it. */
function lacksBinding(decision: Decision, ref: string): boolean {
  const { family, view, caps, wantsScriptSetup } = decision.situation
  const isInLoop = view.template?.elements.some(
    (element) => element.isInLoop && element.attributes.get('ref')?.value === ref,
  )
  const needsVariable = wantsScriptSetup && (!caps.useTemplateRef || !!isInLoop) && !isVariableName(ref)
  return (
    caps.templateRefBindings && family.members.get(ref)?.kind !== 'setup' && (family.members.has(ref) || needsVariable)
  )
}

/** `ref="form"` writes the element into a binding named `form`, so the two cannot share a name. */
export function checkRefClashes(decision: Decision): void {
  const { family, view } = decision.situation
  const inTemplate = view.template?.elements.flatMap(({ attributes }) => attributes.get('ref')?.value ?? []) ?? []
  const inCode = family.parts.flatMap(refsInCode)
  const read = new Set(
    family.host.units.flatMap(({ uses }) =>
      uses.flatMap(({ name, node }) => (name === '$refs' ? [propertyName(accessOn(node))] : [])),
    ),
  )
  for (const ref of new Set([...inTemplate, ...inCode])) {
    const member = family.members.get(ref)
    const isClash = member?.kind !== 'setup' && decision.moves(member?.unit) && isReturned(decision, ref)
    if (
      decision.refRenames.has(ref) ||
      decision.aliases.has(ref) ||
      !(isClash || (read.has(ref) && lacksBinding(decision, ref)))
    )
      continue
    if (!inCode.includes(ref) && canRename(decision, ref))
      decision.refRenames.set(
        ref,
        unusedName(decision, ...(member ? [] : [camelCase(ref)]), `${camelCase(ref)}Ref`, `${camelCase(ref)}Element`),
      )
    else if (isClash && !decision.isOpen && canAlias(decision, member!))
      decision.aliases.set(ref, unusedName(decision, `${camelCase(ref)}Value`))
    else if (isClash)
      decision.pinFor(
        member!.unit!,
        'ref-name-clash',
        `\`${ref}\` is both a member and a template ref, and the ref cannot be renamed.`,
      )
  }
}

import type { Use } from '../../src/component/model.js'
import { js, slice, type Code } from '../../src/plan/code.js'
import type { Plan, TemplateRef } from '../../src/plan/plan.js'
import {
  accessOn,
  calleeName,
  callTaking,
  closest,
  consumerOf,
  isFunction,
  isTested,
  isWriteTarget,
  parentOf,
  propertyName,
  unwrap,
  type Node,
} from '../../src/syntax/ast.js'
import { hasReservedPrefix } from '../../src/syntax/names.js'
import { bindingOf } from '../../src/syntax/scopes.js'
import { isTracked } from './context.js'
import type { Idiom } from './index.js'

const ELEMENT_TYPES: Record<string, string> = {
  input: 'HTMLInputElement',
  textarea: 'HTMLTextAreaElement',
  select: 'HTMLSelectElement',
  button: 'HTMLButtonElement',
  form: 'HTMLFormElement',
  canvas: 'HTMLCanvasElement',
  video: 'HTMLVideoElement',
  img: 'HTMLImageElement',
  a: 'HTMLAnchorElement',
  div: 'HTMLDivElement',
}

/** How far the code around a value may tell `undefined` from `null`. */
function sensitivity(node: Node, depth = 0): 'none' | 'possible' | 'certain' {
  const parent = consumerOf(node)
  if (accessOn(node) || isTested(node)) return 'none'
  if (parent?.type === 'BinaryExpression' || parent?.type === 'UnaryExpression')
    return ['===', '!==', 'typeof'].includes(parent.operator) ? 'certain' : 'none'
  if (parent?.type === 'LogicalExpression')
    return parent.operator !== '&&' && unwrap(parent.left) === node ? 'none' : sensitivity(parent, depth)
  const references = parent?.type === 'VariableDeclarator' && depth < 3 ? bindingOf(parent.id)?.references : undefined
  const found = references?.map((reference) => sensitivity(reference, depth + 1)) ?? ['possible']
  return found.includes('certain') ? 'certain' : found.includes('possible') ? 'possible' : 'none'
}

const isInGetter = (node: Node): boolean =>
  !!closest(
    node,
    (up) =>
      isFunction(up) &&
      ['$watch', 'computed'].includes(calleeName(callTaking(up)) ?? '') &&
      unwrap(callTaking(up)!.arguments[0]) === up,
  )

/** The type that all casts of the ref agree on, or else what the tag says. */
function typeOf(plan: Plan, ref: string, tags: string[], isInLoop: boolean): Code {
  const reads = plan.model.units
    .flatMap(({ uses }) => uses)
    .flatMap((use: Use) =>
      use.name === '$refs' && propertyName(accessOn(use.node)) === ref ? [accessOn(use.node)!] : [],
    )
  const casts = reads
    .map(parentOf)
    .flatMap((parent) =>
      parent?.type === 'TSAsExpression' && parent.typeAnnotation.type !== 'TSAnyKeyword' ? [parent.typeAnnotation] : [],
    )
  const spellings = new Set(casts.map((type) => plan.file.text.slice(type.start!, type.end!)))
  if (spellings.size === 1 && ![...spellings][0]!.match(/\b(null|undefined|unknown)\b/)) return slice(casts[0]!)
  const native = !spellings.size && new Set(tags).size === 1 ? ELEMENT_TYPES[tags[0]!] : undefined
  return native ? `${native}${isInLoop ? '[]' : ''}` : 'unknown'
}

/** `this.$refs.name` as a template ref. A ref is reactive and `$refs` is not, so code that Vue tracks keeps `$refs`. */
export const refs: Idiom = (use, plan) => {
  const { view, caps } = plan
  const host = plan.hosts[0]!
  const member = use.isImplied ? undefined : accessOn(use.node)
  const ref = propertyName(member)
  if (
    !view?.template ||
    !member ||
    ref === undefined ||
    !caps.templateRefBindings ||
    isWriteTarget(member) ||
    isTracked(plan) ||
    isInGetter(member)
  )
    return undefined
  const elements = view.template.elements.filter(({ attributes }) => attributes.get('ref')?.value === ref)
  const key = host.refRenames.get(ref) ?? ref
  const existing = plan.memberNamed(key)
  if (elements.length && existing?.kind === 'setup' && existing.shape === 'ref')
    return { ...plan.accessFor({ ...use, name: key }), covers: member }
  const level = sensitivity(member)
  if (
    !elements.length ||
    existing ||
    host.needed.has(key) ||
    hasReservedPrefix(key) ||
    plan.file.setupScript?.scopes.top.bindings.has(key)
  )
    return undefined
  if (level === 'certain' && !caps.removedRefIsNull) return undefined
  if (!plan.templateRefs.has(key)) {
    const isInLoop = !view.template.isEditable || elements.some((element) => element.isInLoop)
    const type = plan.isTypeScript
      ? typeOf(
          plan,
          ref,
          elements.map(({ tag }) => tag),
          isInLoop,
        )
      : undefined
    const name = plan.memberName(key, key.endsWith('Ref') ? 'Element' : 'Ref', true)
    plan.templateRefs.set(key, { key, name, type, isInLoop, startsUndefined: false })
  }
  const templateRef: TemplateRef = plan.templateRefs.get(key)!
  templateRef.startsUndefined ||= level !== 'none'
  return { value: js`${templateRef.name}.value`, covers: member }
}

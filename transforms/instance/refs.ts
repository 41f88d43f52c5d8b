import {
  accessOn,
  ancestorsOf,
  bindingOf,
  callTaking,
  consumerOf,
  flowsOf,
  hasReservedPrefix,
  isFunction,
  isNativeTag,
  isTested,
  isVariableName,
  isWriteTarget,
  joined,
  js,
  keyName,
  parentOf,
  propertyName,
  realParams,
  resolveValue,
  slice,
  some,
  textOf,
  unwrap,
  usesArguments,
  type Accessor,
  type Code,
  type Element,
  type Idiom,
  type Node,
  type SetupBuilder,
  type ThisUse,
} from '../../src/api.js'
import { isTracked } from './context.js'
import { suitsRef, tableType, typeAsChecked } from './ref-casts.js'
import { refOfRender } from './render-refs.js'
import { runsWhileMounted } from './root-element.js'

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

type Sensitivity = 'none' | 'possible' | 'certain'

const strongest = (levels: Sensitivity[]): Sensitivity =>
  levels.includes('certain') ? 'certain' : levels.includes('possible') ? 'possible' : 'none'

/** How far the code around a value may tell `undefined` from `null`. */
function sensitivity(plan: SetupBuilder, node: Node, depth = 0): Sensitivity {
  const parent = consumerOf(node)
  if (accessOn(node) || isTested(node) || parent?.type === 'ForOfStatement') return 'none'
  if (parent?.type === 'BinaryExpression' || parent?.type === 'UnaryExpression')
    return ['===', '!==', 'typeof', '+'].includes(parent.operator) ? 'certain' : 'none'
  if (parent?.type === 'LogicalExpression')
    return parent.operator !== '&&' && unwrap(parent.left) === node ? 'none' : sensitivity(plan, parent, depth)
  const variable = parent?.type === 'VariableDeclarator' ? parent.id : depth ? undefined : parameterFor(plan, node)
  const references = depth < 3 ? bindingOf(variable)?.references : undefined
  return strongest(references?.map((reference) => sensitivity(plan, reference, depth + 1)) ?? ['possible'])
}

/** The parameter that an argument becomes in a function of the project. One with a default tells the two apart. */
function parameterFor({ host, file }: SetupBuilder, argument: Node): Node | undefined {
  const call = callTaking(argument)
  const fn = call && resolveValue(host.facts.project, file, call.callee)?.node
  if (!call || !isFunction(fn) || usesArguments(fn) || call.arguments.some(({ type }) => type === 'SpreadElement'))
    return undefined
  return realParams(fn)[call.arguments.findIndex((other) => unwrap(other) === argument)]
}

/** The type that all casts of the ref agree on. `null` says that they give none that a ref can have. */
function agreedType(plan: SetupBuilder, ref: string): Node | null | undefined {
  const reads = plan.model.units
    .flatMap(({ uses }) => uses)
    .flatMap((use: ThisUse) =>
      use.name === '$refs' && propertyName(accessOn(use.node)) === ref ? (accessOn(use.node) ?? []) : [],
    )
  const casts = reads
    .map(parentOf)
    .flatMap((parent) =>
      parent?.type === 'TSAsExpression' && parent.typeAnnotation.type !== 'TSAnyKeyword' ? [parent.typeAnnotation] : [],
    )
  const spellings = new Set(casts.map((type) => textOf(plan.file, type)))
  const [cast] = casts
  if (typeAsChecked(plan, ref) || (cast && !suitsRef(cast))) return null
  return (
    cast &&
    (spellings.size === 1 && !some(cast, ({ type }) => /^TS(Null|Undefined|Unknown)Keyword$/.test(type)) ? cast : null)
  )
}

function typeOf(plan: SetupBuilder, ref: string, tags: string[], isInLoop: boolean): Code {
  const checked = typeAsChecked(plan, ref)
  if (checked) return checked
  const agreed = agreedType(plan, ref)
  if (agreed) return slice(agreed)
  const native = agreed === undefined && new Set(tags).size === 1 ? ELEMENT_TYPES[tags[0] ?? ''] : undefined
  return native ? `${native}${isInLoop ? '[]' : ''}` : 'unknown'
}

/** Vue 2.6 fills a ref when its own component has rendered, and not when a child renders a slot. */
function isFilledByNow({ host, unit, view }: SetupBuilder, use: ThisUse, elements: readonly Element[]): boolean {
  const isOwn = (element: Element): boolean =>
    !element.isInLoop && ancestorsOf(element).every(({ tag }) => isNativeTag(tag))
  return (
    unit?.kind === 'method' &&
    use.timing === 'now' &&
    !!view?.template?.isEditable &&
    elements.every(isOwn) &&
    runsWhileMounted(host, unit)
  )
}

/** A variable of `<script setup>` is not on the instance, so only the template could take it for something else. */
function isNameTaken(plan: SetupBuilder, key: string): boolean {
  const { view, host, model, isScriptSetup } = plan
  const existing = plan.memberNamed(key)
  if (!isScriptSetup || !view || view.isOpaque) return !!existing || host.needed.has(key)
  // eslint-plugin-vue rejects a variable that is named like a prop which the file spells out.
  return view.readsByName.has(key) || (!!existing && (existing.kind !== 'prop' || existing.model === model))
}

/** What declares the template ref and gives the code that reads it, if a ref can stand for it here. */
function binderFor(
  plan: SetupBuilder,
  use: ThisUse,
  ref: string | undefined,
  level: Sensitivity,
): (() => Code) | undefined {
  const template = plan.view?.template
  const host = plan.host
  const elements = template?.elements.filter(({ attributes }) => attributes.get('ref')?.value === ref) ?? []
  if (!template || ref === undefined || !elements.length) return undefined
  if (!plan.caps.listRefBindings && elements.some(({ isInLoop }) => isInLoop)) return undefined
  if (!plan.caps.templateRefBindings && !isFilledByNow(plan, use, elements)) return undefined
  // A ref's list is reactive, and `$refs` has a plain one, so state that keeps it would come to follow it.
  const isKept = flowsOf(accessOn(use.node) ?? use.node).some(({ kind }) => kind === 'stored')
  if (isKept && elements.some(({ isInLoop }) => isInLoop)) return undefined
  const key = host.refRenames.get(ref) ?? ref
  const existing = plan.memberNamed(key)
  if (existing?.kind === 'setup' && existing.shape === 'ref') return () => plan.accessFor({ ...use, name: key }).value
  if (isNameTaken(plan, key) || hasReservedPrefix(key) || plan.file.setupScript?.scopes.top.bindings.has(key))
    return undefined
  // `<script setup>` binds a ref by a variable of its name.
  if (plan.isScriptSetup && !plan.caps.useTemplateRef && !isVariableName(key)) return undefined
  // The template would start to render again when the ref is filled.
  const isRendered = plan.view?.readsByName
    .get('$refs')
    ?.some(({ node, expression }) => expression.directive !== 'on' && (propertyName(accessOn(node)) ?? ref) === ref)
  if (isRendered) return undefined
  return () => {
    const templateRef = plan.templateRef(key, () => {
      const isInLoop = !template.isEditable || elements.some((element) => element.isInLoop)
      const tags = elements.map(({ tag }) => tag)
      return { isInLoop, type: plan.isTypeScript ? typeOf(plan, ref, tags, isInLoop) : undefined }
    })
    templateRef.startsUndefined ||= level !== 'none'
    return js`${templateRef.name}.value`
  }
}

/** Vue 2 leaves `undefined` in `$refs` for an element that is gone, and `null` in a ref. */
function mayShowNull({ caps, unit }: SetupBuilder, use: ThisUse, level: Sensitivity): boolean {
  const isJustMounted = unit?.option.name === 'mounted' && use.timing === 'now'
  return !caps.removedRefIsNull && (level === 'certain' || (level === 'possible' && !isJustMounted))
}

/** The ref's value with `undefined` for `null`, in parentheses where its place needs them. */
function withoutNull(value: Code, member: Node): Code {
  const isWhole =
    (!!callTaking(member) && parentOf(member) === callTaking(member)) ||
    /^(VariableDeclarator|ReturnStatement|ObjectProperty|ArrayExpression|AssignmentExpression|ParenthesizedExpression)$/.test(
      parentOf(member)?.type ?? '',
    )
  return isWhole ? js`${value} || undefined` : js`(${value} || undefined)`
}

/** `const { input, list } = this.$refs`. */
function destructured(plan: SetupBuilder, use: ThisUse, declarator: Node | undefined): Accessor | undefined {
  if (declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'ObjectPattern' || plan.isTypeScript)
    return undefined
  const parts = declarator.id.properties.map((entry) => {
    const local = entry.type === 'ObjectProperty' ? bindingOf(entry.value) : undefined
    const level = strongest(local?.references.map((reference) => sensitivity(plan, reference, 1)) ?? [])
    const bind = local && binderFor(plan, use, keyName(entry), level)
    const suffix = mayShowNull(plan, use, level) ? ' || undefined' : ''
    return bind && { id: local.id, bind: (): Code => js`${bind()}${suffix}` }
  })
  if (!parts.length || !parts.every((part) => !!part)) return undefined
  return {
    value: joined(
      parts.map(({ id, bind }) => js`${slice(id)} = ${bind()}`),
      ', ',
    ),
    covers: declarator,
  }
}

/** `this.$refs.name` as a template ref. A ref is reactive and `$refs` is not, so code that Vue tracks keeps `$refs`. */
export const refs: Idiom = (use, plan) => {
  if (use.isImplied || isTracked(plan, use)) return undefined
  const member = accessOn(use.node)
  if (!member) return destructured(plan, use, consumerOf(use.node))
  const rendered = refOfRender(plan, propertyName(member) ?? '')
  if (rendered) return { value: js`${rendered}.value`, covers: member }
  const level = sensitivity(plan, member)
  const bind = isWriteTarget(member) ? undefined : binderFor(plan, use, propertyName(member), level)
  const cast = parentOf(member)
  const value = bind?.()
  if (value && mayShowNull(plan, use, level)) {
    const plain = withoutNull(value, member)
    return {
      value:
        tableType(use) && typeAsChecked(plan, propertyName(member) ?? '') !== 'any'
          ? js`(${value} || undefined)!`
          : plain,
      covers: member,
    }
  }
  // The ref has the type that this cast gave, so only the cast's promise that it is there is left to say.
  const isOwnType =
    cast?.type === 'TSAsExpression' &&
    parentOf(cast)?.type === 'ParenthesizedExpression' &&
    plan.memberNamed(propertyName(member) ?? '')?.kind !== 'setup' &&
    !!agreedType(plan, propertyName(member) ?? '') &&
    cast.typeAnnotation.type !== 'TSAnyKeyword'
  // A typed table promised that the ref is there.
  if (
    value &&
    tableType(use) &&
    typeAsChecked(plan, propertyName(member) ?? '') !== 'any' &&
    !accessOn(member)?.optional
  )
    return { value: js`${value}!`, covers: member }
  return value
    ? isOwnType
      ? { value: js`${value}${accessOn(member)?.optional ? '' : '!'}`, covers: parentOf(cast) }
      : { value, covers: member }
    : undefined
}

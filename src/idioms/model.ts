// `--idiom model`
import { where, type Evidence } from '../findings/evidence.js'
import { styleOf } from '../print/style.js'
import { macroValue, topBindingOf, type SourceFile } from '../source/file.js'
import {
  accessOn,
  calleeName,
  callOf,
  consumerOf,
  contains,
  end,
  findEntry,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isIdentifier,
  isWriteTarget,
  propertyName,
  rangeOf,
  start,
  stringValue,
  topStatement,
  unwrap,
  valueOf,
  type CallNode,
  type Entry,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { camelize, isVariableName } from '../syntax/names.js'
import { indentAt } from '../syntax/ranges.js'
import { bindingOf, importOf, initialiserOf, lookUp, type Binding } from '../syntax/scopes.js'
import {
  annotationOf,
  declarationsOf,
  defaultText,
  findItem,
  inBraces,
  nameOf,
  quotedIn,
  suitsArrow,
  type Declarations,
} from './declarations.js'
import { holdsComment, movedText, removal, removeItems, removeTopStatement, replace, withComments } from './edits.js'
import { applied, NOTHING, skipped, type Note, type Rewrite, type Step, type Subject, type TextEdit } from './idiom.js'
import { otherParents } from './model-parents.js'
import { acceptsAll, emitUses, readsInTemplate, referencesTo, standsAlone, variableOf } from './uses.js'

interface Pair {
  prop: string
  props: Declarations
  emits: Declarations
  propItem: Node
  eventItem: Node
}

function onlyExpression(fn: Maybe<Node>): Node | undefined {
  if (!isFunction(fn) || fn.async) return undefined
  if (fn.body.type !== 'BlockStatement') return unwrap(fn.body)
  const [only, another] = fn.body.body
  if (another) return undefined
  return only?.type === 'ExpressionStatement'
    ? only.expression
    : only?.type === 'ReturnStatement'
      ? (only.argument ?? undefined)
      : undefined
}

/** The `computed` that does nothing but read the prop and emit what it is given. */
function findProxy({ file, setup }: Subject, reads: readonly Node[], calls: readonly CallNode[]): Binding | undefined {
  return [...setup.scopes.top.bindings.values()].find(({ id, declaration }) => {
    const [value, statement] = [initialiserOf(id), topStatement(declaration)]
    if (!isCall(value) || (importOf(value.callee)?.imported ?? calleeName(value)) !== 'computed') return false
    const [getter, setter] = ['get', 'set'].map((key) => findValue(value.arguments[0], key))
    const call = calls.find((one) => one === onlyExpression(setter))
    const param = isFunction(setter) ? bindingOf(setter.params[0]) : undefined
    return (
      statement.type === 'VariableDeclaration' &&
      statement.declarations.length === 1 &&
      !holdsComment(file, statement) &&
      reads.some((read) => read === onlyExpression(getter)) &&
      !!param &&
      bindingOf(call?.arguments[1]) === param
    )
  })
}

function macroText({ file }: Subject, { prop, props, propItem }: Pair, fallback: Entry | undefined): string {
  const style = styleOf(file)
  const indent = indentAt(file.text, start(topStatement(props.call)))
  const args = prop === 'modelValue' ? [] : [quotedIn(style, prop)]
  if (propItem.type === 'ObjectProperty') {
    const value = unwrap(propItem.value)
    const text = movedText(file, propItem.value, indent)
    if (value.type !== 'NullLiteral')
      args.push(value.type === 'ObjectExpression' ? text : inBraces(style, [`type: ${text}`]))
  }
  if (propItem.type !== 'TSPropertySignature') return `defineModel(${args.join(', ')})`
  const options = [
    ...where(!propItem.optional, ['required: true']),
    ...(fallback ? [`default: ${defaultText(file, fallback, indent)}`] : []),
  ]
  const type = annotationOf(propItem)
  if (options.length) args.push(inBraces(style, options))
  return `defineModel${type ? `<${movedText(file, type, indent)}>` : ''}(${args.join(', ')})`
}

/** Takes an item out of a macro, and with it the variable or the statement that has no use left. */
function removeFrom(file: SourceFile, { call, items }: Declarations, item: Node, keepsVariable: boolean): TextEdit[] {
  const statement = topStatement(call)
  if (items.length === 1) return [removeTopStatement(file, statement, false)]
  const variable = removal({ start: start(statement), end: start(macroValue(call)) })
  return [...where(!keepsVariable && variableOf(call), [variable]), ...removeItems(file, items, [item])]
}

function rewritePair(subject: Subject, pair: Pair): Rewrite {
  const { file, setup } = subject
  const { prop, props, emits, propItem, eventItem } = pair
  const refuse = (why: string, related?: readonly Evidence[]): Rewrite =>
    skipped(propItem, `\`model\` leaves \`${prop}\`, because ${why}.`, related)
  const variable = variableOf(props.call)
  const propsUses = [
    ...(variable?.references ?? []),
    ...(variable ? readsInTemplate(file, variable.name) : []).map(({ node }) => node),
  ]
  const uses = emitUses(file, emits.call)
  const eventOf = (node: Node): string | undefined => stringValue(callOf(node)?.arguments[0])
  const outer = macroValue(props.call)
  const defaults = outer !== props.call && isCall(outer) ? outer.arguments[1] : undefined
  const fallback = findEntry(defaults, prop)
  const options = propItem.type === 'ObjectProperty' ? unwrap(propItem.value) : undefined
  const isSpelledOut = (node: Node): boolean =>
    node.type === 'ObjectExpression'
      ? node.properties.every(isEntry)
      : node.type === 'ArrayExpression' ||
        node.type === 'NullLiteral' ||
        (node.type === 'Identifier' && !topBindingOf(file, node.name))

  if (
    !standsAlone(props.call) ||
    !standsAlone(emits.call) ||
    [options, defaults].some((node) => node && !isSpelledOut(node)) ||
    (fallback && !suitsArrow(fallback))
  )
    return refuse('its declaration is not written out')
  if (findItem(props, prop === 'modelValue' ? 'modelModifiers' : `${prop}Modifiers`))
    return refuse('the component declares its modifiers')
  if (isEntry(eventItem) && !acceptsAll(valueOf(eventItem))) return refuse('the validator of its event would be lost')
  if (propsUses.some((node) => propertyName(accessOn(node)) === undefined) || readsInTemplate(file, '$props').length)
    return refuse('the props are used as a whole')
  if (uses.some(({ node }) => eventOf(node) === undefined)) return refuse('not every emitted event is in sight')

  const reads = propsUses.flatMap((node) => accessOn(node) ?? []).filter((access) => propertyName(access) === prop)
  const emitted = uses.filter(({ node }) => camelize(eventOf(node) ?? '') === `update:${prop}`)
  const calls = emitted.flatMap(({ node }) => callOf(node) ?? [])
  if (!calls.length) return NOTHING
  const proxy = findProxy(subject, reads, calls)
  const name = proxy?.name ?? prop
  const isOutside = (node: Node): boolean => !proxy || !contains(proxy.declaration, node)
  const isInScript = (node: Node): boolean => contains(setup.program, node)
  const isAssignment = ({ node, expression }: (typeof uses)[number]): boolean => {
    const call = callOf(node)
    const isEditable =
      !expression ||
      (!!file.template?.isEditable &&
        expression.isEditable &&
        expression.directive === 'on' &&
        !expression.locals.has(name))
    const holder = call && consumerOf(call)?.type
    return (
      isEditable &&
      call?.arguments.length === 2 &&
      call.arguments[1]?.type !== 'SpreadElement' &&
      (holder === 'ExpressionStatement' || (!!expression && holder === 'ArrowFunctionExpression'))
    )
  }
  const [otherReads, otherCalls] = [reads.filter(isOutside), calls.filter(isOutside)]
  if (
    !emitted.filter(({ node }) => isOutside(node)).every(isAssignment) ||
    otherReads.some((read) => isWriteTarget(read) || !isInScript(read))
  )
    return refuse('not each of its uses can be a read or an assignment')
  const isTaken =
    !proxy &&
    (!isVariableName(name) ||
      !!topBindingOf(file, name) ||
      referencesTo(file, name).length > 0 ||
      !!file.template?.elements.some(
        ({ tag, attributes, isComponent }) =>
          (isComponent && camelize(tag) === name) || attributes.get('ref')?.value === name,
      ))
  if (isTaken || [...otherReads, ...otherCalls].some((node) => lookUp(name, node) !== proxy && !!lookUp(name, node)))
    return refuse(`the name \`${name}\` is taken`)
  const parents = otherParents(subject.outside(), prop)
  if (parents.length) return refuse('a parent may use it without a plain `v-model`', parents)

  const style = styleOf(file)
  const valueAt = (node: Node): string => (isInScript(node) ? `${name}.value` : name)
  const statement = topStatement(props.call)
  const indent = indentAt(file.text, start(statement))
  const moved = [
    { start: start(propItem), end: end(propItem) + Number(file.text[end(propItem)] === ',') },
    ...(proxy ? [rangeOf(topStatement(proxy.declaration))] : []),
  ]
  const comments = moved.flatMap((range) => {
    const all = withComments(file, range)
    return setup.comments.filter(
      (one) => all.start <= one.start && one.end <= all.end && !(range.start <= one.start && one.end <= range.end),
    )
  })
  const lines = [
    ...comments.map((one) => file.text.slice(one.start, one.end)),
    `const ${name} = ${macroText(subject, pair, fallback)}${style.semicolon}`,
  ]
  const declaration = lines.join(style.lineEnd + indent)
  const isLast = props.items.length === 1
  const keepsProps = propsUses.length > reads.length
  const keepsEmit = uses.some((use) => !emitted.includes(use) && !isIdentifier(use.node, '$emit'))
  if ((isLast && keepsProps) || (emits.items.length === 1 && keepsEmit))
    return refuse('the component uses a prop or an event that it does not declare')
  const at = withComments(file, rangeOf(statement)).end
  const losesDefaults = defaults?.type === 'ObjectExpression' && fallback && !isLast ? defaults : undefined
  return applied(propItem, `\`${prop}\` and its event are now \`defineModel\`.`, [
    ...(isLast
      ? [replace(statement, declaration)]
      : [
          ...removeFrom(file, props, propItem, keepsProps),
          { start: at, end: at, text: style.lineEnd + indent + declaration },
        ]),
    ...(losesDefaults && fallback
      ? losesDefaults.properties.length > 1
        ? removeItems(file, losesDefaults.properties, [fallback])
        : [
            removal({ start: start(outer), end: start(props.call) }),
            removal({ start: end(props.call), end: end(outer) }),
          ]
      : []),
    ...removeFrom(file, emits, eventItem, keepsEmit),
    ...(proxy ? [removeTopStatement(file, topStatement(proxy.declaration))] : []),
    ...otherReads.map((read) => replace(read, valueAt(read))),
    ...otherCalls.flatMap((call) => {
      const value = call.arguments[1] ?? call
      return [
        { start: start(call), end: start(value), text: `${valueAt(call)} = ` },
        removal({ start: end(value), end: end(call) }),
      ]
    }),
  ])
}

/** Rewrites one pair of a prop and its event. The next has its turn in the new text. */
export const toModel: Step = (subject) => {
  const { file, env } = subject
  const [props, emits] = [declarationsOf(file, 'defineProps'), declarationsOf(file, 'defineEmits')]
  if (!props || !emits || !env.caps.defineOptions || !env.caps.defineModel) return NOTHING
  const notes: Note[] = []
  for (const propItem of props.items) {
    const prop = camelize(nameOf(propItem) ?? '')
    const eventItem = findItem(emits, `update:${prop}`)
    const rewrite = eventItem ? rewritePair(subject, { prop, props, emits, propItem, eventItem }) : NOTHING
    if (rewrite.edits.length) return rewrite
    notes.push(...rewrite.notes)
  }
  return { edits: [], notes }
}

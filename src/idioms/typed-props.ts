// `--idiom typed-props`
import { where } from '../findings/evidence.js'
import { styleOf } from '../print/style.js'
import { findMacro, type SourceFile } from '../source/file.js'
import {
  accessOn,
  callOf,
  closest,
  consumerOf,
  end,
  isEntry,
  isFunction,
  isIdentifier,
  isTested,
  propertyName,
  some,
  start,
  stringValue,
  textOf,
  valueOf,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { camelize, isPropertyName } from '../syntax/names.js'
import { indentAt, startsLine } from '../syntax/ranges.js'
import { bindingOf } from '../syntax/scopes.js'
import { literalType } from '../syntax/values.js'
import {
  annotationOf,
  declarationsOf,
  defaultText,
  inBraces,
  nameOf,
  quotedIn,
  type Declarations,
} from './declarations.js'
import { holdsComment, replace } from './edits.js'
import { applied, NOTHING, skipped, type Rewrite, type Step, type TextEdit } from './idiom.js'
import { typedProp } from './prop-types.js'
import { acceptsAll, emitUses, readsInTemplate, standsAlone, variableOf } from './uses.js'

/** Turns the argument of a macro into a type literal. Each item is replaced in place, so the comments between them stay. */
function asTypeLiteral(file: SourceFile, { call, list, items }: Declarations, members: readonly string[]): TextEdit[] {
  const { text } = file
  const style = styleOf(file)
  const indent = indentAt(text, start(call))
  if (!items.every((item) => startsLine(text, start(item)))) {
    const lines = members.map((member) => `${style.lineEnd}${indent}${style.indent}${member}${style.semicolon}`)
    return [{ start: end(call.callee), end: end(call), text: `<{${lines.join('')}${style.lineEnd}${indent}}>()` }]
  }
  return [
    { start: end(call.callee), end: start(list) + 1, text: '<{' },
    ...items.map((item, index) => ({
      start: start(item),
      end: end(item) + Number(text[end(item)] === ','),
      text: `${members[index]}${style.semicolon}`,
    })),
    { start: end(list) - 1, end: end(call), text: '}>()' },
  ]
}

const losesComment = (file: SourceFile, { list, items }: Declarations): boolean =>
  holdsComment(file, list) && !items.every((item) => startsLine(file.text, start(item)))

/** Whether each read of the prop is only tested or shown. */
function toleratesNull(file: SourceFile, { call }: Declarations, name: string): boolean {
  const variable = variableOf(call)
  const isSafe = (read: Maybe<Node>): boolean =>
    !!read && (isTested(read) || accessOn(read)?.type === 'OptionalMemberExpression')
  return (
    standsAlone(call) &&
    (variable?.references ?? [])
      .map(accessOn)
      .every((access) => (propertyName(access) ?? name) !== name || isSafe(access)) &&
    !(variable && readsInTemplate(file, variable.name).length) &&
    readsInTemplate(file, name).every(
      ({ node, expression }) =>
        isSafe(node) || (node === expression.root && ['text', 'if', 'else-if', 'show'].includes(expression.directive)),
    )
  )
}

export const typeProps: Step = (subject) => {
  const { file, setup } = subject
  const props = setup.isTypeScript ? declarationsOf(file, 'defineProps') : undefined
  if (!props?.items.length || props.list.type === 'TSTypeLiteral') return NOTHING
  const { call, items } = props
  const style = styleOf(file)
  const outer = indentAt(file.text, start(call))
  const indent = outer + style.indent
  const refuse = (node: Node, why: string): Rewrite =>
    skipped(node, `\`typed-props\` leaves the props, because ${why}.`)
  if (losesComment(file, props)) return refuse(call, 'a comment would be lost')
  const [members, defaults]: [string[], string[]] = [[], []]
  for (const item of items) {
    const name = camelize(nameOf(item) ?? '')
    const prop =
      item.type === 'ObjectProperty'
        ? typedProp(subject, item.value, indent, toleratesNull(file, props, name))
        : 'has no type'
    if (typeof prop === 'string') return refuse(item, `\`${name}\` ${prop}`)
    if (!isPropertyName(name)) return refuse(item, `\`${name}\` needs quotes`)
    members.push(`${name}${prop.isRequired ? '' : '?'}: ${prop.type}`)
    if (prop.fallback) defaults.push(`${style.lineEnd}${indent}${name}: ${defaultText(file, prop.fallback, indent)}`)
  }
  const around = [
    { start: start(call), end: start(call), text: 'withDefaults(' },
    {
      start: end(call),
      end: end(call),
      text: `, {${defaults.join(',')}${style.trailingComma}${style.lineEnd}${outer}})`,
    },
  ]
  const holder = consumerOf(call)
  if (defaults.length && holder?.type === 'VariableDeclarator' && holder.id.type !== 'Identifier')
    return refuse(call, '`withDefaults` would end the reactivity of their destructuring')
  return applied(call, 'The props are now a type.', [
    ...asTypeLiteral(file, props, members),
    ...where(defaults.length, around),
  ])
}

export const typeModels: Step = (subject) => {
  const { file, setup } = subject
  const style = styleOf(file)
  for (const callee of (setup.isTypeScript && setup.scopes.free.get('defineModel')) || []) {
    const call = callOf(callee)
    const options = call?.arguments.at(-1)
    if (!call || call.typeParameters || options?.type !== 'ObjectExpression') continue
    const indent = indentAt(file.text, start(call))
    const prop = typedProp(subject, options, indent, false)
    if (typeof prop === 'string') continue
    const rest = [
      ...where(prop.isRequired, ['required: true']),
      ...(prop.fallback ? [`default: ${defaultText(file, prop.fallback, indent)}`] : []),
    ]
    const args = [
      ...call.arguments.slice(0, -1).map((name) => textOf(file, name)),
      ...where(rest.length, [inBraces(style, rest)]),
    ]
    return applied(call, 'The model now has a type argument.', [
      replace(call, `defineModel<${prop.type}>(${args.join(', ')})`),
    ])
  }
  return NOTHING
}

/** The parameter that an emitted value gives. What cannot be told is `any`, as it is for an event in a list. */
function parameterFor(file: SourceFile, value: Node, index: number): string {
  const binding = bindingOf(value)
  const declared = binding?.kind === 'param' ? annotationOf(binding.id) : undefined
  const isGeneric = !!closest(value, (node) => isFunction(node) && !!node.typeParameters)
  const isShown =
    declared && !isGeneric && !some(declared, (node) => node.type === 'TSTypeQuery' || !!bindingOf(node)?.scope.outer)
  const type = isShown ? textOf(file, declared) + (binding?.id.optional ? ' | undefined' : '') : literalType(value)
  const name = binding && !['e', 'undefined'].includes(binding.name) ? binding.name : `value${index ? index + 1 : ''}`
  return `${name}: ${type ?? 'any'}`
}

/** Gives nothing where the event has a validator that checks something. */
function parametersOf(file: SourceFile, emits: Declarations, item: Node): string | undefined {
  const value = isEntry(item) ? valueOf(item) : undefined
  if (value && (!acceptsAll(value) || holdsComment(file, item))) return undefined
  if (isFunction(value)) {
    const isPlain = value.params.every(
      (param) => annotationOf(param) && (param.type === 'Identifier' || param.type === 'RestElement'),
    )
    return isPlain && !value.typeParameters ? value.params.map((param) => textOf(file, param)).join(', ') : undefined
  }
  const calls = emitUses(file, emits.call).map(({ node }) => callOf(node))
  const own = calls.filter((call) => stringValue(call?.arguments[0]) === nameOf(item))
  const isInSight = calls.every(
    (call) =>
      stringValue(call?.arguments[0]) !== undefined && !call?.arguments.some(({ type }) => type === 'SpreadElement'),
  )
  const [only, another] = new Set(
    own.map((call) =>
      call?.arguments
        .slice(1)
        .map((node, index) => parameterFor(file, node, index))
        .join(', '),
    ),
  )
  return isInSight && only !== undefined && another === undefined ? only : '...args: any[]'
}

export const typeEmits: Step = ({ file, setup, env }) => {
  const emits = setup.isTypeScript ? declarationsOf(file, 'defineEmits') : undefined
  // One component has one style.
  if (!emits?.items.length || emits.list.type === 'TSTypeLiteral' || findMacro(file, 'defineProps')?.arguments.length)
    return NOTHING
  const refuse = (node: Node, why: string): Rewrite =>
    skipped(node, `\`typed-props\` leaves the events, because ${why}.`)
  if (!env.caps.defineOptions && emits.list.type === 'ArrayExpression')
    return refuse(emits.call, 'before Vue 3.3 the list would become overloads with guessed parameters')
  if (losesComment(file, emits)) return refuse(emits.call, 'a comment would be lost')
  // Overloads take no union of names.
  if (emitUses(file, emits.call).some(({ node }) => stringValue(callOf(node)?.arguments[0]) === undefined))
    return refuse(emits.call, 'not every emitted event is in sight')
  const style = styleOf(file)
  const members: string[] = []
  for (const item of emits.items) {
    const [name = '', parameters] = [nameOf(item), parametersOf(file, emits, item)]
    if (parameters === undefined) return refuse(item, `the validator of \`${name}\` says more than a type can`)
    const first = some(item, (node) => isIdentifier(node, 'e')) ? 'event' : 'e'
    members.push(
      env.caps.defineOptions
        ? `${isPropertyName(name) ? name : quotedIn(style, name)}: [${parameters}]`
        : `(${first}: ${quotedIn(style, name)}${parameters && `, ${parameters}`}): void`,
    )
  }
  return applied(emits.call, 'The events are now a type.', asTypeLiteral(file, emits, members))
}

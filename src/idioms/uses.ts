// Who uses the top-level names of a component.

import type * as t from '@babel/types'
import { readsOfTemplate } from '../component/view.js'
import { findBlock, findSetupBlock, macroValue, scriptsOf, type SourceFile } from '../source/file.js'
import { isNativeTag, isValidNameOnVue2, spellings } from '../source/tags.js'
import { typesInTemplate } from '../source/template-types.js'
import { Expression, globalsReadBy } from '../source/template.js'
import { consumerOf, isBoolean, isFunction, topStatement, unwrap, type Node } from '../syntax/ast.js'
import { straightBody } from '../syntax/functions.js'
import { bindingOf, type Binding } from '../syntax/scopes.js'

/** The variables that the markup and the styles may mean: as a value, a tag, a directive or a template ref. */
export function namesInView(file: SourceFile): Set<string> {
  const { elements = [], directives = [] } = file.template ?? {}
  return new Set([
    ...readsOfTemplate(file),
    ...typesInTemplate(file).map(({ reference }) => reference.name),
    ...(file.template ? globalsReadBy(file.template) : []),
    ...[...directives].flatMap((name) => spellings(`v-${name}`)),
    ...elements.flatMap(({ tag, attributes }) => [
      ...(isNativeTag(tag) && !isValidNameOnVue2(tag) ? [] : spellings(tag.split('.')[0] ?? tag)),
      ...spellings(attributes.get('is')?.value.replace('vue:', '') ?? ''),
      attributes.get('ref')?.value ?? '',
    ]),
    // A generic's bounds are types in an attribute.
    ...(findSetupBlock(file)
      ?.attributes.get('generic')
      ?.split(/[^\w$]+/) ?? []),
  ])
}

/** Whether all the code that can see the variables is in sight. */
export const isReadable = (file: SourceFile): boolean =>
  (!findBlock(file, 'template') || !!file.template?.expressions.every(({ parsed }) => parsed)) &&
  !file.blocks.some(({ tag, attributes }) => tag === 'script' && attributes.has('src')) &&
  scriptsOf(file).every(({ scopes }) => !scopes.free.has('eval'))

/** In both blocks, since each sees the other's imports. */
export const referencesTo = (file: SourceFile, name: string): Node[] =>
  scriptsOf(file).flatMap(({ scopes }) => scopes.top.bindings.get(name)?.references ?? scopes.free.get(name) ?? [])

export const topBindings = (file: SourceFile): Binding[] =>
  scriptsOf(file).flatMap(({ scopes }) => [...scopes.top.bindings.values()])

export const usedNames = (file: SourceFile): Set<string> =>
  new Set([
    ...namesInView(file),
    ...topBindings(file).flatMap(({ name }) => (referencesTo(file, name).length ? name : [])),
  ])

/** The variable that takes the result of a macro. */
export function variableOf(call: t.CallExpression): Binding | undefined {
  const holder = consumerOf(macroValue(call))
  return holder?.type === 'VariableDeclarator' ? bindingOf(holder.id) : undefined
}

/** Whether the macro has its statement to itself, with one variable at most. */
export function standsAlone(call: t.CallExpression): boolean {
  const statement = topStatement(call)
  return statement.type === 'VariableDeclaration'
    ? statement.declarations.length === 1 && !!variableOf(call)
    : consumerOf(macroValue(call)) === statement
}

/** The reads of a name in the template, each with its expression. */
export const readsInTemplate = (file: SourceFile, name: string): { node: Node; expression: Expression }[] =>
  (file.template?.expressions ?? []).flatMap((expression) =>
    expression.locals.has(name)
      ? []
      : (expression.parsed?.scopes.free.get(name) ?? []).map((node) => ({ node, expression })),
  )

/** All that reads the function of `defineEmits`, and the template's `$emit`. */
export function emitUses(file: SourceFile, call: t.CallExpression): { node: Node; expression?: Expression }[] {
  const variable = variableOf(call)
  return [
    ...(variable?.references ?? []).map((node) => ({ node })),
    ...readsInTemplate(file, '$emit'),
    ...(variable ? readsInTemplate(file, variable.name) : []),
  ]
}

/** Whether the validator of an event accepts everything, and so is only there for its types. */
export function acceptsAll(value: Node): boolean {
  const body = isFunction(value) ? straightBody(value) : undefined
  return value.type === 'NullLiteral' || (!!body && !body.statements.length && isBoolean(unwrap(body.result), true))
}

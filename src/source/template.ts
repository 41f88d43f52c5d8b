import { isBuiltInDirective, isGloballyAllowed } from '@vue/shared'
import type * as t from '@babel/types'
import type { DirectiveNode, ElementNode, ExpressionNode, TemplateChildNode } from '@vue/compiler-dom'
import type { Range } from '../syntax/ast.js'
import { gather } from '../syntax/collections.js'
import { camelize } from '../syntax/names.js'
import { MAX_NESTING, patternNames } from '../syntax/scopes.js'
import { dom } from './markup.js'
import { parseExpressions, parseFragment, pathFragment, type Fragment } from './script.js'

export interface Element {
  tag: string
  isComponent: boolean
  isInLoop: boolean
  parent: Element | undefined
  /** Static attributes, each with the range of its value inside the quotes. */
  attributes: Map<string, { value: string; range: Range }>
  /** What `v-bind` gives each attribute. */
  bound: Map<string, Expression>
  /** What a `v-bind` with no argument gives. */
  boundObject?: Expression
  range: Range
  isSelfClosing: boolean
  /** Without `v-`. A `v-bind` with no argument counts as `bind-object`. */
  directives: string[]
  /** The events that it listens to. The empty name stands for any. */
  listeners: string[]
  /** The tags of its children, also of those inside a `<template>`. */
  childTags: string[]
}

/** One piece of JavaScript in a template. It is parsed when first asked for. */
export class Expression {
  #parsed: Fragment | undefined | null = null
  /** False where entities or a shorthand keep the text from matching the file, and where a directive may read the text. */
  isEditable = true

  constructor(
    readonly text: string,
    readonly offset: number,
    /** The directive without `v-`; `text` for an interpolation, `params` for loop and slot variables. */
    readonly directive: string,
    /** Variables of the `v-for` and slot scopes around it. */
    readonly locals: ReadonlySet<string>,
    readonly element?: Element,
    readonly isModel = false,
  ) {}

  get parsed(): Fragment | undefined {
    if (this.#parsed !== null) return this.#parsed
    const asExpression =
      (this.directive === 'params' ? undefined : pathFragment(this.text, this.offset)) ??
      parseFragment(this.directive === 'params' ? `(${this.text}) => {}` : `(${this.text}\n)`, this.offset - 1)
    return (this.#parsed =
      asExpression ?? (this.directive === 'on' ? parseFragment(this.text, this.offset) : undefined))
  }

  /** Parses those that have not been parsed yet together. Any that this cannot do is parsed alone when asked for. */
  static parseAll(expressions: readonly Expression[]): void {
    for (const expression of expressions)
      if (expression.#parsed === null && expression.directive !== 'params')
        expression.#parsed = pathFragment(expression.text, expression.offset) ?? null
    const isCommon = ({ text, directive }: Expression): boolean =>
      directive !== 'params' && !text.includes(';') && !text.includes('>(')
    const pending = expressions.filter((expression) => expression.#parsed === null && isCommon(expression))
    for (const [index, fragment] of (pending.length > 1 ? (parseExpressions(pending) ?? []) : []).entries())
      pending[index]!.#parsed = fragment
  }

  get root(): t.Node | undefined {
    const [statement] = this.parsed?.program.body ?? []
    if (statement?.type !== 'ExpressionStatement') return undefined
    return statement.expression.type === 'ParenthesizedExpression'
      ? statement.expression.expression
      : statement.expression
  }
}

export interface Template {
  elements: Element[]
  roots: Element[]
  expressions: Expression[]
  directives: Set<string>
  /** Whether its offsets are offsets into the component's file. */
  isEditable: boolean
}

export const isCustomDirective = (name: string): boolean =>
  !isBuiltInDirective(name) && name !== 'bind-object' && name !== 'is'

export function variablesOf(params: Expression | undefined): string[] {
  const root = params?.root
  return root?.type === 'ArrowFunctionExpression' ? root.params.flatMap(patternNames).map(({ name }) => name) : []
}

const elementsIn = ({ children }: ElementNode): ElementNode[] =>
  children.filter((child) => child.type === dom.NodeTypes.ELEMENT)

class TemplateReader {
  readonly template: Template = { elements: [], roots: [], expressions: [], directives: new Set(), isEditable: true }
  #depth = 0

  add(
    node: ExpressionNode | undefined,
    directive: string,
    locals: ReadonlySet<string>,
    element?: Element,
    isModel = false,
  ): Expression | undefined {
    if (node?.type !== dom.NodeTypes.SIMPLE_EXPRESSION || node.isStatic || !node.content.trim()) return undefined
    const inset = node.loc.source.indexOf(node.content)
    const expression = new Expression(
      node.content,
      node.loc.start.offset + Math.max(0, inset),
      directive,
      locals,
      element,
      isModel,
    )
    expression.isEditable = inset >= 0
    this.template.expressions.push(expression)
    return expression
  }

  declare(nodes: (ExpressionNode | undefined)[], locals: ReadonlySet<string>): ReadonlySet<string> {
    const names = gather(nodes, (node) => variablesOf(this.add(node, 'params', locals)))
    return names.length ? new Set([...locals, ...names]) : locals
  }

  directive(prop: DirectiveNode, locals: ReadonlySet<string>, element: Element): void {
    this.template.directives.add(prop.name)
    this.add(prop.arg, 'argument', locals, element)
    if (prop.name === 'for' || prop.name === 'slot') return
    const isModel = prop.name === 'model' || prop.modifiers.some(({ content }) => content.toLowerCase() === 'sync')
    let expression = this.add(prop.exp, prop.name, locals, element, isModel)
    // Vue 2 hands a directive the text of its own expression, and that of the element's `v-model`.
    if (
      expression &&
      (isCustomDirective(prop.name) || (prop.name === 'model' && element.directives.some(isCustomDirective)))
    )
      expression.isEditable = false
    if (prop.name === 'bind' && !prop.arg) element.boundObject = expression
    if (prop.name !== 'bind' || prop.arg?.type !== dom.NodeTypes.SIMPLE_EXPRESSION || !prop.arg.isStatic) return
    if (!prop.exp) {
      expression = new Expression(camelize(prop.arg.content), prop.arg.loc.start.offset, 'bind', locals, element)
      expression.isEditable = false
      this.template.expressions.push(expression)
    }
    if (expression) element.bound.set(prop.arg.content, expression)
  }

  element(node: ElementNode, outer: ReadonlySet<string>, parent: Element | undefined, isRoot: boolean): void {
    if (++this.#depth > MAX_NESTING) throw new RangeError('The template is nested too deeply.')
    const directives = node.props.filter((prop) => prop.type === dom.NodeTypes.DIRECTIVE)
    const loop = directives.find(({ name }) => name === 'for')?.forParseResult
    const isComponent = node.tagType === dom.ElementTypes.COMPONENT
    const element: Element = {
      tag: node.tag,
      isComponent,
      isInLoop: !!parent?.isInLoop || !!loop,
      parent,
      attributes: new Map(),
      bound: new Map(),
      range: { start: node.loc.start.offset, end: node.loc.end.offset },
      isSelfClosing: !!node.isSelfClosing,
      directives: directives.map(({ name, arg }) => (name === 'bind' && !arg ? 'bind-object' : name)),
      listeners: gather(directives, ({ name, arg }) => {
        const key = arg?.type === dom.NodeTypes.SIMPLE_EXPRESSION && arg.isStatic ? arg.content : ''
        if (name === 'on') return [key]
        return name === 'bind' && (!key || /^on[A-Z-]/.test(key)) ? [key.replace(/^on-?/, '')] : []
      }),
      childTags: gather(elementsIn(node), (child) => [
        child,
        ...(child.tag === 'template' ? elementsIn(child) : []),
      ]).map(({ tag }) => tag),
    }
    this.template.elements.push(element)
    if (isRoot) this.template.roots.push(element)
    this.add(loop?.source, 'for', outer, element)
    let locals = this.declare([loop?.value, loop?.key, loop?.index], outer)
    for (const prop of node.props) {
      if (prop.type !== dom.NodeTypes.ATTRIBUTE || !prop.value) continue
      const { content, loc } = prop.value
      const from = loc.start.offset + Math.max(0, loc.source.indexOf(content))
      element.attributes.set(prop.name, { value: content, range: { start: from, end: from + content.length } })
      if (prop.name === 'slot-scope' || (prop.name === 'scope' && node.tag === 'template')) {
        locals = this.declare([dom.createSimpleExpression(content, false, loc)], locals)
      }
    }
    // A condition beside `v-for` sees the loop's variables on Vue 2 only, so it counts as outside the loop.
    for (const prop of directives)
      this.directive(prop, prop.name === 'if' || prop.name === 'else-if' ? outer : locals, element)
    locals = this.declare([directives.find(({ name }) => name === 'slot')?.exp], locals)
    this.children(node.children, locals, element, isRoot && node.tag === 'template')
    this.#depth--
  }

  children(
    nodes: TemplateChildNode[],
    locals: ReadonlySet<string>,
    parent: Element | undefined,
    isRoot: boolean,
  ): void {
    for (const node of nodes) {
      if (node.type === dom.NodeTypes.ELEMENT) this.element(node, locals, parent, isRoot)
      else if (node.type === dom.NodeTypes.INTERPOLATION) this.add(node.content, 'text', locals)
    }
  }
}

export function readTemplate(nodes: TemplateChildNode[], isEditable: boolean): Template {
  const reader = new TemplateReader()
  reader.children(nodes, new Set(), undefined, true)
  return { ...reader.template, isEditable }
}

/** The globals, such as `Number`, that a template reads. Vue looks for no member of such a name. */
export const globalsReadBy = ({ expressions }: Template): string[] =>
  expressions.flatMap(({ parsed, locals }) =>
    [...(parsed?.scopes.free.keys() ?? [])].filter((name) => isGloballyAllowed(name) && !locals.has(name)),
  )

export const ancestorsOf = ({ parent }: Element): Element[] => (parent ? [parent, ...ancestorsOf(parent)] : [])

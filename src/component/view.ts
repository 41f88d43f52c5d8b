import { isGloballyAllowed } from '@vue/shared'
import { delimitersOf, externalTemplate } from '../facts/templates.js'
import { resolveString } from '../graph/values.js'
import { detachedTemplate, findBlock, type SourceFile } from '../source/file.js'
import { styleExpressions } from '../source/styles.js'
import { namesType } from '../source/template-types.js'
import { Expression, type Template } from '../source/template.js'
import { accessOn, findValue, isWriteTarget, propertyName, start, unwrap, type Node } from '../syntax/ast.js'
import { groupBy } from '../syntax/collections.js'
import { ownThisNodes } from '../syntax/functions.js'
import type { Project } from '../workspace/project.js'
import type { Definition } from './definitions.js'
import type { View, ViewRead } from './model.js'

/** The name of a read of `this` itself, or of `this[key]`. */
export const ANY_MEMBER = '*'

/** Names under which the instance has itself, or the state of its options. */
const givesInstance = (name: string, node: Node): boolean =>
  name === '_self' ||
  name === '_renderProxy' ||
  ((name === '$' || name === '_') && ['proxy', 'ctx', 'setupState'].includes(propertyName(accessOn(node)) ?? ''))

function readsOf(expression: Expression): ViewRead[] | undefined {
  const { parsed, locals, isModel } = expression
  if (!parsed) return undefined
  const root = unwrap(expression.root)
  const read = (name: string, node: Node): ViewRead => ({
    name,
    node,
    expression,
    isWrite: isWriteTarget(node) || (isModel && node === root),
  })
  const reads: ViewRead[] = []
  for (const [name, references] of parsed.scopes.free) {
    if (!locals.has(name) && !isGloballyAllowed(name))
      for (const reference of references.filter((other) => !namesType(other)))
        reads.push(read(givesInstance(name, reference) ? ANY_MEMBER : name, reference))
  }
  for (const self of expression.text.includes('this') ? ownThisNodes(parsed.program) : []) {
    const member = accessOn(self)
    reads.push(read(propertyName(member) ?? ANY_MEMBER, member ?? self))
  }
  return reads.sort((a, b) => start(a.node) - start(b.node))
}

function templateOf(project: Project, definition: Definition, file: SourceFile | undefined): Template | undefined {
  const block = file && findBlock(file, 'template')
  if (block) return file.template ?? externalTemplate(file, { textOf: (source) => project.textOf(source, file.path) })
  const option = findValue(definition.object, 'template')
  const text = option && resolveString(project, definition.file, option)
  return text === undefined || text.startsWith('#')
    ? undefined
    : detachedTemplate(text, 'html', delimitersOf(definition.object))
}

/** Reads the template and styles of a component. `file` is the `.vue` file that it belongs to, if any. */
export function readView(
  project: Project,
  definition: Definition,
  file: SourceFile | undefined,
  hasRender: boolean,
): View {
  const template = templateOf(project, definition, file)
  const home = file ?? definition.file
  const styles = file?.blocks.filter(({ tag }) => tag === 'style') ?? []
  const expressions = [
    ...(template?.expressions ?? []),
    ...styles.flatMap(({ content, attributes }) => {
      const source = attributes.get('src')
      const path = source && project.resolver.resolve(source, home.path)
      return path
        ? styleExpressions(project.read(path).text, 0)
        : styleExpressions(home.text.slice(content.start, content.end), content.start)
    }),
  ]
  Expression.parseAll(expressions)
  const reads = expressions.map(readsOf)
  const readable = reads.flatMap((some) => some ?? [])
  const hasMarkup = !!(file && findBlock(file, 'template')) || !hasRender
  return {
    file: home,
    template,
    isOpaque: (hasMarkup && !template) || reads.includes(undefined),
    reads: readable,
    readsByName: groupBy(readable, ({ name }) => name),
  }
}

/** The names that a file's own template and styles read. */
export function readsOfTemplate(file: SourceFile): string[] {
  const styles = file.blocks
    .filter(({ tag }) => tag === 'style')
    .flatMap(({ content }) => styleExpressions(file.text.slice(content.start, content.end), content.start))
  Expression.parseAll(file.template?.expressions ?? [])
  return [...(file.template?.expressions ?? []), ...styles].flatMap(
    (expression) => readsOf(expression)?.map(({ name }) => name) ?? [],
  )
}

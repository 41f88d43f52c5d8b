// What a template does with a value that one of its expressions gives.
import { scriptsOf } from '../../source/file.js'
import type { Node } from '../../syntax/ast.js'
import { camelize, pascalCase } from '../../syntax/names.js'
import { importOf } from '../../syntax/scopes.js'
import { addRender } from './definitions.js'
import { itemOf, opened, type Follower, type Held } from './held.js'

export function takeInMarkup(follower: Follower, statement: Node, node: Node, value: Held): void {
  const items = follower.markup.itemReads(statement)
  const isRendered = value.shape === 'definition'
  if (items) for (const item of items) follower.follow(item, value.wraps.length ? opened(value) : itemOf(value))
  else if (isRendered && follower.markup.isBoundTo('is', statement)) addRender(follower, node, value)
  else if (follower.markup.handsOn(statement)) toChild(follower, statement, node, value)
}

/** A component of the project reads a prop by its name. */
function toChild(follower: Follower, statement: Node, node: Node, value: Held): void {
  const expression = follower.markup.expressionOf(statement)
  const [prop] = [...(expression?.element?.bound ?? [])].find(([, bound]) => bound === expression) ?? []
  const tag = pascalCase(expression?.element?.tag ?? '')
  const variable = scriptsOf(follower.file)
    .map(({ scopes }) => scopes.top.bindings.get(tag))
    .find(Boolean)
  const source = importOf(variable?.id)?.source
  if (prop === undefined || source === undefined || !follower.isOwnModule(source))
    follower.lose(node, value, 'handed-on')
  else follower.toReaders(camelize(prop), node, value, 'handed-on', 'props')
}

// Options that serve the markup: filters, JSX and `render`.
import { pipeObstacle } from '../../component/pipes.js'
import { findBlock } from '../../source/file.js'
import { some } from '../../syntax/ast.js'
import { holdsJsx } from '../../syntax/functions.js'
import { keep, keepQuietly, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { isCarried } from '../mixins/merged-component.js'

export function* checkViewOptions(decision: Decision): Conclusions {
  const { merged, view, caps } = decision.facts
  const filters = merged.host.units.filter(({ kind }) => kind === 'filter')
  const isMixedIn = merged.parts.some((part) => part !== merged.host && part.options.has('filters'))
  const obstacle = filters.length
    ? isMixedIn
      ? 'a mixin has filters too'
      : pipeObstacle(view, new Set(filters.map(({ label }) => label)))
    : undefined
  if (obstacle && filters[0]) yield keep(filters[0], 'filter-kept', `The filters stay because ${obstacle}.`)
  for (const unit of merged.units) {
    const hasTemplate = unit.kind === 'render' && !!findBlock(view.file, 'template')
    if (isCarried(unit) && (unit.model !== merged.host || hasTemplate)) yield keepQuietly(unit)
    // Vue 2's JSX compiles these attributes to calls on `this`.
    const sugar =
      caps.renderTakesH &&
      holdsJsx(unit.entry) &&
      some(
        unit.entry,
        (node) =>
          node.type === 'JSXAttribute' &&
          /^v(-?model|-?on)/i.test(node.name.type === 'JSXIdentifier' ? node.name.name : node.name.namespace.name),
      )
    if (sugar && unit.kind === 'render') yield keepQuietly(unit)
    else if (sugar)
      yield keep(
        unit,
        'unsupported-syntax',
        `${unit.label} holds JSX with \`v-model\` or \`v-on\`, which needs \`this\` on Vue 2.`,
      )
  }
}

/** A render function that setup returns leaves no room for returning anything else. */
export function* checkRender(decision: Decision): Conclusions {
  const { merged } = decision.facts
  const render = merged.host.units.find((unit) => unit.kind === 'render' && decision.moves(unit))
  if (!render) return
  const isReadElsewhere = [...merged.members.values()].some(
    ({ name, unit }) => decision.moves(unit) && (decision.isOpen || decision.needed.has(name)),
  )
  if (
    isReadElsewhere ||
    decision.facts.reach.escapes.length ||
    merged.host.options.has('setup') ||
    merged.host.options.has('expose')
  )
    yield keepQuietly(render)
}

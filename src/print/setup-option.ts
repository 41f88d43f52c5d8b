import type * as t from '@babel/types'
import { asyncSetupOf } from '../component/async-setup.js'
import type { BuiltPlan } from '../plan/build.js'
import { inheritedOptions, keptDataMixins, mergedOptions, spreadOptions } from '../plan/carried.js'
import {
  array,
  beforeParams,
  block,
  joined,
  js,
  object,
  pair,
  slice,
  statement,
  type Code,
  type Edit,
} from '../plan/code.js'
import type { Plan } from '../plan/plan.js'
import type { SharedPlans } from '../plan/shared-plans.js'
import { calleeName, isCall, keyName, parentOf, rangeOf, start, type Node, type Range } from '../syntax/ast.js'
import { CompleteMap } from '../syntax/collections.js'
import { holdsJsx } from '../syntax/functions.js'
import { registerBeforeAwait } from './before-await.js'
import { printBody } from './body.js'
import { editEntries, spansOf, type Insertion } from './entries.js'
import type { Output, Renderer } from './renderer.js'
import { exposeRenamed, plainTemplateRef, returnedEntries, returnStatement } from './returns.js'
import { insertAbove, printHoisted, type Section } from './section.js'

const DECLARED_FIRST = ['name', 'components', 'directives', 'props', 'emits']

/** The options that a host takes over from its mixins, by name. */
export function optionsFromMixins(plan: Plan, shared: SharedPlans): Map<string, Code> {
  const { merged } = plan.host.facts
  // On Vue 3 a mixin's name shows in `$options` and nowhere else.
  const wantsName = plan.caps.inheritsName || plan.model.isEmptyHost || merged.uses.has('$options')
  const ofPlugins = plan.model.units.filter(({ kind, option }) => kind === 'option' && option.name === 'mixins')
  const staying = [...ofPlugins.map(({ entry }) => slice(entry)), ...keptDataMixins(plan, shared)]
  return new Map([
    ...inheritedOptions(plan, shared, !!wantsName),
    ...(staying.length ? [['mixins', array(staying)] as const] : []),
    ...mergedOptions(plan, shared),
    ...spreadOptions(plan, shared),
  ])
}

/** What goes out of the options object: whole options, and single entries of those that partly stay. */
export function removedEntries(plan: Plan): CompleteMap<t.ObjectExpression, Set<Node>> {
  const { definition, units, options, mixins, isEmptyHost } = plan.model
  const whole = new Set<Node>(isEmptyHost ? definition.object.properties : [])
  const removed = new CompleteMap([[definition.object, whole]])
  for (const option of options.values()) {
    const own = units.filter((unit) => unit.option === option && unit.entry !== plan.file.setupScript?.program)
    const moved = own.filter((unit) => plan.moves(unit))
    const isEmptyLogic = !own.length && ['data', 'computed', 'methods', 'watch', 'inject'].includes(option.name)
    const isMixins = (option.name === 'mixins' || option.name === 'extends') && mixins.every(({ model }) => model)
    if (isEmptyLogic || isMixins || (moved.length && moved.length === own.length)) whole.add(option.entry)
    else if (moved[0])
      removed.set(parentOf(moved[0].entry) as t.ObjectExpression, new Set(moved.map(({ entry }) => entry)))
  }
  for (const entry of definition.object.properties) if (entry.type === 'SpreadElement') whole.add(entry)
  return removed
}

function signatureOf(plan: Plan): Code[] {
  const context = [...plan.context].sort(([a], [b]) => a.localeCompare(b)).map(([key, name]) => pair(key, name))
  if (plan.wholeContext && context.length)
    plan.add('macro', statement(js`const ${object(context)} = ${plan.wholeContext}`))
  const second = plan.wholeContext ?? (context.length ? object(context, 0) : undefined)
  return second
    ? [plan.props ?? plan.name(plan.isTypeScript ? '_props' : 'props', '_props'), second]
    : plan.props
      ? [plan.props]
      : []
}

function placeOfSetup({ model }: Plan, removed: ReadonlySet<Node>): Node | undefined {
  const entries = model.definition.object.properties
  const isLogic = (entry: Node): boolean =>
    removed.has(entry) && entry.type !== 'SpreadElement' && !['mixins', 'extends'].includes(keyName(entry) ?? '')
  const first = entries.find(isLogic) ?? entries.find((entry) => removed.has(entry))
  const lastDeclared = entries.findLast((entry) => DECLARED_FIRST.includes(keyName(entry) ?? ''))
  return (
    model.options.get('setup')?.entry ??
    (first && lastDeclared && start(lastDeclared) > start(first)
      ? lastDeclared
      : (first ?? lastDeclared ?? entries.at(-1)))
  )
}

export const regionsOf = (output: Output, removed: ReadonlyMap<Node, ReadonlySet<Node>>): Range[] =>
  [...removed].flatMap(([container, nodes]) =>
    spansOf(output, container, childrenOf(container)).filter(({ node }) => nodes.has(node)),
  )

const childrenOf = (container: Node): Node[] =>
  container.type === 'ObjectExpression'
    ? container.properties
    : container.type === 'ArrayExpression'
      ? container.elements.filter((item) => !!item)
      : []

/** Lays a plan out as a `setup()` function among the options that stay. */
export function setupSection(built: BuiltPlan, shared: SharedPlans): Section {
  const { plan } = built
  const { object: options } = plan.model.definition
  for (const ref of plan.templateRefs.values()) plan.add('templateRef', plainTemplateRef(plan, ref))
  registerBeforeAwait(plan)
  exposeRenamed(built)
  const entries = returnedEntries(built)
  if (plan.render) plan.add('end', statement(js`return ${plan.render.code}`), plan.render.origin)
  else if (entries.length) plan.add('end', returnStatement(entries))
  const params = signatureOf(plan)
  const inherited = optionsFromMixins(plan, shared)
  const removed = removedEntries(plan)
  const { outer } = plan.model.definition
  // Nuxt's wrapper would make the new setup asynchronous.
  if (isCall(outer) && calleeName(outer) === 'defineNuxtComponent' && !plan.model.options.has('setup'))
    plan.replace(outer.callee, plan.vue('defineComponent'))
  if (isCall(outer) && plan.model.definition.wrapper === 'subclass')
    plan.replace(outer.callee, js`${plan.filePlan.importName('vue', 'default', 'VueConstructor')}.extend`)
  // Vue 2's JSX plugin puts `this.$createElement` at the top of any method that holds JSX.
  const isArrow =
    plan.caps.renderTakesH &&
    plan.model.units.some((unit) => unit.kind !== 'setup' && plan.moves(unit) && holdsJsx(unit.entry))

  const print = (renderer: Renderer, keepsMixins: boolean): Edit[] => {
    if (keepsMixins && plan.model.isEmptyHost) return []
    const { output } = renderer
    const edits: Edit[] = []
    const added: Code[] = []
    for (const [name, code] of inherited) {
      const own = plan.model.options.get(name)?.entry
      const entry = renderer.print(pair(name, code))
      if (!own || removed.of(options).has(own)) added.push(entry)
      // The comments of a list that becomes an object go above it.
      else
        edits.push({
          ...rangeOf(own),
          code: [[printBody(renderer, [], [rangeOf(own)]), entry].filter(Boolean).join('\n')],
        })
    }
    const body = printBody(renderer, plan.items, regionsOf(output, removed))
    const keyword = asyncSetupOf(plan.model) ? 'async ' : ''
    const head = isArrow
      ? js`setup: (${joined(params, ', ')}) =>`
      : js`${keyword}setup${beforeParams}(${joined(params, ', ')})`
    const setup = body ? [renderer.print(js`${head} ${block(body)}`)] : []
    const place = placeOfSetup(plan, removed.of(options))
    const mixinsEntry = options.properties.find(
      (entry) => entry.type === 'SpreadElement' || ['mixins', 'extends'].includes(keyName(entry) ?? ''),
    )
    const insertions: Insertion[] = [
      { at: mixinsEntry && place && start(mixinsEntry) < start(place) ? mixinsEntry : place, entries: added },
      { at: place, entries: setup },
    ]
    for (const [container, nodes] of removed)
      edits.push(...editEntries(output, container, nodes, container === options ? insertions : []))
    return [...edits, ...insertAbove(output, options, printHoisted(renderer, plan))]
  }
  return { plan, code: params, print }
}

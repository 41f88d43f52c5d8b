import type { Model, Option } from '../component/model.js'
import { canSpreadOption } from '../decide/mixins/merged-option.js'
import { MERGED_OPTIONS } from '../source/option-names.js'
import { end, findValue, isBoolean, isEntry, start, stringValue, valueOf, type Node } from '../syntax/ast.js'
import { indentAt } from '../syntax/ranges.js'
import { array, dot, js, object, pair, slice, type Code } from './code.js'
import { emitsOf, KEPT_DATA, OTHER_OPTIONS } from './composable-exports.js'
import type { ComposableCall, Plan } from './plan.js'
import { importBeside, type SharedPlans } from './shared-plans.js'

const nullEntries = (names: readonly string[]): Code[] => names.map((name) => pair(name, 'null'))

/** Puts the items at the start of an object or array literal, laid out like the ones that it has. */
function prepend(plan: Plan, literal: Node, first: Node, items: Code[]): void {
  const { text } = plan.file
  const gap = text.slice(start(literal) + 1, start(first))
  const isMultiline = gap.includes('\n')
  const code = items.flatMap((item): Code[] =>
    isMultiline ? [`\n${indentAt(text, start(first))}`, item, ','] : [item, ', '],
  )
  const at = isMultiline ? start(literal) + 1 : start(first)
  plan.edits.push({ start: at, end: at, code, isVerbatim: true })
}

function merge(plan: Plan, own: Option | undefined, inherited: Code[], isArray: boolean): Code {
  const value = own?.value
  const items =
    value?.type === 'ArrayExpression'
      ? value.elements
      : value?.type === 'ObjectExpression'
        ? value.properties
        : undefined
  if (own && value && items?.[0] && isArray === (value.type === 'ArrayExpression')) {
    if (inherited.length) prepend(plan, value, items[0], inherited)
    return slice(value, own.entry)
  }
  if (own && value && !items && !inherited.length) return slice(value, own.entry)
  const ownItems = !own
    ? []
    : items
      ? nullEntries(items.flatMap((item) => stringValue(item) ?? []))
      : [js`...${slice(own.value)}`]
  return (isArray ? array : object)([...inherited, ...ownItems])
}

/** `props`, `emits` and the like, with what the called composables bring. An option that needs nothing is left out. */
export function mergedOptions(plan: Plan, shared: SharedPlans): Map<string, Code> {
  const merged = new Map<string, Code>()
  for (const name of MERGED_OPTIONS) {
    const own = plan.model.options.get(name)
    const sources = plan.calls.filter(({ exports }) => exports.constants.has(name))
    if (!sources.length && !(own && plan.composable)) continue
    const constant = ({ reference, exports }: ComposableCall): Code =>
      importBeside(plan, reference, exports.constants.of(name), shared)
    const isArray =
      name === 'emits' &&
      emitsOf(
        plan.model,
        sources.map(({ exports }) => exports),
      ).isArray
    const needsKeys = (call: ComposableCall): boolean => name === 'emits' && !isArray && call.exports.emits.isArray
    const [first] = sources
    const isAlone = !own && first && sources.length === 1 && !(isArray && plan.isTypeScript)
    merged.set(
      name,
      isAlone
        ? constant(first)
        : merge(
            plan,
            own,
            sources.flatMap((call) =>
              needsKeys(call) ? nullEntries(call.exports.emits.names) : [js`...${constant(call)}`],
            ),
            isArray,
          ),
    )
  }
  return merged
}

/** Options that a mixin gave and its host does not, such as `inheritAttrs` or a plugin's. */
export function inheritedOptions(plan: Plan, shared: SharedPlans, wantsName: boolean): Map<string, Code> {
  const inherited = new Map<string, Code>()
  for (const { exports, reference } of plan.calls) {
    for (const [name, literal] of exports.others) {
      if (plan.model.options.has(name) || (name === 'name' && !wantsName) || (plan.composable && literal !== undefined))
        continue
      inherited.set(
        name,
        literal ?? dot(importBeside(plan, reference, exports.constants.of(OTHER_OPTIONS), shared), name),
      )
    }
  }
  return inherited
}

/** The options of plugins that the host and its mixins give together. */
export function spreadOptions(plan: Plan, shared: SharedPlans): Map<string, Code> {
  const spread = new Map<string, Code>()
  for (const name of new Set(plan.calls.flatMap(({ exports }) => [...exports.others.keys()]))) {
    const own = plan.model.options.get(name)
    const givers = plan.calls.filter(({ exports }) => exports.others.has(name))
    if (givers.length + Number(!!own) < 2 || !canSpreadOption(plan.host, name)) continue
    const parts = givers.map(
      ({ exports, reference }) =>
        js`...${dot(importBeside(plan, reference, exports.constants.of(OTHER_OPTIONS), shared), name)}`,
    )
    spread.set(name, merge(plan, own, parts, false))
  }
  return spread
}

/** The small mixins that hold data which has to stay in `$data`. */
export const keptDataMixins = (plan: Plan, shared: SharedPlans): Code[] =>
  plan.calls.flatMap(({ exports, reference }) =>
    exports.constants.has(KEPT_DATA) ? [importBeside(plan, reference, exports.constants.of(KEPT_DATA), shared)] : [],
  )

/** Outside `defineComponent()`, TypeScript widens `required: true` to `boolean`, and the prop would become optional. */
export function keepRequiredLiteral(plan: Plan, { options }: Model): void {
  const table = options.get('props')?.value
  for (const entry of table?.type === 'ObjectExpression' ? table.properties.filter(isEntry) : []) {
    const required = findValue(valueOf(entry), 'required')
    if (required && isBoolean(required, true) && plan.file.text.slice(end(required), end(required) + 3) !== ' as')
      plan.replace(required, 'true as const')
  }
}

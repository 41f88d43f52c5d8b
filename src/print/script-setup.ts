import { asyncSetupOf } from '../component/async-setup.js'
import { soleStatement } from '../component/definitions.js'
import { elementsOf, hasOwnTag, TAG_MEANS_ITSELF } from '../decide/lookups.js'
import { reasonsToKeepName } from '../decide/name-readers.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { where } from '../findings/evidence.js'
import type { BuiltPlan } from '../plan/build.js'
import { array, js, object, pair, quoted, slice, statement, type Code, type Edit, type Name } from '../plan/code.js'
import type { Item } from '../plan/items.js'
import type { Plan } from '../plan/plan.js'
import type { SharedPlans } from '../plan/shared-plans.js'
import { findBlock, findMacro, macroValue } from '../source/file.js'
import { consumerOf, holds, namedEntries, rangeOf, start, valueOf } from '../syntax/ast.js'
import { startingIn } from '../syntax/ranges.js'
import { printBody } from './body.js'
import { variableHitByRef } from './computed-refs.js'
import { spansOf } from './entries.js'
import { addExpose, keysToExpose, propsToExpose } from './expose.js'
import { removeStatement } from './imports.js'
import { canRunPerInstance, readsModule } from './module-code.js'
import type { Renderer } from './renderer.js'
import { plainTemplateRef } from './returns.js'
import { exposureNotes, nameNotes, secondBlockNote } from './scaffolding.js'
import { ScriptBlocks } from './script-blocks.js'
import { eventsSafeToDeclare, NOTHING_TO_SET_UP } from './script-setup-fit.js'
import { printHoisted, type Section } from './section.js'
import { optionsFromMixins, removedEntries } from './setup-option.js'
import { isTakenByKey, TemplateBindings } from './template-bindings.js'

/** Gives the plan's variable the result of a macro that the existing block already calls. */
function takeMacro(plan: Plan, macro: string, name: Name | undefined): boolean {
  const call = findMacro(plan.file, macro)
  const value = call && macroValue(call)
  const holder = value && consumerOf(value)
  if (!value || !name) return !!call
  if (holder?.type === 'VariableDeclarator' && holder.id.type === 'Identifier') {
    name.text = holder.id.name
    plan.variables.splice(
      plan.variables.findIndex((variable) => variable.name === name),
      1,
    )
  } else plan.filePlan.edits.push({ start: start(value), end: start(value), code: js`const ${name} = ` })
  return true
}

function addMacros(plan: Plan, inherited: Map<string, Code>): void {
  const { options } = plan.model
  const declared = (name: string): Code | undefined => {
    const entry = options.get(name)?.entry
    return inherited.get(name) ?? (entry && slice(entry.type === 'ObjectProperty' ? entry.value : entry, entry))
  }
  const macro = (callee: string, name: Name | undefined, argument: Code, option: string): Item =>
    plan.add(
      'macro',
      statement(js`${name ? js`const ${name} = ` : ''}${callee}(${argument})`),
      options.get(option)?.entry,
    )
  if (!takeMacro(plan, 'defineProps', plan.props) && (declared('props') ?? plan.props))
    macro('defineProps', plan.props, declared('props') ?? '{}', 'props')
  const emit = plan.context.get('emit')
  if (!takeMacro(plan, 'defineEmits', emit)) {
    const events = emit && !declared('emits') ? eventsSafeToDeclare(plan) : undefined
    const argument =
      declared('emits') ??
      (events && (events.length || !plan.caps.hasInternalInstance ? array(events.map(quoted), 30) : ''))
    if (argument !== undefined) macro('defineEmits', emit, argument, 'emits')
    else if (emit)
      plan.add(
        'context',
        statement(
          js`const ${emit} = ${plan.instance(plan.model.definition.object, 'events that cannot be declared without changing what reaches the root element')}.$emit`,
        ),
      )
  }
  for (const [key, fn] of [
    ['attrs', 'useAttrs'],
    ['slots', 'useSlots'],
  ] as const) {
    const name = plan.context.get(key)
    if (name) plan.items.unshift({ phase: 'context', code: statement(js`const ${name} = ${plan.vue(fn)}()`) })
  }
}

function addTemplateRefs(plan: Plan, { exact }: TemplateBindings): void {
  for (const ref of plan.templateRefs.values()) {
    const { key, name, type } = ref
    const isByKey = isTakenByKey(plan, key)
    plan.add(
      'templateRef',
      isByKey
        ? statement(js`const ${name} = ${plan.vue('useTemplateRef')}${type ? js`<${type}>` : ''}(${quoted(key)})`)
        : plainTemplateRef(plan, ref),
    )
    if (!isByKey) exact.set(name, key)
  }
}

/** Lays a plan out as a `<script setup>` block. Code that has to run once stays in a plain `<script>`. */
export function scriptSetupSection(built: BuiltPlan, shared: SharedPlans): Section {
  const { plan } = built
  const { file, caps } = plan
  const { definition } = plan.model
  const [declaration, block, template] = [soleStatement(definition), findBlock(file, 'script'), plan.view?.template]
  if (!declaration || !block || !template) throw new Error('the component does not suit `<script setup>`')
  const inherited = optionsFromMixins(plan, shared)
  const exposedKeys = keysToExpose(built)
  const bindings = new TemplateBindings(built, template)
  bindings.bind(new Set(inherited.keys()), exposedKeys)
  addExpose(built, exposedKeys, bindings)
  addTemplateRefs(plan, bindings)
  addMacros(plan, inherited)

  const removed = removedEntries(plan).of(definition.object)
  const isMacro = (name: string): boolean => name === 'props' || name === 'emits'
  const mayInferName = !plan.file.setupScript && !inherited.has('name') && plan.model.options.has('name')
  const forName = mayInferName ? reasonsToKeepName(plan.host) : []
  const infersName = mayInferName && !forName.length
  const remaining = namedEntries(definition.object).filter(
    ([name, entry]) => !removed.has(entry) && !bindings.replacedOptions.has(name) && !(name === 'name' && infersName),
  )
  const kept = remaining.filter(([name]) => !isMacro(name))
  const keptItems: Item[] = [
    ...kept.map(([name, entry]): Item => {
      const merged = inherited.get(name)
      return { phase: 'data', isEntry: true, origin: rangeOf(entry), code: merged ? pair(name, merged) : slice(entry) }
    }),
    ...[...inherited]
      .filter(([name]) => !isMacro(name) && !plan.model.options.has(name))
      .map(([name, code]): Item => ({ phase: 'data', isEntry: true, code: pair(name, code) })),
  ]

  const exports = definition.edges
    .flatMap(({ at }) => definition.script.program.body.find((node) => holds(node, at)) ?? [])
    .filter((node) => node !== declaration)
  const others = definition.script.program.body.filter((node) => node !== declaration && !exports.includes(node))
  const usesDefineOptions = caps.defineOptions && !file.setupScript

  const runsOnce = [
    ...others.filter((node) => !canRunPerInstance(plan, node, declaration)),
    ...remaining
      .filter(([name, entry]) => readsModule(valueOf(entry), !usesDefineOptions && !isMacro(name)))
      .map(([, entry]) => entry),
  ]
  const keepsModule =
    !!file.setupScript ||
    plan.hoisted.length > 0 ||
    plan.filePlan.planCount > 1 ||
    runsOnce.length > 0 ||
    (!usesDefineOptions && keptItems.length > kept.length)
  const hasTwoBlocks = !file.setupScript && (keepsModule || (!usesDefineOptions && keptItems.length > 0))
  const secondBlock = {
    options: usesDefineOptions ? [] : kept,
    shared: [...runsOnce, ...plan.hoistedNodes],
    lookups: bindings.lookups,
  }
  plan.notes.push(
    ...exposureNotes(built, exposedKeys),
    ...nameNotes(plan, forName),
    ...where(hasTwoBlocks, [secondBlockNote(plan, secondBlock)]),
  )
  const blocks = new ScriptBlocks(file, block, declaration)
  const print = (renderer: Renderer, keepsMixins: boolean): Edit[] => {
    if (keepsMixins && plan.model.isEmptyHost) return []
    const { output } = renderer
    const spans = spansOf(output, definition.object, definition.object.properties)
    const entries = printBody(
      renderer,
      keptItems,
      spans.filter(({ node }) => kept.some(([, entry]) => entry === node)),
    )
    const isShort = keptItems.length <= 2 && !/\n\n|\/[/*]|\n\s/.test(entries) && entries.length < 70
    const options =
      entries &&
      renderer.print(
        isShort ? object([entries.replace(/,$/, '').replace(',\n', ', ')]) : { kind: 'block', lines: [entries] },
      )
    const defineOptions: Item[] =
      options && usesDefineOptions ? [{ phase: 'macro', code: statement(js`defineOptions(${[options]})`) }] : []
    const body = printBody(renderer, [...defineOptions, ...plan.items], [...spans, rangeOf(declaration)])
    const defaultExport =
      options && !usesDefineOptions ? renderer.print(statement(js`export default ${[options]}`)) : ''

    const edits = exports.map((node) => removeStatement(file.text, rangeOf(node)))
    if (!keepsModule) return [...edits, ...blocks.asSetupBlock(body, defaultExport)]
    const inPlace = [printHoisted(renderer, plan), defaultExport].filter(Boolean).join('\n\n')
    const isEmptied =
      !inPlace &&
      !others.length &&
      plan.filePlan.planCount === 1 &&
      startingIn(output.comments, block.content).every((comment) => output.printedComments.has(comment))
    return [
      ...edits,
      isEmptied ? removeStatement(file.text, block.outer) : blocks.leave(inPlace, !!plan.model.isEmptyHost),
      blocks.addSetup(body),
    ]
  }

  const reject = (): Diagnostic | undefined => {
    const because = (message: string): Diagnostic => diagnosticAt('setup-fallback', file, definition.object, message)
    if (keepsModule && !file.setupScript && !plan.items.length && !(usesDefineOptions && keptItems.length))
      return because(NOTHING_TO_SET_UP)
    if (asyncSetupOf(plan.model) && (exposedKeys.size || propsToExpose(plan).length))
      return {
        ...because('Other code may use its members, and `defineExpose` comes too late after an `await`.'),
        related: exposureNotes(built, exposedKeys).flatMap(({ related = [] }) => related),
      }
    if (
      !plan.host.optionNames.has('name') &&
      !file.setupScript &&
      hasOwnTag(plan.host.facts.view) &&
      !bindings.replacedOptions.has('components')
    )
      return because(TAG_MEANS_ITSELF)
    const hit = variableHitByRef(plan)
    if (hit)
      return because(`A computed template ref may be named \`${hit}\`, and Vue would then assign to that variable.`)
    if (exposedKeys.size && elementsOf(plan.host.facts).length)
      return {
        ...because('It may become a custom element, on which Vue would put all that `defineExpose` names.'),
        related: elementsOf(plan.host.facts),
      }
    const clash = [...bindings.exact].find(([name, text]) => name.text !== text)?.[1]
    return clash === undefined
      ? undefined
      : because(`The template needs a variable named \`${clash}\`, and that name is taken.`)
  }
  return { plan, code: [], reserved: bindings.reserved, keptImports: bindings.keptImports, print, reject }
}

import { factoryParams, soleStatement, type Definition } from '../component/definitions.js'
import { isOfOtherPart } from '../component/separate-setup.js'
import type { Composable } from '../decide/mixins/composable-interface.js'
import { parameterKey, starterName } from '../decide/mixins/existing-composable.js'
import { parameterName } from '../plan/access.js'
import { wrapPhase, type BuiltPlan } from '../plan/build.js'
import { inheritedOptions, keepRequiredLiteral, keptDataMixins, mergedOptions } from '../plan/carried.js'
import {
  array,
  beforeParams,
  block,
  joined,
  js,
  object,
  pair,
  slice,
  sliceOf,
  statement,
  type Code,
  type Edit,
} from '../plan/code.js'
import { KEPT_DATA, OTHER_OPTIONS, type ComposableExports } from '../plan/composable-exports.js'
import { overrideName } from '../plan/declarations.js'
import type { ContextKey, Item } from '../plan/items.js'
import type { Plan } from '../plan/plan.js'
import type { SharedPlans } from '../plan/shared-plans.js'
import { consumerOf, end, isFunction, rangeOf, some, start, topStatement, type Node } from '../syntax/ast.js'
import { CompleteMap } from '../syntax/collections.js'
import { straightBody } from '../syntax/functions.js'
import { startingIn } from '../syntax/ranges.js'
import { isAtLeast } from '../workspace/versions/capabilities.js'
import { printBody } from './body.js'
import { spansOf } from './entries.js'
import { removeStatement } from './imports.js'
import { parameterTypes } from './parameter-types.js'
import type { Renderer } from './renderer.js'
import { returnedEntries, returnStatement } from './returns.js'
import { insertAbove, printHoisted, type Section } from './section.js'

/** Wraps the stages that the host starts in functions of their own, and gives their entries of the result. */
function deferStages(plan: Plan, { deferred, baseName }: Composable): Code[] {
  return (['watch', 'created'] as const)
    .filter((stage) => deferred.has(stage))
    .map((stage) => {
      const key = starterName(stage, baseName)
      const name = plan.name(key, `${key}Stage`)
      wrapPhase(
        plan,
        stage === 'watch' ? ['watch', 'provide'] : ['created'],
        stage,
        (body) => js`function ${name}${beforeParams}() ${block(body)}`,
      )
      return pair(key, name)
    })
}

function hostParameter(plan: Plan, exports: ComposableExports): Code[] {
  const parameters = [...exports.composable.parameters.values()]
  const entries = [
    ...exports.context.map((key) =>
      pair(key, key === 'props' ? plan.propsObject() : plan.fromContext(key as ContextKey)),
    ),
    ...parameters.map(({ name, kind, isOverride, isOptional }): Code => {
      const entry = pair(parameterKey(name), isOverride ? overrideName(plan, name) : parameterName(plan, name))
      return isOptional && !isOverride && kind === 'ref' ? js`${entry} = ${plan.vue('ref')}()` : entry
    }),
  ]
  if (!entries.length) return []
  const type = plan.isTypeScript ? js`: ${block(...parameterTypes(plan, exports).map(statement))}` : ''
  const isOptional =
    !exports.context.length &&
    parameters.every((parameter) => parameter.isOptional) &&
    !factoryParams(plan.model.definition).length
  return [js`${object(entries, 45)}${type}${isOptional ? ' = {}' : ''}`]
}

function keptData(plan: Plan, shared: SharedPlans): Code {
  const entries = plan.model.units.filter((unit) => plan.host.staysInMixin(unit)).map(({ entry }) => slice(entry))
  const nested = keptDataMixins(plan, shared)
  const options = object(
    [
      ...(nested.length ? [pair('mixins', array(nested))] : []),
      ...(entries.length ? [pair('data', js`() => (${object(entries)})`)] : []),
    ],
    Infinity,
  )
  return plan.isTypeScript ? js`${plan.vue('defineComponent')}(${options})` : options
}

/** A validator's parameter got its type from `defineComponent()`. `satisfies` gives it back, from TypeScript 4.9. */
function needsContextualTypes({ model, env }: Plan): boolean {
  const table = model.options.get('props')?.value
  const hasUntypedParameter =
    !!table &&
    some(
      table,
      (node) => isFunction(node) && node.params.some((param) => param.type === 'Identifier' && !param.typeAnnotation),
    )
  return (
    hasUntypedParameter &&
    isAtLeast(env.pack.versionOf('typescript') ?? { major: 5, minor: 0 }, 4, 9) &&
    isAtLeast(env.caps.version, 3)
  )
}

/** The constants through which the mixin's props, emits and other options reach its hosts. */
function constantItems(plan: Plan, exports: ComposableExports, shared: SharedPlans, keyword: string): Item[] {
  const { options } = plan.model
  const values = new CompleteMap(mergedOptions(plan, shared))
  if (plan.isTypeScript) keepRequiredLiteral(plan, plan.model)
  if (plan.isTypeScript && needsContextualTypes(plan))
    values.set('props', js`${values.of('props')} satisfies ${plan.vue('ComponentObjectPropsOptions', true)}`)
  if (plan.isTypeScript && exports.emits.isArray && values.has('emits'))
    values.set('emits', js`${values.of('emits')} as const`)
  const own = [...exports.others].flatMap(
    ([name, literal]) => (literal === undefined && options.get(name)?.entry) || [],
  )
  values.set(
    OTHER_OPTIONS,
    object(
      [
        ...[...inheritedOptions(plan, shared, true)].map(([name, code]) => pair(name, code)),
        ...own.map((entry) => slice(entry)),
      ],
      Infinity,
    ),
  )
  if (exports.constants.has(KEPT_DATA)) values.set(KEPT_DATA, keptData(plan, shared))
  return [...exports.constants].map(([option, name]) => {
    const origin = option === KEPT_DATA ? undefined : options.get(option)?.entry
    const note =
      option === KEPT_DATA ? '// Other code looks for these in `$data`, so they cannot move into the composable.\n' : ''
    return {
      phase: 'method',
      code: [note, statement(js`${keyword}const ${name} = ${values.of(option)}`)],
      origin: origin && rangeOf(origin),
    }
  })
}

/** The statements of a factory with state, as they are written, with the comments around them. */
function printState(renderer: Renderer, { factory, outer }: Definition, statements: readonly Node[]): string {
  const [first, last] = [statements[0], statements.at(-1)]
  if (!factory || !first || !last) return ''
  const range = { start: start(first), end: end(last) }
  const region = { start: start(factory.body), end: start(outer) }
  for (const comment of startingIn(renderer.output.comments, region)) renderer.output.printedComments.delete(comment)
  return printBody(renderer, [{ phase: 'macro', code: sliceOf(range.start, range.end), origin: range }], [region])
}

/** Lays a mixin's plan out as a composable in the mixin's own module. `isRemoved` says that nothing needs the mixin any more,
 * and `isBase` that it is also a component which gets a `setup` of its own. */
export function composableSection(built: BuiltPlan, shared: SharedPlans, isRemoved: boolean, isBase: boolean): Section {
  const { plan } = built
  const { definition, options, isSeparateSetup } = plan.model
  const exports = shared.exportsByMixin.of(plan.model)
  const entries = [...returnedEntries(built), ...deferStages(plan, exports.composable)]
  if (entries.length) plan.add('end', returnStatement(entries))
  const { factory, hasState } = definition
  const prepared = (!exports.composable.isEmpty && factory && straightBody(factory)?.statements) || []
  for (const node of hasState ? [] : prepared) plan.add('macro', slice(node), node)
  const isShared =
    plan.hosts.some(({ facts }) => facts.merged.host.file !== plan.file) ||
    definition.edges.some(({ kind }) => kind === 'export')
  const keyword = isShared ? 'export ' : ''
  const params = [...hostParameter(plan, exports), ...factoryParams(definition).map((param) => slice(param))]
  const typeParameters = factory?.typeParameters ? slice(factory.typeParameters) : ''
  const creatorParams = hasState && factory ? factory.params.map((param) => slice(param)) : []
  const constants = constantItems(plan, exports, shared, keyword)
  const isInline =
    consumerOf(definition.outer)?.type === 'ArrayExpression' || consumerOf(definition.outer)?.type === 'ObjectProperty'

  const print = (renderer: Renderer, keepsMixins: boolean): Edit[] => {
    const { output } = renderer
    const goes = (isRemoved || isBase) && !(keepsMixins && !isInline)
    const declaration = goes && !isInline && !isBase ? soleStatement(definition) : undefined
    const allSpans = spansOf(output, definition.object, definition.object.properties)
    const spans = allSpans.filter(({ node }) => !isOfOtherPart(plan.model, node))
    const isCarried = ({ node }: { node: unknown }): boolean =>
      [...exports.constants.keys()].some((name) => name !== KEPT_DATA && options.get(name)?.entry === node)
    // The comments of a mixin that stays are copied, so they count as not printed yet.
    const whole = isSeparateSetup ? [] : [rangeOf(definition.object)]
    for (const region of [...spans, ...whole])
      for (const comment of startingIn(output.comments, region)) output.printedComments.delete(comment)
    // Those of the other part go where its code goes.
    for (const span of allSpans.filter((other) => !spans.includes(other)))
      for (const comment of startingIn(output.comments, span)) output.printedComments.add(comment)
    const hoisted = printHoisted(renderer, plan)
    const state = hasState ? printState(renderer, definition, prepared) : ''
    const above = [hasState ? '' : hoisted, printBody(renderer, constants, spans.filter(isCarried))]
      .filter(Boolean)
      .join('\n\n')
    const body = printBody(renderer, plan.items, [...spans, ...(declaration ? [rangeOf(declaration)] : whole)])
    const declare = (name: string, types: Code, list: Code[], code: string): string =>
      renderer.print(js`function ${name}${types}${beforeParams}(${joined(list, ', ')}) ${block(code)}`)
    const creatorBody = (): string =>
      [state, hoisted, declare(exports.name, '', params, body), renderer.print(statement(`return ${exports.name}`))]
        .filter(Boolean)
        .join('\n\n')
    const fn = exports.composable.isEmpty
      ? body
      : keyword +
        (hasState
          ? declare(exports.exported, typeParameters, creatorParams, creatorBody())
          : declare(exports.name, typeParameters, params, body))
    if (declaration && exports.composable.isEmpty) {
      const code = [
        [above, fn, definition.isMain ? renderer.print(statement('export default {}')) : '']
          .filter(Boolean)
          .join('\n\n'),
      ]
      return [code[0] ? { ...rangeOf(declaration), code } : removeStatement(output.text, rangeOf(declaration))]
    }
    if (declaration)
      return [
        ...insertAbove(output, declaration, above),
        { ...rangeOf(declaration), code: [fn, definition.isMain ? js`\n\n${statement('export default {}')}` : ''] },
      ]
    // A class that stays is put back as it was.
    const reuses =
      goes || plan.filePlan.classTypes
        ? []
        : [...exports.constants].flatMap(([option, name]): Edit[] => {
            const entry =
              option === KEPT_DATA || (option === 'emits' && plan.isTypeScript) ? undefined : options.get(option)?.entry
            return entry ? [{ ...rangeOf(entry), code: pair(option, name) }] : []
          })
    return [
      ...insertAbove(output, topStatement(definition.object), [above, fn].filter(Boolean).join('\n\n')),
      ...reuses,
    ]
  }
  return { plan, code: [...params, ...creatorParams, typeParameters], print }
}

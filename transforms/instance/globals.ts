// Global properties without the instance. Each takes the first form that is shown to give the same.

import { capitalize } from '@vue/shared'
import {
  bindingOf,
  callOf,
  camelCase,
  canLoadEarly,
  configuredSpecifier,
  findWord,
  importOf,
  isAutoImported,
  isConstantGlobal,
  isMockedForAll,
  isMockedModule,
  js,
  LIBRARY_PROPERTIES,
  listed,
  mocksOf,
  ownComposableFor,
  resolveValue,
  soleDefinition,
  specifierTo,
  stemOf,
  words,
  type Accessor,
  type GlobalForm,
  type GlobalSource,
  type Idiom,
  type Name,
  type SetupBuilder,
} from '../../src/api.js'

const variableFor = (name: string): string => camelCase(name)

/** A function keeps its `$` where a tool finds messages by that. */
function spellingFor({ env: { plugins } }: SetupBuilder, property: string, variable: string): string {
  const isNeeded = plugins.some(
    ({ extracts }) => extracts?.calls.includes(property) && !extracts.calls.includes(variable),
  )
  return isNeeded ? property : variable
}

function fromSource(plan: SetupBuilder, name: string, source: GlobalSource): Accessor {
  const from = configuredSpecifier(plan.env.project, plan.file, source.from)
  // `$_` says nothing, and its module does.
  const variable = spellingFor(plan, name, variableFor(/\p{L}/u.test(name) ? name : stemOf(source.from)))
  return {
    value:
      source.composable === undefined
        ? plan.importName(from, source.import, false, variable)
        : plan.useComposable(from, source.composable, variable, `${variable}Service`, name),
  }
}

export const configuredGlobal: Idiom = ({ name }, plan) => {
  const { globalSources } = plan.env
  const source = Object.hasOwn(globalSources, name) ? globalSources[name] : undefined
  return source && fromSource(plan, name, source)
}

/** The build only rewrites the plain `this.name`, and only in the script of a `.vue` file. */
export const rewrittenGlobal: Idiom = ({ name, node, self, isImplied }, plan) => {
  const source = plan.env.plugins.find(({ rewrites = {} }) => Object.hasOwn(rewrites, name))?.rewrites?.[name]
  const isPlain = !isImplied && self.type === 'ThisExpression' && node.type === 'MemberExpression' && !node.computed
  const isInComponentFile = plan.file.isSfc || (!!plan.view?.file.isSfc && plan.model === plan.host.facts.merged.host)
  return source && isPlain && isInComponentFile ? fromSource(plan, name, source) : undefined
}

export const isMocked = (plan: SetupBuilder, name: string): boolean =>
  plan.hosts.some((host) => mocksOf(host, name).length > 0 || isMockedForAll(host, name))

/** The export that the project's one definition of the property takes its value from. */
function importedValue(
  { host: { facts }, env: { project, pack } }: SetupBuilder,
  name: string,
): GlobalSource | undefined {
  const definition = soleDefinition(facts, name)
  const origin = definition && importOf(definition.node)
  if (!definition || !origin || origin.imported === '*' || project.packageOf(definition.file.path) !== pack)
    return undefined
  const path = project.resolver.resolve(origin.source, definition.file.path)
  if (!path)
    return pack.declaredRange(origin.source) === undefined
      ? undefined
      : { from: origin.source, import: origin.imported }
  const value = resolveValue(project, definition.file, definition.node)
  return value && !bindingOf(value.node)?.isReassigned && canLoadEarly(project, path)
    ? { from: path, import: origin.imported }
    : undefined
}

/** A library's own export, or the import that the project assigns. A spec's mock would reach neither. */
export const importedGlobal: Idiom = ({ name }, plan) => {
  const { globals, plugins } = plan.host.facts
  const source =
    name[0] !== '$'
      ? undefined
      : globals.properties.has(name)
        ? importedValue(plan, name)
        : plugins.find(({ equals = {} }) => Object.hasOwn(equals, name))?.equals?.[name]
  return source && !isMocked(plan, name) ? fromSource(plan, name, source) : undefined
}

/** These lead to other instances, and the analysis has to go on seeing where. */
const STAYS_ON_INSTANCE = words(
  '$ $parent $root $children $refs $options $data $props $nuxt $vnode $emit $attrs $slots $scopedSlots $listeners $on $once $off $nextTick $watch $destroy $mount $createElement $set $delete',
)

/** A composable of the project's own for one property. */
export function ownComposable(
  plan: SetupBuilder,
  property: string,
  form: GlobalForm,
  variable = variableFor(property),
): Name | undefined {
  const file = plan.env.globalsFileFor(plan.file.path)
  const stem = `${capitalize(variable)}${form === 'ref' ? 'Ref' : ''}`
  const name = [`use${stem}`, `useGlobal${stem}`].find((other) => !isAutoImported(plan.env, other))
  if (!name || !file?.accepts({ name, form, property }) || file.path === plan.file.path) return undefined
  plan.needGlobal({ path: file.path, name, property, form })
  return plan.useComposable(
    specifierTo(plan.env.project, plan.file, file.path),
    name,
    spellingFor(plan, property, variable),
    form === 'ref' ? `${variable}Ref` : `global${capitalize(variable)}`,
    property,
  )
}

export const composedGlobal: Idiom = ({ name, node, pattern }, plan) => {
  const isGlobal = plan.hosts.every(
    ({ facts: { globals, merged, plugins } }) =>
      !merged.members.has(name) &&
      !merged.written.has(name) &&
      (name[0] === '$' ||
        globals.members.has(name) ||
        globals.properties.has(name) ||
        listed(plugins, 'late').includes(name)),
  )
  // `$store` and `store` would get the same composable.
  const hasTwin =
    name[0] !== '$' &&
    (LIBRARY_PROPERTIES.has(`$${name}`) ||
      plan.host.facts.names.find('property', `$${name}`).length > 0 ||
      findWord(plan.env, `$${name}`).length > 0)
  if (
    !isGlobal ||
    hasTwin ||
    STAYS_ON_INSTANCE.has(name) ||
    name !== `${name[0] === '$' ? '$' : ''}${variableFor(name)}`
  )
    return undefined
  const isConstant = plan.hosts.every(({ facts }) => isConstantGlobal(facts, name))
  // On Vue 3 a mock is only put on the instance after setup.
  const isLate = isConstant && !plan.caps.beforeCreateRunsFirst && isMocked(plan, name)
  const call = pattern ? undefined : callOf(node)
  if (call && (isLate || call.type === 'OptionalCallExpression')) return undefined
  const form = isConstant && !isLate ? 'value' : call ? 'call' : 'ref'
  const { project } = plan.env
  const written = form === 'value' && !isMocked(plan, name) ? ownComposableFor(plan.env, name) : undefined
  if (
    written &&
    written.from !== plan.file.path &&
    canLoadEarly(project, written.from) &&
    !project.memo(isMockedModule, written.from)
  )
    return { ...fromSource(plan, name, written), readsInstance: true }
  const variable = ownComposable(plan, name, form)
  return variable && { value: form === 'ref' ? js`${variable}.value` : variable, readsInstance: true }
}

/** The number by which Vue 2 tells instances apart. It is there before setup, and never changes. */
export const instanceId: Idiom = ({ name }, plan) => {
  const hasTwin =
    findWord(plan.env, '$uid').length > 0 ||
    plan.hosts.some(({ facts }) => facts.globals.members.has('uid') || facts.globals.properties.has('uid'))
  const variable =
    name === '_uid' && !plan.caps.hasInternalInstance && !hasTwin && ownComposable(plan, name, 'value', 'uid')
  return variable ? { value: variable, readsInstance: true } : undefined
}

/** `$watch` on Vue 2, which `watch()` does not equal. */
export const instanceWatch = (plan: SetupBuilder): Name | undefined =>
  ownComposable(plan, '$watch', 'call', 'instanceWatch')

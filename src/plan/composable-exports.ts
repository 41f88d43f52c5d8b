import { composableNames, constantNames, exportedName } from '../component/composable-names.js'
import type { Model } from '../component/model.js'
import { eventsOf } from '../component/role.js'
import type { Composable } from '../decide/mixins/composable-interface.js'
import { isCarried } from '../decide/mixins/merged-component.js'
import { DECLARATIVE_OPTIONS, MERGED_OPTIONS } from '../source/option-names.js'
import { keysOf, stringValue, textOf } from '../syntax/ast.js'
import { CompleteMap } from '../syntax/collections.js'
import { isPrimitive } from '../syntax/values.js'

/** What a mixin's module exports in its place. */
export interface ComposableExports {
  composable: Composable
  name: string
  /** The same, or the name of the function that makes the composable. */
  exported: string
  /** Which of `props`, `emit`, `attrs` and `slots` it takes. */
  context: string[]
  /** The constants with its props, emits and the like, by option. */
  constants: CompleteMap<string, string>
  /** Its events, and whether they are declared as an array. */
  emits: { names: string[]; isArray: boolean }
  /** Other options that its hosts take over: a literal's text, or nothing for an entry of the `options` constant. */
  others: Map<string, string | undefined>
  /** Data keys that have to stay data. */
  keptData: string[]
  /** What it reads through the instance, and what it no longer does. */
  usesInstance: boolean
  bypassed: Set<string>
}

export const OTHER_OPTIONS = 'options'
export const KEPT_DATA = 'data'

export function emitsOf(model: Model, nested: readonly ComposableExports[]): ComposableExports['emits'] {
  const own = eventsOf(model)
  const names =
    own?.type === 'ArrayExpression' ? own.elements.flatMap((element) => stringValue(element) ?? []) : keysOf(own)
  return {
    names: [...new Set([...nested.flatMap(({ emits }) => emits.names), ...names])],
    isArray: (!own || own.type === 'ArrayExpression') && nested.every(({ emits }) => emits.isArray),
  }
}

/** Chooses the exported names. They follow from the mixin alone, so a later run finds them again. */
export function chooseExports(
  composable: Composable,
  nested: readonly ComposableExports[],
  taken: Set<string>,
  isTakenElsewhere: (name: string) => boolean,
): ComposableExports {
  const { model, baseName, existing, hosts } = composable
  const { names } = model.definition.script.scopes
  const pick = (candidates: string[]): string => {
    const name =
      (existing ? candidates.findLast((candidate) => names.has(candidate)) : undefined) ??
      candidates.find((candidate) => !names.has(candidate) && !taken.has(candidate) && !isTakenElsewhere(candidate))
    if (!name) return pick([...candidates, `${candidates.at(-1)}Shared`])
    taken.add(name)
    return name
  }
  const others = new Map(nested.flatMap((exports) => [...exports.others]))
  for (const { name, value } of model.options.values()) {
    const isHandedOn =
      DECLARATIVE_OPTIONS.has(name) || model.units.some((unit) => unit.option.name === name && isCarried(unit))
    const literal =
      value.type.endsWith('Literal') && isPrimitive(value) && value.type !== 'TemplateLiteral'
        ? textOf(model.file, value)
        : undefined
    if (isHandedOn && !MERGED_OPTIONS.has(name)) others.set(name, literal)
  }
  const keptData = [
    ...nested.flatMap((exports) => exports.keptData),
    ...model.units.filter((unit) => hosts[0].staysInMixin(unit)).map(({ label }) => label),
  ]
  const options = [
    ...[...MERGED_OPTIONS].filter(
      (option) => model.options.has(option) || nested.some(({ constants }) => constants.has(option)),
    ),
    ...([...others.values()].includes(undefined) ? [OTHER_OPTIONS] : []),
    ...(keptData.length ? [KEPT_DATA] : []),
  ]
  const isFree = (candidate: string): boolean =>
    !model.definition.hasState || !names.has(exportedName(model.definition, candidate))
  const free = composableNames(baseName).filter(isFree)
  const name = existing?.name ?? pick(free.length ? free : [`use${baseName}Shared`])
  return {
    composable,
    others,
    keptData,
    name,
    exported: exportedName(model.definition, name),
    context: existing?.context ?? [],
    constants: new CompleteMap(options.map((option) => [option, pick(constantNames(baseName, option))])),
    emits: emitsOf(model, nested),
    usesInstance: false,
    bypassed: new Set(),
  }
}

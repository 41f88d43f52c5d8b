import { dirname, relative } from 'node:path'
import type { Contract } from '../analysis/contracts.js'
import { composableNames } from '../analysis/existing-composable.js'
import { isCarried } from '../analysis/family.js'
import type { MixinReference, Model } from '../component/model.js'
import { toPosix } from '../project/discovery.js'
import type { SourceFile } from '../source/file.js'
import { DECLARATIVE_OPTIONS, MERGED_OPTIONS } from '../source/options.js'
import { keysOf, stringValue } from '../syntax/ast.js'
import { camelCase, capitalize } from '../syntax/names.js'
import { isPrimitive } from '../syntax/values.js'
import type { Code } from './code.js'
import type { FilePlan } from './file-plan.js'
import type { Plan } from './plan.js'

/** What a mixin's module exports in its place. */
export interface Signature {
  contract: Contract
  name: string
  /** Which of `props`, `emit`, `attrs` and `slots` it takes. */
  context: string[]
  /** The constants with its props, emits and the like, by option. */
  constants: Map<string, string>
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

/** What the plans of one group of files share. */
export interface Workspace {
  signatures: Map<Model, Signature>
  filePlanOf(file: SourceFile): FilePlan
}

export const OTHER_OPTIONS = 'options'
export const KEPT_DATA = 'data'

export function emitsOf(model: Model, nested: readonly Signature[]): Signature['emits'] {
  const own = model.options.get('emits')?.value
  const names =
    own?.type === 'ArrayExpression' ? own.elements.flatMap((element) => stringValue(element) ?? []) : keysOf(own)
  return {
    names: [...new Set([...nested.flatMap(({ emits }) => emits.names), ...names])],
    isArray: (!own || own.type === 'ArrayExpression') && nested.every(({ emits }) => emits.isArray),
  }
}

/** Chooses the exported names. They follow from the mixin alone, so a later run finds them again. */
export function createSignature(contract: Contract, nested: readonly Signature[], taken: Set<string>): Signature {
  const { model, subject, existing, hosts } = contract
  const { names } = model.definition.script.scopes
  const pick = (candidates: string[]): string => {
    const name =
      (existing ? candidates.findLast((candidate) => names.has(candidate)) : undefined) ??
      candidates.find((candidate) => !names.has(candidate) && !taken.has(candidate))
    if (!name) return pick([...candidates, `${candidates.at(-1)}Shared`])
    taken.add(name)
    return name
  }
  const others = new Map(nested.flatMap((signature) => [...signature.others]))
  for (const { name, value } of model.options.values()) {
    const isHandedOn =
      DECLARATIVE_OPTIONS.has(name) || model.units.some((unit) => unit.option.name === name && isCarried(unit))
    const literal =
      value.type.endsWith('Literal') && isPrimitive(value) && value.type !== 'TemplateLiteral'
        ? model.file.text.slice(value.start!, value.end!)
        : undefined
    if (isHandedOn && !MERGED_OPTIONS.has(name)) others.set(name, literal)
  }
  const keptData = [
    ...nested.flatMap((signature) => signature.keptData),
    ...model.units.filter((unit) => hosts[0]!.staysInMixin(unit)).map(({ label }) => label),
  ]
  const options = [
    ...[...MERGED_OPTIONS].filter(
      (option) => model.options.has(option) || nested.some(({ constants }) => constants.has(option)),
    ),
    ...([...others.values()].includes(undefined) ? [OTHER_OPTIONS] : []),
    ...(keptData.length ? [KEPT_DATA] : []),
  ]
  const constantName = (option: string): string =>
    pick([
      camelCase(subject) +
        (subject.endsWith(capitalize(option)) && subject !== capitalize(option) ? '' : capitalize(option)),
      `${camelCase(subject)}Mixin${capitalize(option)}`,
    ])
  return {
    contract,
    others,
    keptData,
    name: existing?.name ?? pick(composableNames(subject)),
    context: existing?.context ?? [],
    constants: new Map(options.map((option) => [option, constantName(option)])),
    emits: emitsOf(model, nested),
    usesInstance: false,
    bypassed: new Set(),
  }
}

function specifierFor(plan: Plan, { route, model }: MixinReference): string {
  const last = route.at(-1)?.source
  if (last && !last.startsWith('.')) return last
  const path = toPosix(relative(dirname(plan.file.path), model!.file.path))
  const bare =
    last && /\.(m?[jt]sx?)$/.test(last)
      ? path.replace(/\.\w+$/, /\.\w+$/.exec(last)![0])
      : path.replace(/\.m?[jt]sx?$/, '').replace(/\/index$/, '')
  return bare.startsWith('.') ? bare : `./${bare}`
}

/** Refers to an export that stands beside a mixin, through the same barrels as the mixin came. */
export function importBeside(plan: Plan, reference: MixinReference, name: string, workspace: Workspace): Code {
  const { route, model } = reference
  if (model!.file === plan.file) return name
  if (!plan.model.mixins.includes(reference)) return plan.importName(specifierFor(plan, reference), name)
  const hops = route.slice(0, route.findIndex(({ file }) => file === model!.file) + 1)
  for (const [index, { file }] of hops.slice(0, -1).entries()) {
    const { source } = hops[index + 1]!
    const { reExports } = workspace.filePlanOf(file)
    reExports.set(source, (reExports.get(source) ?? new Set()).add(name))
  }
  return plan.importName(hops[0]?.source ?? specifierFor(plan, reference), name)
}

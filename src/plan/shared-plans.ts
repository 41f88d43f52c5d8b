import { dirname, relative } from 'node:path'
import type { MixinReference, Model, Unit } from '../component/model.js'
import type { SourceFile } from '../source/file.js'
import type { CompleteMap } from '../syntax/collections.js'
import { toPosix } from '../workspace/paths.js'
import type { Code } from './code.js'
import type { ComposableExports } from './composable-exports.js'
import type { FilePlan } from './file-plan.js'
import type { Plan } from './plan.js'
import type { Chain, Emit } from './transform.js'

/** What the plans of one batch of files share. */
export interface SharedPlans {
  chain: Chain
  emitters: WeakMap<Unit, Emit>
  exportsByMixin: CompleteMap<Model, ComposableExports>
  filePlanOf(file: SourceFile): FilePlan
}

function specifierFor(plan: Plan, { route }: MixinReference, home: SourceFile): string {
  const last = route.at(-1)?.source
  if (last && !last.startsWith('.')) return last
  const path = toPosix(relative(dirname(plan.file.path), home.path))
  const [extension] = last?.match(/\.m?[jt]sx?$/) ?? []
  const bare = extension ? path.replace(/\.\w+$/, extension) : path.replace(/\.m?[jt]sx?$/, '').replace(/\/index$/, '')
  return bare.startsWith('.') ? bare : `./${bare}`
}

/** Refers to an export that stands beside a mixin, through the same barrels as the mixin came. */
export function importBeside(plan: Plan, reference: MixinReference, name: string, shared: SharedPlans): Code {
  const { route } = reference
  const home = shared.exportsByMixin.of(reference.model).composable.model.file
  if (home === plan.file) return name
  if (!plan.model.mixins.includes(reference)) return plan.importName(specifierFor(plan, reference, home), name)
  const hops = route.slice(0, route.findIndex(({ file }) => file === home) + 1)
  for (const [index, { file }] of hops.entries()) {
    const source = hops[index + 1]?.source
    if (source === undefined) break
    const { reExports } = shared.filePlanOf(file)
    reExports.set(source, (reExports.get(source) ?? new Set()).add(name))
  }
  return plan.importName(hops[0]?.source ?? specifierFor(plan, reference, home), name)
}

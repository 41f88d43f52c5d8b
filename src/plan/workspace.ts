import { dirname, relative } from 'node:path'
import type { MixinReference, Model, Unit } from '../component/model.js'
import { toPosix } from '../project/discovery.js'
import type { SourceFile } from '../source/file.js'
import type { Code } from './code.js'
import type { ComposableExports } from './composable-exports.js'
import type { FilePlan } from './file-plan.js'
import type { Plan } from './plan.js'
import type { Chain, Emit } from './transform.js'

/** What the plans of one group of files share. */
export interface Workspace {
  chain: Chain
  emitters: WeakMap<Unit, Emit>
  exportsByMixin: Map<Model, ComposableExports>
  filePlanOf(file: SourceFile): FilePlan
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

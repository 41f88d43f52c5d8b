// What a `<script setup>` component holds beyond its own code, each with the lines that force it.
import type { Member } from '../component/model.js'
import type { FindingCode } from '../findings/catalogue.js'
import { diagnosticAt, type Diagnostic, type Reason } from '../findings/diagnostic.js'
import { labelled, where, type Evidence } from '../findings/evidence.js'
import type { BuiltPlan } from '../plan/build.js'
import { Plan } from '../plan/plan.js'
import { start, type Entry, type Node } from '../syntax/ast.js'
import { propsToExpose } from './expose.js'

export function exposureNotes({ plan, exposed }: BuiltPlan, keys: ReadonlySet<string>): Diagnostic[] {
  const { facts, openings, openedBy, neededOnThis } = plan.host
  const note = (code: FindingCode, message: string, related: readonly Evidence[]): Diagnostic[] => [
    { ...diagnosticAt(code, plan.file, plan.model.definition.object, message), related },
  ]
  const members = [...exposed.filter(({ key }) => keys.has(key)).map(({ member }) => member), ...propsToExpose(plan)]
  const readersOf = ({ name }: Member): readonly Evidence[] => {
    const own = neededOnThis.get(name)
    return [
      ...(facts.readOutside.get(name) ?? []),
      ...(own?.related?.length ? own.related : labelled(own ? [own] : [], `needs \`${name}\` on the instance`)),
    ]
  }
  const readers = [...new Set(members.flatMap(readersOf))]
  if (!members.length) return []
  if (openings.length || openedBy)
    return note(
      'all-exposed',
      'Not all users of this component are known, so `defineExpose` holds all that was public.',
      [...openings, ...readers],
    )
  return note(
    'members-exposed',
    `\`defineExpose\` holds what other code may use: ${members.map(({ name }) => `\`${name}\``).join(', ')}.`,
    readers,
  )
}

export const nameNotes = ({ file, model }: Plan, reasons: readonly Reason[]): Diagnostic[] =>
  reasons.map((reason) => ({
    ...diagnosticAt('name-kept', file, model.options.get('name')?.entry ?? model.definition.object, reason.message),
    ...reason,
  }))

interface SecondBlock {
  /** The options that need a default export. */
  options: readonly [string, Entry][]
  /** The code that has to run once. */
  shared: readonly Node[]
  lookups: readonly Evidence[]
}

export function secondBlockNote({ file, model }: Plan, { options, shared, lookups }: SecondBlock): Diagnostic {
  const at = (node: Node, note: string): Evidence => ({ path: file.path, at: start(node), note })
  const related = [
    // `components` stays for its lookups, so answering those is enough.
    ...options
      .filter(([name]) => name !== 'components' || !lookups.length)
      .map(([name, entry]) => at(entry, `gives \`${name}\`, for which this Vue has no macro`)),
    ...where(
      options.some(([name]) => name === 'components'),
      lookups,
    ),
    ...shared.map((node) => at(node, 'has to run once for all instances')),
  ]
  return {
    ...diagnosticAt(
      'second-block',
      file,
      model.definition.object,
      'A plain `<script>` block stays beside `<script setup>`.',
    ),
    related,
  }
}

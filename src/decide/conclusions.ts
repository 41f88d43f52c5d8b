// What a rule can find. It yields these, and `decide` alone applies them.
import type { Member, Model, ThisUse, Unit } from '../component/model.js'
import type { Access } from '../facts/access.js'
import type { FindingCode } from '../findings/catalogue.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import type { Evidence } from '../findings/evidence.js'
import type { Node } from '../syntax/ast.js'

/** Each is worked out as a whole by one rule. */
interface Settings {
  needed: Set<string>
  neededOnThis: Map<string, Diagnostic>
  openers: Diagnostic[]
  startsLate: 'watch' | 'created' | undefined
  needsReactiveState: boolean
  startsWithData: boolean
  mayLoseInstance: false | 'in-data' | 'in-code'
  hooksFollowCreated: boolean
  providesFirst: boolean
  tracked: Set<Unit>
}

/** From `aliases` on, a kind names the collection of the decision that it adds to. None can be taken back. */
export type Conclusion =
  | { kind: 'refusal' | 'leftover' | 'needsBlock'; diagnostic: Diagnostic }
  | { kind: 'needsExpose'; name: string; suitsSetup: boolean; diagnostic: Diagnostic }
  | { kind: 'keep'; unit: Unit; diagnostic: Diagnostic | undefined }
  | { kind: 'settings'; settings: Partial<Settings> }
  | { kind: 'aliases' | 'refRenames'; name: string; to: string }
  | { kind: 'fields'; name: string; owner: Model }
  | { kind: 'readOnInstance' | 'publishedData' | 'replaceable' | 'mocked'; name: string }
  | { kind: 'callsWithThis' | 'readsOfReplaceable'; use: ThisUse }
  | { kind: 'redirectedReads'; read: Access }

export type Conclusions = Iterable<Conclusion>

/** Leaves the whole component as it is. */
export const refuse = (
  code: FindingCode,
  { file }: Pick<Model, 'file'>,
  node: Node,
  message: string,
  more: Partial<Diagnostic> = {},
): Conclusion => ({ kind: 'refusal', diagnostic: { ...diagnosticAt(code, file, node, message), ...more } })

/** Leaves one unit as an option. */
export const keep = (
  unit: Unit,
  code: FindingCode,
  message: string,
  node: Node = unit.members[0]?.node ?? unit.entry,
  more: Partial<Diagnostic> = {},
): Conclusion => ({
  kind: 'keep',
  unit,
  diagnostic: { ...diagnosticAt(code, unit.model.file, node, message), ...more },
})

/** The same, because of lines elsewhere. */
export const keepFor = (related: readonly Evidence[], unit: Unit, code: FindingCode, message: string): Conclusion =>
  keep(unit, code, message, undefined, { related })

/** The same for a member's unit. A prop has none, and never moves. */
export const keepMember = (
  { unit }: Member,
  code: FindingCode,
  message: string,
  related: readonly Evidence[] = [],
): Conclusions => (unit ? [keepFor(related, unit, code, message)] : [])

/** The same, where the reason is reported elsewhere. */
export const keepQuietly = (unit: Unit): Conclusion => ({ kind: 'keep', unit, diagnostic: undefined })

export const settle = (settings: Partial<Settings>): Conclusion => ({ kind: 'settings', settings })

/** Only `defineExpose` gives others what they need of the member. The finding stands where that cannot be had. */
export const needExpose = (
  { name, model, node }: Member,
  code: FindingCode,
  message: string,
  related: readonly Evidence[],
  suitsSetup = false,
): Conclusion => ({
  kind: 'needsExpose',
  suitsSetup,
  name,
  diagnostic: { ...diagnosticAt(code, model.file, node, message), related },
})

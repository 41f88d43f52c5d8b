// Carries a value into other files, by way of their summaries.
import { isInstancePart, type Access, type InstancePart, type Onward } from '../facts/access.js'
import { lossOf } from '../facts/follow/held.js'
import { offsetOfName } from '../facts/names.js'
import {
  functionsNamed,
  methodsNamed,
  summarise,
  summariseReaders,
  type Readers,
  type SummaryContext,
} from '../facts/follow/summaries.js'
import { mayRead } from '../facts/read-names.js'
import type { Label, Loc } from '../findings/evidence.js'
import { isFunction } from '../syntax/ast.js'
import { append, getOrAdd } from '../syntax/collections.js'
import { escapeRegExp } from '../syntax/names.js'
import type { Project } from '../workspace/project.js'
import { withDirectiveNames } from './directive-names.js'
import { relativesOf, seenHostsOf } from './hosts.js'
import { signalsIn } from './signals.js'
import { exportedValue } from './values.js'
import { CURRENT_INSTANCE } from './vue-signals.js'

/** A row, with the calls that lead to its line. */
export type LinkedAccess = Access & { via?: readonly Label[] }

export const summaryContext = (project: Project, path: string): SummaryContext => ({
  isOwnModule: (source) => project.isOwnModule(source, path),
  textOf: (source) => project.textOf(source, path),
})

/** Missing where the callee is no function that can be read. */
type Summary = readonly Access[] | undefined

const summariesOf = (): Map<string, Summary> => new Map()
const methodsOf = (): Map<string, { summary: Summary } | undefined> => new Map()
const readersOf = (): Map<string, Readers | undefined> => new Map()

function ofImport(project: Project, from: string, onward: Onward & { kind: 'import' }): Summary {
  const target = project.resolver.resolve(onward.source, from)
  if (target === undefined) return undefined
  const key = JSON.stringify({ ...onward, source: undefined })
  return getOrAdd(project.memo(summariesOf, target), key, () =>
    project.ask(target, key, (module, context) => {
      const value = exportedValue(project, module, onward.imported)
      if (!value || !isFunction(value.node)) return undefined
      return summarise(
        value.file,
        [value.node],
        onward,
        value.file === module ? context : summaryContext(project, value.file.path),
      )
    }),
  )
}

/** Gives `null` for a file that has no such member. */
function ofMethod(project: Project, path: string, onward: Onward & { kind: 'method' }): Summary | null {
  if (!project.read(path).text.includes(onward.name)) return null
  const key = JSON.stringify(onward)
  const answer = getOrAdd(project.memo(methodsOf, path), key, () =>
    project.ask(path, key, (file, context) => {
      const members = (onward.isOfAnyObject ? functionsNamed : methodsNamed)(file, onward.name)
      const methods = members.filter((member) => isFunction(member) || member.type === 'ClassMethod')
      if (!members.length) return undefined
      return { summary: methods.length === members.length ? summarise(file, methods, onward, context) : undefined }
    }),
  )
  return answer ? answer.summary : null
}

function ofMethods(project: Project, from: string, onward: Onward & { kind: 'method' }): Summary[] {
  const files = onward.isOfAnyObject
    ? filesSpelling(project, from, onward.name)
    : (relativesOf(project, from) ?? seenHostsOf(project, from))
  const summaries = [...files]
    .filter((path) => !onward.isOptional || path !== from)
    .map((path) => ofMethod(project, path, onward))
    .filter((summary) => summary !== null)
  return summaries.length ? summaries : [undefined]
}

const spellersOf = (): Map<string, string[]> => new Map()

/** Picks the files that are worth a look. */
function filesSpelling(project: Project, from: string, name: string): string[] {
  const pack = project.packageOf(from)
  return getOrAdd(project.memo(spellersOf, pack.root), name, () => {
    const word = new RegExp(`(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`)
    return project.filesContaining(pack, name).filter((path) => word.test(project.read(path).text))
  })
}

/** Whether the file may read the name on anything but its own instance. */
function readsOnOthers(project: Project, path: string, name: string): boolean {
  const names = project.facts(path)?.names
  return (
    !names || offsetOfName(names, 'property', name) !== undefined || offsetOfName(names, 'string', name) !== undefined
  )
}

const NO_READERS: Readers = { own: [], foreign: [] }

function readersIn(project: Project, path: string, onward: Onward & { kind: 'name' }): Readers | undefined {
  const key = JSON.stringify(onward)
  return getOrAdd(project.memo(readersOf, path), key, () =>
    mayRead(project.facts(path), onward.name)
      ? project.ask(path, key, (file, context) => summariseReaders(file, onward, context))
      : NO_READERS,
  )
}

/** `blamed` is where the value was handed to every reader of a name. It stands for whatever a stranger among them loses. */
type Pending = LinkedAccess & { blamed?: LinkedAccess }

/** Strangers may pass a value on under other names without end. After this many it counts as lost. */
const MAX_NAMES = 24

class Closure {
  readonly #rows: Pending[]
  readonly #entered = new Map<string, Set<readonly Access[]>>()
  readonly #lost = new Set<LinkedAccess>()
  readonly #names = new Map<LinkedAccess, Set<string>>()

  constructor(
    readonly project: Project,
    first: readonly Access[],
  ) {
    this.#rows = [...first]
  }

  /** All that follows from handing a value on. Each summary is entered once, so recursion ends. */
  run(): LinkedAccess[] {
    const found: LinkedAccess[] = []
    for (const { blamed, ...row } of this.#rows) {
      if (blamed && this.#lost.has(blamed)) continue
      if (blamed && (row.doubt || this.#isTooFar(blamed, row))) append(found, this.#blame(blamed, row))
      else if (row.onward?.kind === 'name' && (row.via?.length ?? 0) > MAX_NAMES / 2)
        append(
          this.#rows,
          lossAt(row, false).map((lost) => ({ ...lost, blamed })),
        )
      else if (row.onward) this.#goOn({ ...row, blamed }, row.onward)
      else found.push(row)
    }
    return found
  }

  #isTooFar(blamed: LinkedAccess, { onward }: Access): boolean {
    return (
      onward?.kind === 'name' &&
      getOrAdd(this.#names, blamed, () => new Set()).add(JSON.stringify(onward)).size > MAX_NAMES
    )
  }

  #blame(row: LinkedAccess, { path, at }: Loc): LinkedAccess[] {
    this.#lost.add(row)
    return lossAt(
      { ...row, via: [...(row.via ?? []), { path, at, note: 'may get it, and is not followed further' }] },
      false,
    )
  }

  #goOn(row: Pending, onward: Onward): void {
    const { project } = this
    if (onward.kind === 'name') return this.#toReaders(row, onward)
    const name = onward.kind === 'import' ? onward.imported : onward.name
    const summaries =
      onward.kind === 'import' ? [ofImport(project, row.path, onward)] : ofMethods(project, row.path, onward)
    for (const summary of summaries)
      if (summary || !onward.isOptional) this.#enter(row, summary, `passes it to \`${name}\``, row.blamed)
  }

  #toReaders(row: Pending, onward: Onward & { kind: 'name' }): void {
    const relatives = onward.holder === 'component' ? relativesOf(this.project, row.path) : undefined
    const note = `hands it to whoever reads \`${onward.name}\``
    const blamed = row.blamed ?? row
    for (const path of filesSpelling(this.project, row.path, onward.name)) {
      // A composable that takes the current instance may run in any component.
      const isRelative =
        !relatives ||
        relatives.has(path) ||
        (!path.endsWith('.vue') && signalsIn(this.project, path, CURRENT_INSTANCE).length > 0)
      if (!isRelative && !readsOnOthers(this.project, path, onward.name)) continue
      const readers = readersIn(this.project, path, onward)
      if (readers && isRelative) this.#enter(row, readers.own, note, relatives ? row.blamed : blamed)
      this.#enter(row, readers?.foreign, note, blamed)
    }
  }

  #enter(row: Pending, summary: Summary, note: string, blamed: LinkedAccess | undefined): void {
    const { subject, path, at, via = [] } = row
    const part = partOf(row)
    const entered = getOrAdd(this.#entered, `${part} ${!blamed} ${Object.values(subject).join()}`, () => new Set())
    if (!summary)
      return append(
        this.#rows,
        lossAt(row, true).map((lost) => ({ ...lost, blamed })),
      )
    if (!summary.length || entered.has(summary)) return
    entered.add(summary)
    const chain = [...via, { path, at, note }]
    for (const inner of summary)
      this.#rows.push({
        ...inner,
        subject: inner.subject.having ? { ...subject, having: inner.subject.having } : subject,
        part: inner.part === 'instance' ? part : inner.part,
        via: chain,
        blamed,
      })
  }
}

const partOf = ({ part }: Access): InstancePart => (isInstancePart(part) ? part : 'instance')

function lossAt(row: LinkedAccess, readsAny: boolean): LinkedAccess[] {
  const { subject, path, at, via, onward } = row
  const doubt = onward?.kind === 'name' ? onward.doubt : 'passed-to-package'
  const value = { part: partOf(row), shape: onward?.shape ?? 'instance' }
  return lossOf(at, value, doubt, readsAny).map((lost) => ({ ...lost, subject, path, via }))
}

/** The rows, with those of all the files that they hand their values to. */
export const linked = (project: Project, rows: readonly Access[]): LinkedAccess[] =>
  rows.some(({ onward }) => onward) ? new Closure(project, rows).run() : [...rows]

const linkAccesses = (project: Project, path: string): readonly LinkedAccess[] =>
  linked(
    project,
    (project.facts(path)?.accesses ?? []).map((row) => withDirectiveNames(project, row)),
  )

export const accessesOf = (project: Project, path: string): readonly LinkedAccess[] => project.memo(linkAccesses, path)

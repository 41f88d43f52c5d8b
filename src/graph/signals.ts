// Where a workspace shows a signal.
import { mayHoldSignal, type Signal, type SignalHit } from '../facts/signal.js'
import { doubtAt, type Evidence } from '../findings/evidence.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import type { Node } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { findNode, type NodeRef } from '../syntax/node-ref.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project, SourceKind } from '../workspace/project.js'

/** The files that a question is about: all those of a package's workspace. */
export interface Workspace {
  project: Project
  pack: Package
}

export interface Sight extends Evidence, Pick<SignalHit, 'node'> {
  /** What the signal's test found. `undefined` stands for any. */
  values: readonly (string | undefined)[]
}

export interface Match {
  file: SourceFile
  node: Node
}

/** A file that does not parse may hold whatever its text allows. */
export function signalsIn(project: Project, path: string, signal: Signal): Sight[] {
  if (!project.signals.has(signal)) throw new Error(`the signal "${signal.note}" is not declared`)
  const mayHoldIt = (): boolean => mayHoldSignal(signal, project.read(path).text)
  if (!project.hasFacts(path) && !mayHoldIt()) return []
  const hits = project.facts(path)?.signals
  if (!hits) return mayHoldIt() ? [{ ...doubtAt({ path, at: 0 }, 'unparsed-file'), values: [undefined] }] : []
  return hits
    .filter((hit) => hit.signal === signal.note)
    .map(({ at, node, doubt, values = [] }) => ({
      ...(doubt ? doubtAt({ path, at }, doubt) : { path, at, note: signal.note }),
      node,
      values,
    }))
}

const sightsOf = (): Map<string, Sight[]> => new Map()

export function findSignal(
  { project, pack }: Workspace,
  signal: Signal,
  kind: SourceKind = 'source',
): readonly Sight[] {
  return getOrAdd(project.memo(sightsOf, pack.root), `${kind} ${signal.note}`, () =>
    project.sources(pack, kind).flatMap((path) => signalsIn(project, path, signal)),
  )
}

/** The sightings that found this value, or may have found any. */
export const withValue = (sights: readonly Sight[], test: (value: string) => boolean): Sight[] =>
  sights.filter(({ values }) => values.some((value) => value === undefined || test(value)))

export function nodeAt(project: Project, path: string, ref: NodeRef): Match | undefined {
  const file = project.file(path)
  const node = file && scriptsOf(file).flatMap(({ program }) => findNode(program, ref) ?? [])[0]
  return node && { file, node }
}

/** The nodes that pass a signal's test of scripts, for a closer look. */
export const signalNodes = (workspace: Workspace, signal: Signal): Match[] =>
  findSignal(workspace, signal).flatMap(({ path, node }) => (node && nodeAt(workspace.project, path, node)) ?? [])

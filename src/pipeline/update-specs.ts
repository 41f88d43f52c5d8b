// `--update-specs`. This module loads jscodeshift, so it is only imported when a spec is to change.

import type { Diagnostic } from '../findings/diagnostic.js'
import { compileFault } from '../gate/gate.js'
import { specifierTo } from '../graph/specifiers.js'
import { styleOf } from '../print/style.js'
import type { FileResult } from '../report/report.js'
import { UsageError } from '../source/errors.js'
import type { MountHelper } from '../specs/facts/helpers.js'
import { applyUpdates } from '../specs/rewrite/all.js'
import { printHelpersFile } from '../specs/rewrite/helpers-file.js'
import { SpecFile } from '../specs/rewrite/spec-file.js'
import { helpersPathFor } from '../specs/risks/helpers-path.js'
import type { SpecUpdate } from '../specs/risks/remedies.js'
import { getOrAdd, groupBy } from '../syntax/collections.js'
import { generatedResult } from './generated-files.js'
import type { Session } from './session.js'

const DESCRIPTIONS: Record<Exclude<SpecUpdate['kind'], 'mount'> | MountHelper, string> = {
  withEarlyMocks: 'Its mocks are now there during setup.',
  withProvidedMocks: 'Its mocks now reach the composables that stand for them.',
  withInitialState: 'The `data` mounting option now reaches the state of setup.',
  withReplacedMembers: 'Its `computed` and `methods` mounting options now reach what setup returns.',
  'set-data': '`setData` became `assignState`, which reaches the state of setup.',
  'read-data': 'State is now read on the instance instead of in `$data`.',
  'option-call': 'A method or a computed is now used on an instance instead of the options.',
  'child-read': 'A child is now imported instead of taken from `components`.',
  'mixin-mock': "The mock of a mixin now holds the mixin's composable.",
  'manual-mock': "The mock now exports the mixin's composable.",
  'mixin-carrier': "It now mounts the mixin's composable.",
}

function rewrite(
  { source: project }: Session,
  path: string,
  updates: readonly SpecUpdate[],
): { spec: SpecFile; result: FileResult } {
  const file = project.file(path)
  if (!file?.script) throw new Error('it does not parse')
  const spec = new SpecFile(
    file,
    file.script,
    (target) => specifierTo(project, file, target),
    helpersPathFor(project, path),
  )
  applyUpdates(spec, updates)
  const after = spec.text
  const fault = compileFault(path, after)
  if (fault) throw new Error(fault)
  const messages = new Map(
    updates
      .toSorted((a, b) => b.at - a.at)
      .map((update) => [DESCRIPTIONS[update.kind === 'mount' ? update.helper : update.kind], update.at]),
  )
  const diagnostics = [...messages].map(([message, at]): Diagnostic => ({ code: 'spec-updated', path, at, message }))
  const restsOn = spec.helpers.size && project.exists(spec.helpersPath) ? [spec.helpersPath] : []
  return { spec, result: { path, kind: 'module', status: 'converted', diagnostics, after, restsOn } }
}

function helpersFile(path: string, specs: readonly [SpecFile, ...SpecFile[]], session: Session): FileResult[] {
  const { pack, caps } = session.environmentOf(specs[0].file.path)
  const module = session.generatedModule(path)
  const context = {
    caps,
    hasTestUtils: !!pack.declaredRange('@vue/test-utils'),
    hasRouter: !!pack.declaredRange('vue-router'),
  }
  const wanted = specs.flatMap(({ helpers }) => [...helpers])
  return generatedResult(module, printHelpersFile(module, wanted, context, styleOf(module.file ?? specs[0].file)))
}

const specFailure = (path: string, error: unknown): Diagnostic => {
  if (error instanceof UsageError) throw error
  return { code: 'spec-at-risk', path, at: 0, message: `The spec is not updated, because ${(error as Error).message}.` }
}

/** A rewritten spec or a file of helpers, with the specs whose components it has to be written with. */
export interface SpecResult {
  result: FileResult
  specs: readonly string[]
}

export class SpecRewriter {
  readonly #rewritten = new Map<string, ReturnType<typeof rewrite>>()

  constructor(readonly session: Session) {}

  /** Makes all these updates. A spec that cannot take its own after all is among the failures. */
  rewrite(updates: readonly SpecUpdate[]): { files: SpecResult[]; failures: Diagnostic[] } {
    const files: SpecResult[] = []
    const failures: Diagnostic[] = []
    const specs: SpecFile[] = []
    for (const [path, own] of groupBy(updates, (update) => update.path)) {
      const key = [...new Set(own.map((update) => JSON.stringify(update)))].join()
      try {
        const { spec, result } = getOrAdd(this.#rewritten, key, () => rewrite(this.session, path, own))
        if (spec.helpers.size) specs.push(spec)
        files.push({ result, specs: [path] })
      } catch (error) {
        failures.push(specFailure(path, error))
      }
    }
    for (const [path, users] of groupBy(specs, ({ helpersPath }) => helpersPath)) {
      const paths = users.map(({ file }) => file.path)
      try {
        files.push(...helpersFile(path, users, this.session).map((result) => ({ result, specs: paths })))
      } catch (error) {
        failures.push(...paths.map((spec) => specFailure(spec, error)))
      }
    }
    return { files, failures }
  }
}

// What the tools that read or change a component's file ask of its new form.
import type { Definition } from '../../component/definitions.js'
import type { Environment } from '../../component/environment.js'
import { diagnosticAt, type Diagnostic } from '../../findings/diagnostic.js'
import { isLeftToAutoImport, isTurnedOn } from '../../graph/tool-uses.js'
import { isAtLeast } from '../../workspace/versions/capabilities.js'
import { outdatedCompositionPlugin } from '../../workspace/versions/releases.js'
import { refuse, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'

/** Whether the build gives the component a `<script setup>` block, which takes the place of any `setup()`. */
export function getsScriptSetup(env: Environment, { file, isMain }: Definition): boolean {
  return (
    isMain &&
    !file.setupScript &&
    env.plugins
      .flatMap(({ addsScriptSetup }) => addsScriptSetup ?? [])
      .some(
        ({ tags, setting }) =>
          file.template?.elements.some(({ tag }) => tags.some((prefix) => tag.startsWith(prefix))) &&
          (setting === undefined || isTurnedOn(env, setting)),
      )
  )
}

export const ADDED_BLOCK =
  'The build adds a `<script setup>` block to this file, and a `setup()` beside that is never called.'

export function* checkBuildTools({ facts }: Decision): Conclusions {
  const { pack, caps, merged, wantsScriptSetup } = facts
  const { host } = merged
  const outdated = isAtLeast(caps.version, 2, 7) ? undefined : outdatedCompositionPlugin(pack)
  if (outdated) yield refuse('missing-plugin', host, host.definition.object, outdated)
  if (!getsScriptSetup(facts, host.definition)) return
  const idleSetup = host.options.get('setup')
  if (idleSetup)
    yield refuse('setup-shape', host, idleSetup.entry, ADDED_BLOCK, { hint: 'Convert the component by hand.' })
  else if (!wantsScriptSetup)
    yield refuse('setup-shape', host, host.definition.object, ADDED_BLOCK, { hint: 'Run with `--script-setup`.' })
}

/** Why an extractor would lose the component's messages under `<script setup>`. */
export function extractorObstacle({ facts: { plugins, merged, view } }: Decision): Diagnostic | undefined {
  const uses = merged.host.units.flatMap((unit) => unit.uses).filter(({ name }) => !merged.members.has(name))
  for (const { calls, skipsScriptSetup } of plugins.flatMap(({ extracts }) => extracts ?? [])) {
    const isBoundToName = (name: string): boolean => !calls.includes(name.replace(/^\$/, ''))
    const use = uses.find(
      ({ name }) => calls.includes(name) && (skipsScriptSetup || (isBoundToName(name) && view.readsByName.has(name))),
    )
    if (!use) continue
    const message = skipsScriptSetup
      ? 'The tool that extracts messages does not read `<script setup>`.'
      : `Messages are only extracted from calls of \`${use.name}\`, and a variable of that name would hide the template's.`
    return diagnosticAt('setup-fallback', merged.host.file, use.node, message)
  }
  return undefined
}

/** Whether a new export of this name could take the place of the one that a tool imports for some file. */
export const isAutoImported = (env: Environment, name: string): boolean =>
  env.plugins.some(({ autoImports }) => autoImports) && isLeftToAutoImport(env, name)

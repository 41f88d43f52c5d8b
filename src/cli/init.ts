// `vue-setupify init`: says what the project is made of, and writes a config for it.
import { join, relative } from 'node:path'
import { printOut, saveFile } from '../output/save.js'
import { ignoredNotice } from '../output/undo.js'
import { inspectProject, type Inspection } from '../pipeline/inspect-project.js'
import { convertProject } from '../pipeline/pipeline.js'
import type { Status } from '../report/file-report.js'
import { toJson } from '../report/json.js'
import type { Report } from '../report/report.js'
import { plural, printable } from '../report/summary.js'
import { groupBy } from '../syntax/collections.js'
import { Repositories } from '../workspace/git.js'
import { realPath, toPosix } from '../workspace/paths.js'
import { CONFIG_FILE, CONFIG_VERSION, findConfig } from './config.js'
import type { Flags } from './flags.js'
import { settle } from './run.js'

const MAX_LISTED = 10

function section(title: string, items: readonly string[], advice: string): string[] {
  const more = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : []
  return items.length ? ['', title, ...[...items.slice(0, MAX_LISTED), ...more, advice].map((item) => `  ${item}`)] : []
}

function describe(
  { packages, plugins, unresolved, unplaced, testTools }: Inspection,
  cwd: string,
  given: string | undefined,
): string[] {
  const versions = groupBy(packages, ({ version, source }) =>
    given
      ? `${given}, as given`
      : version
        ? `${version.major}.${version.minor}, from ${source}`
        : 'not found. Give it with "vue" in the config',
  )
  return [
    ...[...versions].map(
      ([text, packs]) =>
        `Vue: ${text}${versions.size > 1 ? ` (${packs.map(({ folder }) => toPosix(relative(cwd, folder)) || '.').join(', ')})` : ''}`,
    ),
    `Known plugins: ${plugins.join(', ') || 'none'}`,
    `Tests: ${testTools.join(', ') || 'no runner found'}`,
    ...section(
      'Imports that do not resolve:',
      unresolved.map(
        ({ prefix, folder, files, example }) =>
          `${prefix} in ${plural(files, 'file')}, such as ${example}: ${folder === undefined ? 'no folder matches' : `the alias to ${folder} resolves it`}`,
      ),
      'Aliases go under "aliases" in the config.',
    ),
    ...section(
      'Global properties whose definition was not found:',
      unplaced.map(({ name, components }) => `${name} in ${plural(components, 'component')}`),
      'They are read on the instance, and not during setup. "globals" or "plugins" in the config says more of them.',
    ),
  ]
}

function forecast({ files }: Report): string {
  const count = (status: Status): number =>
    files.filter((file) => file.kind === 'component' && file.status === status).length
  const total = count('converted') + count('partial') + count('skipped') + count('failed')
  return total
    ? `A run would fully convert ${count('converted')} of ${plural(total, 'Options API component')}, and ${count('partial')} more in part.`
    : 'No component uses the Options API.'
}

export async function init(paths: string[], flags: Flags): Promise<number> {
  const cwd = realPath('.')
  const existing = flags.config ?? findConfig(cwd)
  const settings = settle(paths, flags, cwd)
  const inspection = inspectProject(settings)
  const guessed = inspection.unresolved.flatMap(({ prefix, folder }) =>
    folder === undefined ? [] : [[prefix, folder]],
  )
  const { scriptSetup, state, order, vue, importFrom, ignore } = flags
  const config = {
    version: CONFIG_VERSION,
    ...{ paths: paths.length ? paths : undefined, ignore, vue, importFrom, scriptSetup, state, order },
    aliases: guessed.length ? (Object.fromEntries(guessed) as Record<string, string>) : undefined,
  }
  const writes = existing === undefined && !flags.dryRun
  if (writes) saveFile(join(cwd, CONFIG_FILE), toJson(config), 'absent')
  const report = await convertProject({
    ...settings,
    ...(!existing && { aliases: config.aliases }),
    todo: false,
    write: false,
    verdictsOnly: true,
  })
  const lines = [
    ...describe(inspection, cwd, settings.vue),
    '',
    ...report.notices,
    existing === undefined
      ? `${writes ? 'Wrote' : 'Would write'} ${CONFIG_FILE}.`
      : `${toPosix(relative(cwd, existing))} already holds a config, which is left as it is.`,
    ...(existing === undefined && new Repositories().around(cwd)?.ignores(join(cwd, CONFIG_FILE))
      ? [ignoredNotice(CONFIG_FILE)]
      : []),
    forecast(report),
    'Next: npx vue-setupify --dry-run --report report.html > preview.diff',
  ]
  printOut(lines.map((line) => `${printable(line)}\n`).join(''))
  return 0
}

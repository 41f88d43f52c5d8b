// `vue-setupify init`: says what the project is made of, writes a config for it, and takes the team's answers.
import { relative, resolve } from 'node:path'
import { printOut, saveFile } from '../output/save.js'
import { ignoredNotice } from '../output/undo.js'
import { inspectProject, type Inspection } from '../pipeline/inspect-project.js'
import { convertProject } from '../pipeline/pipeline.js'
import { toJson } from '../report/json.js'
import type { Report } from '../report/report.js'
import { formsLine, plural, printable } from '../report/summary.js'
import { groupBy } from '../syntax/collections.js'
import { readText } from '../workspace/files.js'
import { Repositories } from '../workspace/git.js'
import { realPath, toPosix } from '../workspace/paths.js'
import { CONFIG_FILE, CONFIG_VERSION, findConfig, type Settings } from './config.js'
import type { Flags } from './flags.js'
import { interview, type Terminal } from './interview.js'
import { settle } from './run.js'
import { saveAnswers } from './save-answers.js'
import { hasColor } from './terminal.js'

const MAX_LISTED = 10

function section(title: string, items: readonly string[], advice: string): string[] {
  const more = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : []
  return items.length ? ['', title, ...[...items.slice(0, MAX_LISTED), ...more, advice].map((item) => `  ${item}`)] : []
}

function describe(
  { packages, plugins, unresolved, unplaced, mixins, testTools }: Inspection,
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
    ...section(
      'Mixins from packages, which hold back their components:',
      mixins.map(({ entry, components }) => `${plural(components, 'component')}: ${entry}`),
      'Write a composable for one, and put its line under "mixins" in the config.',
    ),
  ]
}

function forecast({ components, questions }: Report, subject: string): string[] {
  const { total, unchanged, converted, partial } = components
  const open = questions.filter(({ trusted }) => !trusted).length
  if (total === unchanged) return ['No component uses the Options API.']
  return [
    `${subject} would fully convert ${converted} of ${plural(total - unchanged, 'component')}, and ${partial} more in part.`,
    ...[formsLine(components) ?? []].flat(),
    ...(open ? [`The preview asks about ${plural(open, 'line')}. Answers can make the result plainer.`] : []),
  ]
}

/** The flags that a new config keeps, so that a run does what the forecast says. */
function settingsToKeep(paths: string[], flags: Flags): Settings {
  const { ignore, vue, importFrom, scriptSetup, state, order, preserveTests, updateSpecs, trust, trustAll } = flags
  return {
    ...{ paths: paths.length ? paths : undefined, ignore, vue, importFrom, scriptSetup },
    fallback: flags.fallback === false ? false : undefined,
    ...{ state, order, preserveTests, updateSpecs, trust, trustAll },
  }
}

const terminalIfAny = (): Terminal | undefined =>
  process.stdin.isTTY && process.stdout.isTTY
    ? { input: process.stdin, write: printOut, hasColor: hasColor(process.stdout) }
    : undefined

export async function init(paths: string[], flags: Flags): Promise<number> {
  const cwd = realPath('.')
  const existing = flags.config ?? findConfig(cwd)
  const configFile = resolve(cwd, existing ?? CONFIG_FILE)
  const configName = toPosix(relative(cwd, configFile))
  const settings = settle(paths, flags, cwd)
  const inspection = inspectProject(settings)
  const guessed = inspection.unresolved.flatMap(({ prefix, folder }) =>
    folder === undefined ? [] : [[prefix, folder]],
  )
  const given = settingsToKeep(paths, flags)
  const aliases = guessed.length ? (Object.fromEntries(guessed) as Record<string, string>) : undefined
  const writes = existing === undefined && !flags.dryRun
  if (writes) saveFile(configFile, toJson({ version: CONFIG_VERSION, ...given, aliases }), 'absent')
  // Whether a conversion holds, and in which style, only shows in print.
  const preview = (answers: readonly string[]): Promise<Report> =>
    convertProject({
      ...settings,
      ...(!existing && { aliases }),
      trust: [...(settings.trust ?? []), ...answers],
      todo: false,
      write: false,
    })
  const say = (lines: string[]): void => printOut(lines.map((line) => `${printable(line)}\n`).join(''))
  const needsFlags = existing !== undefined && Object.values(given).some((value) => value !== undefined)
  const subject = needsFlags ? 'A run with these arguments' : 'A run'
  let report = await preview([])
  say([
    ...describe(inspection, cwd, settings.vue),
    '',
    ...report.notices,
    existing === undefined
      ? `${writes ? 'Wrote' : 'Would write'} ${CONFIG_FILE}.`
      : `${configName} already holds a config, which is left as it is.`,
    ...(existing === undefined && new Repositories().around(cwd)?.ignores(configFile)
      ? [ignoredNotice(CONFIG_FILE)]
      : []),
    ...forecast(report, subject),
  ])
  const sourceOf = (path: string): string => readText(resolve(cwd, path)).text
  const terminal = terminalIfAny()
  const [answers, asked]: [string[], Set<string>] = [[], new Set()]
  // An answer may bring out a question that stood behind it.
  while (terminal && !flags.dryRun) {
    const added = await interview(report, asked, sourceOf, terminal)
    if (!added.length) break
    saveAnswers(configFile, added, cwd)
    say(['', `Added ${plural(added.length, 'line')} to "trust" in ${configName}.`])
    answers.push(...added)
    report = await preview(answers)
    say(forecast(report, subject))
  }
  say(['Next: npx vue-setupify --dry-run --report report.html > preview.diff'])
  return 0
}

import { basename, join, relative, resolve } from 'node:path'
import { hyphenate } from '@vue/shared'
import { saveFile } from '../output/save.js'
import type { Chosen } from '../pipeline/extraction.js'
import { checkQuickly } from '../pipeline/quick-check.js'
import { unifiedDiff } from '../report/diff.js'
import type { Change } from '../report/report.js'
import { printable, type Outcome, type Presentation } from '../report/summary.js'
import { UsageError } from '../source/errors.js'
import { readJson } from '../workspace/data-files.js'
import { readText } from '../workspace/files.js'
import type { Manifest } from '../workspace/packages/manifest.js'
import { foldersUpFrom, gitRootOf, realPath, statOf, toPosix } from '../workspace/paths.js'
import { Baseline } from './baseline.js'
import { loadConfig, type Settings } from './config.js'
import type { Flags } from './flags.js'
import { Interruption } from './interruption.js'
import { formatterFor, printPassedCheck, printResults } from './output.js'
import { progressBar } from './terminal.js'

/** Flags win over the config, and ignores and answers add up. */
export function settle(paths: string[], flags: Flags, cwd: string): Settings {
  // An unset variable gives an empty argument, which as a path would mean the working directory.
  if (paths.includes('')) throw new UsageError('One of the paths is empty.')
  for (const name of [
    'config',
    'baseline',
    'report',
    'transform',
    'trust',
    'importFrom',
    'keepIf',
    'formatWith',
  ] as const)
    if ([flags[name]].flat().includes('')) throw new UsageError(`The value of --${hyphenate(name)} is empty.`)
  const config = loadConfig(cwd, flags.config)
  const settings: Settings = {
    ...config,
    ...flags,
    // The flag can only say no, and its absence reads as `true`.
    fallback: flags.fallback === false ? false : config.fallback,
    paths: paths.length ? paths : config.paths,
    ignore: [...(config.ignore ?? []), ...(flags.ignore ?? [])],
    trust: [...(config.trust ?? []), ...(flags.trust ?? [])],
  }
  if (flags.check && flags.dryRun)
    throw new UsageError('--check and --dry-run cannot be used together. Neither writes anything.')
  if (flags.fallback === false && !settings.scriptSetup) throw new UsageError('--no-fallback needs --script-setup.')
  if (flags.dryRun) settings.check = false
  if (flags.verbose) settings.quiet = false
  if (settings.updateBaseline && settings.baseline === undefined)
    throw new UsageError('--update-baseline needs --baseline <file>.')
  if (flags.baseline !== undefined && !settings.check && !settings.updateBaseline)
    throw new UsageError('--baseline needs --check or --update-baseline.')
  if (flags.keepIf !== undefined && (settings.check || settings.dryRun || settings.updateBaseline))
    throw new UsageError(
      '--keep-if checks written files, so it cannot be used with --dry-run, --check or --update-baseline.',
    )
  if (flags.formatWith !== undefined && (settings.check || settings.dryRun || settings.updateBaseline))
    throw new UsageError(
      '--format-with formats written files, so it cannot be used with --dry-run, --check or --update-baseline.',
    )
  settings.report?.forEach(formatterFor)
  return settings
}

function projectNameAt(cwd: string): string {
  const folder = [...foldersUpFrom(cwd)].find((candidate) => statOf(join(candidate, 'package.json')))
  const name = folder && (readJson(join(folder, 'package.json')) as Manifest | null)?.name
  return typeof name === 'string' && name ? name : basename(folder ?? cwd)
}

export async function run(paths: string[], flags: Flags, version: string, chosen?: Chosen): Promise<number> {
  const cwd = realPath('.')
  const settings = settle(paths, flags, cwd)
  const mode = settings.check || settings.updateBaseline ? 'check' : settings.dryRun ? 'dry-run' : 'write'
  const baseline =
    mode === 'check'
      ? new Baseline(settings.baseline && resolve(settings.baseline), cwd, !!settings.updateBaseline)
      : undefined
  const roots = (settings.paths ?? ['.']).map((path) => resolve(path))
  // A report shows diffs and warnings, and whether `<script setup>` works out only shows in print.
  const verdictsOnly = mode === 'check' && !settings.report?.length && !settings.verbose && !settings.scriptSetup
  const isPlainCheck =
    verdictsOnly && !flags.debug && !settings.updateBaseline && ['text', 'github'].includes(settings.format ?? 'text')
  const files = isPlainCheck ? checkQuickly(settings, (path) => !!baseline?.lists(path)) : undefined
  if (baseline && files) {
    printPassedCheck(baseline.check({ files }, roots), settings)
    return 0
  }
  // A check that passes has no use for the transforms.
  const [{ runProject }, { Debug }] = await Promise.all([
    import('../pipeline/pipeline.js'),
    import('../pipeline/debug.js'),
  ])
  // Asked now, so that nothing but the report can fail once files are written.
  const [root, projectName] = [gitRootOf(cwd) ?? cwd, projectNameAt(cwd)]
  const changes = new Map<string, Change>()
  const bar = settings.quiet || flags.debug ? undefined : progressBar(process.stderr)
  const interruption = new Interruption()
  const report: Outcome = await runProject(
    {
      ...settings,
      todo: settings.todo && mode !== 'check',
      write: mode === 'write',
      verdictsOnly,
      isCheck: mode === 'check',
      signal: interruption.signal,
      onProgress: bar?.update,
      onChange: (change) => changes.set(change.path, change),
    },
    {
      // Until then Ctrl-C may end the process at once.
      beforeWriting: () => interruption.listen(),
      chosen,
      keepIf: flags.keepIf,
      formatter: flags.formatWith,
      debug:
        flags.debug && new Debug(flags.debug, (entry) => process.stderr.write(`${printable(JSON.stringify(entry))}\n`)),
    },
  ).finally(() => {
    bar?.clear()
    interruption.stop()
  })
  if (baseline?.path && settings.updateBaseline) {
    baseline.update(report, roots)
    if (flags.dryRun) report.notices.push('This is a dry run, so the baseline was not written.')
    else baseline.save(baseline.path)
  }
  if (baseline) report.check = baseline.check(report, roots)
  const fromRoot = (path: string): string => toPosix(relative(root, resolve(cwd, path)))
  if (mode === 'dry-run' && root !== cwd && [...changes.keys()].some((path) => path.startsWith('../')))
    report.notices.push(
      `The diff also changes files above this folder, which git would skip here. Apply it from the repository's root: git -C ${toPosix(relative(cwd, root))} apply`,
    )
  const presentation: Presentation = {
    report,
    mode,
    version,
    fromRoot,
    projectName,
    date: new Date(),
    sourceOf: (path) => changes.get(path)?.before ?? readText(resolve(path)).text,
    diffOf: (path) => {
      const change = changes.get(path)
      return change && unifiedDiff({ ...change, path: fromRoot(path) }, root !== cwd)
    },
  }
  printResults(presentation, changes.values(), settings)
  for (const file of settings.report ?? []) saveFile(resolve(file), formatterFor(file)(presentation))
  const hasFailure = report.files.some(({ path, status }) => status === 'failed' && !baseline?.lists(path))
  return hasFailure ? 2 : report.check?.passed === false ? 1 : 0
}

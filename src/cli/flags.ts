import { Command, InvalidArgumentError, Option } from 'commander'
import { IDIOM_CHOICES, type Idiom } from '../idioms/names.js'
import { printOut } from '../output/save.js'
import { ORDERS, STATE_STYLES } from '../pipeline/options.js'
import { STAGES, type DebugStage } from '../pipeline/stages.js'

export const FORMATS = ['text', 'json', 'sarif', 'github', 'markdown'] as const
export const REPORT_EXTENSIONS = ['.json', '.sarif', '.md', '.html'] as const
export const EXTENSIONS_IN_WORDS = `${REPORT_EXTENSIONS.slice(0, -1).join(', ')} or ${REPORT_EXTENSIONS.at(-1)}`

export interface Flags {
  order?: (typeof ORDERS)[number]
  prettier?: boolean
  dryRun?: boolean
  check?: boolean
  scriptSetup?: boolean
  fallback?: boolean
  state?: (typeof STATE_STYLES)[number]
  vue?: string
  importFrom?: string
  preserveTests?: boolean
  updateSpecs?: boolean
  transform?: string[]
  format?: (typeof FORMATS)[number]
  report?: string[]
  baseline?: string
  updateBaseline?: boolean
  todo?: boolean
  trust?: string[]
  trustAll?: boolean
  ignore?: string[]
  config?: string
  cache?: boolean
  jobs?: number
  force?: boolean
  keepIf?: string
  formatWith?: string
  extract?: number
  members?: string[]
  name?: string
  idiom?: (Idiom | 'all')[]
  debug?: DebugStage
  verbose?: boolean
  quiet?: boolean
}

export interface VerifyFlags extends Pick<Flags, 'config' | 'ignore' | 'jobs' | 'verbose' | 'quiet'> {
  against: string
  format?: 'text' | 'json'
}

const DESCRIPTION = `Converts Vue components from the Options API to the Composition API, and reports what it cannot convert.

Commands, in the order of a migration:
  init [paths...]     look at the project, and write a config
  why <file>          trace what holds one file back to its lines
  explain [code]      what a finding means, and how to fix it
  [paths...]          with no command: convert, preview or check
  verify [paths...]   run the components before and after, and compare
  extract <file>      list a component's features, or move one into a composable`

const EXAMPLES = `
Examples:
  vue-setupify src --dry-run                      preview the conversion as a diff
  vue-setupify src --dry-run --report out.html    see progress and blockers in a browser
  vue-setupify why src/Form.vue --script-setup    see why one file is not plain <script setup>
  vue-setupify src/components --script-setup      convert one folder to <script setup>
  vue-setupify verify --against main              compare a branch with main
  vue-setupify extract src/Form.vue --members query,found --name useSearch
  vue-setupify --check --baseline baseline.json   fail CI on new Options API components

Exit codes: 0 done, 1 --check failed or verify found a difference, 2 wrong usage or a file could not be read, parsed or written, 130 interrupted.`

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

function parseIdioms(value: string, earlier: string[] = []): string[] {
  const names = value.split(',').map((name) => name.trim())
  if (!names.every((name) => IDIOM_CHOICES.includes(name)))
    throw new InvalidArgumentError(`Allowed choices are ${IDIOM_CHOICES.join(', ')}.`)
  return [...earlier, ...names]
}

const parseNames = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(',').map((name) => name.trim()),
]

function parseCount(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('It has to be a whole number, 1 or more.')
  return Number(value)
}

export function createProgram(version: string): Command {
  return new Command('vue-setupify')
    .description(DESCRIPTION)
    .usage('[command] [options] [paths...]')
    .argument('[paths...]', 'files, folders or globs (default: ".")')
    .optionsGroup('Preview and report:')
    .option('-d, --dry-run', 'print a diff that `git apply` takes; write nothing')
    .addOption(new Option('--format <format>', 'what goes to standard output (default: text)').choices(FORMATS))
    .option('--report <file>', `also write a report: ${EXTENSIONS_IN_WORDS} (repeatable)`, collect)
    .option('--todo', 'leave a TODO(vue-setupify) comment at each blocker')
    .addOption(new Option('--verbose', 'also show info findings').conflicts('quiet'))
    .option('--quiet', 'show errors only')
    .optionsGroup('Answer the questions:')
    .option('--trust <path[:line]>', 'dismiss the doubts of a line, a file or a glob (repeatable)', collect)
    .option('--trust-all', 'dismiss every doubt; for a team that relies on its tests and on verify')
    .optionsGroup('Choose the style:')
    .option('--script-setup', 'emit <script setup> instead of a setup() function')
    .option('--no-fallback', 'with --script-setup, leave a component alone where it would get setup()')
    .addOption(
      new Option('--state <style>', 'one ref for each data key (default), or one reactive object').choices(
        STATE_STYLES,
      ),
    )
    .addOption(new Option('--order <order>', 'group the code of setup by kind (default) or by feature').choices(ORDERS))
    .option('--idiom <names>', `in <script setup>, also apply: ${IDIOM_CHOICES.join(', ')} (repeatable)`, parseIdioms)
    .option('--prettier', "format the changed files that were clean before; runs the project's Prettier and its config")
    .option('--format-with <command>', 'run a formatter with the changed files as arguments; runs that command')
    .option(
      '--transform <file>',
      'run a jscodeshift transform on each converted script; runs that code (repeatable)',
      collect,
    )
    .optionsGroup('Make composables:')
    .option('--extract <lines>', 'move each feature of at least this many lines into a composable', parseCount)
    .option('--members <names>', 'for extract: the members that move, with commas between them', parseNames)
    .option('--name <name>', 'for extract: the name of the composable')
    .optionsGroup('Keep the tests green:')
    .option('--preserve-tests', "convert only in ways that keep the project's specs passing")
    .option('--update-specs', "rewrite the project's specs where the change is mechanical")
    .option('--keep-if <command>', 'run your own check, and undo the conversions that make it fail; runs that command')
    .optionsGroup('Check in CI:')
    .option('--check', 'write nothing; exit 1 while any component uses the Options API')
    .option('--baseline <file>', 'with --check, fail only for components that the file does not list')
    .option('--update-baseline', 'write the baseline instead of checking against it')
    .optionsGroup('Describe the project:')
    .option('--config <file>', 'read settings from this JSON file')
    .option('--ignore <glob>', 'leave matching files alone (repeatable)', collect)
    .option('--vue <version>', 'override the detected Vue version: 2.6, 2.7, 3, 3.2, 3.5 ...')
    .option('--import-from <module>', 'import the Composition API from another module, such as vue-demi')
    .optionsGroup('Control the run:')
    .option('--cache', 'keep what was read of each file in node_modules/.cache, for the next run')
    .option('--jobs <n>', 'number of threads', parseCount)
    .option('--force', 'also overwrite files that git could not give back')
    .addOption(
      new Option('--debug <stage>', 'print what a stage made to standard error, as lines of JSON').choices(STAGES),
    )
    .helpOption('-h, --help', 'show this help')
    .version(version)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Run vue-setupify --help for usage.')
    .configureOutput({ writeOut: printOut })
    .exitOverride()
}

export function createVerifyProgram(): Command {
  return new Command('vue-setupify verify')
    .description(
      'Runs the components that a change can affect, before and after it, and compares what they do. This runs their code.',
    )
    .argument('[paths...]', 'files, folders or globs (default: ".")')
    .option('--against <ref>', 'the commit to compare the working tree with', 'HEAD')
    .addOption(
      new Option('--format <format>', 'what goes to standard output (default: text)').choices(['text', 'json']),
    )
    .option('--ignore <glob>', 'do not mount matching files (repeatable)', collect)
    .option('--config <file>', 'read paths and aliases from this JSON file')
    .option('--jobs <n>', 'number of processes', parseCount)
    .addOption(new Option('--verbose', 'also list the functions that did not run').conflicts('quiet'))
    .option('--quiet', 'show differences only')
    .addHelpText('after', '\nExit codes: 0 no difference, 1 a difference, 2 wrong usage.')
    .showHelpAfterError('Run vue-setupify verify --help for usage.')
    .configureOutput({ writeOut: printOut })
    .exitOverride()
}

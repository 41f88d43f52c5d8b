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

const EXAMPLES = `
Examples:
  vue-setupify init                               look at the project, and write a config
  vue-setupify src --dry-run                      preview the conversion as a diff
  vue-setupify src/components --script-setup      convert one folder to <script setup>
  vue-setupify why src/Form.vue --script-setup    trace what holds one file back to its lines
  vue-setupify extract src/Form.vue               list the features that can become composables
  vue-setupify verify                             run the components before and after, and compare
  vue-setupify src --dry-run --report out.html    see progress and blockers in a browser
  vue-setupify --check --baseline baseline.json   fail CI on new Options API components
  vue-setupify explain data-reset                 what a finding means, and how to fix it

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
    .description(
      'Converts Vue components from the Options API to the Composition API, and reports what it cannot convert.',
    )
    .usage(
      '[options] [paths...]\n       vue-setupify init [paths...]\n       vue-setupify why <file> [options]\n       vue-setupify extract <file> [--members a,b] [--name useThing]\n       vue-setupify verify [paths...]\n       vue-setupify explain [code]',
    )
    .argument('[paths...]', 'files, folders or globs (default: ".")')
    .option('-d, --dry-run', 'print a diff that `git apply` takes; write nothing')
    .option('--check', 'write nothing; exit 1 while any component uses the Options API')
    .option('--script-setup', 'emit <script setup> instead of a setup() function')
    .option('--no-fallback', 'with --script-setup, leave a component alone where it would get setup()')
    .addOption(
      new Option('--state <style>', 'one ref for each data key (default), or one reactive object').choices(
        STATE_STYLES,
      ),
    )
    .addOption(new Option('--order <order>', 'group the code of setup by kind (default) or by feature').choices(ORDERS))
    .option('--prettier', "format the changed files that were clean before; runs the project's Prettier and its config")
    .option('--format-with <command>', 'run a formatter with the changed files as arguments; runs that command')
    .option('--idiom <names>', `in <script setup>, also apply: ${IDIOM_CHOICES.join(', ')} (repeatable)`, parseIdioms)
    .option('--extract <lines>', 'move each feature of at least this many lines into a composable', parseCount)
    .option('--members <names>', 'for extract: the members that move, with commas between them', parseNames)
    .option('--name <name>', 'for extract: the name of the composable')
    .option('--vue <version>', 'override the detected Vue version: 2.6, 2.7, 3, 3.2, 3.5 ...')
    .option('--import-from <module>', 'import the Composition API from another module, such as vue-demi')
    .option('--preserve-tests', "convert only in ways that keep the project's specs passing")
    .option('--update-specs', "rewrite the project's specs where the change is mechanical")
    .option(
      '--transform <file>',
      'run a jscodeshift transform on each converted script; runs that code (repeatable)',
      collect,
    )
    .addOption(new Option('--format <format>', 'what goes to standard output (default: text)').choices(FORMATS))
    .option('--report <file>', `also write a report: ${EXTENSIONS_IN_WORDS} (repeatable)`, collect)
    .option('--baseline <file>', 'with --check, fail only for components that the file does not list')
    .option('--update-baseline', 'write the baseline instead of checking against it')
    .option('--todo', 'leave a TODO(vue-setupify) comment at each blocker')
    .option('--trust <path[:line]>', 'dismiss the doubts of a line, a file or a glob (repeatable)', collect)
    .option('--trust-all', 'dismiss every doubt; for a team that relies on its tests and on verify')
    .option('--ignore <glob>', 'leave matching files alone (repeatable)', collect)
    .option('--config <file>', 'read settings from this JSON file')
    .option('--jobs <n>', 'number of threads', parseCount)
    .option('--force', 'also overwrite files that git could not give back')
    .option('--keep-if <command>', 'run your own check, and undo the conversions that make it fail; runs that command')
    .addOption(
      new Option('--debug <stage>', 'print what a stage made to standard error, as lines of JSON').choices(STAGES),
    )
    .addOption(new Option('--verbose', 'also show info findings').conflicts('quiet'))
    .option('--quiet', 'show errors only')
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

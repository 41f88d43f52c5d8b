import { resolve } from 'node:path'
import { SourceConverter } from '../pipeline/convert-source.js'
import { aliasesFrom } from '../workspace/resolve/aliases.js'
import { createIgnoreTest } from '../workspace/discovery.js'
import { loadConfig, type Settings } from './config.js'

interface RunnerOptions {
  scriptSetup?: boolean
  'script-setup'?: boolean
  preserveTests?: boolean
  'preserve-tests'?: boolean
  importFrom?: string
  'import-from'?: string
  state?: 'ref' | 'reactive'
  vue?: string | number
}

type RunnerArguments = [
  file: { path: string; source: string },
  api: { report(message: string): void },
  options: RunnerOptions,
]

function transform(
  converter: SourceConverter,
  config: Settings,
  ...[file, api, options]: RunnerArguments
): string | undefined {
  if (createIgnoreTest(config.ignore ?? [], process.cwd())(resolve(file.path))) return undefined
  if (file.source.includes('\uFFFD')) throw new Error('The file is not valid UTF-8, and the runner would garble it.')
  const { code, status, findings } = converter.convert(file.source, file.path, {
    ...config,
    scriptSetup: options.scriptSetup ?? options['script-setup'] ?? config.scriptSetup,
    preserveTests: options.preserveTests ?? options['preserve-tests'] ?? config.preserveTests,
    importFrom: options.importFrom ?? options['import-from'] ?? config.importFrom,
    state: options.state ?? config.state,
    vue: options.vue?.toString() ?? config.vue,
  })
  const lines = findings
    .filter(({ severity }) => severity !== 'info')
    .map(({ line, column, code: name, message }) => `${line}:${column} ${name}: ${message}`)
  if (status === 'failed') throw new Error(lines.join('\n'))
  for (const line of lines) api.report(line)
  return status === 'skipped' ? undefined : code
}

/** The transform for one worker of the stock jscodeshift runner, which hands over one file at a time. */
export function createTransform(): (...args: RunnerArguments) => string | undefined {
  const config = loadConfig(process.cwd())
  const converter = new SourceConverter(aliasesFrom(config.aliases, process.cwd()))
  return (...args) => transform(converter, config, ...args)
}

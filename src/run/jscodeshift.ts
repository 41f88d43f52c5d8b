import { SourceConverter } from './convert-source.js'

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

function transform(converter: SourceConverter, ...[file, api, options]: RunnerArguments): string | undefined {
  if (file.source.includes('\uFFFD')) throw new Error('The file is not valid UTF-8, and the runner would garble it.')
  const { code, status, findings } = converter.convert(file.source, file.path, {
    scriptSetup: options.scriptSetup ?? options['script-setup'],
    preserveTests: options.preserveTests ?? options['preserve-tests'],
    importFrom: options.importFrom ?? options['import-from'],
    state: options.state,
    vue: options.vue?.toString(),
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
  const converter = new SourceConverter()
  return (...args) => transform(converter, ...args)
}

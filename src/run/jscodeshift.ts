import { convertSource } from './convert-source.js'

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

/** The transform for the stock jscodeshift runner, which hands over one file at a time. */
export function transform(
  file: { path: string; source: string },
  api: { report(message: string): void },
  options: RunnerOptions,
): string | undefined {
  if (file.source.includes('\uFFFD')) throw new Error('The file is not valid UTF-8, and the runner would garble it.')
  const { code, status, findings } = convertSource(file.source, {
    filename: file.path,
    readProject: true,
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

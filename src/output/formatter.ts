// `--format-with`. It runs the team's formatter on the files that the run has written.
import { relative } from 'node:path'
import type { FileResult } from '../report/report.js'
import { readText } from '../workspace/files.js'
import { toPosix } from '../workspace/paths.js'
import { runTeamCheck } from './team-check.js'

/** Below the shortest limit of a command line, which is that of Windows. */
const MAX_ARGUMENTS_LENGTH = 6000

function quotedForShell(path: string): string {
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", String.raw`'\''`)}'`
}

function commandLines(command: string, paths: readonly string[]): string[] {
  const lists: string[] = []
  for (const path of paths) {
    // A name that starts with a dash would be taken for a flag.
    const argument = ` ${quotedForShell(path[0] === '-' ? `./${path}` : path)}`
    const last = lists.at(-1)
    if (last !== undefined && last.length + argument.length < MAX_ARGUMENTS_LENGTH) lists[lists.length - 1] += argument
    else lists.push(argument)
  }
  return lists.map((list) => command + list)
}

/** Gives each result the text that the formatter has left, so that reports and `--keep-if` see that. A failure is a notice. */
export async function formatWith(
  command: string,
  results: readonly FileResult[],
  cwd: string,
  signal: AbortSignal | undefined,
): Promise<string[]> {
  const written = results.filter(({ after, existence }) => after !== undefined && existence !== 'removed')
  const notices = new Set<string>()
  for (const line of commandLines(
    command,
    written.map(({ path }) => relative(cwd, path)),
  )) {
    const output = await runTeamCheck(line, cwd, signal, '--format-with')
    if (output !== undefined)
      notices.add(`The command of --format-with failed, so some files may not be formatted. It said: ${output}`)
  }
  for (const result of written) {
    const { text, refusal } = readText(result.path)
    if (refusal)
      notices.add(`${toPosix(relative(cwd, result.path))} cannot be read after --format-with: ${refusal.message}`)
    else result.after = text
  }
  return [...notices]
}

// The commands of `--keep-if` and `--format-with`.
import { spawn } from 'node:child_process'
import { stripVTControlCharacters } from 'node:util'
import { causeOf, UsageError } from '../source/errors.js'

/** The end of the output is where a check sums up. */
const MAX_OUTPUT = 2000

/** Gives the command's output if it fails. */
export function runTeamCheck(
  command: string,
  cwd: string,
  signal?: AbortSignal,
  flag = '--keep-if',
): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, { cwd, shell: true, signal, stdio: ['ignore', 'pipe', 'pipe'] })
    let output = ''
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-4 * MAX_OUTPUT)))
    child.on('error', (error) => {
      // What the shell started may outlive it, and would hold these open.
      for (const stream of [child.stdout, child.stderr]) stream.destroy()
      reject(signal?.aborted ? (signal.reason as Error) : new UsageError(`Cannot run ${flag}: ${causeOf(error)}.`))
    })
    child.on('close', (code, killer) => {
      const said = stripVTControlCharacters(output).trim().slice(-MAX_OUTPUT)
      resolve(code === 0 ? undefined : said || `(no output, ${killer ? `ended by ${killer}` : `exit code ${code}`})`)
    })
  })
}

export async function requirePassingCheck(command: string, cwd: string): Promise<void> {
  const output = await runTeamCheck(command, cwd)
  if (output !== undefined)
    throw new UsageError(
      `The command of --keep-if fails before any change, so nothing was converted. It said: ${output}`,
    )
}

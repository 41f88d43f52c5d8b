import { CommanderError } from 'commander'
import { existsSync, readFileSync } from 'node:fs'
import { printOut } from '../output/save.js'
import { printable } from '../report/summary.js'
import { causeOf, UsageError } from '../source/errors.js'
import { nearest } from '../syntax/nearest.js'
import { createProgram, createVerifyProgram, type Flags, type VerifyFlags } from './flags.js'
import { Interrupted } from './interruption.js'
import { ignoreClosedPipes } from './terminal.js'

async function explainCode([code, ...extra]: string[]): Promise<number> {
  const [{ explain, listCodes }, { EXPLAINED_CODES }] = await Promise.all([
    import('../report/explain.js'),
    import('../findings/catalogue.js'),
  ])
  const known = EXPLAINED_CODES.find((candidate) => candidate === code)
  if (extra.length) throw new UsageError('explain takes one finding code.')
  if (code !== undefined && !known)
    throw new UsageError(`"${code}" is not a finding code. Did you mean "${nearest(code, EXPLAINED_CODES)}"?`)
  printOut(known ? explain(known) : listCodes())
  return 0
}

/** A folder that has a command's name is a path to convert. A colon after the name always means the command. */
function commandOf([first = '']: readonly string[]): string | undefined {
  const name = ['init', 'why', 'extract', 'verify', 'explain'].find(
    (command) => first === command || first === `${command}:`,
  )
  if (name !== first || name === 'explain' || !existsSync(name)) return name
  process.stderr.write(
    `Note: "${name}" exists here, so it is taken as a path. For the command, run: vue-setupify ${name}:\n`,
  )
  return undefined
}

/** Runs the command, and gives its exit code. */
export async function main(args: string[]): Promise<number> {
  ignoreClosedPipes()
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8')) as {
    version: string
  }
  try {
    const command = commandOf(args)
    if (command === 'verify') {
      const program = createVerifyProgram().parse(args.slice(1), { from: 'user' })
      return await (await import('./verify.js')).runVerify(program.args, program.opts<VerifyFlags>())
    }
    const program = createProgram(version).parse(args, { from: 'user' })
    if (command === 'extract')
      return await (await import('./extract.js')).extract(program.args.slice(1), program.opts<Flags>(), version)
    if (program.opts<Flags>().members ?? program.opts<Flags>().name)
      throw new UsageError('--members and --name belong to the command extract.')
    if (command === 'explain') return await explainCode(program.args.slice(1))
    if (command === 'init') return await (await import('./init.js')).init(program.args.slice(1), program.opts<Flags>())
    if (command === 'why') return await (await import('./why.js')).why(program.args.slice(1), program.opts<Flags>())
    // The parsers load only now, so that --help is quick.
    const { run } = await import('./run.js')
    return await run(program.args, program.opts<Flags>(), version)
  } catch (error) {
    if (error instanceof Interrupted) {
      process.stderr.write(`vue-setupify: ${error.message}\n`)
      return error.exitCode
    }
    if (error instanceof CommanderError) return error.exitCode ? 2 : 0
    process.stderr.write(
      `vue-setupify: ${error instanceof UsageError ? '' : 'unexpected error: '}${printable(causeOf(error))}\n`,
    )
    return 2
  }
}

import { printOut } from '../output/save.js'
import { formatVerifyText } from '../report/verify-report.js'
import { UsageError } from '../source/errors.js'
import { verify } from '../verify/verify.js'
import { realPath } from '../workspace/paths.js'
import { aliasesFrom } from '../workspace/resolve/aliases.js'
import { loadConfig } from './config.js'
import type { VerifyFlags } from './flags.js'
import { hasColor, progressBar } from './terminal.js'

export async function runVerify(paths: string[], flags: VerifyFlags): Promise<number> {
  if (paths.includes('')) throw new UsageError('One of the paths is empty.')
  const cwd = realPath('.')
  const config = loadConfig(cwd, flags.config)
  const bar = flags.quiet ? undefined : progressBar(process.stderr)
  const report = await verify({
    cwd,
    paths: paths.length ? paths : (config.paths ?? ['.']),
    against: flags.against,
    ignore: flags.ignore ?? [],
    aliases: aliasesFrom(config.aliases, cwd),
    jobs: flags.jobs,
    onProgress: bar?.update,
  }).finally(() => bar?.clear())
  const verbosity = flags.quiet ? 'quiet' : flags.verbose ? 'verbose' : 'normal'
  printOut(
    flags.format === 'json'
      ? `${JSON.stringify(report, null, 2)}\n`
      : formatVerifyText(report, { hasColor: hasColor(process.stdout), verbosity }),
  )
  return report.summary.differs ? 1 : 0
}

const BAR_WIDTH = 30
const REDRAW_MS = 80

export function hasColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  return !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : !!stream.isTTY && TERM !== 'dumb')
}

/** `vue-setupify --dry-run | head` is no error. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'EPIPE') return
      if (stream === process.stdout)
        process.stderr.write(`vue-setupify: cannot write to standard output: ${error.message}\n`)
      process.exit(2)
    })
  }
}

export interface ProgressBar {
  update(done: number, total: number): void
  clear(): void
}

/** Draws on a terminal only. */
export function progressBar(stream: NodeJS.WriteStream): ProgressBar | undefined {
  if (!stream.isTTY || process.env.TERM === 'dumb') return undefined
  let drawnAt = 0
  return {
    update(done, total) {
      if (Date.now() - drawnAt < REDRAW_MS) return
      drawnAt = Date.now()
      const filled = Math.round((BAR_WIDTH * done) / total)
      stream.write(`\r[${'#'.repeat(filled)}${'-'.repeat(BAR_WIDTH - filled)}] ${done}/${total}`)
    },
    clear: () => void stream.write('\r\x1b[K'),
  }
}

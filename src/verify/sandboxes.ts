// Runs tasks in processes that can write no file, start no process and see none of the user's environment.
import { spawn, type ChildProcess } from 'node:child_process'
import { createInterface } from 'node:readline'
import type { Readable, Writable } from 'node:stream'
import { fileURLToPath } from 'node:url'
import { UsageError } from '../source/errors.js'
import type { Compiler } from './code/compile.js'
import { ANSWER_FD, QUESTION_FD, type Outcome, type Question, type Task } from './protocol.js'

/** For one run of one side. Loops are counted, so only what escapes that count meets this limit. */
const TIME_LIMIT_MS = 20_000
const HEAP_LIMIT_MB = 1024
/** Each run leaves a little behind, so a process is renewed after this many components. */
const TASKS_PER_PROCESS = 150

export interface Queue {
  next(): Task | undefined
  finish(task: Task, outcome: Outcome): void
}

function start(): ChildProcess {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission'
  const entry = fileURLToPath(new URL('sandbox/main.js', import.meta.url))
  const flags = [
    permission,
    '--allow-fs-read=*',
    `--max-old-space-size=${HEAP_LIMIT_MB}`,
    '--max-semi-space-size=48',
    '--no-warnings',
  ]
  return spawn(process.execPath, [...flags, entry], {
    env: { TZ: 'UTC' },
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
  })
}

/** Serves one process until it ends. Says whether the queue may hold more. */
function serve(queue: Queue, compiler: Compiler): Promise<boolean> {
  const child = start()
  const answers = child.stdio[ANSWER_FD] as Writable
  let task: Task | undefined
  let timer: NodeJS.Timeout | undefined
  let [complaints, taken, isLate, isReady] = ['', 0, false, false]

  async function answer(question: Question): Promise<unknown> {
    if (question.name === 'info') return question.paths.map((path) => compiler.modules.info(path))
    if (question.name === 'module') return task && compiler.compile(question.path, question.side, task.vue)
    if (question.name === 'alive') return null
    if (task && question.outcome) queue.finish(task, question.outcome)
    isReady = true
    return (task = taken++ < TASKS_PER_PROCESS ? queue.next() : undefined)
  }

  return new Promise((resolve, reject) => {
    const stop = (): boolean => child.kill('SIGKILL')
    process.once('exit', stop)
    child.stderr?.on('data', (chunk: Buffer) => (complaints = (complaints + chunk.toString()).slice(-4000)))
    // The end of the process says what went wrong.
    answers.on('error', () => {})
    child.on('error', (error) => reject(new UsageError(`verify cannot start a process: ${error.message}.`)))
    createInterface({ input: child.stdio[QUESTION_FD] as Readable }).on('line', (line) => {
      clearTimeout(timer)
      answer(JSON.parse(line) as Question).then(
        (reply) => {
          answers.write(`${JSON.stringify(reply ?? null)}\n`)
          timer = setTimeout(() => (isLate = stop()), TIME_LIMIT_MS)
        },
        (error: Error) => {
          reject(error)
          stop()
        },
      )
    })
    child.on('close', () => {
      clearTimeout(timer)
      process.off('exit', stop)
      const detail = complaints.split('\n').find((line) => line.includes('Error')) ?? 'its process ended'
      if (!isReady) return reject(new UsageError(`verify cannot start its sandbox: ${detail}.`))
      const failure: Outcome['failure'] = isLate
        ? { reason: 'hang', detail: `it ran for more than ${TIME_LIMIT_MS / 1000} s` }
        : complaints.includes('heap')
          ? { reason: 'memory', detail: `it took more than ${HEAP_LIMIT_MB} MB` }
          : { reason: 'crash', detail }
      if (task) queue.finish(task, { failure, blames: [], ran: [], reverted: [] })
      resolve(!!task || taken > TASKS_PER_PROCESS)
    })
  })
}

export async function runInSandboxes(queue: Queue, compiler: Compiler, jobs: number): Promise<void> {
  const work = async (): Promise<void> => {
    while (await serve(queue, compiler));
  }
  await Promise.all(Array.from({ length: jobs }, work))
}

// Other threads read the facts of files before they are asked for. Nobody waits for them, so the result never depends on them.
import { availableParallelism } from 'node:os'
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads'
import type { Project } from '../workspace/project.js'
import type { TextRecord } from '../workspace/text-records.js'
import type { PlainOptions } from './open.js'

/** A thread has to load and warm up the parsers, which only pays with this many files for each. */
const FILES_PER_THREAD = 400
const MAX_THREADS = 4

export interface Task {
  options: PlainOptions
  paths: string[]
  port: MessagePort
}

export type Answer = [path: string, record: TextRecord]

function threadsFor(files: number, jobs: number | undefined): number {
  // V8's compiler and garbage collector keep a second core busy for each thread.
  const automatic = Math.min(MAX_THREADS, Math.floor(availableParallelism() / 2), Math.floor(files / FILES_PER_THREAD))
  return Math.min(jobs ?? automatic, files)
}

export class ReadAhead {
  readonly #helpers: { worker: Worker; port: MessagePort }[] = []
  readonly #answers = new Map<string, TextRecord>()

  start(options: PlainOptions, project: Project): void {
    const count = threadsFor(project.paths.size, options.jobs) - 1
    const sources =
      count > 0 ? [...project.paths].filter((path) => !project.isSpec(path) && !project.generatedBy(path)) : []
    // The run itself starts with the first component.
    const queue = [
      ...sources.filter((path) => !path.endsWith('.vue')),
      ...sources.filter((path) => path.endsWith('.vue')).reverse(),
    ]
    for (let index = 0; index < count; index++) {
      const { port1, port2 } = new MessageChannel()
      const task: Task = { options, paths: queue.filter((_, position) => position % count === index), port: port2 }
      const worker = new Worker(new URL('worker.js', import.meta.url), {
        workerData: task,
        transferList: [port2],
        resourceLimits: { stackSizeMb: 1 },
      })
      // What a helper fails to read, the run reads for itself.
      worker.on('error', () => {})
      this.#helpers.push({ worker, port: port1 })
    }
  }

  take(path: string): TextRecord | undefined {
    for (const { port } of this.#helpers)
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
        this.#answers.set(...(next.message as Answer))
    return this.#answers.get(path)
  }

  stop(): void {
    for (const { worker, port } of this.#helpers.splice(0)) {
      port.close()
      void worker.terminate()
    }
  }
}

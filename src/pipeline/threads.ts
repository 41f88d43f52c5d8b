// Other threads read facts, and then convert batches from the end of the list. Nobody waits for them, and the run only takes
// what it would have got itself, so the result never depends on them.
import { randomUUID } from 'node:crypto'
import { availableParallelism, totalmem } from 'node:os'
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads'
import type { TextRecord } from '../workspace/text-records.js'
import type { ConvertedBatch } from './convert-batch.js'
import type { PlainOptions } from './open.js'
import type { Session } from './session.js'
import { messagesOn, SharedRecords, type BatchMessage, type Task } from './thread-messages.js'

/** A thread has to load and warm up the parsers, which only pays with this many files for each. */
const FILES_PER_THREAD = 400
const MAX_THREADS = 4
/** Each thread holds the facts of all files. */
const BYTES_PER_FILE = 150_000

function threadsFor(files: number, jobs: number | undefined): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity)
  // V8's compiler and garbage collector keep a second core busy for each thread.
  const limits = [
    MAX_THREADS,
    availableParallelism() / 2,
    files / FILES_PER_THREAD,
    memory / 2 / (files * BYTES_PER_FILE),
  ]
  return Math.min(jobs ?? Math.floor(Math.min(...limits)), files)
}

export class Threads {
  readonly #helpers: { worker: Worker; port: MessagePort }[] = []
  readonly #batches = new Map<string, BatchMessage>()
  #records: SharedRecords | undefined
  /** A file has changed on disk while the threads read it. */
  #isStale = false

  /** `targets` are the files whose batches they may convert. */
  start(options: PlainOptions, { project }: Session, targets: readonly string[]): void {
    const count = threadsFor(project.paths.size, options.jobs) - 1
    if (count < 1) return
    const sources = [...project.paths].filter((path) => !project.isSpec(path) && !project.generatedBy(path))
    // The run itself starts with the first component.
    const queue = [
      ...sources.filter((path) => !path.endsWith('.vue')),
      ...sources.filter((path) => path.endsWith('.vue')).reverse(),
    ]
    const channel = randomUUID()
    this.#records = new SharedRecords(channel)
    for (let index = 0; index < count; index++) {
      const { port1, port2 } = new MessageChannel()
      const shareOf = (paths: readonly string[]): string[] => paths.filter((_, position) => position % count === index)
      const task: Task = {
        options: { ...options, cache: false },
        toRead: shareOf(queue),
        targets,
        toConvert: shareOf(targets.slice(1).reverse()),
        channel,
        port: port2,
      }
      const worker = new Worker(new URL('worker.js', import.meta.url), {
        workerData: task,
        transferList: [port2],
        resourceLimits: { stackSizeMb: 1 },
      })
      // What a helper fails to do, the run does for itself.
      worker.on('error', () => {})
      this.#helpers.push({ worker, port: port1 })
    }
  }

  takeRecord(path: string, stamp: string | undefined): TextRecord | undefined {
    return this.#records?.take(path, stamp)
  }

  /** The batch that starts from a file, unless converting it here could give or note anything else. */
  takeBatch({ source, selection, notices }: Session, first: string): ConvertedBatch | undefined {
    for (const { port } of this.#helpers)
      for (const message of messagesOn<BatchMessage>(port)) {
        this.#isStale ||= message.stamps.some(([path, stamp]) => source.read(path).stamp !== stamp)
        this.#batches.set(message.first, message)
      }
    const batch = this.#batches.get(first)
    if (!batch || this.#isStale || selection.withheld.size) return undefined
    const notesNothingNew =
      batch.notices.every((notice) => notices.has(notice) || source.packages.notices.has(notice)) &&
      (source.options.trust?.unused ?? []).every((entry) => batch.unusedTrust.includes(entry))
    return notesNothingNew ? batch : undefined
  }

  stop(): void {
    this.#records?.close()
    this.#records = undefined
    for (const { worker, port } of this.#helpers.splice(0)) {
      port.close()
      void worker.terminate()
    }
  }
}

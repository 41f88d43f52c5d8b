import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { FileResult } from '../report/report.js'
import { convertFiles } from './convert-files.js'
import type { PlainOptions } from './open.js'
import type { Session } from './session.js'

/** Each thread indexes the project for itself, which only pays with this many files for each. */
const FILES_PER_THREAD = 1500
const MAX_THREADS = 4

export interface Task {
  options: PlainOptions
  paths: string[]
}

export type Message = { done: number } | { groups: FileResult[][]; notices: string[] }

export function threadsFor(files: number, jobs: number | undefined): number {
  // V8's compiler and garbage collector keep a second core busy for each thread.
  const automatic = Math.min(MAX_THREADS, Math.floor(availableParallelism() / 2), Math.floor(files / FILES_PER_THREAD))
  return Math.max(1, Math.min(jobs ?? automatic, files))
}

function runWorker(task: Task, onProgress: (done: number) => void): Promise<Exclude<Message, { done: number }>> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(new URL('worker.js', import.meta.url), {
      workerData: task,
      resourceLimits: { stackSizeMb: 1 },
    })
    worker.on('message', (message: Message) => ('done' in message ? onProgress(message.done) : resolve(message)))
    worker.on('error', reject)
  })
}

/** Shares the files out in runs of neighbours. A group that two threads reach comes out the same in both, and is taken once. */
export async function convertInParallel(
  session: Session,
  options: PlainOptions,
  paths: string[],
  threads: number,
  onProgress: (done: number) => void,
): Promise<FileResult[][]> {
  const size = Math.ceil(paths.length / threads)
  const counts = Array.from({ length: threads }, () => 0)
  const progressOf =
    (index: number) =>
    (done: number): void => {
      counts[index] = done
      onProgress(counts.reduce((sum, count) => sum + count))
    }
  const others = counts
    .slice(1)
    .map((_, index) =>
      runWorker({ options, paths: paths.slice((index + 1) * size, (index + 2) * size) }, progressOf(index + 1)),
    )
  const groups = convertFiles(session, paths.slice(0, size), progressOf(0))
  const seen = new Set(groups.flat().map(({ path }) => path))
  for (const result of await Promise.all(others)) {
    for (const notice of result.notices) session.notices.add(notice)
    for (const group of result.groups) {
      groups.push(group.filter(({ path }) => !seen.has(path)))
      for (const { path } of group) seen.add(path)
    }
  }
  return groups
}

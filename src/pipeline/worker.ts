// A helper thread: it reads its share of the facts, and then converts its share of the batches.
import { workerData } from 'node:worker_threads'
import { BatchConversion } from './convert-batch.js'
import { openSession } from './open-session.js'
import { Round } from './round.js'
import type { Session } from './session.js'
import { SharedRecords, type BatchMessage, type Task } from './thread-messages.js'

const { options, toRead, targets, toConvert, channel, port } = workerData as Task

function readFacts({ project }: Session, records: SharedRecords): void {
  for (const path of toRead) {
    // Each thread has to see for itself which files are templates, so those that take one have no record.
    const record = project.recordOf(path)
    if (record) records.post(path, project.read(path).stamp, record)
    project.releaseAll()
  }
}

function convertBatches({ run, source }: Session): void {
  const { session } = new Round(run, source, targets, new Set())
  const positions = new Map(targets.map((path, position) => [path, position]))
  const passedOver = new Set<string>()
  let textsTold = 0
  for (const first of toConvert) {
    if (passedOver.has(first)) continue
    const conversion = new BatchConversion(session, first)
    // The run gets to a batch from its earliest file.
    const earliest = targets[Math.min(...conversion.find().map((path) => positions.get(path) ?? Infinity))]
    const results = earliest === first ? conversion.settle() : undefined
    for (const path of conversion.paths) {
      if (path !== earliest) passedOver.add(path)
      if (path.endsWith('.vue')) session.project.release(path)
    }
    // A failure may be due to this thread's stack or heap.
    if (!results || results.some(({ status }) => status === 'failed')) continue
    const stamps = [...source.texts]
      .slice(textsTold)
      .map(([path, { stamp }]): BatchMessage['stamps'][number] => [path, stamp])
    textsTold += stamps.length
    port.postMessage({
      first,
      paths: conversion.paths,
      results,
      notices: [...run.notices, ...source.packages.notices],
      unusedTrust: source.options.trust?.unused ?? [],
      stamps,
    } satisfies BatchMessage)
  }
}

const records = new SharedRecords(channel)
try {
  const session = openSession(options, (path, stamp) => records.take(path, stamp))
  readFacts(session, records)
  if (toConvert.length) convertBatches(session)
} finally {
  records.close()
}

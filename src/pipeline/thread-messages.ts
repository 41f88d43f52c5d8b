// What passes between the threads of a run.
import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { TextRecord } from '../workspace/text-records.js'
import type { ConvertedBatch } from './convert-batch.js'
import type { PlainOptions } from './open.js'

export interface Task {
  options: PlainOptions
  /** The files whose facts it reads. */
  toRead: string[]
  /** All that the run converts, in its order, and those of them that this thread takes. */
  targets: readonly string[]
  toConvert: string[]
  channel: string
  port: MessagePort
}

/** A batch that a helper has converted, with all that the helper has noted up to then. */
export interface BatchMessage extends ConvertedBatch {
  first: string
  notices: string[]
  unusedTrust: string[]
  /** Of the files that it has read since its last message. */
  stamps: [path: string, stamp: string | undefined][]
}

type RecordMessage = [path: string, stamp: string | undefined, record: TextRecord]

export function* messagesOn<Message>(port: MessagePort | BroadcastChannel): Generator<Message> {
  // Node takes a channel too, though its types do not say so.
  const receive = (): { message: Message } | undefined => receiveMessageOnPort(port as MessagePort)
  for (let next = receive(); next; next = receive()) yield next.message
}

/** The facts that any thread has read, for all the others. */
export class SharedRecords {
  readonly #channel: BroadcastChannel
  readonly #received = new Map<string, RecordMessage>()

  constructor(name: string) {
    this.#channel = new BroadcastChannel(name)
  }

  post(...message: RecordMessage): void {
    this.#channel.postMessage(message)
  }

  take(path: string, stamp: string | undefined): TextRecord | undefined {
    for (const message of messagesOn<RecordMessage>(this.#channel)) this.#received.set(message[0], message)
    const [, theirs, record] = this.#received.get(path) ?? []
    return theirs === stamp ? record : undefined
  }

  close(): void {
    this.#channel.close()
  }
}

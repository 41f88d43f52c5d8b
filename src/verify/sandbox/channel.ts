// Asks the command's process, and waits: a `require` in the project's code cannot.
import { readSync, writeSync } from 'node:fs'
import { ANSWER_FD, QUESTION_FD, type Questions } from '../protocol.js'

const LINE_FEED = 10

export function ask<Name extends keyof Questions>(
  name: Name,
  question: Questions[Name]['ask'],
): Questions[Name]['answer'] {
  const bytes = Buffer.from(`${JSON.stringify({ name, ...question })}\n`)
  for (let done = 0; done < bytes.length;) done += writeSync(QUESTION_FD, bytes, done)
  const chunks: Buffer[] = []
  while (chunks.at(-1)?.at(-1) !== LINE_FEED) {
    const chunk = Buffer.allocUnsafe(1 << 16)
    const count = readSync(ANSWER_FD, chunk)
    // The command has ended.
    if (!count) process.exit(0)
    chunks.push(chunk.subarray(0, count))
  }
  return JSON.parse(Buffer.concat(chunks).toString()) as Questions[Name]['answer']
}

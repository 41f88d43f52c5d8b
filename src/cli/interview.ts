// Goes through the widest questions with a person at a terminal.
import { createInterface } from 'node:readline'
import picocolors from 'picocolors'
import { codeFrame } from '../report/code-frame.js'
import { wordQuestions } from '../report/question-wording.js'
import { placeOf } from '../report/questions.js'
import type { Report } from '../report/report.js'
import { plural, printable } from '../report/summary.js'
import { askedLines } from '../report/text-questions.js'

export interface Terminal {
  input: NodeJS.ReadableStream
  write(text: string): void
  hasColor: boolean
}

const MAX_QUESTIONS = 10

/** Gives the lines to trust. Only an explicit "no" trusts one. Adds to `asked`, so that no line comes up twice. */
export async function interview(
  report: Report,
  asked: Set<string>,
  sourceOf: (path: string) => string,
  { input, write, hasColor }: Terminal,
): Promise<string[]> {
  const questions = report.questions.filter((question) => !asked.has(placeOf(question)))
  const { shown } = wordQuestions({ ...report, questions }, MAX_QUESTIONS)
  for (const place of shown.flatMap(({ places }) => places)) asked.add(place)
  if (!shown.length) return []
  const colors = picocolors.createColors(hasColor)
  // The terminal keeps its own line editing, and Ctrl-C.
  const reader = createInterface({ input, terminal: false })
  const replies = reader[Symbol.asyncIterator]()
  const choose = async (prompt: string, choices: readonly string[]): Promise<string> => {
    for (;;) {
      write(prompt)
      const reply = await replies.next()
      if (reply.done) write('\n')
      const text = reply.done ? 'quit' : reply.value.trim().toLowerCase()
      const choice = [...choices, 'quit'].find((word) => word.startsWith(text))
      if (choice) return choice
    }
  }
  const framesOf = (places: readonly string[]): string[] =>
    report.questions
      .filter((question) => !question.trusted && places.includes(placeOf(question)))
      .flatMap((question) => [
        ...(places.length > 1 ? [`     ${printable(placeOf(question))}`] : []),
        ...codeFrame(sourceOf(question.path), question, colors).map((line) => ` ${line}`),
      ])
  const trusted: string[] = []
  try {
    const offer = `\nGo through ${plural(shown.length, 'question')} now? [Y/n] `
    if ((await choose(offer, ['yes', 'no'])) !== 'yes') return []
    for (const [index, question] of shown.entries()) {
      write(['', ...askedLines(question, index + 1, colors), ...framesOf(question.places), ''].join('\n'))
      const choice = await choose('     n: no, trust it; y or Enter: yes, or not sure; q: stop > ', ['yes', 'no'])
      if (choice === 'quit') break
      if (choice === 'no') trusted.push(...question.places)
    }
    return trusted
  } finally {
    reader.close()
  }
}

// What the page's script is given. The other modules of this folder run in the browser, and import only types from outside it.
import type { Cause } from '../causes.js'
import type { FileReport } from '../file-report.js'
import type { WordedQuestion, WordedTrust } from '../question-wording.js'

export type PageFile = FileReport & { diff: string | undefined }

export interface PageData {
  projectName: string
  date: string
  /** The run wrote its changes. */
  isWritten: boolean
  notes: string[]
  files: PageFile[]
  /** How the converted components divide into styles. */
  forms: string | undefined
  causes: Cause[]
  questions: { shown: WordedQuestion[]; more: number; howToAnswer: string }
  trusted: WordedTrust[]
  specsAtRisk: [spec: string, components: string[]][]
}

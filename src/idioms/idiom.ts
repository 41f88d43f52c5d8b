// What an idiom is given, and what it gives. It rewrites one finished `<script setup>` component, whoever wrote that.
import type { Environment } from '../component/environment.js'
import type { Decision } from '../decide/decision.js'
import type { Reason } from '../findings/diagnostic.js'
import type { Evidence } from '../findings/evidence.js'
import type { SourceFile } from '../source/file.js'
import type { Script } from '../source/script.js'
import { start, type Node, type Range } from '../syntax/ast.js'

export interface Subject {
  file: SourceFile
  setup: Script
  env: Environment
  /** What the workspace does with the component. Asking is costly, since it needs the whole graph. */
  outside(): Decision
}

export interface TextEdit extends Range {
  text: string
}

export interface Note extends Reason {
  code: 'idiom-applied' | 'idiom-skipped' | 'member-dropped'
  at: number
  /** The member that goes. */
  member?: string
}

export interface Rewrite {
  edits: TextEdit[]
  notes: Note[]
}

export type Step = (subject: Subject) => Rewrite

export const NOTHING: Rewrite = { edits: [], notes: [] }

export const applied = (node: Node, message: string, edits: TextEdit[]): Rewrite => ({
  edits,
  notes: [{ code: 'idiom-applied', at: start(node), message }],
})

export const skipped = (node: Node, message: string, related?: readonly Evidence[]): Rewrite => ({
  edits: [],
  notes: [{ code: 'idiom-skipped', at: start(node), message, related }],
})

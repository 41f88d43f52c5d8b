import type * as t from '@babel/types'
import type { Diagnostic, Range, SourceFile } from '../../src/api.js'
import type { Trace } from './options-text.js'

export interface RewrittenClass {
  node: t.ClassDeclaration
  /** Each statement that changed, with its new text. The class's own comes first. */
  statements: { range: Range; text: string }[]
  isMixedIn: boolean
  /** What is still built on the class works with the new statement too. */
  isInterchangeable: boolean
  refNames: string[]
  types: Map<string, string>
  variables: string[]
  traces: Trace[]
}

/** A file with class components, as the conversion sees it. */
export interface ClassFile {
  original: SourceFile
  text: string
  classes: RewrittenClass[]
  /** Why the other classes stay as they are. Their offsets are those of the original. */
  refusals: Diagnostic[]
}

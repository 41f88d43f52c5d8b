import type * as BabelParser from '@babel/parser'
import type * as t from '@babel/types'
import { rangeOf, type Range } from '../syntax/ast.js'
import { analyseScopes, MAX_NESTING, type Scopes } from '../syntax/scopes.js'
import { SourceError } from './errors.js'
import { load } from './load.js'

const babel = load('@babel/parser') as typeof BabelParser

export interface Script {
  program: t.Program
  comments: Range[]
  scopes: Scopes
  range: Range
  isTypeScript: boolean
}

function pluginSets(lang: string): BabelParser.ParserPlugin[][] {
  if (lang === 'tsx') return [['typescript', 'jsx', 'decorators-legacy']]
  if (lang.endsWith('ts'))
    return [
      ['typescript', 'decorators-legacy'],
      ['typescript', 'decorators', 'decoratorAutoAccessors'],
    ]
  // Vue 2 files hold JSX with no `lang`, and a few hold Flow.
  return [
    ['jsx', 'decorators-legacy'],
    ['jsx', 'flow', 'decorators', 'exportDefaultFrom'],
  ]
}

export const tooDeep = (offset: number): SourceError =>
  new SourceError('file-too-large', `The code is nested more than ${MAX_NESTING} levels deep.`, offset)

export function parseScript(text: string, range: Range, lang: string): Script {
  let failure: SourceError | undefined
  for (const plugins of pluginSets(lang)) {
    try {
      const { program, comments } = babel.parse(text.slice(range.start, range.end), {
        sourceType: 'module',
        plugins,
        startIndex: range.start,
        attachComment: false,
        createParenthesizedExpressions: true,
        allowUndeclaredExports: true,
      })
      const isTypeScript = plugins.includes('typescript')
      return { program, comments: (comments ?? []).map(rangeOf), scopes: analyseScopes(program), range, isTypeScript }
    } catch (error) {
      if (error instanceof RangeError) throw tooDeep(range.start)
      if (!(error instanceof SyntaxError)) throw error
      const { pos } = error as SyntaxError & { pos?: number }
      failure ??= new SourceError(
        'syntax-error',
        `${error.message.replace(/\.? \(\d+:\d+\)$/, '')}.`,
        pos ?? range.start,
      )
    }
  }
  throw failure
}

/** Parses a piece of a template that stands at `offset`. Gives nothing if it is not JavaScript. */
export function parseFragment(code: string, offset: number): { program: t.Program; scopes: Scopes } | undefined {
  try {
    const { program } = babel.parse(code, {
      plugins: ['typescript'],
      startIndex: Math.max(0, offset),
      attachComment: false,
      createParenthesizedExpressions: true,
      allowReturnOutsideFunction: true,
    })
    return { program, scopes: analyseScopes(program) }
  } catch {
    return undefined
  }
}

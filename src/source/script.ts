import type * as BabelParser from '@babel/parser'
import type * as t from '@babel/types'
import { end, rangeOf, some, start, walk, type Range } from '../syntax/ast.js'
import { load } from '../syntax/load.js'
import { isPropertyName, isVariableName } from '../syntax/names.js'
import { analyseScopes, MAX_NESTING, type Scopes } from '../syntax/scopes.js'
import { SourceError } from './errors.js'

const babel = load('@babel/parser') as typeof BabelParser

export interface Script {
  program: t.Program
  comments: Range[]
  scopes: Scopes
  range: Range
  isTypeScript: boolean
  /** It only parses as Flow. */
  isFlow: boolean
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

/** The trees of a longer script, before and after, do not fit a heap of 1 GiB. */
const MAX_SCRIPT_LENGTH = 1024 * 1024

export const tooDeep = (offset: number): SourceError =>
  new SourceError('file-too-large', `The code is nested more than ${MAX_NESTING} levels deep.`, offset)

export function parseScript(text: string, range: Range, lang: string): Script {
  if (range.end - range.start > MAX_SCRIPT_LENGTH)
    throw new SourceError('file-too-large', 'The script is longer than 1 MiB.', range.start)
  let failure: SourceError | undefined
  const attempts = (['module', 'script'] as const).flatMap((sourceType) =>
    pluginSets(lang).map((plugins) => ({ sourceType, plugins })),
  )
  for (const { sourceType, plugins } of attempts) {
    try {
      const { program, comments } = babel.parse(text.slice(range.start, range.end), {
        sourceType,
        plugins,
        startIndex: range.start,
        attachComment: false,
        createParenthesizedExpressions: true,
        allowUndeclaredExports: true,
        allowReturnOutsideFunction: sourceType === 'script',
      })
      const isTypeScript = plugins.includes('typescript')
      return {
        program,
        comments: (comments ?? []).map(rangeOf),
        scopes: analyseScopes(program),
        range,
        isTypeScript,
        isFlow:
          (plugins.includes('flow') &&
            some(program, ({ type }) => /^(Type(Alias|Annotation|Cast)|Declare|Opaque|Interface)/.test(type))) ||
          program.body.some((node) => !isTypeScript && 'importKind' in node && node.importKind === 'type'),
      }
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

export interface Fragment {
  program: t.Program
  scopes: Scopes
}

/** Parses a piece of a template that stands at `offset`. Gives nothing if it is not JavaScript. */
export function parseFragment(code: string, offset: number): Fragment | undefined {
  // Few templates hold types, and the parser starts much faster without them.
  for (const plugins of code.includes('<') && code.includes('>(')
    ? [['typescript' as const]]
    : [[], ['typescript' as const]]) {
    try {
      const options = {
        plugins,
        startIndex: Math.max(0, offset),
        attachComment: false,
        createParenthesizedExpressions: true,
        allowReturnOutsideFunction: true,
      }
      const { program } = babel.parse(code, options)
      return { program, scopes: analyseScopes(program) }
    } catch {
      continue
    }
  }
  return undefined
}

/** Half of all template expressions are `a` or `a.b.c`, which need no parser. */
export function pathFragment(text: string, offset: number): Fragment | undefined {
  const [first = '', ...rest] = text.split('.')
  if (!isVariableName(first) || !rest.every(isPropertyName)) return undefined
  const identifier = (name: string, start: number): t.Identifier => ({
    type: 'Identifier',
    start,
    end: start + name.length,
    loc: null,
    name,
  })
  const expression = rest.reduce<t.Expression>(
    (object, name) => {
      const property = identifier(name, end(object) + 1)
      return {
        type: 'MemberExpression',
        start: offset,
        end: property.end,
        loc: null,
        object,
        computed: false,
        property,
      }
    },
    identifier(first, offset),
  )
  const range = { start: offset, end: offset + text.length, loc: null }
  const program: t.Program = {
    type: 'Program',
    ...range,
    sourceType: 'script',
    body: [{ type: 'ExpressionStatement', ...range, expression }],
    directives: [],
  }
  return { program, scopes: analyseScopes(program) }
}

/**
 * Parses many expressions in one go, as starting the parser costs more than a short expression does.
 * Gives nothing unless each is an expression of plain JavaScript.
 */
export function parseExpressions(pieces: readonly { text: string; offset: number }[]): Fragment[] | undefined {
  let body: t.Statement[]
  try {
    body = babel.parse(pieces.map(({ text }) => `(${text}\n);`).join(''), {
      attachComment: false,
      createParenthesizedExpressions: true,
    }).program.body
  } catch {
    return undefined
  }
  if (
    body.length !== pieces.length ||
    body.some((node, index) => end(node) - start(node) - 4 !== pieces[index]?.text.length)
  )
    return undefined
  return body.map((statement, index) => {
    const program: t.Program = {
      type: 'Program',
      start: statement.start,
      end: statement.end,
      loc: null,
      sourceType: 'script',
      body: [statement],
      directives: [],
    }
    const scopes = analyseScopes(program)
    const shift = pieces[index]!.offset - 1 - start(statement)
    walk(program, (node) => {
      node.start = start(node) + shift
      node.end = end(node) + shift
    })
    return { program, scopes }
  })
}

/** Whether the script is an ES module, and so can take an import. */
export const isModule = ({ program }: Script): boolean =>
  program.body.some(({ type }) => type === 'ImportDeclaration' || type.startsWith('Export'))

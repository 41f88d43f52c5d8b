import type { Style } from '../../src/print/style.js'
import { GLOBALS_MARK } from '../../src/project/globals-file.js'
import type { SourceFile } from '../../src/source/file.js'
import { start } from '../../src/syntax/ast.js'
import { groupBy } from '../../src/syntax/collections.js'
import { lineStart } from '../../src/syntax/ranges.js'
import { snippetsFor, type HelperContext } from './helpers-text.js'

const HEADER = `// Helpers for the specs of components that use the Composition API.\n// ${GLOBALS_MARK}, and leaves its functions as they are.`

/** The text of the file of helpers, with those that it lacks. */
export function printHelpersFile(
  { text, script }: SourceFile,
  wanted: Iterable<string>,
  context: HelperContext,
  style: Style,
): string {
  const snippets = snippetsFor(context)
  const isDeclared = (name: string): boolean => !!script?.scopes.top.bindings.has(name)
  const names = new Set([...(script?.isTypeScript ? ['Loose'] : []), ...wanted].filter((name) => !isDeclared(name)))
  for (const name of names) for (const other of snippets[name]?.needs ?? []) if (!isDeclared(other)) names.add(other)
  const added = Object.entries(snippets).flatMap(([name, snippet]) => (names.has(name) ? [snippet] : []))
  if (!added.length) return text
  const imports = groupBy(
    added.flatMap(({ imports = {} }) => Object.entries(imports)),
    ([source]) => source,
  )
  const lines = [...imports].flatMap(([source, entries]) => {
    const missing = [...new Set(entries.flatMap(([, exports]) => exports))].filter((name) => !isDeclared(name)).sort()
    return missing.length ? [`import { ${missing.join(', ')} } from '${source}'¶`] : []
  })
  const styled = (code: string): string =>
    code
      .replace(/«([^»]*)»/g, script?.isTypeScript ? '$1' : '')
      .replaceAll('¶', style.semicolon)
      .replace(/^(?!\/\*\*).*$/gm, (line) => line.replaceAll("'", style.quote))
      .replace(/^(?: {2})+/gm, (margin) => style.indent.repeat(margin.length / 2))
      .replaceAll('\n', style.lineEnd)
  const at = script?.program.body[0]
    ? lineStart(text, start(script.program.body.find(({ type }) => type === 'ImportDeclaration') ?? script.program))
    : 0
  const head = text
    ? text.slice(0, at) + styled(lines.map((line) => `${line}\n`).join('')) + text.slice(at).trimEnd()
    : styled([HEADER, ...lines].join('\n'))
  return [head, ...added.map(({ code }) => styled(code))].join(style.lineEnd.repeat(2)) + style.lineEnd
}

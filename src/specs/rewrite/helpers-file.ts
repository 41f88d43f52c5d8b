import { basename } from 'node:path'
import {
  canImportInto,
  GENERATED_MARK,
  isFreeIn,
  sourceOf,
  type GeneratedModule,
} from '../../graph/generated-module.js'
import type { Style } from '../../print/style.js'
import { start } from '../../syntax/ast.js'
import { groupBy } from '../../syntax/collections.js'
import { lineStart } from '../../syntax/ranges.js'
import { snippetsFor, type HelperContext, type Snippet } from './helpers-text.js'

const HEADER = `// Helpers for the specs of components that use the Composition API.\n// ${GENERATED_MARK}, and leaves its functions as they are.`

/** Throws where the file has another meaning for a name that the helpers need. */
function missingHelpers(
  module: GeneratedModule,
  wanted: readonly string[],
  snippets: Record<string, Snippet>,
): Set<string> {
  const script = module.file?.script
  const isDeclared = (name: string): boolean => !!script?.scopes.top.bindings.has(name)
  const refuse = (name: string): never => {
    throw new Error(`\`${name}\` means something else in ${basename(module.path)}`)
  }
  // A private function is the tool's own if a helper that needs it is there too.
  const isOurs = (name: string): boolean =>
    Object.entries(snippets).some(
      ([user, { needs }]) => needs?.includes(name) && isDeclared(user) && (module.exports.has(user) || isOurs(user)),
    )
  const names = new Set(wanted.filter((name) => !module.exports.has(name)))
  if (names.size && sourceOf(module).script?.isTypeScript && !isDeclared('Loose')) names.add('Loose')
  for (const name of names) {
    if (name !== 'Loose' && !isFreeIn(module, name)) refuse(name)
    const { needs = [], imports = {} } = snippets[name] ?? {}
    for (const other of needs) if (!isDeclared(other) || !isOurs(other)) names.add(other)
    for (const [source, exports] of Object.entries(imports))
      for (const other of exports) if (!canImportInto(module, other, [source])) refuse(other)
  }
  return names
}

/** The text of the file of helpers, with those that it lacks. */
export function printHelpersFile(
  module: GeneratedModule,
  wanted: readonly string[],
  context: HelperContext,
  style: Style,
): string {
  const { text, script } = sourceOf(module)
  const snippets = snippetsFor(context)
  const isDeclared = (name: string): boolean => !!script?.scopes.top.bindings.has(name)
  const names = missingHelpers(module, wanted, snippets)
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
  const body = script?.program.body ?? []
  const first =
    body.find(({ type }) => type === 'ImportDeclaration') ??
    (text[0] === '\uFEFF' || text.startsWith('#!') ? body[0] : undefined)
  const at = Math.max(first ? lineStart(text, start(first)) : 0, Number(text[0] === '\uFEFF'))
  const head = text
    ? text.slice(0, at) + styled(lines.map((line) => `${line}\n`).join('')) + text.slice(at).trimEnd()
    : styled([HEADER, ...lines].join('\n'))
  return [head, ...added.map(({ code }) => styled(code))].join(style.lineEnd.repeat(2)) + style.lineEnd
}

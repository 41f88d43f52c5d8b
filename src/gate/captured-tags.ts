// Under `<script setup>` a tag or a directive is first looked for among the variables. It has to find what it found before.
import { isBuiltInDirective } from '@vue/shared'
import { scriptsOf, type SourceFile } from '../source/file.js'
import { componentTags, spellings } from '../source/tags.js'
import { findValue, isEntry, keyName, some, valueOf, type Node } from '../syntax/ast.js'
import type { Binding } from '../syntax/place.js'
import { bindingOf, importOf, initialiserOf } from '../syntax/scopes.js'
import type { Expectation } from './expectation.js'

const topBinding = (file: SourceFile, name: string): Binding | undefined =>
  scriptsOf(file)
    .map(({ scopes }) => scopes.top.bindings.get(name))
    .findLast((binding) => binding && binding.kind !== 'type')

/** The import behind a value. Anything else is known by what kind of code makes it. */
function identityOf(file: SourceFile, value: Node, depth = 0): string {
  const id = value.type === 'Identifier' ? (bindingOf(value) ?? topBinding(file, value.name))?.id : undefined
  const origin = importOf(id)
  if (origin) return `${origin.source} ${origin.imported}`
  const inner = depth < 10 ? initialiserOf(id) : undefined
  return inner
    ? identityOf(file, inner, depth + 1)
    : value.type.replace(/^(ObjectMethod|Arrow\w+|Function\w+)$/, 'Function')
}

interface Lookup {
  option: 'components' | 'directives'
  /** The key in the option, and the name that the result's template looks for among the variables. */
  key: string
  variable: string
  label: string
}

export function findCapturedTag(
  original: SourceFile,
  result: SourceFile,
  { objects, view }: Expectation,
): string | undefined {
  if (!view || original.setupScript || !original.template || !result.template) return undefined
  const [before, after] = [original.template, result.template].map((template) => componentTags(template, view.isVue3))
  const lookups = [
    ...(after ?? []).map(({ tag }, index): Lookup => ({
      option: 'components',
      key: before?.[index]?.tag ?? tag,
      variable: tag,
      label: `<${tag}>`,
    })),
    ...[...result.template.directives]
      .filter((name) => !isBuiltInDirective(name))
      .map((name): Lookup => ({ option: 'directives', key: name, variable: `v-${name}`, label: `v-${name}` })),
  ]
  for (const { option, key, variable, label } of lookups) {
    const entries = objects.flatMap(({ object }) => {
      const table = findValue(object, option)
      return table?.type === 'ObjectExpression' ? table.properties.filter(isEntry) : []
    })
    const entry = spellings(key)
      .map((name) => entries.findLast((candidate) => keyName(candidate) === name))
      .find(Boolean)
    const bindings = result.setupScript ? spellings(variable).flatMap((name) => topBinding(result, name) ?? []) : []
    const isKept = scriptsOf(result).some(({ program }) => some(program, (node) => keyName(node) === option))
    const isSame = (binding: Binding): boolean =>
      !!entry && identityOf(result, binding.id) === identityOf(original, valueOf(entry))
    const other = bindings.find((binding) => !isSame(binding))
    if (other) return `${label} would be taken for the variable \`${other.name}\``
    if (entry && !bindings.length && !isKept) return `${label} would no longer be found`
  }
  return undefined
}

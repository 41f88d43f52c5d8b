import type { Definition } from '../component/definitions.js'
import { wordOf } from '../facts/words.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import type { SourceFile } from '../source/file.js'
import { calleeName, isCall, isFunction, some, unwrap, walk, type Maybe, type Node } from '../syntax/ast.js'
import { libraryExport } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

function isClassComponent(node: Node, file: SourceFile): boolean {
  if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression') return false
  const isOneOf = (names: string[], part: Maybe<Node>): boolean => {
    const callee = isCall(part) ? part.callee : part
    const name =
      libraryExport(callee)?.imported.replace('default', '') || (callee?.type === 'Identifier' ? callee.name : '')
    return names.includes(name) && (file.isSfc || /vue|nuxt/i.test(libraryExport(callee)?.source ?? 'vue'))
  }
  return (
    isOneOf(['Vue', 'mixins', 'Mixins'], node.superClass) ||
    !!node.decorators?.some(({ expression }) => isOneOf(['Component', 'ComponentBase', 'Options'], expression))
  )
}

/** Components in forms that are not converted at all. */
export function unsupportedForms(file: SourceFile, definitions: readonly Definition[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = []
  if (!file.script) return diagnostics
  if (
    file.text.includes('class') &&
    (file.isSfc || some(file.script.program, (node) => /vue/i.test(wordOf(node) ?? '')))
  ) {
    walk(
      file.script.program,
      (node) =>
        void (
          isClassComponent(node, file) &&
          diagnostics.push(
            diagnosticAt(
              'class-component',
              file,
              node,
              'This class is not a top-level declaration with the decorator of a library that the tool knows.',
            ),
          )
        ),
    )
  }
  const exported = file.isSfc
    ? file.script.program.body.find((node) => node.type === 'ExportDefaultDeclaration')
    : undefined
  const value = exported && followConstants(exported.declaration)
  const isFunctional =
    isCall(value) &&
    ['defineComponent', 'defineAsyncComponent'].includes(calleeName(value) ?? '') &&
    isFunction(unwrap(value.arguments[0]))
  if (isCall(value) && !isFunctional && !diagnostics.length && !definitions.some(({ isMain }) => isMain)) {
    diagnostics.push(
      diagnosticAt(
        'unknown-wrapper',
        file,
        value,
        `The component is made by \`${calleeName(value) ?? 'a function'}()\`, and its options cannot be read from here.`,
      ),
    )
  }
  return diagnostics
}

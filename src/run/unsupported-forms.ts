import type { Definition } from '../component/definitions.js'
import { problemAt, type Problem } from '../findings/problem.js'
import type { SourceFile } from '../source/file.js'
import { calleeName, isCall, isFunction, unwrap, walk, type Node } from '../syntax/ast.js'
import { followConstants } from '../syntax/values.js'

const isClassComponent = (node: Node): boolean =>
  (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') &&
  [...(node.decorators ?? []).map(({ expression }) => expression), node.superClass].some((part) => {
    const name = calleeName(part) ?? (part?.type === 'Identifier' ? part.name : '')
    return ['Component', 'Options', 'Vue', 'mixins', 'Mixins'].includes(name)
  })

/** Components in forms that are not converted at all. */
export function unsupportedForms(file: SourceFile, definitions: readonly Definition[]): Problem[] {
  const problems: Problem[] = []
  if (!file.script) return problems
  if (file.text.includes('class ') && (file.isSfc || file.text.includes('vue'))) {
    walk(
      file.script.program,
      (node) =>
        void (
          isClassComponent(node) &&
          problems.push(problemAt('class-component', file, node, 'This is a class component.'))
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
  if (isCall(value) && !isFunctional && !problems.length && !definitions.some(({ isMain }) => isMain)) {
    problems.push(
      problemAt(
        'unknown-wrapper',
        file,
        value,
        `The component is made by \`${calleeName(value) ?? 'a function'}()\`, and its options cannot be read from here.`,
      ),
    )
  }
  return problems
}

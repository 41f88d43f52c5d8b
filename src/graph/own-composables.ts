// A composable that the project has written itself to get a property of the instance.
import { isCurrentInstance, isOwnInstance } from '../facts/own-instance.js'
import { pathsOf } from '../findings/evidence.js'
import { isFunction, isMember, propertyName, unwrap, type Node } from '../syntax/ast.js'
import { straightBody } from '../syntax/functions.js'
import { followConstants } from '../syntax/values.js'
import { Package } from '../workspace/packages/packages.js'
import { Project } from '../workspace/project.js'
import { GENERATED_MARK } from './generated-module.js'
import { exportsOf } from './module-exports.js'
import { findSignal, type Workspace } from './signals.js'
import { exportedValue } from './values.js'
import { CURRENT_INSTANCE } from './vue-signals.js'

/** The property that the function does nothing but return. It may throw where there is no instance. */
function propertyGivenBy(fn: Node): string | undefined {
  const body = isFunction(fn) && !fn.params.length && !fn.async ? straightBody(fn) : undefined
  const result = unwrap(body?.result)
  const takesInstance = (node: Node): boolean => isCurrentInstance(node) || isOwnInstance(node)
  const isPreparation = (statement: Node): boolean =>
    statement.type === 'VariableDeclaration'
      ? statement.declarations.every(({ init }) => !!init && takesInstance(unwrap(init)))
      : statement.type === 'IfStatement' &&
        statement.test.type === 'UnaryExpression' &&
        statement.test.operator === '!' &&
        takesInstance(followConstants(statement.test.argument)) &&
        !statement.alternate &&
        (statement.consequent.type === 'BlockStatement' ? statement.consequent.body[0] : statement.consequent)?.type ===
          'ThrowStatement'
  return isMember(result) && isOwnInstance(result.object) && body?.statements.every(isPreparation)
    ? propertyName(result)
    : undefined
}

function findOwnComposables(project: Project, pack: Package): Map<string, { from: string; composable: string }> {
  const found = new Map<string, { from: string; composable: string }>()
  for (const path of pathsOf(findSignal({ project, pack }, CURRENT_INSTANCE))) {
    const file =
      project.packageOf(path) === pack && !path.endsWith('.vue') && !project.read(path).text.includes(GENERATED_MARK)
        ? project.file(path)
        : undefined
    for (const composable of file ? exportsOf(project, path).names : []) {
      const value = file && /^use[A-Z]/.test(composable) ? exportedValue(project, file, composable) : undefined
      const property = value && value.file === file ? propertyGivenBy(value.node) : undefined
      if (property && !found.has(property)) found.set(property, { from: path, composable })
    }
  }
  return found
}

export const ownComposableFor = (
  { project, pack }: Workspace,
  property: string,
): { from: string; composable: string } | undefined => project.memo(findOwnComposables, pack).get(property)

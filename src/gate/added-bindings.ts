// `<script setup>` gives the template and Vue every top-level name, and the compiler treats constants in a way of its own.
import { isOwnInstance } from '../facts/own-instance.js'
import { needsPatching } from '../source/compiled-constants.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import { Expression, globalsReadBy, type Template } from '../source/template.js'
import {
  calleeName,
  closest,
  consumerOf,
  isMember,
  isWriteTarget,
  propertyName,
  some,
  stringValue,
  walk,
} from '../syntax/ast.js'
import { keyPattern, matches } from '../syntax/patterns.js'
import { initialiserOf } from '../syntax/scopes.js'
import { isChangedAt, isLiteral } from '../syntax/sharing.js'
import { isPrimitive } from '../syntax/values.js'
import type { ExpectedView } from './expectation.js'

const isConstantKind = (kind: string | undefined): boolean => kind === 'literal-const' || kind === 'setup-const'

/** The fields that code assigns on the instance. */
function assignedFields(file: SourceFile): string[] {
  const names: string[] = []
  for (const { program } of scriptsOf(file))
    walk(program, (node) => {
      if (isMember(node) && isWriteTarget(node) && node.object.type !== 'ThisExpression' && isOwnInstance(node.object))
        names.push(propertyName(node) ?? '')
    })
  return names
}

function hitByRef(file: SourceFile, { elements }: Template, names: readonly string[]): string | undefined {
  const computed = elements.flatMap(({ bound }) => bound.get('ref') ?? [])
  const isSpelled = (name: string): boolean =>
    scriptsOf(file).some(({ program }) =>
      some(
        program,
        (node) =>
          stringValue(node) === name &&
          consumerOf(node)?.type === 'ArrayExpression' &&
          !closest(node, (up) => calleeName(up)?.startsWith('define') === true),
      ),
    )
  const mayBe = ({ root, locals }: Expression, name: string): boolean => {
    const pattern = keyPattern(root)
    return pattern ? matches(pattern, name) : root?.type === 'Identifier' && locals.has(root.name) && isSpelled(name)
  }
  return names.find((name) => computed.some((expression) => mayBe(expression, name)))
}

/** `kinds` is what Vue's compiler says of each name. */
export function findBindingFault(
  file: SourceFile,
  kinds: Readonly<Record<string, string | undefined>>,
  view: ExpectedView,
): string | undefined {
  const { template } = file
  const variables = new Map(
    scriptsOf(file).flatMap(({ scopes }) => [...scopes.top.bindings].filter(([, { kind }]) => kind !== 'type')),
  )
  if (!template) return undefined
  const hidden = globalsReadBy(template).find((name) => variables.has(name))
  if (hidden) return `the template's global \`${hidden}\` would be taken for a variable of that name`
  const hit = hitByRef(
    file,
    template,
    [...variables.keys()].filter((name) => !view.keysOfSetup.includes(name)),
  )
  if (hit) return `a computed template ref would overwrite \`${hit}\``
  if (!view.isVue3) return undefined
  const field = assignedFields(file).find((name) => variables.has(name) && view.fields.includes(name))
  if (field) return `Vue would refuse the field \`${field}\`, which is named like a variable`
  const stale = template.expressions.find((expression) => {
    const { root, locals } = expression
    const binding = root?.type === 'Identifier' && !locals.has(root.name) ? variables.get(root.name) : undefined
    const value = initialiserOf(binding?.id)
    if (!binding || !value || !isConstantKind(kinds[binding.name]) || !(isPrimitive(value) || isLiteral(value)))
      return false
    return needsPatching(expression, isLiteral(value) && binding.references.some(isChangedAt))
  })
  return stale && `the compiler would no longer patch \`${stale.text}\``
}

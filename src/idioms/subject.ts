// Puts a `<script setup>` component before the rules, which know components by their options.

import type * as t from '@babel/types'
import { usersOfDefinition } from '../component/definition-users.js'
import type { Definition } from '../component/definitions.js'
import { Models } from '../component/model-cache.js'
import { decideFor } from '../decide/decide-component.js'
import type { Decision } from '../decide/decision.js'
import type { RunContext } from '../decide/run-context.js'
import { findMacro, type SourceFile } from '../source/file.js'
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import { parseScript, type Script } from '../source/script.js'
import { calleeName, contains, isCall, keyName, start, topStatement, unwrap, type Node } from '../syntax/ast.js'
import { exportName } from '../syntax/scopes.js'

/** The object of `defineOptions`, or of the plain block's default export. */
export function optionsOf(file: SourceFile): { object: Node; statement: Node } | undefined {
  const macro = findMacro(file, 'defineOptions')
  const exported = file.script?.program.body.find((node) => node.type === 'ExportDefaultDeclaration')
  const value = unwrap(exported?.declaration ?? macro?.arguments[0])
  const object = isCall(value) && calleeName(value) === 'defineComponent' ? unwrap(value.arguments[0]) : value
  return object && { object, statement: topStatement(object) }
}

/** Whether its options leave all members to `<script setup>`. */
export function isWhollySetup(file: SourceFile): boolean {
  const object = optionsOf(file)?.object
  if (!object)
    return !file.script?.program.body.some(
      (node) =>
        node.type === 'ExportNamedDeclaration' &&
        node.specifiers.some(({ exported }) => exportName(exported) === 'default'),
    )
  return (
    object.type === 'ObjectExpression' &&
    object.properties.every((entry) => {
      const name = keyName(entry)
      return name !== undefined && !STATEFUL_OPTIONS.has(name) && !['props', 'emits', 'setup', 'render'].includes(name)
    })
  )
}

export function decideForBlock(file: SourceFile, setup: Script, models: Models, run: RunContext): Decision {
  const given = optionsOf(file)?.object
  const [empty] = parseScript('({})', { start: 0, end: 4 }, 'js').program.body
  const object = (given ?? unwrap((empty as t.ExpressionStatement).expression)) as t.ObjectExpression
  const definition: Definition = {
    file,
    script: given && file.script && contains(file.script.program, given) ? file.script : setup,
    object,
    outer: object,
    wrapper: 'none',
    factory: undefined,
    hasState: false,
    variable: undefined,
    edges: [{ kind: 'export', name: 'default', at: start(object) }],
    isMain: true,
  }
  const users = usersOfDefinition(run.project, definition, true)
  return decideFor(
    {
      definition,
      model: models.of(definition),
      users,
      viewFile: file,
      isComponent: true,
      isMixin: false,
      isGlobalMixin: false,
    },
    run,
  )
}

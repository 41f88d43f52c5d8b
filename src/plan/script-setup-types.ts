// Keeps the types that `<script setup>` would otherwise change for the component's own options and for its parents.
import type { Element } from '../source/template.js'
import { scriptsOf } from '../source/file.js'
import {
  accessOn,
  consumerOf,
  isEntry,
  isFunction,
  isIdentifier,
  keysOf,
  propertyName,
  start,
  valueOf,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { ownsThis, ownThisNodes } from '../syntax/functions.js'
import { findCompilerOptions } from '../workspace/compiler-options.js'
import { js, statement } from './code.js'
import { Plan } from './plan.js'

function functionsOf(value: Node): FunctionNode[] {
  if (isFunction(value)) return [value]
  return value.type === 'ObjectExpression'
    ? value.properties.filter(isEntry).flatMap((entry) => functionsOf(valueOf(entry)))
    : []
}

/** `defineComponent` made the instance the `this` of a plugin's option, and `defineOptions` does not. */
function typeThisOfOptions(plan: Plan): void {
  const options = plan.model.plugins
    .map(({ option }) => option)
    .filter((option) => !plan.model.units.some((unit) => unit.option === option && plan.moves(unit)))
  for (const fn of options.flatMap(({ value }) => functionsOf(value))) {
    const isAccessor = fn.type === 'ObjectMethod' && fn.kind !== 'method'
    const selves = ownsThis(fn) && !isAccessor && !isIdentifier(fn.params[0], 'this') ? ownThisNodes(fn.body) : []
    if (!selves.length) continue
    const readsProp = (self: Node): boolean => {
      const parent = consumerOf(self)
      const names = parent?.type === 'VariableDeclarator' ? keysOf(parent.id) : [propertyName(accessOn(self)) ?? '']
      return names.some((name) => name === '$props' || plan.memberNamed(name)?.kind === 'prop')
    }
    const props =
      plan.caps.defineOptions && !plan.file.setupScript && selves.some(readsProp)
        ? js`<typeof ${plan.propsObject()}>`
        : selves.some(readsProp)
          ? '<any>'
          : ''
    const [first] = fn.params
    const at = first ? start(first) : plan.file.text.lastIndexOf('(', start(fn.returnType ?? fn.body)) + 1
    plan.edits.push({
      start: at,
      end: at,
      code: js`this: ${plan.vue('ComponentPublicInstance', true)}${props}${first ? ', ' : ''}`,
    })
  }
}

const passesSlotProps = ({ tag, bound, boundObject }: Element): boolean =>
  tag === 'slot' && (!!boundObject || [...bound.keys()].some((name) => name !== 'name'))

/** Whether TypeScript reads a JavaScript component for its parents. Settings that cannot be read may say so. */
function isSeenByTypeScript({ env: { project }, file, host }: Plan): boolean {
  const options = findCompilerOptions(project, file.path)
  const isTyped = (path: string): boolean => {
    const parent = project.file(path)
    return !!parent && scriptsOf(parent).some(({ isTypeScript }) => isTypeScript)
  }
  return (
    (!options || !!(options.allowJs ?? options.checkJs)) &&
    host.facts.reach.users.some(({ path }) => !project.isSpec(path) && isTyped(path))
  )
}

/** vue-tsc infers the slots of `<script setup>` alone, and JavaScript gives them `never` and `unknown`. This leaves them open. */
function leaveSlotsUntyped(plan: Plan): void {
  const hasSetup = plan.items.length > 0 || plan.host.optionNames.has('props')
  if (
    plan.caps.defineOptions &&
    !plan.file.setupScript &&
    hasSetup &&
    plan.view?.template?.elements.some(passesSlotProps) &&
    isSeenByTypeScript(plan)
  )
    plan.add('context', statement('defineSlots()'))
}

export function keepTypesInScriptSetup(plan: Plan): void {
  if (plan.isTypeScript) typeThisOfOptions(plan)
  else leaveSlotsUntyped(plan)
}

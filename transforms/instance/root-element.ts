// `$el` as a template ref. The ref is empty once the component is gone, and `$el` is not.

import {
  accessOn,
  bindingOf,
  calleeName,
  callOf,
  closest,
  contains,
  enclosingFunction,
  end,
  findBlock,
  findSignal,
  isCall,
  isFunction,
  isMember,
  isNativeTag,
  js,
  keyName,
  parentOf,
  propertyName,
  PURE_GLOBALS,
  some,
  start,
  unusedName,
  wordOf,
  words,
  type CallNode,
  type Decision,
  type Element,
  type Idiom,
  type Node,
  type Signal,
  type ThisUse,
  type Unit,
  type View,
  type ViewRead,
} from '../../src/api.js'
import { isTracked } from './context.js'

const WHILE_MOUNTED = words('mounted beforeUpdate updated activated beforeUnmount beforeDestroy')
/** Only an element that is in the page gets these. */
const USER_EVENTS =
  /^(click|dblclick|contextmenu|key(down|up|press)|mouse(down|move|over|enter)|pointerdown|touchstart|submit|input|wheel)\b/

export const TRANSITION: Signal = {
  note: 'may keep an element in the page while it leaves',
  parts: ['transition', 'Transition'],
  element: ({ tag }) => /^transition|-transition/i.test(tag),
  node: (node) =>
    node.type !== 'StringLiteral' && /Transition$|^TransitionGroup$/.test(wordOf(node) ?? keyName(node) ?? ''),
}

/** On Vue 3 an element keeps its listeners while it leaves. */
const mayLinger = ({ facts }: Decision): boolean =>
  facts.caps.removedRefIsNull && findSignal(facts, TRANSITION).length > 0

/** A function of the language, such as `Math.max()`, that is given no callback. */
function isBuiltIn({ callee, arguments: args }: CallNode): boolean {
  const owner = isMember(callee) ? callee.object : callee
  return (
    owner.type === 'Identifier' &&
    !bindingOf(owner) &&
    PURE_GLOBALS.has(owner.name) &&
    (owner.name === 'Math' || args.length < 2)
  )
}

/** Whether a call that comes before the use may have removed the component. */
function followsCall(unit: Unit, use: ThisUse): boolean {
  const isHarmless = (call: Node): boolean =>
    isCall(call) &&
    (/^(preventDefault|stopPropagation)$/.test(calleeName(call) ?? '') ||
      isBuiltIn(call) ||
      unit.uses.some(({ name, node }) => name === '$el' && start(node) === start(call)))
  const isInLoop = !!closest(
    use.node,
    (up) =>
      /^(For|While|DoWhile)/.test(up.type) ||
      (isFunction(up) && contains(unit.fn ?? unit.entry, up) && up !== unit.fn && up !== unit.option.value),
  )
  return some(unit.entry, (node) => isCall(node) && (isInLoop || end(node) <= start(use.node)) && !isHarmless(node))
}

/** Whether the unit's own code only runs while the component is mounted. */
export function runsWhileMounted(host: Decision, unit: Unit, seen = new Set<Unit>()): boolean {
  const { merged, view, readOutside } = host.facts
  const [member] = unit.members
  // Vue 3 fills template refs at the end of a tick, and may update or remove the component before that.
  if (unit.kind === 'hook')
    return (
      WHILE_MOUNTED.has(unit.option.name) &&
      !(host.facts.caps.removedRefIsNull && unit.option.name.startsWith('before'))
    )
  if (
    unit.kind !== 'method' ||
    !member ||
    !unit.fn ||
    host.isOpen ||
    readOutside.has(member.name) ||
    host.neededOnThis.has(member.name)
  )
    return false
  if (seen.has(unit)) return true
  seen.add(unit)
  const isHandler = ({ node, expression: { directive, element, root } }: ViewRead): boolean =>
    directive === 'on' &&
    !!element &&
    isNativeTag(element.tag) &&
    !enclosingFunction(node) &&
    (node === root || !!callOf(node)) &&
    !mayLinger(host) &&
    USER_EVENTS.test(
      view.file.text
        .slice(element.range.start, start(node))
        .split(/@|v-on:/)
        .at(-1) ?? '',
    )
  return (
    (view.readsByName.get(member.name) ?? []).every(isHandler) &&
    merged.units.every((other) =>
      other.uses.every(
        (use) =>
          use.name !== member.name ||
          (use.timing === 'now' &&
            !!callOf(use.node) &&
            !followsCall(other, use) &&
            runsWhileMounted(host, other, seen)),
      ),
    )
  )
}

function plainRoot({ template, file }: View): Element | undefined {
  const [root, another] = template?.isEditable ? template.roots : []
  const content = findBlock(file, 'template')?.content
  if (!root || another || !content || !isNativeTag(root.tag) || root.tag === 'template' || root.tag === 'slot')
    return undefined
  // On Vue 3 a comment or a text beside the element makes the root a fragment.
  const isAlone = !(
    file.text.slice(content.start, root.range.start) + file.text.slice(root.range.end, content.end)
  ).trim()
  const isFixed =
    !root.directives.some((name) => ['if', 'for', 'bind-object', 'pre', 'once'].includes(name)) &&
    !['ref', 'is', 'key'].some((name) => root.attributes.has(name) || root.bound.has(name))
  return isAlone && isFixed ? root : undefined
}

export const rootElement: Idiom = (use, plan) => {
  const { view, unit, host } = plan
  const root =
    view?.file === plan.file && plan.caps.templateRefBindings && !plan.file.setupScript ? plainRoot(view) : undefined
  const isListed = [...(host.facts.merged.uses.get('$refs') ?? []), ...(view?.readsByName.get('$refs') ?? [])].some(
    ({ node }) => propertyName(accessOn(node)) === undefined,
  )
  // Vue 3 gives `$el` the type `any`.
  const isUntyped = plan.isTypeScript && plan.caps.removedRefIsNull && parentOf(use.node)?.type !== 'TSAsExpression'
  if (
    !root ||
    !unit ||
    isListed ||
    use.isImplied ||
    use.timing !== 'now' ||
    isTracked(plan, use) ||
    host.facts.reach.refListings.length > 0 ||
    followsCall(unit, use) ||
    isUntyped ||
    !runsWhileMounted(host, unit)
  )
    return undefined
  const { name } = plan.once('root element', () => {
    const key = unusedName(host, ['root', 'rootElement'])
    const at = root.range.start + 1 + root.tag.length
    const gap = /^\r?\n\s+(?=\S)/.exec(plan.file.text.slice(at, at + 100))?.[0] ?? ' '
    plan.insertInView(at, `${gap}ref="${key}"`, true)
    return plan.templateRef(key, () => ({ isInLoop: false, type: plan.isTypeScript ? 'HTMLElement' : undefined }))
  })
  return { value: js`${name}.value${plan.isTypeScript && parentOf(use.node)?.type !== 'TSAsExpression' ? '!' : ''}` }
}

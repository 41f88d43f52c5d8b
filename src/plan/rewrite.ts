import type * as t from '@babel/types'
import type { Unit, ThisUse } from '../component/model.js'
import { consumerOf, end, entryHolding, parentOf, rangeOf, start, type FunctionNode, type Node } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { startsLine } from '../syntax/ranges.js'
import { bindingOf, patternNames } from '../syntax/scopes.js'
import { statementRemoval } from '../syntax/statements.js'
import { js, Name, object, pair, slice, statement, type Code } from './code.js'
import type { Plan } from './plan.js'
import type { SetupBuilder } from './transform.js'

type RewritingPlan = Plan & Pick<SetupBuilder, 'accessFor'>

function rewriteMember(plan: RewritingPlan, use: ThisUse): void {
  const access = plan.accessFor(use)
  if (access.instance && use.self !== use.node) return plan.replace(use.self, access.instance)
  const node = access.covers ?? use.node
  const entry = entryHolding(node)
  const cast = parentOf(use.self)
  // A member of the host that the mixin could only reach through a cast keeps it, as its type may be unknown here.
  const keepsCast =
    cast?.type === 'TSAsExpression' &&
    cast.typeAnnotation.type === 'TSAnyKeyword' &&
    plan.composable?.parameters.get(use.name)?.isOverride === false &&
    !use.isWrite
  if (keepsCast)
    plan.edits.push({ ...rangeOf(node), code: js`(${access.value} as ${slice(cast.typeAnnotation)})`, site: node })
  else plan.replace(node, access.value)
  // `{ save: this.save }` reads better as `{ save }`.
  if (
    !keepsCast &&
    access.value instanceof Name &&
    entry &&
    plan.file.text.slice(start(entry), end(entry)) === `${use.name}: this.${use.name}`
  ) {
    plan.edits.push({ ...rangeOf(entry), code: pair(use.name, access.value), site: node })
  }
}

/** A pattern takes a snapshot of the instance, and so do the declarators that replace it. */
function declaratorsFor(plan: RewritingPlan, uses: readonly ThisUse[], mayDrop: boolean): Code[] {
  const fromObjects = new Map<Code, Code[]>()
  const parts: Code[] = []
  for (const use of uses) {
    const entry = use.node as t.ObjectProperty
    const access = plan.accessFor(use)
    const local = bindingOf(entry.value)
    const owner = access.owner ?? access.instance
    const isFixed =
      access.value === access.name &&
      plan.memberNamed(use.name)?.kind === 'method' &&
      !plan.host.facts.merged.written.has(use.name)
    if (owner) {
      const entries = getOrAdd(fromObjects, owner, () => [])
      if (!entries.length) parts.push(js`${object(entries, 30)} = ${owner}`)
      const { value } = entry
      entries.push(
        value.type === 'AssignmentPattern'
          ? [pair(use.name, slice(value.left)), ' = ', slice(value.right)]
          : pair(use.name, slice(value)),
      )
    } else if (
      local &&
      !local.isReassigned &&
      mayDrop &&
      (isFixed || (use.name[0] === '$' && access.value instanceof Name))
    )
      plan.replaceBinding(local, access.value)
    else if (entry.value.type !== 'AssignmentPattern') parts.push(js`${slice(entry.value)} = ${access.value}`)
    else
      parts.push(
        js`${slice(entry.value.left)} = ${access.value} === undefined ? ${slice(entry.value.right)} : ${access.value}`,
      )
  }
  return parts
}

export const isParameterOf = (pattern: Node, fn: FunctionNode): boolean =>
  fn.params.some((param) => param === pattern || param === parentOf(pattern))

/** The declarations that stand for a parameter with defaults or nested patterns, once the parameter is gone. */
export function parameterDeclarations(plan: RewritingPlan, fn: FunctionNode): Code[] {
  const uses = plan.unit?.uses.filter(({ pattern }) => pattern && isParameterOf(pattern, fn)) ?? []
  const pattern = uses[0]?.pattern
  if (!pattern) return []
  const keyword = patternNames(pattern).some((id) => bindingOf(id)?.isReassigned) ? 'let' : 'const'
  const code = declaratorsFor(plan, uses, false).map((part) => statement(js`${keyword} ${part}`))
  // The pattern itself is not printed. The edit tells the naming where these names are looked up.
  plan.edits.push({ ...rangeOf(pattern), code, site: pattern })
  return code
}

function rewriteDestructuring(plan: RewritingPlan, declarator: t.VariableDeclarator, uses: readonly ThisUse[]): void {
  const declaration = parentOf(declarator) as t.VariableDeclaration
  const isStatement = declaration.declarations.length === 1 && parentOf(declaration)?.type === 'BlockStatement'
  const parts = declaratorsFor(plan, uses, isStatement)
  const isAlone = isStatement && startsLine(plan.file.text, start(declaration))
  const separator: Code = isAlone ? [statement(''), `\n${declaration.kind} `] : ', '
  if (parts.length)
    plan.edits.push({
      ...rangeOf(declarator),
      code: parts.flatMap((part, index) => (index ? [...[separator].flat(), part] : [part])),
      site: declarator,
    })
  else {
    const { text, ...range } = statementRemoval(plan.file.text, declaration)
    plan.edits.push({ ...range, code: text })
  }
}

function rewriteDropped(plan: RewritingPlan, { cleanup, name, self }: ThisUse): void {
  const member = plan.memberNamed(name)
  const isOwnFunction =
    !name ||
    (member?.kind === 'method' && plan.moves(member.unit)) ||
    plan.composable?.parameters.get(name)?.kind === 'function'
  if (!isOwnFunction || !cleanup) return plan.replace(self, plan.instance(self, `\`${name}\``))
  plan.edits.push({ start: cleanup.start, end: cleanup.end, code: cleanup.text })
  const declarator = consumerOf(self)
  const alias = declarator?.type === 'VariableDeclarator' ? bindingOf(declarator.id) : undefined
  if (alias) plan.replaced.add(alias)
}

/** Replaces every `this` of a unit that moves. */
export function rewriteUses(plan: RewritingPlan, { uses }: Unit): void {
  const destructurings = new Map<t.VariableDeclarator, ThisUse[]>()
  for (const use of uses) {
    if (use.isImplied) continue
    const declarator = parentOf(use.pattern)
    if (declarator?.type === 'VariableDeclarator')
      destructurings.set(declarator, [...(destructurings.get(declarator) ?? []), use])
    else if (use.pattern) continue
    else if (use.kind === 'member') rewriteMember(plan, use)
    else if (use.kind === 'dropped') rewriteDropped(plan, use)
    else
      plan.replace(use.self, plan.instance(use.node, use.kind === 'dynamic' ? 'a computed key' : '`this` as a value'))
  }
  for (const [declarator, entries] of destructurings) rewriteDestructuring(plan, declarator, entries)
}

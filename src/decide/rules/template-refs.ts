import type { Member, Model, View } from '../../component/model.js'
import { accessIndexOf } from '../../graph/access-index.js'
import { mayHoldRef } from '../../graph/blind-spots.js'
import { findNameIn } from '../../graph/name-index.js'
import { isCustomDirective } from '../../source/template.js'
import {
  accessOn,
  calleeName,
  callTaking,
  isEntry,
  isFunction,
  isIdentifier,
  isMember,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  unwrap,
  valueOf,
  walk,
  type Maybe,
  type MemberNode,
  type Node,
} from '../../syntax/ast.js'
import { BROWSER_GLOBALS, camelCase, isVariableName } from '../../syntax/names.js'
import { keyPattern, matches, type NamePattern } from '../../syntax/patterns.js'
import { keepMember, needExpose, type Conclusions } from '../conclusions.js'
import type { Decision } from '../decision.js'
import { readersOfRef } from '../external-access.js'
import { canAlias, canAliasInside, exposesInSetup, isReturned, mayExpose, unusedName } from '../instance-names.js'

/** The values of `ref` in render functions and JSX. */
export function refsInCode({ units }: Model): Node[] {
  const values: Maybe<Node>[] = []
  for (const { entry } of units) {
    walk(entry, (node) => {
      const isAttribute =
        isEntry(node) &&
        keyName(node) === 'ref' &&
        (units.some(({ kind }) => kind === 'render') ||
          /^(h|\$?createElement)$/.test(calleeName(callTaking(parentOf(node) ?? node)) ?? ''))
      if (isAttribute) values.push(valueOf(node))
      if (node.type === 'JSXAttribute' && node.name.name === 'ref')
        values.push(node.value?.type === 'JSXExpressionContainer' ? node.value.expression : node.value)
    })
  }
  return values.filter((value) => !!value)
}

const branchesOf = (value: Maybe<Node>): Maybe<Node>[] =>
  value?.type === 'ConditionalExpression'
    ? [value.consequent, value.alternate].flatMap((branch) => branchesOf(unwrap(branch)))
    : [value]

const isNoRef = (value: Maybe<Node>): boolean => value?.type === 'NullLiteral' || isIdentifier(value, 'undefined')

export const boundRefs = ({ template }: View): Maybe<Node>[] =>
  template?.elements
    .filter(({ bound }) => bound.has('ref'))
    .flatMap(({ bound }) => branchesOf(unwrap(bound.get('ref')?.root)))
    .filter((value) => !isNoRef(value)) ?? []

/** What the names may be, of those among these refs that are neither written out nor functions. */
export function computedRefs(
  { facts: { merged } }: Decision,
  values: readonly Maybe<Node>[],
): (NamePattern | undefined)[] {
  const isFunctionRef = (value: Maybe<Node>): boolean => {
    const kind = merged.members.get(value?.type === 'Identifier' ? value.name : (propertyName(value) ?? ''))?.kind
    return (
      isFunction(value) ||
      ((kind === 'method' || kind === 'setup') && (!isMember(value) || value.object.type === 'ThisExpression'))
    )
  }
  return values.filter((value) => !isFunctionRef(value) && stringValue(value) === undefined).map(keyPattern)
}

/** The members whose name a ref that is computed, or in markup that cannot be read, may have. */
function possibleRefs(decision: Decision, values: readonly Maybe<Node>[]): string[] {
  const { merged, view, names, project } = decision.facts
  const patterns = computedRefs(decision, values)
  const isSpelled = (name: string): boolean =>
    names.find('string', name).length > 0 ||
    findNameIn(
      project,
      merged.parts.map(({ file }) => file.path),
      'nested-key',
      name,
    ).length > 0
  const lookedUp = merged.uses.get('$refs')?.map(({ node }) => propertyName(accessOn(node)))
  const isInOpaqueView = (name: string): boolean =>
    view.isOpaque && (!!lookedUp?.includes(name) || mayHoldRef(decision.facts, view.file.path, name))
  return [...merged.members.keys()].filter(
    (name) => isInOpaqueView(name) || patterns.some((pattern) => (pattern ? matches(pattern, name) : isSpelled(name))),
  )
}

/** Whether a string or the argument of a directive may name the ref to code that looks it up. */
function mayBeLookedUp({ facts, openedBy }: Decision, ref: string): boolean {
  const { project, merged, view, reach, names, globals, globalAccesses } = facts
  const { shared, given } = accessIndexOf(facts).lookups
  const isString = names.find('string', ref).length > 0
  const isArgument = !!view.template?.elements.some(
    ({ directives, range }) =>
      directives.some(isCustomDirective) && view.file.text.slice(range.start, range.end).includes(`:${ref}`),
  )
  const isReadGlobally = globals.opaqueAt.length > 0 || globalAccesses.some(({ part }) => part === 'refs')
  if (isReadGlobally && (isString || shared.has(ref) || isArgument)) return true
  const ownPaths = [view, ...merged.parts].map(({ file }) => file.path)
  return (
    (!!openedBy || reach.anyReads.length > 0) &&
    (findNameIn(project, ownPaths, 'string', ref).length > 0 ||
      isArgument ||
      given.has(ref) ||
      (given.has('') && isString))
  )
}

/** Whether every use of the template ref is spelled out in the component's own file. */
function canRename(decision: Decision, ref: string): boolean {
  const { merged, view } = decision.facts
  if (!view.template?.isEditable || view.file !== merged.host.file || view.isOpaque) return false
  if (readersOfRef(decision.facts, ref).length || mayBeLookedUp(decision, ref)) return false
  const isOtherOrEditable = (access: MemberNode | undefined, isEditable: boolean): boolean => {
    const name = propertyName(access)
    return name === undefined ? !!access && !matches(keyPattern(access.property), ref) : name !== ref || isEditable
  }
  return (
    merged.units.every(({ uses, model }) =>
      uses.every(
        (use) => use.name !== '$refs' || isOtherOrEditable(accessOn(use.node), model === merged.host && !use.isImplied),
      ),
    ) &&
    view.reads.every(
      ({ name, node, expression }) => name !== '$refs' || isOtherOrEditable(accessOn(node), expression.isEditable),
    )
  )
}

/** Whether the ref's own name cannot be that of a binding, although a binding could hold it. */
function lacksBinding(decision: Decision, ref: string): boolean {
  const { merged, view, caps, wantsScriptSetup } = decision.facts
  const isInLoop = view.template?.elements.some(
    (element) => element.isInLoop && element.attributes.get('ref')?.value === ref,
  )
  const isUnfit = !isVariableName(ref) || BROWSER_GLOBALS.has(ref)
  const needsVariable = wantsScriptSetup && (!caps.useTemplateRef || !!isInLoop) && isUnfit
  return (
    caps.templateRefBindings && merged.members.get(ref)?.kind !== 'setup' && (merged.members.has(ref) || needsVariable)
  )
}

/** `ref="form"` writes the element into a binding named `form`, so the two cannot share a name. */
export function* checkRefClashes(decision: Decision): Conclusions {
  const { merged, view } = decision.facts
  const inTemplate = view.template?.elements.flatMap(({ attributes }) => attributes.get('ref')?.value ?? []) ?? []
  const values = [...merged.parts.flatMap(refsInCode), ...boundRefs(view)]
  const inCode = [...values.flatMap((value) => stringValue(value) ?? []), ...possibleRefs(decision, values)]
  const read = new Set(
    merged.host.units.flatMap(({ uses }) =>
      uses.flatMap(({ name, node }) => (name === '$refs' ? [propertyName(accessOn(node))] : [])),
    ),
  )
  for (const ref of new Set([...inTemplate, ...inCode])) {
    const member = merged.members.get(ref)
    const isClash = !!member && member.kind !== 'setup' && decision.moves(member.unit) && isReturned(decision, ref)
    if (
      decision.refRenames.has(ref) ||
      decision.aliases.has(ref) ||
      !(isClash || (read.has(ref) && lacksBinding(decision, ref)))
    )
      continue
    if (!inCode.includes(ref) && canRename(decision, ref))
      yield {
        kind: 'refRenames',
        name: ref,
        to: unusedName(decision, [
          ...(member ? [] : [camelCase(ref)]),
          `${camelCase(ref)}Ref`,
          `${camelCase(ref)}Element`,
        ]),
      }
    else if (isClash) yield* renameMember(decision, member, inTemplate.includes(ref))
  }
}

/** The ref keeps its name, so the member has to give way. */
function* renameMember(decision: Decision, member: Member, isSure: boolean): Conclusions {
  const { facts, isOpen, openings } = decision
  const { name, kind } = member
  const to = unusedName(decision, [`${camelCase(name)}${kind === 'method' ? 'Method' : 'Value'}`])
  const mayBeRead = (isOpen && facts.names.findUse(name).length > 0) || facts.reach.publishedAt.length > 0
  if (!mayBeRead && canAlias(decision, member)) return yield { kind: 'aliases', name, to }
  const message = `\`${name}\` is a member and ${isSure ? 'also' : 'may also be'} the name of a template ref, and neither can be renamed.`
  const related = [...readersOfRef(facts, name), ...(facts.readOutside.get(name) ?? []), ...openings]
  if (kind === 'prop' || !(mayExpose(decision) || exposesInSetup(decision)) || !canAliasInside(decision, member))
    return yield* keepMember(member, 'ref-name-clash', message, related)
  yield { kind: 'aliases', name, to }
  yield needExpose(member, 'ref-name-clash', message, related, exposesInSetup(decision))
}

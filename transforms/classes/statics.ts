// The static members of a class as variables and functions of its module.
import type * as t from '@babel/types'
import {
  accessOn,
  bindingOf,
  camelCase,
  consumerOf,
  findSpelled,
  initialiserOf,
  isIdentifier,
  isInert,
  isMember,
  isOwnInstance,
  isPrimitive,
  isVariableName,
  isWriteTarget,
  js,
  keyName,
  Output,
  ownThisNodes,
  parentOf,
  propertyName,
  replacement,
  slice,
  sliceOf,
  start,
  startWithComments,
  statement,
  unwrap,
  words,
  type Code,
  type Evidence,
  type IncomingEdge,
  type Loc,
  type Maybe,
  type Node,
} from '../../src/api.js'
import { annotationOf, ClassReader } from './class-reader.js'
import { methodOf, printMethod } from './methods.js'

type Static = t.ClassProperty | t.ClassMethod

/** What Vue and the class libraries keep on a constructor. */
const TAKEN =
  words(`cid super options superOptions extendOptions sealedOptions component directive filter extend use mixin
  version config util set delete nextTick observable compile name length prototype with registerHooks`)

const hasStatic = (node: Maybe<Node>, name: string): boolean =>
  node?.type === 'ClassDeclaration' &&
  node.body.body.some((member) => 'key' in member && member.static && isIdentifier(member.key, name))

/** The reads of the name that may be on this class, and that are not written as `Class.name` in its own file. */
function readsElsewhere({ env }: ClassReader, name: string): Evidence[] {
  const isOther = (object: Node): boolean =>
    isOwnInstance(object) ||
    hasStatic(initialiserOf(unwrap(object)), name) ||
    initialiserOf(unwrap(object))?.type === 'ObjectExpression'
  const isRead = (node: Node): boolean =>
    isMember(node)
      ? propertyName(node) === name && !isOther(node.object)
      : keyName(node) === name && parentOf(node)?.type === 'ObjectPattern'
  return findSpelled(env, name, isRead)
}

function declarationOf(reader: ClassReader, member: Static, name: string, isAssigned: boolean): Code {
  if (member.type === 'ClassMethod') return printMethod(reader, `function ${name}`, methodOf(member))
  const type = annotationOf(member)
  const value = member.value ? js` = ${slice(member.value, member.key)}` : ''
  return statement(
    js`${isAssigned || !member.value ? 'let' : 'const'} ${name}${type ? js`: ${slice(type, member.key)}` : ''}${value}`,
  )
}

/** Gives the references of the class that are gone with them. `users` is what the project does with the class. */
export function readStatics(reader: ClassReader, output: Output, users: readonly IncomingEdge[]): Node[] {
  const { node, file, isBase } = reader
  const statics = node.body.body.filter(
    (member): member is Static => (member.type === 'ClassProperty' || member.type === 'ClassMethod') && member.static,
  )

  const isHandedOn = users.some(({ kind }) => !['import', 'export', 'mixin', 'inspected'].includes(kind))
  return statics.flatMap((member) => {
    const key = reader.nameOf(member)
    const refuse = (why: string): never =>
      reader.refuse(member, `The \`static\` member \`${key}\` ${why}. Move it to the module.`)
    const reads = (bindingOf(node.id)?.references ?? []).flatMap((id) =>
      propertyName(accessOn(id)) === key ? (accessOn(id) ?? []) : [],
    )
    const isAssigned = reads.some(isWriteTarget)
    const isMethod = member.type === 'ClassMethod'
    const elsewhere = readsElsewhere(reader, key)
    // A base that other code refers to stays beside its composable, with its statics.
    const keepsClass = ({ path, at }: Loc): boolean =>
      isBase && !file.isSfc && users.some((user) => user.kind === 'inspected' && user.path === path && user.at === at)
    reader.mustStayClass ||= elsewhere.length > 0
    if (member.decorators?.length || (isMethod && (member.kind !== 'method' || member.generator || isAssigned)))
      refuse('is no plain field or method')
    if (ownThisNodes(member).length) refuse('reads `this`')
    if (reads.some((read) => consumerOf(read)?.type === 'UnaryExpression' && isWriteTarget(read))) refuse('is deleted')
    if (
      TAKEN.has(key) ||
      key.startsWith('__') ||
      elsewhere.some((read) => !keepsClass(read)) ||
      (!reads.length && (isHandedOn || file.isSfc))
    )
      refuse('may be read by other code')
    // The class may stay beside its composable, and each would then have a copy.
    if (isBase && !isMethod && (isAssigned || !isInert(member.value) || !isPrimitive(member.value)))
      refuse('is state of a base class')
    const isFree = isVariableName(key) && !file.script?.scopes.names.has(key) && !reader.filePlan.exportedNames.has(key)
    const name = isFree ? key : reader.freshName(camelCase(`shared ${key}`))
    for (const read of reads) reader.edits.push(replacement(file, read, name))
    const above = startWithComments(output, member)
    const comments =
      above < start(member) ? [sliceOf(above, file.text.slice(0, start(member)).trimEnd().length), '\n'] : ''
    reader.variables.push({ name, code: [comments, declarationOf(reader, member, name, isAssigned)] })
    return reads.map(({ object }) => unwrap(object))
  })
}

// What one file does with a value that comes from another. Such rows rest on that file alone, so they serve every sender.
import type * as t from '@babel/types'
import { scriptsOf, topBindingOf, type SourceFile } from '../source/file.js'
import {
  entryHolding,
  findValue,
  isEntry,
  isFunction,
  isMember,
  isWriteTarget,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  valueOf,
  walk,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { exportName } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { escapeAt, type Access, type Onward } from './access.js'
import { InstanceFollower, type OwnCodeTest } from './follow-instance.js'
import { held, type Held } from './held.js'
import { looseFunctionBehind } from './loose-functions.js'
import { isOwnInstance } from './own-instance.js'
import { TemplateCollector, type Templates, type TemplateSource } from './templates.js'
import { wordsIn } from './words.js'

export interface SummaryContext extends TemplateSource {
  isOwnModule: OwnCodeTest
}

const received = ({ shape, wraps }: Onward): Held => ({ ...held({ kind: 'parameter' }, shape), wraps })

function templatesOf(file: SourceFile, source: TemplateSource): Templates {
  const collector = new TemplateCollector(file, source)
  if (file.script) walk(file.script.program, (node) => collector.visit(node))
  return collector.finish()
}

function followerFor(file: SourceFile, context: SummaryContext): InstanceFollower {
  return new InstanceFollower(file, context.isOwnModule, file.isSfc ? templatesOf(file, context).templates : [])
}

/** What functions of the file do with one argument. */
export function summarise(
  file: SourceFile,
  functions: readonly (FunctionNode | t.ClassMethod)[],
  onward: Onward & { position: number | 'this' },
  context: SummaryContext,
): Access[] {
  const follower = followerFor(file, context)
  for (const fn of functions) follower.intoFunction(fn, onward.position, received(onward))
  return follower.rows
}

/** The values that the file gives a component as members of this name: those in `methods`, of a class, or from setup. */
export function methodsNamed(file: SourceFile, name: string): Node[] {
  const found: Node[] = []
  const variable = topBindingOf(file, name)?.id
  for (const { program } of scriptsOf(file))
    walk(program, (node) => {
      if (node.type === 'ClassMethod' && node.key.type === 'Identifier' && node.key.name === name) found.push(node)
      if (!isEntry(node) || keyName(node) !== name) return
      const object = parentOf(node) ?? node
      const isReturned = parentOf(object)?.type === 'ReturnStatement'
      if (isReturned || ['methods', 'props', 'computed'].includes(keyName(entryHolding(object)) ?? ''))
        found.push(isReturned || keyName(entryHolding(object)) === 'methods' ? followConstants(valueOf(node)) : node)
    })
  return variable ? [...found, followConstants(variable)] : found
}

/** The rows of a file's reads of one name: on its own instance, and on anything else. */
export type Readers = Record<'own' | 'foreign', Access[]>

/** A watcher or a setter of the name gets the value as its argument. */
function intoOption(follower: InstanceFollower, entry: t.ObjectProperty | t.ObjectMethod, value: Held): void {
  const table = keyName(entryHolding(parentOf(entry) ?? entry))
  const given = valueOf(entry)
  const fn =
    table === 'computed' ? findValue(given, 'set') : table === 'watch' && (findValue(given, 'handler') ?? given)
  if (isFunction(fn || undefined))
    for (const position of [0, 1]) follower.intoCallee(fn || given, position, entry, value)
  else if (fn) follower.lose(entry, value, 'stored')
}

export function summariseReaders(
  file: SourceFile,
  onward: Onward & { kind: 'name' },
  context: SummaryContext,
): Readers {
  const { name, doubt } = onward
  const { templates, unreadable } = templatesOf(file, context)
  const own = new InstanceFollower(file, context.isOwnModule, templates)
  const foreign = new InstanceFollower(file, context.isOwnModule, templates)
  const value = received(onward)
  const followerOn = (holder: Node | null | undefined): InstanceFollower =>
    holder && isOwnInstance(holder) && !looseFunctionBehind(holder) ? own : foreign
  const visit = (node: Node): void => {
    const parent = parentOf(node)
    const links = node.type === 'StringLiteral' || node.type === 'TemplateLiteral' ? stringValue(node)?.split('.') : []
    if (isMember(node) && propertyName(node) === name && !isWriteTarget(node))
      followerOn(node.object).follow(node, value)
    else if (node.type === 'ObjectProperty' && parent?.type === 'ObjectPattern' && keyName(node) === name) {
      const declarator = parentOf(parent)
      followerOn(declarator?.type === 'VariableDeclarator' ? declarator.init : undefined).into(node.value, value)
    } else if (isEntry(node) && keyName(node) === name) intoOption(own, node, value)
    else if (node.type === 'ImportSpecifier' && exportName(node.imported) === name) foreign.into(node.local, value)
    else if (node.type === 'ExportSpecifier' && node.local.name === name && exportName(node.exported) !== name)
      foreign.lose(node, value, doubt)
    // A string may be the key of a lookup. A function's name is distinctive enough for that to count in any file.
    else if (links?.includes(name) && !isMember(parent) && !(isEntry(parent) && parent.key === node))
      ((value.wraps[0] && value.wraps[0].kind !== 'key') || links[0]?.[0] === '$' ? foreign : own).lose(
        node,
        value,
        doubt,
      )
  }
  for (const { program } of scriptsOf(file)) walk(program, visit)
  for (const placed of templates)
    own.inTemplate(placed, () =>
      foreign.inTemplate(placed, () => {
        for (const { parsed } of placed.template.expressions) if (parsed) walk(parsed.program, visit)
      }),
    )
  own.intoTemplates(name, value)
  for (const { text, at } of unreadable)
    if ([...wordsIn(text)].includes(name)) foreign.add(value.subject, escapeAt(at, 'unreadable-template'))
  return { own: own.rows, foreign: foreign.rows }
}

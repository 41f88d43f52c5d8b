// The properties that a workspace puts on every instance through `Vue.prototype` or `globalProperties`.
import type { Environment } from '../../component/environment.js'
import { asIndirect } from '../../component/implied-uses.js'
import type { ThisUse } from '../../component/model.js'
import { scanUses } from '../../component/uses.js'
import { signalNodes } from '../../graph/signals.js'
import { nodesSpelling } from '../../graph/spellings.js'
import { resolveString, resolveValue } from '../../graph/values.js'
import { isPropertyTable, PROPERTY_TABLE } from '../../graph/vue-signals.js'
import type { SourceFile } from '../../source/file.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  consumerOf,
  findValue,
  isCall,
  isEntry,
  isFunction,
  isMember,
  isTested,
  isWriteTarget,
  keyName,
  keysOf,
  propertyName,
  stringValue,
  unwrap,
  valueOf,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { getOrAdd } from '../../syntax/collections.js'
import { returnedValues } from '../../syntax/functions.js'
import { keyPattern, type NamePattern } from '../../syntax/patterns.js'
import { bindingOf } from '../../syntax/scopes.js'
import type { Project } from '../../workspace/project.js'

export interface GlobalProperties {
  properties: Set<string>
  /** What the functions among them do with the instance that they are called on. */
  functions: Map<string, { path: string; uses: ThisUse[] }>
  /** Each place that defines a property. Its value is missing where it is an accessor or cannot be seen. */
  definitions: Map<string, { file: SourceFile; value: Node | undefined }[]>
  /** Those that are read on the table itself, after which they may be called on anything. The empty name stands for any. */
  takenFromTable: Set<string>
  /** Some are defined under names that are only known at run time. */
  hasUnknownProperties: boolean
  /** What those names may be. A missing one stands for any. */
  computedNames: (NamePattern | undefined)[]
}

/** The uses of `this` in a function, in a wrapper's argument, in what a factory returns or in a descriptor's accessors. */
function usesInValue(
  project: Project,
  home: SourceFile,
  expression: Maybe<Node>,
  isDescriptor: boolean,
  depth = 0,
): ThisUse[] {
  const value = expression && depth < 4 ? resolveValue(project, home, expression) : undefined
  if (!value) return []
  const { file, node } = value
  const inner = (other: Maybe<Node>, otherFile = file): ThisUse[] =>
    usesInValue(project, otherFile, other, false, depth + 1)
  if (isFunction(node)) return asIndirect(scanUses({ project, file }, node))
  if (node.type === 'ObjectExpression')
    return isDescriptor ? node.properties.filter(isEntry).flatMap((entry) => inner(valueOf(entry))) : []
  if (!isCall(node) || calleeName(node) === 'bind') return []
  const factory = resolveValue(project, file, node.callee)
  const results = factory && isFunction(factory.node) ? returnedValues(factory.node) : []
  return [
    ...node.arguments.flatMap((argument) => inner(argument)),
    ...results.flatMap((result) => inner(result, factory?.file)),
  ]
}

class PropertyReader {
  readonly found: GlobalProperties = {
    properties: new Set(),
    functions: new Map(),
    definitions: new Map(),
    takenFromTable: new Set(),
    hasUnknownProperties: false,
    computedNames: [],
  }

  constructor(readonly project: Project) {}

  add(file: SourceFile, name: string | undefined, value: Maybe<Node>, isDescriptor = false, key?: Node): void {
    const { properties, functions } = this.found
    if (name === undefined) {
      this.found.computedNames.push(keyPattern(key))
      return void (this.found.hasUnknownProperties = true)
    }
    properties.add(name)
    getOrAdd(this.found.definitions, name, () => []).push({
      file,
      value: isDescriptor ? findValue(unwrap(value), 'value') : unwrap(value),
    })
    // The place of a use may be in another file, so findings point at the definition.
    const uses = usesInValue(this.project, file, value, isDescriptor)
    if (value && uses.length)
      functions.set(name, {
        path: file.path,
        uses: [...(functions.get(name)?.uses ?? []), ...uses.map((use) => ({ ...use, node: value, self: value }))],
      })
  }

  table(file: SourceFile, table: Node): void {
    const { project } = this
    const [member, call, parent] = [accessOn(table), callTaking(table), consumerOf(table)]
    const assignment = member && isWriteTarget(member) ? consumerOf(member) : undefined
    const [, second, third] = call?.arguments ?? []
    const method = calleeName(call)
    if (member && assignment?.type === 'AssignmentExpression')
      this.add(
        file,
        propertyName(member) ?? resolveString(project, file, member.property),
        assignment.right,
        false,
        member.property,
      )
    else if (member && assignment) this.add(file, propertyName(member), undefined)
    else if (member && !callOf(member) && !isTested(member)) this.found.takenFromTable.add(propertyName(member) ?? '')
    else if (method === 'defineProperty' && second)
      this.add(file, resolveString(project, file, second), third, true, second)
    else if (call && (method === 'assign' || method === 'defineProperties'))
      for (const source of call.arguments.slice(1)) this.#entries(file, source, method !== 'assign')
    else if (parent?.type === 'AssignmentExpression' && isWriteTarget(table)) this.#entries(file, parent.right, false)
    else if (parent?.type === 'LogicalExpression' || parent?.type === 'ConditionalExpression') this.table(file, parent)
    else if (call && call.arguments.length && !['keys', 'hasOwn', 'call', 'log'].includes(method ?? ''))
      this.add(file, undefined, undefined)
    else if (parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern')
      for (const name of keysOf(parent.id)) this.found.takenFromTable.add(name ?? '')
    else if (parent?.type === 'VariableDeclarator')
      for (const reference of bindingOf(parent.id)?.references ?? []) this.table(file, reference)
  }

  #entries(home: SourceFile, source: Node, areDescriptors: boolean): void {
    const value = resolveValue(this.project, home, source)
    if (value && isPropertyTable(value.node)) return
    if (value?.node.type !== 'ObjectExpression') return this.add(home, undefined, undefined)
    for (const entry of value.node.properties) {
      if (isEntry(entry)) this.add(value.file, keyName(entry), valueOf(entry), areDescriptors)
      else this.#entries(value.file, entry.argument, areDescriptors)
    }
  }
}

/** `inject('api', client)`, where a framework hands the project's plugin that function. */
function isDefinition(node: Node, definer: string): boolean {
  const callee =
    isCall(node) && node.arguments.length === 2 && calleeName(node) === definer ? unwrap(node.callee) : undefined
  return bindingOf(isMember(callee) ? callee.object : callee)?.kind === 'param'
}

export function readGlobalProperties(env: Environment): GlobalProperties {
  const { project, plugins } = env
  const reader = new PropertyReader(project)
  for (const { file, node } of signalNodes(env, PROPERTY_TABLE)) reader.table(file, node)
  for (const definer of plugins.flatMap(({ definesWith }) => definesWith ?? [])) {
    for (const { file, node } of nodesSpelling(env, definer, (other) => isDefinition(other, definer))) {
      const [key, value] = isCall(node) ? node.arguments : []
      const name = stringValue(key)
      reader.add(file, name && `$${name}`, value)
    }
  }
  return reader.found
}

// A file's imports, each with what the file does with it.
import type * as t from '@babel/types'
import { findBlock, scriptsOf, type SourceFile } from '../source/file.js'
import {
  accessOn,
  callOf,
  consumerOf,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  propertyName,
  start,
  stringValue,
  unwrap,
  walk,
  type CallNode,
  type Node,
} from '../syntax/ast.js'
import { append, gather } from '../syntax/collections.js'
import { bindingOf, exportName, importOf, type ImportedName } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { edgesInThen, edgesOf, edgesOfVariable, type DefinitionEdge } from './definition-edges.js'

export interface Link extends ImportedName {
  edges: DefinitionEdge[]
}

function importLinks(local: t.Identifier, { setupScript }: SourceFile): Link[] {
  const origin = importOf(local)
  if (!origin) return []
  const imported: DefinitionEdge = { kind: 'import', at: start(local) }
  // `<script setup>` also sees what the plain block imports.
  const inSetup = setupScript?.scopes.free.get(local.name) ?? []
  if (origin.imported !== '*')
    return [{ ...origin, edges: [imported, ...edgesOfVariable(local), ...inSetup.flatMap((read) => edgesOf(read))] }]
  return [...(bindingOf(local)?.references ?? []), ...inSetup].map((reference) => {
    const member = accessOn(reference)
    const name = propertyName(member)
    return {
      source: origin.source,
      imported: name ?? '*',
      edges: [imported, ...(member && name ? edgesOf(member) : [{ ...imported, kind: 'other' as const }])],
    }
  })
}

function statementLinks(statement: Node, file: SourceFile): Link[] {
  const at = start(statement)
  if (statement.type === 'ImportDeclaration')
    return gather(statement.specifiers, ({ local }) => importLinks(local, file))
  if (statement.type === 'ExportAllDeclaration')
    return [{ source: statement.source.value, imported: '*', edges: [{ kind: 'export', at, name: '*' }] }]
  if (statement.type !== 'ExportNamedDeclaration' || !statement.source) return []
  const source = statement.source.value
  return statement.specifiers.map((specifier) => ({
    source,
    imported: specifier.type === 'ExportSpecifier' ? specifier.local.name : '*',
    edges: [{ kind: 'export', at: start(specifier), name: exportName(specifier.exported) }],
  }))
}

/** The specifier of `import('./x')` and `require('./x')`. */
const loadedBy = (call: CallNode): string | undefined =>
  call.callee.type === 'Import' || isIdentifier(call.callee, 'require') ? stringValue(call.arguments[0]) : undefined

export function dynamicLinks(node: Node): Link[] {
  const source = isCall(node) && loadedBy(node)
  if (!source) return []
  const then = consumerOf(node)
  const call = isMember(then) && propertyName(then) === 'then' ? callOf(then) : undefined
  const callback = call?.arguments[0] && followConstants(call.arguments[0])
  // A callback that cannot be read is taken to pass the component on.
  const edges = isFunction(callback) ? edgesInThen(callback) : edgesOf(unwrap(call ?? node))
  return [{ source, imported: '*', edges: [{ kind: 'import', at: start(node) }, ...edges] }]
}

/** The module that a node loads in any way, also for its effects or its types alone. */
export function specifierOf(node: Node): string | undefined {
  if (isCall(node)) return loadedBy(node)
  if (node.type === 'TSImportType') return stringValue(node.argument)
  if (node.type === 'TSExternalModuleReference') return node.expression.value
  return 'source' in node && node.type.endsWith('Declaration') ? stringValue(node.source) : undefined
}

export function staticLinks(file: SourceFile): Link[] {
  const block = findBlock(file, 'script')
  const source = block?.attributes.get('src')
  const external: Link[] =
    block && source
      ? [
          {
            source,
            imported: 'default',
            edges: [{ kind: 'export', at: block.outer.start, name: 'default', isScriptSource: true }],
          },
        ]
      : []
  return [
    ...external,
    ...gather(scriptsOf(file), ({ program }) => gather(program.body, (statement) => statementLinks(statement, file))),
  ]
}

/** The links of a file's scripts, for a check that needs no other facts. */
export function scriptLinks(file: SourceFile): Link[] {
  const links = staticLinks(file)
  for (const { program, scopes } of scriptsOf(file))
    if (scopes.names.has('require') || /\bimport\s*[(/]/.test(file.text))
      walk(program, (node) => void (isCall(node) && append(links, dynamicLinks(node))))
  return links
}

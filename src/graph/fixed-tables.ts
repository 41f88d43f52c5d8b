// Whether a table of constants keeps its entries, though nothing freezes it.
import { flowsInto, flowsOf, type Flow } from '../facts/flow.js'
import { scriptsOf, type SourceFile } from '../source/file.js'
import { callOf, consumerOf, isMember, isWriteTarget, propertyName, unwrap, type Node } from '../syntax/ast.js'
import { importOf } from '../syntax/scopes.js'
import type { Project } from '../workspace/project.js'
import { importersOf } from './modules.js'
import type { Value } from './values.js'

const LISTS = ['keys', 'values', 'entries']

function isLookup(flow: Flow): boolean {
  if (flow.kind === 'member') return !isWriteTarget(flow.member) && !callOf(flow.member)
  if (flow.kind !== 'argument') return ['destructured', 'copied', 'tested', 'compared', 'discarded'].includes(flow.kind)
  const callee = unwrap(flow.call.callee)
  return isMember(callee) && LISTS.includes(propertyName(callee) ?? '')
}

/** Whether each file that takes this export only looks into it. Specs do not count. */
function isOnlyLookedInto(project: Project, path: string, name: string, seen: Set<string>): boolean {
  if (seen.has(`${name} ${path}`)) return true
  seen.add(`${name} ${path}`)
  return importersOf(project, path)
    .filter((importer) => !project.isSpec(importer))
    .every((importer) => {
      const isIt = (origin: { source: string; imported: string } | undefined): boolean =>
        !!origin && [name, '*'].includes(origin.imported) && project.resolver.resolve(origin.source, importer) === path
      const links = project.links(importer)?.filter(isIt)
      const file = links?.length ? project.file(importer) : undefined
      if (!links || !file) return links?.length === 0
      const locals = importedNames(file).filter((id) => isIt(importOf(id)) && importOf(id)?.imported === name)
      // A namespace, a dynamic import and a re-export have no such variable.
      return (
        locals.length === links.length &&
        locals.every((id) => keepsEntries(project, importer, [...flowsInto(id), ...inSetupBlock(file, id)], seen))
      )
    })
}

const importedNames = (file: SourceFile): Node[] =>
  scriptsOf(file)
    .flatMap(({ program }) => program.body)
    .flatMap((statement) =>
      statement.type === 'ImportDeclaration' ? statement.specifiers.map(({ local }) => local) : [],
    )

/** `<script setup>` also sees the variables of the plain block. */
const inSetupBlock = ({ setupScript }: SourceFile, id: Node): Flow[] =>
  ((id.type === 'Identifier' && setupScript?.scopes.free.get(id.name)) || []).flatMap((read) => flowsOf(read))

const keepsEntries = (project: Project, path: string, flows: readonly Flow[], seen: Set<string>): boolean =>
  flows.every((flow) => (flow.kind === 'exported' ? isOnlyLookedInto(project, path, flow.name, seen) : isLookup(flow)))

/** For an object literal in a constant: all code that gets hold of it only reads it. */
export const isNeverChanged = (project: Project, { file, node }: Pick<Value, 'file' | 'node'>): boolean =>
  node.type === 'ObjectExpression' &&
  consumerOf(node)?.type === 'VariableDeclarator' &&
  !file.setupScript &&
  node.properties.every(({ type }) => type !== 'ObjectMethod') &&
  keepsEntries(project, file.path, flowsOf(node), new Set())

import { scriptsOf, type SourceFile } from '../source/file.js'
import { Expression } from '../source/template.js'
import { findEntry, isCall, isMember, keysOf, propertyName, start, unwrap, walk, type Node } from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { HANDLE_WORDS, HandleCollector, REF_WORDS, type Handles } from './handles.js'
import { dynamicLink, staticLinks, type Link } from './links.js'
import { probesAt, type Probe } from './probes.js'
import { providersAt, type Provider } from './providers.js'

/** What the index keeps of a file. It holds no AST, so a large project fits in memory. */
export interface FileFacts {
  links: Link[]
  /** Every property that the file reads on something other than `this`. */
  propertyNames: Set<string>
  handles: Handles
  providers: Provider[]
  probes: Probe[]
  /** Where it passes state to a constructor: `new Dialog({ data })`. */
  constructsWithState: number | undefined
}

const TELLING =
  words(`MemberExpression OptionalMemberExpression CallExpression OptionalCallExpression NewExpression ObjectPattern
  ObjectProperty ObjectMethod VariableDeclarator`)

function passesState(node: Node): boolean {
  if (node.type !== 'NewExpression') return false
  const callee = unwrap(node.callee)
  const options = unwrap(node.arguments[0])
  const isOwnConstructor = callee.type !== 'Identifier' || callee.name !== 'Vue'
  return isOwnConstructor && ['data', 'methods', 'computed'].some((option) => findEntry(options, option))
}

export function readFacts(file: SourceFile, isSpec: boolean): FileFacts {
  const links = staticLinks(file)
  const collector = new HandleCollector(file)
  const propertyNames = new Set<string>()
  const providers: Provider[] = []
  const probes: Probe[] = []
  let constructsWithState: number | undefined
  const mayHoldHandles = [...HANDLE_WORDS, ...REF_WORDS, 'useTemplateRef'].some((word) => file.text.includes(word))
  const mayProvide = !isSpec && file.text.includes('provide')

  const noteProperties = (node: Node): void => {
    if (node.type === 'ObjectPattern') for (const name of keysOf(node)) propertyNames.add(name)
    else if (
      isMember(node) &&
      unwrap(node.object).type !== 'ThisExpression' &&
      propertyName(unwrap(node.object)) !== '$data'
    )
      propertyNames.add(propertyName(node) ?? '')
  }
  for (const { program } of scriptsOf(file)) {
    walk(program, (node) => {
      if (!TELLING.has(node.type)) return
      noteProperties(node)
      if (mayHoldHandles) collector.visit(node)
      const link = isCall(node) && dynamicLink(node)
      if (link) links.push(link)
      if (mayProvide) providers.push(...providersAt(node))
      if (isSpec) probes.push(...probesAt(node))
      if (passesState(node)) constructsWithState ??= start(node)
    })
  }
  const handles = collector.finish()
  const reaches = [
    ...handles.anonymous.values(),
    ...handles.links.flatMap(({ usages }) => usages.map(({ reach }) => reach)),
  ]
  if (reaches.some((reach) => reach?.isLoose || reach?.isUnbounded)) {
    Expression.parseAll(file.template?.expressions ?? [])
    for (const { parsed } of file.template?.expressions.filter(({ text }) => text.includes('.')) ?? [])
      if (parsed) walk(parsed.program, noteProperties)
  }
  return { links: [...links, ...handles.links], propertyNames, handles, providers, probes, constructsWithState }
}

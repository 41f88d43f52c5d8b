// All that is needed of one file's text before it is compiled.
import { SourceError } from '../../source/errors.js'
import { parseFile, scriptsOf, type SourceFile } from '../../source/file.js'
import { isNativeTag, tagKey } from '../../source/tags.js'
import {
  calleeName,
  isCall,
  isMember,
  keysOf,
  propertyName,
  stringValue,
  unwrap,
  walk,
  type Node,
} from '../../syntax/ast.js'
import { getOrAdd } from '../../syntax/collections.js'
import { exportName, importOf, initialiserOf } from '../../syntax/scopes.js'
import { isSource } from '../../workspace/paths.js'
import type { DefinedGlobal, Hints } from '../protocol.js'
import { readHints } from './hints.js'
import { markFile, type Marked } from './marks.js'

export interface Outline {
  /** The names that it takes from each specifier. */
  imports: Map<string, string[]>
  tags: string[]
  globals: DefinedGlobal[]
  isComponent: boolean
  hasJsx: boolean
  hasDecorators: boolean
  hints: Hints
  marked: Marked
  /** Why it does not parse. */
  error?: string
}

const EMPTY: Outline = {
  imports: new Map(),
  tags: [],
  globals: [],
  isComponent: false,
  hasJsx: false,
  hasDecorators: false,
  hints: {
    usages: [],
    onInstance: [],
    assignedOnInstance: [],
    free: [],
    parameters: [],
    injections: [],
    slots: [],
    events: [],
  },
  marked: { marks: [], insertions: [] },
}

function importAt(node: Node): [specifier: string | undefined, names: string[]] | undefined {
  if (node.type === 'ImportDeclaration' && node.importKind !== 'type')
    return [
      node.source.value,
      node.specifiers.flatMap((item) =>
        item.type !== 'ImportSpecifier' ? 'default' : item.importKind === 'type' ? [] : exportName(item.imported),
      ),
    ]
  if (node.type === 'ExportNamedDeclaration' || node.type === 'ExportAllDeclaration')
    return node.exportKind === 'type' ? undefined : [node.source?.value, ['default']]
  if (node.type === 'ImportExpression') return [stringValue(node.source), ['default']]
  const loads = isCall(node) && (node.callee.type === 'Import' || calleeName(node) === 'require')
  return loads ? [stringValue(node.arguments[0]), ['default']] : undefined
}

function globalAt(node: Node): DefinedGlobal[] {
  if (node.type !== 'AssignmentExpression' || !isMember(node.left)) return []
  const [name, origin] = [propertyName(node.left), importOf(unwrap(node.right))]
  const isGlobal = ['prototype', 'globalProperties'].includes(propertyName(node.left.object) ?? '')
  return isGlobal && name && origin ? [{ name, specifier: origin.source, exported: origin.imported }] : []
}

/** A script is a component where its default export can render. */
function exportsComponent({ script }: SourceFile): boolean {
  const exported = script?.program.body.find((statement) => statement.type === 'ExportDefaultDeclaration')?.declaration
  const value = unwrap(initialiserOf(exported) ?? exported)
  if (value?.type === 'ClassDeclaration')
    return value.body.body.some(
      (member) => member.type === 'ClassMethod' && 'name' in member.key && member.key.name === 'render',
    )
  const keys = keysOf(isCall(value) ? unwrap(value.arguments[0]) : value)
  return keys.includes('render') || keys.includes('template')
}

export function outlineOf(path: string, text: string, countsRuns: boolean): Outline {
  if (!isSource(path)) return EMPTY
  let file: SourceFile
  try {
    file = parseFile(path, text)
  } catch (error) {
    if (!(error instanceof SourceError)) throw error
    return { ...EMPTY, isComponent: path.endsWith('.vue'), error: error.message }
  }
  const imports = new Map<string, string[]>()
  const globals: DefinedGlobal[] = []
  let [hasJsx, hasDecorators] = [false, false]
  for (const { program } of scriptsOf(file))
    walk(program, (node) => {
      hasJsx ||= node.type === 'JSXElement' || node.type === 'JSXFragment'
      hasDecorators ||= node.type === 'Decorator'
      globals.push(...globalAt(node))
      const [specifier, names = []] = importAt(node) ?? []
      if (specifier !== undefined) getOrAdd(imports, specifier, () => []).push(...names)
    })
  for (const { tag, attributes } of file.blocks) {
    const source = tag === 'script' || tag === 'template' ? attributes.get('src') : undefined
    if (source) imports.set(source, ['default'])
  }
  return {
    imports,
    globals,
    tags: [...new Set(file.template?.elements.flatMap(({ tag }) => (isNativeTag(tag) ? [] : tagKey(tag))))],
    isComponent: file.isSfc || exportsComponent(file),
    hasJsx,
    hasDecorators,
    hints: readHints(file),
    marked: markFile(file, countsRuns),
  }
}

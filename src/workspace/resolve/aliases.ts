import { dirname, isAbsolute, join, resolve } from 'node:path'
import { parseScript } from '../../source/script.js'
import {
  calleeName,
  findValue,
  isCall,
  isEntry,
  isIdentifier,
  isMember,
  keyName,
  propertyName,
  stringValue,
  unwrap,
  valueOf,
  walk,
  type Maybe,
  type Node,
} from '../../syntax/ast.js'
import { followConstants } from '../../syntax/values.js'
import { readText } from '../files.js'
import { statOf } from '../paths.js'

export type Alias = [prefix: string, target: string]

const CONFIG_FILES = [
  'vite.config',
  'vitest.config',
  'vue.config',
  'webpack.config',
  'nuxt.config',
  'build/webpack.base.conf',
]

/** Works out a path expression without running it. A call of an unknown helper counts as joining its arguments. */
function evaluate(expression: Maybe<Node>, folder: string, depth = 0): string | undefined {
  if (!expression || depth > 20) return undefined
  const node = followConstants(expression)
  const all = (nodes: Node[]): string[] | undefined => {
    const parts = nodes.map((part) => evaluate(part, folder, depth + 1))
    return parts.every((part) => part !== undefined) ? parts : undefined
  }
  if (isIdentifier(unwrap(expression), '__dirname') || propertyName(node) === 'dirname') return folder
  if (isMember(node)) return propertyName(node) === 'pathname' ? evaluate(node.object, folder, depth + 1) : undefined
  if (node.type === 'BinaryExpression') return all([node.left, node.right])?.join('')
  if (node.type === 'TemplateLiteral') {
    const parts = all(node.expressions)
    return parts && node.quasis.map(({ value }, index) => (value.cooked ?? '') + (parts[index] ?? '')).join('')
  }
  if (!isCall(node) && node.type !== 'NewExpression') return stringValue(node)
  const parts = all(calleeName(node) === 'URL' ? node.arguments.slice(0, 1) : node.arguments)
  return parts && (calleeName(node) === 'join' ? resolve(folder, join(...parts)) : resolve(folder, ...parts))
}

function aliasPairs(node: Node): [Maybe<string>, Maybe<Node>][] {
  if (isCall(node) && calleeName(node) === 'set' && isAliasChain(node.callee))
    return [[stringValue(node.arguments[0]), node.arguments[1]]]
  if (node.type === 'AssignmentExpression' && isMember(node.left) && propertyName(node.left.object) === 'alias') {
    return [[propertyName(node.left), node.right]]
  }
  const assigned = node.type === 'AssignmentExpression' && propertyName(node.left) === 'alias' ? node.right : undefined
  const given = isEntry(node) && keyName(node) === 'alias' ? valueOf(node) : assigned
  const table = given && followConstants(given)
  if (table?.type === 'ObjectExpression')
    return table.properties.filter(isEntry).map((entry) => [keyName(entry), valueOf(entry)])
  if (table?.type !== 'ArrayExpression') return []
  return table.elements.map((item) => [stringValue(findValue(item, 'find')), findValue(item, 'replacement')])
}

function isAliasChain(node: Node): boolean {
  if (isCall(node)) return isAliasChain(node.callee)
  return isMember(node) && (propertyName(node) === 'alias' || isAliasChain(node.object))
}

function aliasesIn(path: string, root: string): Alias[] {
  const { text } = readText(path)
  const aliases: Alias[] = []
  try {
    walk(parseScript(text, { start: 0, end: text.length }, path.endsWith('ts') ? 'ts' : 'js').program, (node) => {
      for (const [prefix, value] of aliasPairs(node)) {
        const target = evaluate(value, dirname(path))
        if (!prefix || !target || !(isAbsolute(target) || target.startsWith('.'))) continue
        // Vite reads `/src` from the project's root, and helpers often resolve from there too.
        const guesses = [
          target.startsWith(root) ? target : join(root, target),
          target.replace(dirname(path), root),
          resolve(root, target),
        ]
        aliases.push([prefix.replace(/[$/]$/, ''), guesses.find(statOf) ?? resolve(root, target)])
      }
    })
  } catch {
    // A config that does not parse gives no aliases; what they would have found is reported as unresolved.
  }
  return aliases
}

/** The import aliases in a package's build config. The config is read, never run. */
export function buildAliases(root: string): Alias[] {
  const paths = CONFIG_FILES.flatMap((name) =>
    ['js', 'ts', 'mjs', 'mts', 'cjs'].map((extension) => join(root, `${name}.${extension}`)),
  )
  return paths.filter(statOf).flatMap((path) => aliasesIn(path, root))
}

/** What Vue CLI and Nuxt set up without any config. */
export const conventionalAliases = (root: string): Alias[] =>
  ['@', '~', '@@', '~~'].flatMap((prefix) => ['src', 'app', '.'].map((folder): Alias => [prefix, join(root, folder)]))

/** The aliases of the tool's own config. */
export const aliasesFrom = (table: Readonly<Record<string, string>> | undefined, cwd: string): Alias[] =>
  Object.entries(table ?? {}).map(([prefix, target]) =>
    prefix.includes('*') && target.includes('*')
      ? [prefix, resolve(cwd, target)]
      : [prefix.replace(/\/\*?$/, ''), resolve(cwd, target.replace(/\/\*$/, ''))],
  )

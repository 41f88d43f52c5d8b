// One spec while it is rewritten. jscodeshift finds the nodes, recast prints the new ones, and all else is left byte for byte.
import { isAbsolute } from 'node:path'
import { capitalize } from '@vue/shared'
import type { ASTNode, Collection } from 'jscodeshift'
import type * as t from '@babel/types'
import j from 'jscodeshift'
import { print } from 'recast'
import { styleOf, type Style } from '../../print/style.js'
import type { SourceFile } from '../../source/file.js'
import type { Script } from '../../source/script.js'
import {
  end,
  parentOf,
  rangeOf,
  start,
  type CallNode,
  type MemberNode,
  type Node,
  type Range,
} from '../../syntax/ast.js'
import { getOrAdd, groupBy } from '../../syntax/collections.js'
import { lineStart, startingIn, wholeLines } from '../../syntax/ranges.js'
import { importOf } from '../../syntax/scopes.js'
import type { SpecHelper } from '../facts/helpers.js'
import type { SpecUpdate } from '../risks/remedies.js'

/** Stands for a node of the spec inside a new one. Such nodes have to keep their order. */
export type Keep = (node: Node) => j.Identifier

export type SpecTransform<Kind extends SpecUpdate['kind']> = (
  spec: SpecFile,
  update: SpecUpdate & { kind: Kind },
) => void

const KEPT = /__kept(\d+)__/

export class SpecFile {
  readonly helpers = new Set<SpecHelper>()
  readonly #root: Collection
  readonly #style: Style
  readonly #edits: (Range & { text: string })[] = []
  readonly #imports = new Map<string, Map<string, string>>()

  constructor(
    readonly file: SourceFile,
    readonly script: Script,
    /** How this spec would import a file. */
    readonly specifierOf: (path: string) => string,
    readonly helpersPath: string,
  ) {
    this.#root = j(script.program as ASTNode)
    this.#style = styleOf(file)
  }

  /** The innermost call that passes the test. */
  call(test: (call: CallNode) => boolean): CallNode {
    const found = this.#root
      .find(j.CallExpression)
      .filter(({ node }) => test(node as CallNode))
      .nodes()
      .at(-1)
    if (!found) throw new Error('a call that was to be rewritten is not there')
    return found as CallNode
  }

  memberNamedAt(at: number): MemberNode {
    const [found] = this.#root
      .find(j.MemberExpression)
      .filter(({ node }) => start(node.property as Node) === at)
      .nodes()
    if (!found) throw new Error('a property that was to be rewritten is not there')
    return found as MemberNode
  }

  replace(node: Node, build: (keep: Keep) => ASTNode): void {
    const kept: Node[] = []
    const pieces = this.#print(build((part) => j.identifier(`__kept${kept.push(part) - 1}__`))).split(KEPT)
    let from = start(node)
    for (let index = 0; index < pieces.length; index += 2) {
      const next = kept[Number(pieces[index + 1])]
      this.#edit({ start: from, end: next ? start(next) : end(node) }, pieces[index] ?? '')
      from = next ? end(next) : from
    }
  }

  /** Adds an argument after the one that is given. */
  insertAfter(argument: Node, node: ASTNode): void {
    this.#edit({ start: end(argument), end: end(argument) }, `, ${this.#print(node)}`)
  }

  /** Puts entries in the place of one, each on a line of its own if that one had its own. */
  replaceEntry(entry: Node, entries: readonly ASTNode[]): void {
    const margin = this.file.text.slice(lineStart(this.file.text, start(entry)), start(entry))
    const gap = margin.trim() ? ' ' : this.#style.lineEnd + margin
    this.#edit(rangeOf(entry), entries.map((node) => this.#print(node)).join(`,${gap}`))
  }

  /** Imports other names in the place of some specifiers. */
  replaceSpecifiers({ specifiers }: t.ImportDeclaration, names: ReadonlyMap<Node, readonly string[]>): void {
    const [first, second] = specifiers
    const forDefault = first?.type === 'ImportDefaultSpecifier' ? names.get(first)?.join(', ') : undefined
    const { inBraces } = this.#style
    if (first && forDefault && second) {
      const brace = this.file.text.lastIndexOf('{', start(second))
      const gap = this.file.text.slice(brace + 1, start(second))
      this.#edit({ start: start(first), end: start(second) }, `{${gap}${forDefault},${gap || ' '}`)
    } else if (first && forDefault) this.#edit(rangeOf(first), `{${inBraces}${forDefault}${inBraces}}`)
    for (const [specifier, own] of names)
      if (specifier.type === 'ImportSpecifier') this.#edit(rangeOf(specifier), own.join(', '))
  }

  /** `export default value` becomes `const name = value`. */
  declareAs({ declaration }: t.ExportDefaultDeclaration, name: string): void {
    this.#edit({ start: start(parentOf(declaration) ?? declaration), end: start(declaration) }, `const ${name} = `)
  }

  /** Adds a statement at the end of the file. */
  append(statement: ASTNode): void {
    const { semicolon, lineEnd } = this.#style
    const at = this.file.text.trimEnd().length
    this.#edit({ start: at, end: at }, lineEnd.repeat(2) + this.#print(statement).replace(/;?$/, semicolon))
  }

  remove(statement: Node): void {
    this.#edit(wholeLines(this.file.text, rangeOf(statement)), '')
  }

  helper(name: SpecHelper): j.Identifier {
    this.helpers.add(name)
    return j.identifier(this.importName(this.helpersPath, name, name))
  }

  /** The variable for an export of a file or a package. `isDeclared` says that the name is given up for it. */
  importName(target: string, imported: string, preferred: string, isDeclared = false): string {
    const source = isAbsolute(target) ? this.specifierOf(target) : target
    const { names, top } = this.script.scopes
    const known = [...top.bindings.values()].find(
      ({ id }) => importOf(id)?.source === source && importOf(id)?.imported === imported,
    )
    const pending = [...(this.#imports.get(source) ?? [])].find(([, other]) => other === imported)?.[0]
    if (!isDeclared && (known ?? pending)) return known?.name ?? pending ?? preferred
    const isVariable =
      [...top.bindings.keys()].includes(preferred) ||
      this.script.scopes.references.some(({ name }) => name === preferred)
    const local = isDeclared || !(names.has(preferred) && isVariable) ? preferred : `imported${capitalize(preferred)}`
    getOrAdd(this.#imports, source, () => new Map()).set(local, imported)
    return local
  }

  get text(): string {
    const { text } = this.file
    const edits = [...this.#importEdit(), ...this.#edits].sort((a, b) => a.start - b.start || a.end - b.end)
    let at = 0
    const parts = edits.map((edit) => {
      if (edit.start < at) throw new Error('two of its edits overlap')
      const part = text.slice(at, edit.start) + edit.text
      at = edit.end
      return part
    })
    return parts.join('') + text.slice(at)
  }

  #print(node: ASTNode): string {
    const { quote, inBraces } = this.#style
    const { code } = print(node, {
      quote: quote === '"' ? 'double' : 'single',
      objectCurlySpacing: !!inBraces,
      wrapColumn: Infinity,
      lineTerminator: '\n',
    })
    return code.replace(/(?<=\()\n\s*|\n\s*(?=\))/g, '').replace(/\n\s*/g, ' ')
  }

  #edit(range: Range, text: string): void {
    if (startingIn(this.script.comments, range).length) throw new Error('a comment would be lost')
    this.#edits.push({ ...range, text })
  }

  #importEdit(): (Range & { text: string })[] {
    const { semicolon, lineEnd } = this.#style
    const { body } = this.script.program
    const isModule = body.some(({ type }) => type === 'ImportDeclaration' || type.startsWith('Export'))
    // A declaration holds one default import.
    const groups = [...this.#imports].flatMap(([source, names]) =>
      [...groupBy([...names].sort(), ([local, imported]) => (imported === 'default' ? local : '')).values()].map(
        (entries) => ({ source, entries }),
      ),
    )
    const lines = groups.map(({ source, entries }) => {
      const node = isModule
        ? j.importDeclaration(
            entries.map(([local, imported]) =>
              imported === 'default'
                ? j.importDefaultSpecifier(j.identifier(local))
                : j.importSpecifier(j.identifier(imported), j.identifier(local)),
            ),
            j.stringLiteral(source),
          )
        : j.variableDeclaration('const', [
            j.variableDeclarator(
              j.objectPattern(
                entries.map(([local, imported]) =>
                  j.objectProperty.from({
                    key: j.identifier(imported),
                    value: j.identifier(local),
                    shorthand: local === imported,
                  }),
                ),
              ),
              j.callExpression(j.identifier('require'), [j.stringLiteral(source)]),
            ),
          ])
      return this.#print(node).replace(/;$/, semicolon) + lineEnd
    })
    const firstOther = body.findIndex(({ type }) => type !== 'ImportDeclaration')
    const anchor = body[(firstOther < 0 ? body.length : firstOther) - 1]
    const at = anchor
      ? this.file.text.indexOf('\n', end(anchor)) + 1
      : lineStart(this.file.text, start(body[0] ?? this.script.program))
    return lines.length ? [{ start: at, end: at, text: lines.join('') }] : []
  }
}

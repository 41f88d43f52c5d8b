// One file that is written for vue-function-api, and the edits that move it to Vue's own API.
import type * as t from '@babel/types'
import type { Environment } from '../component/environment.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import type { TextEdit } from '../idioms/idiom.js'
import { styleOf, type Style } from '../print/style.js'
import type { SourceFile } from '../source/file.js'
import type { Script } from '../source/script.js'
import { end, start, type Node } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { capitalize } from '../syntax/names.js'
import { indentAt } from '../syntax/ranges.js'
import { importOf } from '../syntax/scopes.js'

export const DRAFT_PACKAGE = 'vue-function-api'

export class DraftFile {
  readonly edits: TextEdit[] = []
  readonly diagnostics: Diagnostic[] = []
  /** The exports of Vue that the new text needs, each with its local name. */
  readonly needed = new Map<string, string>()
  readonly style: Style
  readonly #variables = new Set<string>()

  constructor(
    readonly file: SourceFile,
    readonly script: Script,
    readonly env: Environment,
  ) {
    this.style = styleOf(file)
  }

  get isVue3(): boolean {
    return this.env.caps.version.major > 2
  }

  get imports(): t.ImportDeclaration[] {
    return this.script.program.body
      .filter((node) => node.type === 'ImportDeclaration')
      .filter(({ source }) => source.value === DRAFT_PACKAGE)
  }

  /** A name that means nothing else in the file, once the draft's imports are gone. */
  freeName(...candidates: string[]): string {
    const { names, references, top } = this.script.scopes
    const isDraft = (id: Node | undefined): boolean => importOf(id)?.source === DRAFT_PACKAGE
    const isFree = (name: string): boolean =>
      !this.#variables.has(name) &&
      (!names.has(name) ||
        (isDraft(top.bindings.get(name)?.id) && references.every((id) => id.name !== name || isDraft(id))))
    return candidates.find(isFree) ?? this.freeName(`own${capitalize(candidates.at(-1) ?? '')}`)
  }

  newVariable(...candidates: string[]): string {
    const name = this.freeName(...candidates)
    this.#variables.add(name)
    return name
  }

  vue(name: string): string {
    const existing = [...this.script.scopes.top.bindings.values()].find(
      ({ id }) => importOf(id)?.source === this.env.caps.apiModule && importOf(id)?.imported === name,
    )
    return existing?.name ?? getOrAdd(this.needed, name, () => this.freeName(name, `vue${capitalize(name)}`))
  }

  /** The code that gives the instance. It only works while setup runs. */
  instance(): string {
    const sure = this.script.isTypeScript ? '!' : ''
    return `${this.vue('getCurrentInstance')}()${sure}.proxy${this.isVue3 ? sure : ''}`
  }

  insert(at: number, text: string): void {
    this.edits.push({ start: at, end: at, text })
  }

  replace(node: Node, text: string): void {
    this.edits.push({ start: start(node), end: end(node), text })
  }

  /** A line break with the indentation of this statement. */
  breakAt(statement: Node): string {
    return this.style.lineEnd + indentAt(this.file.text, start(statement))
  }

  refuse(node: Node, message: string): void {
    this.diagnostics.push(diagnosticAt('draft-api', this.file, node, message))
  }

  warn(node: Node, message: string): void {
    this.diagnostics.push(diagnosticAt('draft-difference', this.file, node, message))
  }
}

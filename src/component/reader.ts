import type * as t from '@babel/types'
import type { FindingCode } from '../findings/catalogue.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { resolveValue, type Value } from '../graph/values.js'
import type { SourceFile } from '../source/file.js'
import { isEntry, keyName, start, valueOf, type Entry, type Node } from '../syntax/ast.js'
import { ownThisNodes } from '../syntax/functions.js'
import type { Definition } from './definitions.js'
import type { Environment } from './environment.js'
import type { Member, Model, Option, ThisUse, Unit } from './model.js'
import { usesThroughCurrentInstance } from './through-current-instance.js'
import { scanUses, type ScanOptions } from './uses.js'

export type UnitFields = Pick<Unit, 'kind' | 'entry' | 'label'> & Partial<Unit>

/** Fills in the model of one options object. */
export abstract class ModelReader {
  readonly model: Model
  readonly file: SourceFile

  constructor(
    readonly definition: Definition,
    readonly env: Environment,
    /** Finds the model of a mixin. */
    readonly modelAt: (value: Value, table?: string) => Model | undefined,
  ) {
    this.file = definition.file
    this.model = {
      definition,
      file: this.file,
      options: new Map(),
      members: [],
      units: [],
      mixins: [],
      order: { parts: [], byLastMerge: [], repeated: new Set() },
      plugins: [],
      readFromOutside: [],
      diagnostics: [],
      notes: [],
      hasUnknownMembers: false,
    }
  }

  /** Offers a spread in `computed` or `methods` to the chain. */
  protected abstract readSpread(spread: Node, option: Option): boolean

  addUnit(option: Option, fields: UnitFields): Unit {
    const unit: Unit = { model: this.model, option, members: [], uses: [], ...fields }
    this.model.units.push(unit)
    return unit
  }

  addMember(unit: Unit | undefined, fields: Omit<Member, 'model' | 'unit'>): Member {
    const member: Member = { ...fields, model: this.model, unit }
    unit?.members.push(member)
    this.model.members.push(member)
    return member
  }

  scan(root: Node, options?: ScanOptions): ThisUse[] {
    if (root.type === 'ArrowFunctionExpression') {
      const [stray] = ownThisNodes(root)
      if (stray) this.refuse('arrow-this', stray, 'This arrow function reads `this`, which is not the component there.')
    }
    const { env, file } = this
    // Vue has a current instance while it runs `data`, hooks and the render function, and so in what those call.
    const indirect = usesThroughCurrentInstance(env, file, root)
    const own = scanUses({ project: env.project, file }, root, options)
    return indirect.length ? [...own, ...indirect].sort((a, b) => start(a.node) - start(b.node)) : own
  }

  resolve(node: Node, file = this.file): Value | undefined {
    return resolveValue(this.env.project, file, node)
  }

  diagnostic(code: FindingCode, node: Node, message: string): Diagnostic {
    return diagnosticAt(code, this.file, node, message)
  }

  /** Leaves the whole component as it is. */
  refuse(code: FindingCode, node: Node, message: string): void {
    this.model.diagnostics.push(this.diagnostic(code, node, message))
  }

  note(code: FindingCode, node: Node, message: string): void {
    this.model.notes.push(this.diagnostic(code, node, message))
  }

  /** Calls `read` for each named entry of an option such as `methods`. Of two with one name, Vue sees the last. */
  eachEntry(option: Option, read: (name: string, entry: Entry, value: Node) => void): void {
    const unreadable = (node: Node): void =>
      this.refuse('unreadable-option', node, `The names in \`${option.name}\` are only known at run time.`)
    if (option.value.type !== 'ObjectExpression')
      return this.readSpread(option.value, option) ? undefined : unreadable(option.value)
    const seen = new Set<string>()
    for (const entry of option.value.properties) {
      const name =
        isEntry(entry) && (entry as t.ObjectMethod).kind !== 'get' && (entry as t.ObjectMethod).kind !== 'set'
          ? this.nameOf(entry)
          : undefined
      if (name !== undefined && seen.has(name))
        this.refuse('member-clash', entry, `\`${name}\` is defined twice in \`${option.name}\`.`)
      if (name !== undefined) read(name, entry as Entry, valueOf(entry as Entry))
      else if (entry.type !== 'SpreadElement' || !this.readSpread(entry, option)) unreadable(entry)
      if (name !== undefined) seen.add(name)
    }
  }

  /** The key of an entry, also where it is a constant in brackets. */
  nameOf(entry: Entry): string | undefined {
    const key = keyName(entry) === undefined ? this.resolve(entry.key)?.node : undefined
    return key?.type === 'StringLiteral' ? key.value : keyName(entry)
  }
}

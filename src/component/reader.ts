import type * as t from '@babel/types'
import type { Capabilities } from '../project/capabilities.js'
import type { Package } from '../project/packages.js'
import type { Plugin } from '../project/plugins.js'
import type { Project } from '../project/project.js'
import { resolveValue, type Value } from '../project/values.js'
import type { FindingCode } from '../report/catalogue.js'
import { problemAt, type Problem } from '../report/findings.js'
import type { SourceFile } from '../source/file.js'
import { isEntry, keyName, valueOf, type Entry, type Node } from '../syntax/ast.js'
import { ownThisNodes } from '../syntax/functions.js'
import type { Definition } from './definitions.js'
import type { Member, Model, Option, Unit, Use } from './model.js'
import { scanUses, type ScanOptions } from './uses.js'

/** What the tool knows of the package that a file belongs to. */
export interface Environment {
  project: Project
  pack: Package
  caps: Capabilities
  plugins: readonly Plugin[]
}

/** Reads one or more options into the model. Each unit that it adds can later add itself to a plan. */
export interface Transform {
  options: readonly string[]
  read(option: Option, reader: Reader): void
}

export type UnitFields = Pick<Unit, 'kind' | 'entry' | 'label'> & Partial<Unit>

/** What a transform uses to fill in the model of one options object. */
export class Reader {
  readonly model: Model
  readonly file: SourceFile

  constructor(
    readonly definition: Definition,
    readonly env: Environment,
    /** Finds the model of a mixin. */
    readonly modelAt: (value: Value) => Model | undefined,
    /** Offers a spread in `computed` or `methods` to the libraries. */
    readonly readSpread: (spread: Node, option: Option, reader: Reader) => boolean,
  ) {
    this.file = definition.file
    this.model = {
      definition,
      file: this.file,
      options: new Map(),
      members: [],
      units: [],
      mixins: [],
      plugins: [],
      readFromOutside: [],
      problems: [],
      notes: [],
      hasUnknownMembers: false,
    }
  }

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

  scan(root: Node, options?: ScanOptions): Use[] {
    if (root.type === 'ArrowFunctionExpression') {
      const [stray] = ownThisNodes(root)
      if (stray) this.refuse('arrow-this', stray, 'This arrow function reads `this`, which is not the component there.')
    }
    return scanUses({ project: this.env.project, file: this.file }, root, options)
  }

  resolve(node: Node, file = this.file): Value | undefined {
    return resolveValue(this.env.project, file, node)
  }

  problem(code: FindingCode, node: Node, message: string): Problem {
    return problemAt(code, this.file, node, message)
  }

  /** Leaves the whole component as it is. */
  refuse(code: FindingCode, node: Node, message: string): void {
    this.model.problems.push(this.problem(code, node, message))
  }

  note(code: FindingCode, node: Node, message: string): void {
    this.model.notes.push(this.problem(code, node, message))
  }

  /** Calls `read` for each named entry of an option such as `methods`. Of two with one name, Vue sees the last. */
  eachEntry(option: Option, read: (name: string, entry: Entry, value: Node) => void): void {
    const unreadable = (node: Node): void =>
      this.refuse('unreadable-option', node, `The names in \`${option.name}\` are only known at run time.`)
    if (option.value.type !== 'ObjectExpression')
      return this.readSpread(option.value, option, this) ? undefined : unreadable(option.value)
    const seen = new Set<string>()
    for (const entry of option.value.properties) {
      const name =
        isEntry(entry) && (entry as t.ObjectMethod).kind !== 'get' && (entry as t.ObjectMethod).kind !== 'set'
          ? this.nameOf(entry)
          : undefined
      if (name !== undefined && seen.has(name))
        this.refuse('member-clash', entry, `\`${name}\` is defined twice in \`${option.name}\`.`)
      if (name !== undefined) read(name, entry as Entry, valueOf(entry as Entry))
      else if (entry.type !== 'SpreadElement' || !this.readSpread(entry, option, this)) unreadable(entry)
      if (name !== undefined) seen.add(name)
    }
  }

  /** The key of an entry, also where it is a constant in brackets. */
  nameOf(entry: Entry): string | undefined {
    const key = keyName(entry) === undefined ? this.resolve(entry.key)?.node : undefined
    return key?.type === 'StringLiteral' ? key.value : keyName(entry)
  }
}

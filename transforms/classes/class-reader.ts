import type * as t from '@babel/types'
import { capitalize } from '@vue/shared'
import {
  existingImport,
  findInCode,
  getOrAdd,
  isPropertyName,
  namedEntries,
  propertyName,
  quoted,
  resolveString,
  resolveValue,
  scanUses,
  stringValue,
  unwrap,
  type Code,
  type Edit,
  type Entry,
  type Environment,
  type FilePlan,
  type Name,
  type Node,
  type SourceFile,
  type ThisUse,
  type Value,
} from '../../src/api.js'
import { compilerSettings, type ClassLibrary, type CompilerSettings } from './libraries.js'

/** Something in a class that no options object can say. */
export class ClassRefusal extends Error {
  constructor(
    readonly node: Node,
    message: string,
  ) {
    super(message)
  }
}

/** One entry of the options object, or of a table in it. */
export interface Written {
  code: Code
  /** The code of the class that it stands for, and whose comments go with it. */
  origin: Node
}

export type ClassField = t.ClassProperty
export type FieldDecorator = (reader: ClassReader, field: ClassField, args: Node[]) => void

/** Collects the options that one class stands for. */
export class ClassReader {
  readonly file: SourceFile
  readonly settings: CompilerSettings
  /** Options that are written as a whole, such as hooks. */
  readonly options = new Map<string, Written>()
  /** The entries of `props`, `computed` and the like. */
  readonly tables = new Map<string, Written[]>()
  readonly watchers = new Map<string, Written[]>()
  readonly fields: ClassField[] = []
  readonly events = new Set<string>()
  /** Edits inside the code that is copied. */
  readonly edits: Edit[] = []
  /** Variables that go before the component, at module level. */
  readonly variables: { name: string; code: Code }[] = []
  /** Interfaces that go there too, by what their members are. */
  readonly interfaces = new Map<string, { name: string; members: Map<string, Code> }>()
  /** The members that only stood for `$refs`, and are now spelled out. */
  readonly refNames: string[] = []
  /** The annotations that options have no place for, by member. */
  readonly types = new Map<string, string>()
  /** What `@ProvideReactive` and `@InjectReactive` share: the member that holds the ancestors' values. */
  reactiveValues: { name: string; hasDefault: boolean; provided: Code[]; origin: Node } | undefined
  /** Other code reads what only the class has. */
  mustStayClass = false
  isBase = false
  /** The getter of each setter. */
  readonly twins = new Map<Node, Node>()
  /** Other statements that the options now stand for. */
  readonly absorbed: Node[] = []
  readonly #taken = new Set<string>()
  #uses: ThisUse[] | undefined

  constructor(
    readonly node: t.ClassDeclaration,
    readonly library: ClassLibrary,
    readonly env: Environment,
    readonly filePlan: FilePlan,
  ) {
    this.file = filePlan.file
    this.settings = compilerSettings(env, this.file)
  }

  get isTypeScript(): boolean {
    return !!this.file.script?.isTypeScript
  }

  refuse(node: Node, message: string): never {
    throw new ClassRefusal(node, message)
  }

  nameOf(member: ClassField | t.ClassMethod): string {
    const name = member.computed
      ? undefined
      : member.key.type === 'Identifier'
        ? member.key.name
        : stringValue(member.key)
    return name ?? this.refuse(member.key, "This member's name is only known at run time.")
  }

  /** The argument of a decorator, which has to be a constant string if it is there. */
  text(argument: Node | undefined): string | undefined {
    return (
      argument &&
      (resolveString(this.env.project, this.file, argument) ??
        this.refuse(argument, 'This argument of a decorator is only known at run time.'))
    )
  }

  /** The argument of a decorator, which has to be an object with written keys if it is there. */
  settingsIn(argument: Node | undefined): Map<string, Entry> {
    const object = unwrap(argument)
    const entries = namedEntries(object)
    if (object && (object.type !== 'ObjectExpression' || entries.length < object.properties.length))
      this.refuse(object, 'The settings of this decorator are not written in place.')
    return new Map(entries)
  }

  add(option: string, code: Code, origin: Node): void {
    getOrAdd(this.tables, option, () => []).push({ code, origin })
  }

  setOption(name: string, code: Code, origin: Node): void {
    if (this.options.has(name)) this.refuse(origin, `The class gives the \`${name}\` option twice.`)
    this.options.set(name, { code, origin })
  }

  importName(source: string, imported: string, isType = false): Name {
    const name = this.filePlan.importName(source, imported, imported, isType)
    const wanted = { source, imported, isType, name }
    name.text =
      existingImport(this.file, wanted)?.name ?? (this.#isUsed(imported) ? `vue${capitalize(imported)}` : imported)
    return name
  }

  /** A name that nothing in the file has. */
  freshName(preferred: string, otherwise = `own${capitalize(preferred)}`): string {
    if (this.#isUsed(preferred) || this.#taken.has(preferred) || this.filePlan.exportedNames.has(preferred))
      return this.freshName(otherwise)
    this.#taken.add(preferred)
    return preferred
  }

  /** A name for a variable inside one method, which other methods may have too. */
  freshLocal(preferred: string): string {
    return this.file.script?.scopes.names.has(preferred)
      ? this.freshLocal(`emitted${capitalize(preferred)}`)
      : preferred
  }

  #isUsed(name: string): boolean {
    return !!this.file.script?.scopes.names.has(name) || !!findInCode(this.file, (node) => propertyName(node) === name)
  }

  resolve(node: Node): Value | undefined {
    return resolveValue(this.env.project, this.file, node)
  }

  usesIn(code: Node): ThisUse[] {
    return scanUses({ project: this.env.project, file: this.file }, code)
  }

  /** What all the members do with `this`. */
  get uses(): ThisUse[] {
    return (this.#uses ??= this.node.body.body.flatMap((member) =>
      'static' in member && member.static ? [] : this.usesIn(member),
    ))
  }
}

export function annotationOf({ typeAnnotation }: ClassField): Node | undefined {
  return typeAnnotation?.type === 'TSTypeAnnotation' ? typeAnnotation.typeAnnotation : undefined
}

/** A key as an object literal needs it. */
export const keyFor = (name: string): Code => (isPropertyName(name) ? name : quoted(name))

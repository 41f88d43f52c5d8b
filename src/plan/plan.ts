import type { Environment } from '../component/environment.js'
import type { Member, MixinReference, Model, Unit, View } from '../component/model.js'
import type { Decision } from '../decide/decision.js'
import type { Composable } from '../decide/mixins/composable-interface.js'
import { holdsPrimitive } from '../decide/primitives.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import type { GlobalComposable } from '../graph/globals-file.js'
import type { SourceFile } from '../source/file.js'
import {
  calleeName,
  callOf,
  contains,
  end,
  isCall,
  isFunction,
  parentOf,
  rangeOf,
  start,
  unwrap,
  type FunctionNode,
  type Node,
  type Range,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { camelCase, capitalize } from '../syntax/names.js'
import { bindingOf, libraryExport, ownScope, type Binding } from '../syntax/scopes.js'
import type { Capabilities } from '../workspace/versions/capabilities.js'
import { js, Name, slice, sliceOf, statement, type Code, type Edit } from './code.js'
import type { ComposableExports } from './composable-exports.js'
import type { FilePlan } from './file-plan.js'
import type { Accessor, ContextKey, Item, Phase, TemplateRef, Variable } from './items.js'
import { replacement } from './replacement.js'

/** One call of a composable. */
export interface ComposableCall {
  reference: MixinReference
  composable: Composable
  exports: ComposableExports
  /** Takes a member from its result. */
  take(member: Member): Accessor
  /** Holds the members that are only passed on to the instance. */
  rest: Name | undefined
}

/** The body of one setup function or composable, before an output style is chosen. */
export class Plan {
  readonly file: SourceFile
  /** The component, or the first host of the composable. */
  readonly host: Decision
  readonly env: Environment
  readonly caps: Capabilities
  readonly items: Item[] = []
  readonly edits: Edit[] = []
  readonly variables: Variable[] = []
  readonly calls: ComposableCall[] = []
  /** Statements that go before the component, at module level. */
  readonly hoisted: Item[] = []
  readonly hoistedNodes: Node[] = []
  /** Code that is not carried over, because something shorter stands for it. */
  readonly rewritten: Node[] = []
  /** What its layout has to tell the owner. */
  readonly notes: Diagnostic[] = []
  readonly templateRefs = new Map<string, TemplateRef>()
  readonly context = new Map<ContextKey, Name>()
  /** Functions that only the template calls. */
  readonly templateNames: Name[] = []
  /** What the existing setup returns beyond the names that can be read. */
  readonly unknownReturns: Code[] = []
  /** The rests of composables' results that the existing setup goes on spreading. */
  readonly rests: Name[] = []
  /** The members of such rests that get no variable. */
  readonly leftInRest = new Set<Member>()
  /** Bindings whose references are all replaced. */
  readonly replaced = new Set<Binding>()
  readonly accesses = new Map<Member, Accessor>()
  /** Methods that only forwarded, and whose calls now do that themselves. */
  readonly calledInPlace = new Set<string>()
  /** Why the instance is used, with the first place for each reason. */
  readonly instanceReasons = new Map<string, Node>()
  readonly instanceUses: { at: Node; unit: Unit | undefined }[] = []
  /** What tells TypeScript the type of the instance. It is filled once all uses are known. */
  readonly proxySuffix: Code[] = []
  /** Properties of the instance that are no longer read through it. */
  readonly bypassed = new Set<string>()
  props: Name | undefined
  /** The context parameter of an existing setup that hands it on whole. */
  wholeContext: Name | undefined
  render: { code: Code; origin: Node } | undefined
  /** The unit that is being added. */
  unit: Unit | undefined
  readonly #memos = new Map<unknown, unknown>()

  constructor(
    readonly filePlan: FilePlan,
    readonly model: Model,
    /** The component, or every known host of the composable. */
    readonly hosts: readonly [Decision, ...Decision[]],
    readonly stateStyle: 'ref' | 'reactive',
    readonly composable?: Composable,
    readonly isScriptSetup = false,
  ) {
    this.file = model.file
    this.host = hosts[0]
    this.env = hosts[0].facts
    this.caps = this.env.caps
  }

  get isTypeScript(): boolean {
    return this.model.definition.script.isTypeScript
  }

  get view(): View | undefined {
    return this.composable ? undefined : this.host.facts.view
  }

  /** Whether its watchers may start when setup is over. */
  get startsAfterSetup(): boolean {
    return this.hosts.some(({ startsLate }) => startsLate === 'watch')
  }

  moves(unit: Unit | undefined): boolean {
    return this.host.moves(unit)
  }

  memberNamed(name: string): Member | undefined {
    return (this.composable?.members ?? this.host.facts.merged.members).get(name)
  }

  /** The type that a class gave the member. */
  declaredType(name: string): string | undefined {
    return this.filePlan.classTypes?.get(name)
  }

  isPrimitive(name: string, path: readonly string[]): boolean {
    return this.hosts.every((host) => holdsPrimitive(host, name, path))
  }

  once<Value>(key: unknown, create: () => Value): Value {
    return getOrAdd(this.#memos, key, create) as Value
  }

  /** A new variable of setup. */
  name(preferred: string, ...alternatives: string[]): Name {
    const name = new Name(preferred, alternatives)
    this.variables.push({ name, role: 'generated' })
    return name
  }

  /** A variable that stands for the instance's `key`. */
  memberName(key: string, suffix: string, yields = false): Name {
    const name = new Name(key, [
      ...(key === camelCase(key) || key === key.toUpperCase() ? [] : [camelCase(key)]),
      camelCase(key) + suffix,
    ])
    this.variables.push({ name, role: 'member', key, yields })
    return name
  }

  templateName(preferred: string): Name {
    const name = this.name(preferred, `${preferred}Function`)
    this.templateNames.push(name)
    return name
  }

  nameOf(member: Member): Name {
    const suffix = member.kind === 'method' ? 'Method' : member.shape === 'ref' ? 'Ref' : 'Value'
    const isOwnValue =
      member.kind === 'data' && member.value?.type === 'Identifier' && member.value.name === member.name
    return this.once(member, () =>
      this.memberName(this.host.aliases.get(member.name) ?? member.name, suffix, isOwnValue),
    )
  }

  /** `local` is the name for a default import. */
  importName(source: string, imported: string, isType = false, local = imported): Name {
    const library =
      source === this.caps.apiModule
        ? 'vue'
        : camelCase(source.slice(source.lastIndexOf('/') + 1).replace(/\.m?[jt]s$/, ''))
    return this.filePlan.importName(
      source,
      imported,
      imported.startsWith('use') ? `use${capitalize(library)}${imported.slice(3)}` : library + capitalize(local),
      isType,
      imported === 'default' ? local : imported,
    )
  }

  vue(imported: string, isType = false): Name {
    return this.importName(this.caps.apiModule, imported, isType)
  }

  /** The variable of the existing setup that holds such a value. */
  existing(test: (init: Node) => boolean): Name | undefined {
    const found = this.variables.find(({ role, binding }) => {
      const declarator = role === 'existing' && binding?.kind === 'const' ? binding.declaration : undefined
      return (
        declarator?.type === 'VariableDeclarator' &&
        declarator.id === binding?.id &&
        !!declarator.init &&
        test(unwrap(declarator.init))
      )
    })
    return found?.name
  }

  /** `const name = useX()`, declared once. */
  useComposable(source: string, fn: string, preferred: string, alternative: string, property?: string): Name {
    return this.once(`${source} ${fn}`, () => {
      const known = this.existing(
        (init) =>
          isCall(init) &&
          !init.arguments.length &&
          libraryExport(init.callee)?.source === source &&
          calleeName(init) === fn,
      )
      if (known) return known
      const name = new Name(preferred, [alternative])
      this.variables.push({ name, role: 'generated', key: property })
      this.add('context', statement(js`const ${name} = ${this.importName(source, fn)}()`))
      return name
    })
  }

  /** The public instance, captured at the top of setup. */
  instance(at: Node, reason: string): Name {
    this.instanceUses.push({ at, unit: this.unit })
    if (!this.instanceReasons.has(reason)) this.instanceReasons.set(reason, at)
    return this.once('instance', () => {
      const name = this.name('vm', 'instance', 'componentInstance')
      const sure = this.isTypeScript ? '!' : ''
      this.add(
        'instance',
        statement(js`const ${name} = ${this.vue('getCurrentInstance')}()${sure}.proxy${this.proxySuffix}`),
      )
      return name
    })
  }

  /** Vue 2's `h`, bound to this instance. */
  createElement(at: Node): Name {
    return this.once('h', () => {
      const name = this.name('h', 'createElement')
      this.add('field', statement(js`const ${name} = ${this.instance(at, '`$createElement`')}.$createElement`))
      return name
    })
  }

  propsObject(): Name {
    return (this.props ??= this.name('props', 'componentProps'))
  }

  fromContext(key: ContextKey): Name {
    return getOrAdd(this.context, key, () =>
      this.name(key, key === 'emit' ? 'emitEvent' : `component${capitalize(key)}`),
    )
  }

  /** The ref that Vue fills for `ref="key"`. */
  templateRef(key: string, describe: () => Pick<TemplateRef, 'type' | 'isInLoop'>): TemplateRef {
    const known = this.templateRefs.get(key)
    if (known) return known
    const description = describe()
    const name = this.memberName(key, key.endsWith('Ref') ? 'Element' : 'Ref', true)
    const templateRef = { ...description, key, name, startsUndefined: false }
    this.templateRefs.set(key, templateRef)
    return templateRef
  }

  /** A variable of the user's that ends up at the top of setup, and may be renamed there. */
  keepLocal(binding: Binding): void {
    this.variables.push({ name: this.filePlan.nameOf(binding), role: 'local', binding })
  }

  needGlobal(composable: GlobalComposable): void {
    this.filePlan.globals.push(composable)
  }

  /** Adds an entry to what setup returns, whose names cannot be read. */
  passOn(entry: Code): void {
    this.unknownReturns.push(entry)
  }

  returnRender(render: NonNullable<Plan['render']>): void {
    this.render = render
  }

  add(phase: Phase, code: Code, origin?: Node): Item {
    const item: Item = { phase, code, origin: origin && rangeOf(origin) }
    this.items.push(item)
    return item
  }

  /** Moves the statements of a function into setup itself, with their variables. */
  inline(phase: Phase, fn: FunctionNode, statements: readonly Node[], origin?: Node): void {
    const [first, last] = [statements[0], statements.at(-1)]
    if (!first || !last) return
    const bindings = [...(ownScope(fn)?.bindings.values() ?? []), ...(ownScope(fn.body)?.bindings.values() ?? [])]
    for (const binding of bindings.filter(
      (local) => local.kind !== 'param' && contains(fn.body, local.id) && !this.replaced.has(local),
    )) {
      this.variables.push({
        name: this.filePlan.nameOf(binding),
        role: phase === 'setup' ? 'existing' : 'local',
        binding,
      })
    }
    const kept = statements.filter(
      (node) => !this.edits.some((edit) => edit.code === '' && edit.start <= start(node) && end(node) <= edit.end),
    )
    const [from, to] = [kept[0], kept.at(-1)]
    if (!from || !to) return
    const item = this.add(phase, sliceOf(start(from), end(to)))
    item.origin = origin ? rangeOf(origin) : { start: start(first), end: end(last) }
  }

  /** Moves comments above a statement that moves. An insertion at its edge would be left out, so the edit takes a character. */
  putAbove(target: Node, comments: readonly Range[]): void {
    const first = { start: start(target), end: start(target) + 1 }
    const lines = comments.flatMap((comment) => [sliceOf(comment.start, comment.end), '\n'])
    this.edits.push({ ...first, code: [...lines, sliceOf(first.start, first.end)] })
  }

  /** Keeps an expression that Vue evaluated once for all instances at module level. */
  hoist(node: Node, name = `${this.unit?.label ?? 'shared'} handler`, isExact = false): Name {
    const variable = new Name(isExact ? name : camelCase(name), [camelCase(`shared ${name}`)])
    this.hoistCode(variable, slice(node, parentOf(node)), node)
    return variable
  }

  /** The same, where other code takes the place of the expression. */
  hoistCode(variable: Name, value: Code, origin: Node): void {
    this.filePlan.moduleNames.push(variable)
    this.hoistedNodes.push(origin)
    this.hoisted.push({ phase: 'data', code: statement(js`const ${variable} = ${value}`) })
  }

  replace(node: Node, code: Code): void {
    this.edits.push(replacement(this.file, node, code))
  }

  /** Gives a parameter a type. */
  annotate(param: Node, type: Code): void {
    const fn = parentOf(param)
    const isBare =
      fn?.type === 'ArrowFunctionExpression' && !this.file.text.slice(start(fn), start(param)).includes('(')
    if (!isBare) this.edits.push({ start: end(param), end: end(param), code: js`: ${type}` })
  }

  replaceBinding(binding: Binding, code: Code): void {
    this.replaced.add(binding)
    for (const reference of binding.references) this.replace(reference, code)
  }

  insertInView(at: number, code: Code, isVerbatim = false): void {
    this.filePlan.edits.push({ start: at, end: at, code, isVerbatim })
  }

  editView(node: Node, code: Code): void {
    this.filePlan.edits.push({ ...replacement(this.file, node, code), site: undefined })
  }

  /** The variable that already holds the member, so that it needs no declaration. */
  existingVariable(member: Member): Binding | undefined {
    const binding = bindingOf(member.variable)
    // Each instance had a forwarding function of its own, which shows where it is used as a value.
    const isValue = ({ facts: { view, readOutside }, replaceable }: Decision): boolean =>
      readOutside.has(member.name) ||
      replaceable.has(member.name) ||
      !!view.readsByName
        .get(member.name)
        ?.some(({ node, expression }) => !callOf(node) && expression.directive !== 'on')
    const isUsable =
      !!binding &&
      !(member.kind === 'method' && isFunction(member.value) && this.hosts.some(isValue)) &&
      (member.kind === 'setup' ||
        (binding.name === member.name &&
          !this.composable?.parameters.has(member.name) &&
          !this.host.facts.merged.written.has(member.name)))
    return isUsable ? binding : undefined
  }
}

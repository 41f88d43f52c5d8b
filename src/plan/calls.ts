import { isSameEachTime } from '../component/at-load.js'
import type { Member, MixinReference } from '../component/model.js'
import type { Composable, Parameter } from '../decide/mixins/composable-interface.js'
import { isSupplied } from '../decide/mixins/design-composables.js'
import { parameterKey, starterName } from '../decide/mixins/existing-composable.js'
import { Tracer } from '../decide/tracer.js'
import { contains, some, start, type Node } from '../syntax/ast.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { mayBeShared } from '../syntax/sharing.js'
import { isInert, isPure } from '../syntax/values.js'
import { accessDeclared, throughInstance, throughVariable } from './access.js'
import { block, joined, js, object, pair, quoted, slice, statement, type Code, type List, Name } from './code.js'
import type { ComposableExports } from './composable-exports.js'
import { declarationsOf, overrideName } from './declarations.js'
import type { Accessor, ContextKey } from './items.js'
import type { ComposableCall, Plan } from './plan.js'
import { importBeside, type SharedPlans } from './shared-plans.js'

/** One `const { ... } = useX({ ... })`. */
export class Call implements ComposableCall {
  readonly composable: Composable
  #arguments: Code[] = []
  readonly #taken = new Map<string, Name>()
  /** Holds the members that are only passed on to the instance. */
  rest: Name | undefined

  constructor(
    readonly plan: Plan,
    readonly reference: MixinReference,
    readonly exports: ComposableExports,
  ) {
    this.composable = exports.composable
  }

  take(member: Member): Accessor {
    const name = this.plan.nameOf(member)
    this.#taken.set(member.name, name)
    const parameter = this.composable.parameters.get(member.name)
    return throughVariable(this.plan, name, parameter?.kind === 'ref' ? 'ref' : member.shape)
  }

  /** The watchers and `created` code that the composable hands back run before the host's own. */
  start(): void {
    for (const stage of ['watch', 'created'] as const) {
      if (!this.composable.deferred.has(stage)) continue
      const key = starterName(stage, this.composable.baseName)
      const starter = this.plan.name(key, `${key}Mixin`)
      this.#taken.set(key, starter)
      this.plan.add(stage, statement(js`${starter}()`))
    }
  }

  /** Its arguments may take more names from other calls, so this comes before any call is declared. */
  findArguments(): void {
    const { plan, exports, composable, reference } = this
    if (composable.isEmpty) return
    const context = exports.context.map((key) =>
      pair(key, key === 'props' ? plan.propsObject() : plan.fromContext(key as ContextKey)),
    )
    const given = [...composable.parameters.values()].flatMap((parameter) => {
      const code = this.#argument(parameter)
      return code ? [pair(parameterKey(parameter.name), code)] : []
    })
    // The factory ran once, so all instances had the same arguments.
    const { factory, hasState } = composable.model.definition
    const params = factory?.params ?? []
    const fromFactory = ((!hasState && reference.factoryCall?.arguments) || []).map((argument, index) =>
      mayBeShared(params[index] ?? params.at(-1), argument) ||
      (!isInert(argument) && !isSameEachTime(plan.env, plan.file, argument))
        ? plan.hoist(argument, `${composable.baseName} settings`)
        : slice(argument),
    )
    const takesObject = context.length + composable.parameters.size > 0
    this.#arguments = [
      ...(takesObject && context.length + given.length + fromFactory.length
        ? [object([...context, ...given], 40)]
        : []),
      ...fromFactory,
    ]
  }

  declare(shared: SharedPlans): void {
    if (this.composable.isEmpty) return
    const ranks = new Map([...this.composable.returns].map((key, index) => [key, index]))
    const rank = (key: string): number => ranks.get(key) ?? ranks.size
    const names = [...this.#taken].sort(([a], [b]) => rank(a) - rank(b)).map(([key, name]) => pair(key, name))
    const pattern: List = {
      ...object([...names, ...(this.rest ? [js`...${this.rest}`] : [])], 40),
      endsInRest: !!this.rest,
    }
    const call = js`${this.#callee(shared)}(${joined(this.#arguments, ', ')})`
    const isOwn =
      this.plan.model.mixins.includes(this.reference) && this.reference.node !== this.plan.model.definition.object
    this.plan.add(
      'composable',
      statement(names.length ? js`const ${pattern} = ${call}` : this.rest ? js`const ${this.rest} = ${call}` : call),
      isOwn ? this.reference.node : undefined,
    )
  }

  /** A factory with state runs once, at module level, as it did. */
  #callee(shared: SharedPlans): Code {
    const { plan, reference, exports } = this
    const { factoryCall } = reference
    const callee = js`${importBeside(plan, reference, exports.exported, shared)}${factoryCall?.typeParameters ? slice(factoryCall.typeParameters) : ''}`
    if (!factoryCall || !this.composable.model.definition.hasState) return callee
    const name = new Name(exports.name, [`useOwn${this.composable.baseName}`])
    const call = js`${callee}(${joined(
      factoryCall.arguments.map((argument) => slice(argument)),
      ', ',
    )})`
    plan.hoistCode(name, call, factoryCall)
    return name
  }

  #argument(parameter: Parameter): Code | undefined {
    const { plan, composable } = this
    const { name, kind, isOverride } = parameter
    const winner = plan.memberNamed(name)
    const outer = plan.composable?.parameters.get(name)
    if (isOverride && winner && composable.tree.has(winner.model)) return outer && overrideName(plan, name)
    const access = accessDeclared(plan, name)
    if (!access)
      return winner || plan.hosts.some((host) => isSupplied(host, name)) ? this.#bridge(parameter) : undefined
    const isReady = !winner || (outer && !outer.isOverride) || this.#isReady(winner)
    const isFunction = outer && !outer.isOverride ? outer.kind === 'function' : winner?.kind === 'method'
    if (kind === 'value') return access.name ?? access.value
    if (kind === 'function') return isFunction && isReady ? access.value : this.#forward(access.value)
    if (isReady && access.ref) return access.ref
    if (isReady && access.owner) return js`${plan.vue('toRef')}(${access.owner}, ${quoted(name)})`
    // Vue 3 runs such a computed again at its next read, which a computed around it would hide.
    if (winner?.kind === 'computed' && this.#writesState(winner)) return this.#uncached(name, access.value)
    const isWritten = plan.hosts.some(({ facts }) => facts.merged.written.has(name)) && !isFunction
    return js`${plan.vue('computed')}(${isWritten ? this.#accessors(name, access.value) : js`() => ${access.value}`})`
  }

  #forward(fn: Code): Code {
    return this.plan.isTypeScript
      ? js`(...args: Parameters<typeof ${fn}>) => ${fn}(...args)`
      : js`(...args) => ${fn}(...args)`
  }

  #accessors(name: string, value: Code): Code {
    const next = name === 'next' ? 'value' : 'next'
    return object(
      [pair('get', js`() => ${value}`), pair('set', js`(${next}) => ${block(statement(js`${value} = ${next}`))}`)],
      Infinity,
    )
  }

  /** What stays on the instance is reached through it, at each use. */
  #bridge({ name, kind }: Parameter): Code {
    const { value } = throughInstance(this.plan, {
      name,
      node: this.reference.node,
      isViaData: hasReservedPrefix(name) && this.plan.memberNamed(name)?.kind === 'data',
    })
    return kind === 'function' ? this.#forward(value) : this.#uncached(name, value)
  }

  #uncached(name: string, value: Code): Code {
    return js`${this.plan.vue('customRef')}(() => (${this.#accessors(name, value)}))`
  }

  /** In its getter, or in the methods that this calls. */
  #writesState(computed: Member): boolean {
    const members = new Set([computed])
    for (const { unit, value } of members)
      for (const { name, isWrite, node } of unit?.uses ?? []) {
        if (value && !contains(value, node)) continue
        if (isWrite) return true
        const member = this.plan.memberNamed(name)
        if (member?.kind === 'method') members.add(member)
      }
    return false
  }

  /** Whether the member's variable is initialised before this call, if need be by moving its declaration up. */
  #isReady(member: Member): boolean {
    const { plan } = this
    if (member.kind === 'prop') return true
    if (member.model !== plan.model)
      return (
        plan.calls.findLastIndex(({ composable }) => composable.members.get(member.name) === member) <
        plan.calls.indexOf(this)
      )
    if (member.unit?.option.name === 'mixins')
      return plan.model.mixins.includes(this.reference) && start(member.node) < start(this.reference.node)
    const declarations = declarationsOf(plan)
    const item = declarations.get(member)
    if (!item || (item.phase !== 'data' && item.phase !== 'computed'))
      return member.kind === 'method' || !plan.composable?.parameters.has(member.name)
    const together = [...declarations].filter(([, other]) => other === item).map(([other]) => other)
    if (item.phase === 'data' && !together.every((other) => this.#canComeFirst(other))) return false
    this.#moveUp(member)
    return true
  }

  /** What a computed reads moves up with it where it can, so that the code reads from top to bottom. */
  #moveUp(member: Member): void {
    const declarations = declarationsOf(this.plan)
    const pending = [member]
    for (const { unit } of pending) {
      for (const { name } of unit?.kind === 'computed' ? unit.uses : []) {
        const source = this.plan.memberNamed(name)
        if (source && declarations.has(source) && !pending.includes(source)) pending.push(source)
      }
    }
    const data = [...declarations.keys()].filter(({ kind }) => kind === 'data')
    const movesAllData = pending.some(({ kind }) => kind === 'data') && data.every((other) => this.#canComeFirst(other))
    for (const other of [...pending.filter(({ kind }) => kind === 'computed'), ...(movesAllData ? data : [member])]) {
      const item = declarations.get(other)
      if (item?.phase === 'data' || item?.phase === 'computed')
        item.phase = item.phase === 'data' ? 'input' : 'computedInput'
    }
  }

  #canComeFirst({ value, unit }: Member): boolean {
    const { project, merged } = this.plan.host.facts
    const isLocalOfData = (node: Node): boolean => !!bindingOf(node)?.scope.outer
    if (!value || !unit || some(value, isLocalOfData)) return false
    const isOrderFree =
      isInert(value) ||
      (isPure(value) &&
        merged.parts.every(
          (part) =>
            part === this.plan.model || part.members.every((other) => other.kind !== 'data' || isPure(other.value)),
        ))
    return isOrderFree && !new Tracer(project, merged, ({ member }) => !!member && member.kind !== 'prop').find(unit)
  }
}

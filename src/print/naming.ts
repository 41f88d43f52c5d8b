import { isHTMLTag, isSVGTag } from '@vue/shared'
import type { ThisUse, Unit } from '../component/model.js'
import { isCarried } from '../decide/mixins/merged-component.js'
import { eachPart, type Code, type Edit, type Name } from '../plan/code.js'
import type { FilePlan } from '../plan/file-plan.js'
import type { Item, Variable } from '../plan/items.js'
import type { Plan } from '../plan/plan.js'
import { replacement } from '../plan/replacement.js'
import { scriptsOf } from '../source/file.js'
import { typesInTemplate } from '../source/template-types.js'
import {
  contains,
  isFunction,
  isMember,
  parentOf,
  rangeOf,
  start,
  textOf,
  unwrap,
  walk,
  type Maybe,
  type Node,
  type Range,
} from '../syntax/ast.js'
import { enclosingFunction, straightBody } from '../syntax/functions.js'
import { BROWSER_GLOBALS, camelCase, capitalize, isVariableName, pascalCase } from '../syntax/names.js'
import type { Binding, Reference } from '../syntax/place.js'
import { startingIn } from '../syntax/ranges.js'
import { bindingOf, importOf, lookUp } from '../syntax/scopes.js'
import { stemOf } from '../workspace/paths.js'
import { existingImport } from './imports.js'

/** One function, or `<script setup>` block, whose variables need names. */
export interface Namespace {
  plan: Plan
  /** Code that is printed inside it, besides the plan's items. */
  code: Code[]
  /** For `<script setup>`: names that the template would take for something else, each with the variable that may have it. */
  reserved?: Map<string, Name | undefined>
}

const ROLES: Variable['role'][] = ['member', 'existing', 'generated', 'local']

/** Whether a module's variable can get another name without anyone outside noticing. */
export function isRenameable(binding: Binding): boolean {
  const statement =
    binding.kind === 'function' || binding.kind === 'class' || binding.kind === 'type'
      ? parentOf(binding.declaration)
      : parentOf(parentOf(binding.declaration))
  return (
    !binding.scope.outer &&
    !statement?.type.startsWith('Export') &&
    !binding.references.some((id) => parentOf(id)?.type === 'ExportSpecifier')
  )
}

/** What a module's variable may be called once its own name is taken. */
function otherNamesFor({ name, kind, id }: Binding): string[] {
  if (kind === 'type') return [capitalize(name), `${capitalize(name)}Type`]
  if (name === name.toUpperCase()) return [`${name}_VALUE`]
  const source = importOf(id)?.source
  if (source === 'vue' || source === '@vue/composition-api') return [`vue${capitalize(name)}`]
  if (source?.endsWith('.vue')) return [`${name}Component`]
  const origin = source && pascalCase(camelCase(stemOf(source)))
  return [
    ...(origin && !name.toLowerCase().includes(origin.toLowerCase()) ? [name + origin] : []),
    kind === 'import' || kind === 'function' ? `${name}Helper` : `shared${capitalize(name)}`,
  ]
}

/** The first parameter of a watcher's handler, where it is named like what is watched. */
function takesWatchedValue({ id, name, declaration }: Binding, { model }: Plan): boolean {
  const unit = model.units.find(({ watch, entry }) => watch?.key === name && contains(entry, id))
  const outer = enclosingFunction(declaration)
  return !!unit && isFunction(declaration) && declaration.params[0] === id && !(outer && contains(unit.entry, outer))
}

/** Whether the original had no variable of this name around the same code. */
const isNew = ({ variables, file }: Plan, name: Name): boolean =>
  !variables.some((variable) => variable.name === name && variable.role === 'existing') &&
  !file.script?.scopes.top.bindings.has(name.text)

const codeOf = (items: readonly Item[]): Code[] =>
  items.flatMap(({ code, group }) => (group ? [group.wrap(''), ...codeOf(group.items)] : [code]))

/** Whether the factory of a mixin declares the name, which would hide an import from its composable. */
const isInFactory = (name: string, { composable, model: { definition } }: Plan): boolean =>
  !!composable && !!definition.factory && !!lookUp(name, definition.object)?.scope.outer

/** Whether a generated variable would hide a global or a prop, even one that nothing there reads. */
const wouldShadow = ({ plan, reserved }: Namespace, name: string): boolean =>
  BROWSER_GLOBALS.has(name) || (!!reserved && plan.memberNamed(name)?.kind === 'prop')

/** Chooses every name of a file so that nothing collides and nothing is captured. */
class Namer {
  /** Every name that is in use anywhere in the file. */
  readonly #used: Set<string>
  readonly #references: (Range & { id: Reference })[]

  constructor(
    readonly filePlan: FilePlan,
    readonly namespaces: readonly Namespace[],
  ) {
    const { file } = filePlan
    const scripts = scriptsOf(file)
    const templateLocals = new Set(file.template?.expressions.map(({ locals }) => locals))
    this.#used = new Set([
      ...scripts.flatMap(({ scopes }) => [...scopes.names]),
      ...filePlan.exportedNames,
      ...[...filePlan.imports.values()].map(({ name }) => name.preferred),
      ...[...templateLocals].flatMap((locals) => [...locals]),
    ])
    for (const { plan, reserved } of namespaces)
      for (const name of [...(reserved?.keys() ?? []), ...plan.variables.map(({ name }) => name.preferred)])
        this.#used.add(name)
    this.#references = scripts
      .flatMap(({ scopes }) => scopes.references.map((id) => ({ ...rangeOf(id), id })))
      .sort((a, b) => a.start - b.start)
  }

  #fresh(candidates: readonly string[]): string {
    const base = candidates.at(-1) ?? 'value'
    const name = [...candidates, ...['Value', 'Local', 'Item', 'Inner'].map((suffix) => base + suffix)].find(
      (candidate) => isVariableName(candidate) && !this.#used.has(candidate),
    )
    if (!name) return this.#fresh([`other${capitalize(base)}`])
    this.#used.add(name)
    return name
  }

  #isRenamed(binding: Binding): boolean {
    return (this.filePlan.bindings.get(binding)?.text ?? binding.name) !== binding.name
  }

  #renameOuter(binding: Binding): void {
    if (this.#isRenamed(binding)) return
    this.filePlan.nameOf(binding).text = this.#fresh(otherNamesFor(binding))
  }

  #renameLocal(binding: Binding, plan: Plan): void {
    const name = capitalize(camelCase(binding.name))
    const uses = plan.host.facts.merged.uses.get(binding.name) ?? []
    const usesIn = (node: Maybe<Node>): ThisUse[] => uses.filter((use) => !!node && contains(node, use.node))
    const { declaration } = binding
    const isCopy =
      declaration.type === 'VariableDeclarator' &&
      (usesIn(declaration.id).length > 0 ||
        usesIn(declaration.init).some(({ node }) => node === unwrap(declaration.init)) ||
        (isMember(unwrap(declaration.init)) && plan.templateRefs.has(binding.name)))
    const isNewValue = usesIn(binding.scope.owner).some(({ isWrite }) => isWrite) || takesWatchedValue(binding, plan)
    const preferred =
      binding.name[0] === '$'
        ? camelCase(binding.name)
        : isCopy
          ? `current${name}`
          : isNewValue
            ? `new${name}`
            : binding.kind === 'param'
              ? `${camelCase(binding.name)}Arg`
              : `local${name}`
    // Functions that do not overlap may well use the same new name.
    const isReusable = !plan
      .once('own bindings', () => new Set(plan.variables.map((variable) => variable.binding)))
      .has(binding)
    const names = plan.once('local names', () => new Map<string, Binding[]>())
    const sharers = names.get(preferred)
    const isApart = (other: Binding): boolean =>
      !contains(other.scope.owner, binding.scope.owner) && !contains(binding.scope.owner, other.scope.owner)
    const text =
      isReusable && sharers?.every(isApart)
        ? preferred
        : this.#fresh([preferred, `local${name}`, `${camelCase(binding.name)}Value`])
    if (isReusable && text === preferred) names.set(preferred, [...(sharers ?? []), binding])
    this.filePlan.nameOf(binding).text = text
  }

  /** What the code of a namespace reads from outside it: a variable of the module, or a global. */
  #outerNames({ plan, code, reserved }: Namespace): Map<string, Binding | undefined> {
    const outer = new Map<string, Binding | undefined>()
    const { object, factory } = plan.model.definition
    for (const name of this.filePlan.exportedNames) outer.set(name, undefined)
    if (reserved)
      for (const { scopes } of scriptsOf(plan.file))
        for (const [name, binding] of scopes.top.bindings) outer.set(name, binding)
    eachPart([...codeOf(plan.items), ...code, ...plan.edits.map((edit) => edit.code)], (part) => {
      for (const { id } of part.kind === 'slice' ? startingIn(this.#references, part) : []) {
        const binding = bindingOf(id)
        if (!binding || !contains(object, binding.id)) outer.set(id.name, binding ?? outer.get(id.name))
      }
    })
    for (const param of plan.composable && factory
      ? [...factory.params, ...(straightBody(factory)?.statements ?? [])]
      : [])
      walk(param, (node) => {
        const binding = bindingOf(node)
        if (binding) outer.set(binding.name, binding)
      })
    // Vue 2's JSX takes a lower-case tag for a variable if there is one.
    if (plan.caps.renderTakesH) {
      walk(object, (node) => {
        const tag = node.type === 'JSXOpeningElement' && node.name.type === 'JSXIdentifier' ? node.name.name : ''
        if (tag && !outer.has(tag) && !lookUp(tag, node) && !isHTMLTag(tag) && !isSVGTag(tag)) outer.set(tag, undefined)
      })
    }
    return outer
  }

  #nameVariables(
    namespace: Namespace,
    roles: readonly Variable['role'][],
    taken: Map<string, Name>,
    outer: Map<string, Binding | undefined>,
  ): void {
    const { plan, reserved } = namespace
    const done = new Set(taken.values())
    const isOwnBlock = (binding: Binding): boolean => binding.scope.owner !== plan.file.setupScript?.program
    for (const { name, role, binding, yields } of roles.flatMap((wanted) =>
      plan.variables.filter((variable) => variable.role === wanted),
    )) {
      if (done.has(name)) continue
      done.add(name)
      const isFree = (text: string): boolean =>
        isVariableName(text) &&
        !(role === 'generated' && wouldShadow(namespace, text)) &&
        !taken.has(text) &&
        (!reserved?.has(text) || reserved.get(text) === name)
      const isClear = (text: string): boolean => {
        const other = outer.get(text)
        return other ? other === binding || this.#isRenamed(other) : !outer.has(text)
      }
      const rival = outer.get(name.preferred)
      const mayPush =
        role === 'member' &&
        (!yields || !!reserved) &&
        isFree(name.preferred) &&
        rival &&
        rival !== binding &&
        isRenameable(rival) &&
        isOwnBlock(rival)
      if (mayPush) this.#renameOuter(rival)
      if (!isFree(name.text) || !isClear(name.text)) {
        if (!binding)
          name.text = this.#fresh(name.alternatives.length ? name.alternatives : [`${camelCase(name.preferred)}Value`])
        else if (binding.scope.outer) this.#renameLocal(binding, plan)
        else if (isRenameable(binding)) this.#renameOuter(binding)
      }
      taken.set(name.text, name)
      this.#used.add(name.text)
    }
  }

  #nameImports(taken: Map<string, Name>[]): void {
    const { file, imports } = this.filePlan
    const isTaken = (text: string): boolean =>
      taken.some((names) => names.has(text)) ||
      this.namespaces.some(({ reserved, plan }) => reserved?.has(text) || isInFactory(text, plan))
    const isInModule = (text: string): boolean =>
      this.filePlan.exportedNames.has(text) ||
      scriptsOf(file).some(({ scopes }) => scopes.top.bindings.has(text) || scopes.free.has(text))
    const given = new Set<string>()
    for (const wanted of imports.values()) {
      const binding = existingImport(file, wanted)
      if (binding && isTaken(this.filePlan.nameOf(binding).text) && isRenameable(binding)) this.#renameOuter(binding)
      if (binding) wanted.name.text = this.filePlan.nameOf(binding).text
      else if (isTaken(wanted.name.text) || isInModule(wanted.name.text) || given.has(wanted.name.text))
        wanted.name.text = this.#fresh(wanted.name.alternatives)
      given.add(wanted.name.text)
      this.#used.add(wanted.name.text)
    }
    for (const name of this.filePlan.moduleNames) {
      const isMeant =
        this.namespaces.some(({ reserved }) => reserved?.get(name.preferred) === name) && !isInModule(name.preferred)
      if (!isMeant) name.text = this.#fresh([name.preferred, ...name.alternatives])
    }
    for (const names of taken)
      for (const name of [...[...imports.values()].map((wanted) => wanted.name), ...this.filePlan.moduleNames])
        names.set(name.text, name)
  }

  /** A local that has the name of something that generated code refers to inside its scope gets another. */
  #unshadow({ plan }: Namespace): void {
    const { object } = plan.model.definition
    const topLevel = new Set(plan.variables.map(({ binding }) => binding))
    for (const { code, site } of plan.edits) {
      eachPart(code, (name) => {
        if (name.kind !== 'name' || !site) return
        for (
          let local = lookUp(name.text, site);
          local && contains(object, local.id);
          local = lookUp(name.text, parentOf(local.scope.owner))
        ) {
          if (!plan.replaced.has(local) && !topLevel.has(local) && !this.#isRenamed(local))
            this.#renameLocal(local, plan)
        }
      })
    }
  }

  /** A local that would hide a variable of setup, or a new import, gets another name too. */
  #unhide({ plan }: Namespace, taken: ReadonlyMap<string, Name>): void {
    const topLevel = new Set(plan.variables.map(({ binding }) => binding))
    const added = new Set([...taken].flatMap(([text, name]) => (isNew(plan, name) ? text : [])))
    // The variables of an existing setup were out of the options' sight.
    const ofSetup = new Set(plan.variables.flatMap(({ role, name }) => (role === 'existing' ? name.text : [])))
    const props = plan.isScriptSetup ? plan.model.options.get('props') : undefined
    const moved: Pick<Unit, 'kind' | 'entry' | 'option'>[] = [
      ...plan.model.units.filter((other) => plan.moves(other) && !isCarried(other)),
      ...(props ? [{ kind: 'option' as const, entry: props.entry, option: props }] : []),
    ]
    for (const unit of moved)
      walk(unit.entry, (node) => {
        const local = bindingOf(node)
        if (
          local?.id !== node ||
          !(added.has(local.name) || (unit.kind !== 'setup' && ofSetup.has(local.name))) ||
          topLevel.has(local) ||
          plan.replaced.has(local) ||
          this.#isRenamed(local)
        )
          return
        const isOfSetup = unit.kind === 'setup' && local.scope.owner === unit.option.value
        if (
          !isOfSetup &&
          local.kind !== 'type' &&
          local.kind !== 'class' &&
          !local.declaration.type.startsWith('TS') &&
          !plan.rewritten.some((outer) => contains(outer, node))
        )
          this.#renameLocal(local, plan)
      })
  }

  run(): void {
    const spaces = this.namespaces.map((namespace) => ({
      namespace,
      taken: new Map<string, Name>(),
      outer: this.#outerNames(namespace),
    }))
    for (const { namespace, taken, outer } of spaces) this.#nameVariables(namespace, ROLES.slice(0, 2), taken, outer)
    for (const { reserved, plan } of this.namespaces) {
      for (const [text, owner] of reserved ?? []) {
        const binding = plan.model.definition.script.scopes.top.bindings.get(text)
        if (binding && binding.kind !== 'type' && this.filePlan.nameOf(binding) !== owner && isRenameable(binding))
          this.#renameOuter(binding)
      }
    }
    this.#nameImports(spaces.map(({ taken }) => taken))
    for (const { namespace, taken, outer } of spaces) this.#nameVariables(namespace, ROLES.slice(2), taken, outer)
    for (const namespace of this.namespaces) this.#unshadow(namespace)
    for (const { namespace, taken } of spaces) this.#unhide(namespace, taken)
  }
}

/** Names everything, and gives the edits that rename the user's own variables. */
export function assignNames(filePlan: FilePlan, namespaces: readonly Namespace[]): Edit[] {
  new Namer(filePlan, namespaces).run()
  const { file } = filePlan
  const templateTypes = file.template?.isEditable
    ? typesInTemplate(file).filter(({ reference }) => textOf(file, reference) === reference.name)
    : []
  return [...filePlan.bindings]
    .filter(([binding, name]) => name.text !== binding.name)
    .flatMap(([binding, name]) => {
      const { declaration, id } = binding
      const isBareImport = declaration.type === 'ImportSpecifier' && start(declaration.imported) === start(id)
      const inTemplate = templateTypes.filter((type) => type.binding === binding).map(({ reference }) => reference)
      return [id, ...binding.references, ...inTemplate].map((node): Edit => ({
        ...replacement(filePlan.file, node, isBareImport && node === id ? [binding.name, ' as ', name] : name),
        isRename: true,
      }))
    })
}

import { readersOfRef } from '../decide/external-access.js'
import { componentLookups, namingsInText, tagReaders } from '../decide/lookups.js'
import { spells } from '../facts/words.js'
import type { Evidence } from '../findings/evidence.js'
import { resolveValue } from '../graph/values.js'
import { filtersKeepAlive } from '../graph/vue-signals.js'
import type { BuiltPlan } from '../plan/build.js'
import { js, object, pair, slice, statement, type Name } from '../plan/code.js'
import { asCallback } from '../plan/function-forms.js'
import { standsForGlobal } from '../plan/library-variables.js'
import type { Plan } from '../plan/plan.js'
import { componentTags, spellings } from '../source/tags.js'
import { globalsReadBy, type Element, type Template } from '../source/template.js'
import { findEntry, isCall, isEntry, isMember, keyName, start, valueOf, type Entry, type Node } from '../syntax/ast.js'
import { CompleteMap, getOrAdd } from '../syntax/collections.js'
import { capitalize, isVariableName, pascalCase, words } from '../syntax/names.js'
import { bindingOf, type Binding } from '../syntax/scopes.js'

const VUE_DIRECTIVES = words('if else else-if for on bind model slot show html text once memo cloak pre')

const variableNameOf = (entry: Entry): string => pascalCase(keyName(entry) ?? '')

function hasName({ env, file }: Plan, entry: Entry): boolean {
  const options = resolveValue(env.project, file, valueOf(entry))?.node
  return !!findEntry(isCall(options) ? options.arguments[0] : options, 'name')
}

/** Whether a template ref comes from `useTemplateRef`. In development that makes an array read-only, and it starts as `null`. */
export function isTakenByKey({ caps, templateRefs }: Plan, key: string): boolean {
  const ref = templateRefs.get(key)
  return !!ref && caps.useTemplateRef && !ref.isInLoop && (!ref.startsUndefined || ref.name.preferred.includes('-'))
}

/** Under `<script setup>` the template sees every variable. This makes it see the right ones. */
export class TemplateBindings {
  /** Names that the template would take for something else, each with the one variable that may have it. */
  readonly reserved = new Map<string, Name | undefined>()
  /** Variables that only work under this very name. */
  readonly exact = new Map<Name, string>()
  /** Options that imports and variables now stand for. */
  readonly replacedOptions = new Set<string>()
  readonly keptImports: Binding[] = []
  /** The lines that keep `components` an option. */
  lookups: readonly Evidence[] = []
  /** The variable for each exposed key. */
  readonly variables = new CompleteMap<string, Name>()
  readonly plan: Plan

  constructor(
    readonly built: BuiltPlan,
    readonly template: Template,
  ) {
    this.plan = built.plan
  }

  bind(inherited: ReadonlySet<string>, exposedKeys: ReadonlySet<string>): void {
    this.#members(exposedKeys)
    this.#foreignNames()
    this.#components(inherited.has('components'))
    this.#directives(inherited.has('directives'))
  }

  #members(exposedKeys: ReadonlySet<string>): void {
    const { plan, reserved, variables, template } = this
    const { reads } = plan.host.facts.view
    const { aliases, refRenames } = plan.host
    const refs = template.elements.flatMap(({ attributes }) => attributes.get('ref')?.value ?? [])
    const readKeys = new Set([
      ...reads.map(({ name }) => aliases.get(name) ?? name),
      ...refs.filter((ref) => plan.memberNamed(ref)?.kind === 'setup'),
    ])
    const fromState = new Map<unknown, ReturnType<typeof pair>[]>()
    for (const { key, member, access } of this.built.exposed) {
      if (
        plan.file.setupScript?.scopes.top.bindings.has(key) ||
        !(access.name || readKeys.has(key) || exposedKeys.has(key))
      )
        continue
      variables.set(key, access.name ?? plan.memberName(key, 'Ref'))
      const { owner } = access
      if (access.name || !owner) continue
      const entries = getOrAdd(fromState, owner, () => [])
      if (!entries.length)
        plan.add(
          member.kind === 'setup' ? 'end' : 'data',
          statement(js`const ${object(entries, 30)} = ${plan.vue('toRefs')}(${owner})`),
        )
      entries.push(pair(member.name, variables.of(key)))
    }
    const filters = new Set(plan.templateNames.map(({ preferred }) => preferred))
    for (const [binding, own] of plan.filePlan.bindings)
      if (plan.templateNames.includes(own)) this.keptImports.push(binding)
    for (const { name, node, expression } of reads) {
      const key = aliases.get(name) ?? name
      const variable = variables.get(key)
      if (
        !variable &&
        (filters.has(name) || standsForGlobal(plan, name) || plan.file.setupScript?.scopes.top.bindings.has(name))
      )
        continue
      reserved.set(key, variable)
      // An import may have no other reader than the template.
      this.keptImports.push(
        ...[...plan.filePlan.bindings].flatMap(([binding, own]) => (own === variable ? [binding] : [])),
      )
      if (variable && !(template.isEditable && expression.isEditable)) this.exact.set(variable, key)
      else if (isMember(node) || (variable && !aliases.has(name))) plan.editView(node, variable ?? name)
      else if (variable) this.exact.set(variable, key)
    }
    const canRenameRef = (ref: string): boolean =>
      template.isEditable && !spells(plan.file, '$refs') && !readersOfRef(plan.host.facts, ref).length
    for (const { value: written, range } of template.elements.flatMap(
      ({ attributes }) => attributes.get('ref') ?? [],
    )) {
      const ref = refRenames.get(written) ?? written
      const holder =
        plan.templateRefs.get(ref)?.name ?? (plan.memberNamed(ref)?.kind === 'setup' ? variables.get(ref) : undefined)
      const needsOtherName = plan.caps.warnsOfTemplateRef && isTakenByKey(plan, ref)
      if (!plan.file.setupScript?.scopes.top.bindings.has(ref)) reserved.set(ref, needsOtherName ? undefined : holder)
      if (!holder || plan.templateRefs.has(ref)) continue
      // The existing setup may return the ref under another key than its variable's name.
      if (holder.preferred !== ref && canRenameRef(ref)) plan.filePlan.edits.push({ ...range, code: holder })
      else this.exact.set(holder, ref)
    }
  }

  /** A variable would hide a global from the template, and Vue 3 refuses a field on the instance that is named like one. */
  #foreignNames(): void {
    const { plan, reserved } = this
    const { merged, globals, reach } = plan.host.facts
    const assigned = plan.caps.hasInternalInstance
      ? [...merged.written, ...globals.fields.keys(), ...reach.seenNames.filter((name) => reach.assigns(name).length)]
      : []
    const fields = assigned.filter(
      (name) => !merged.members.has(name) && !plan.host.fields.has(name) && !plan.templateRefs.has(name),
    )
    for (const name of [...globalsReadBy(this.template), ...fields])
      if (!plan.file.setupScript?.scopes.top.bindings.has(name)) reserved.set(name, undefined)
  }

  #entriesOf(option: string): Entry[] | undefined {
    const table = this.plan.model.options.get(option)?.value
    if (!table) return []
    return table.type === 'ObjectExpression' && table.properties.every((entry) => keyName(entry) !== undefined)
      ? table.properties.filter(isEntry)
      : undefined
  }

  /** Those of the `components` that nothing unknown comes after. */
  #entriesAfterSpreads(): Entry[] {
    const table = this.plan.model.options.get('components')?.value
    const all = table?.type === 'ObjectExpression' ? table.properties : []
    return all.slice(all.findLastIndex((entry) => keyName(entry) === undefined) + 1).filter(isEntry)
  }

  #components(isInherited: boolean): void {
    const { plan, reserved } = this
    const { elements, isEditable } = this.template
    const entries = this.#entriesOf('components')
    // The template reads these names as something else, such as a prop, so no import may have one.
    const forbidden = new Set([...reserved].flatMap(([name, owner]) => (owner ? [] : [name])))
    const tags = componentTags(this.template, plan.caps.knowsComponentTags)
    const decision = plan.host
    const isUsedAsTag = (key: string): boolean =>
      plan.caps.knowsComponentTags && tags.some(({ tag }) => spellings(tag).includes(key))
    const keys = (entries ?? []).map((entry) => keyName(entry) ?? '')
    this.lookups = plan.model.options.has('components')
      ? [
          ...componentLookups(decision),
          ...keys.flatMap((key) => (isUsedAsTag(key) ? [] : namingsInText(decision, key))),
        ]
      : []
    const isLookedUp = this.lookups.length > 0
    // Vue 2 only gives a vnode its tag where the component is looked up in `components`.
    const hidesTags = !plan.caps.knowsComponentTags && !!entries?.length
    const readers = hidesTags ? tagReaders(decision) : []
    const needsTags =
      readers.length > 0 ||
      (hidesTags && elements.some(filtersKeepAlive) && entries.some((entry) => !hasName(plan, entry)))
    this.lookups = [...this.lookups, ...readers]
    const entryFor = (tag: string): Entry | undefined =>
      spellings(tag)
        .map((name) => (entries ?? this.#entriesAfterSpreads()).find((entry) => keyName(entry) === name))
        .find(Boolean)
    const isPossible = (entry: Entry): boolean =>
      entry.type === 'ObjectProperty' && isVariableName(variableNameOf(entry))
    const isReplaced =
      !!entries && !isInherited && !isLookedUp && !needsTags && !plan.file.setupScript && entries.every(isPossible)
    if (isReplaced) this.replacedOptions.add('components')
    if (isReplaced) this.keptImports.push(...entries.flatMap((entry) => bindingOf(valueOf(entry)) ?? []))
    for (const element of plan.file.setupScript ? [] : tags) {
      const entry = entryFor(element.tag)
      const binding = entry && bindingOf(valueOf(entry))
      const isDirect = !needsTags && !!binding && !binding.scope.outer && spellings(element.tag).includes(binding.name)
      const holder = isDirect ? plan.filePlan.nameOf(binding) : entry && isReplaced ? this.#alias(entry) : undefined
      const own = holder?.text ?? ''
      if (holder) this.exact.set(holder, own)
      // Writing the tag as its import is named is a smaller change than renaming a member.
      const isRespelled =
        !!holder &&
        isEditable &&
        own === pascalCase(own) &&
        spellings(element.tag).some((name) => name !== own && (this.variables.has(name) || plan.templateRefs.has(name)))
      if (isRespelled) this.#respell(element, own)
      for (const name of spellings(isRespelled ? own : element.tag))
        reserved.set(name, name === own && !forbidden.has(name) ? holder : undefined)
    }
  }

  #alias(entry: Entry): Name {
    const { plan } = this
    const name = variableNameOf(entry)
    return plan.once(`component ${name}`, () => {
      const value = valueOf(entry)
      if (value.type !== 'Identifier' && !isMember(value)) return plan.hoist(value, name, true)
      const renamed = this.#renameImport(value, name)
      if (renamed) return renamed
      const variable = plan.memberName(name, 'Component')
      plan.add('field', statement(js`const ${variable} = ${slice(value)}`), entry)
      return variable
    })
  }

  /** An import that only this entry reads can take the name that the template needs. */
  #renameImport(value: Node, text: string): Name | undefined {
    const { plan } = this
    const binding = bindingOf(value)
    const isTaken = plan.model.definition.script.scopes.names.has(text) || !!plan.memberNamed(text)
    if (binding?.kind !== 'import' || binding.references.length > 1 || isTaken || plan.filePlan.planCount > 1)
      return undefined
    const name = plan.filePlan.nameOf(binding)
    if (name.text !== binding.name) return undefined
    name.text = text
    this.keptImports.push(binding)
    return name
  }

  #respell({ range, isSelfClosing, tag }: Element, name: string): void {
    const opening = range.start + 1
    const closing = isSelfClosing ? -1 : this.plan.file.text.lastIndexOf(`</${tag}`, range.end - 1) + 2
    for (const at of closing > opening ? [opening, closing] : [opening])
      this.plan.filePlan.edits.push({ start: at, end: at + tag.length, code: name })
  }

  #directives(isInherited: boolean): void {
    const { plan, reserved } = this
    if (plan.file.setupScript) return
    const used = [...this.template.directives]
      .filter((name) => !VUE_DIRECTIVES.has(name))
      .map((name) => `v${pascalCase(name)}`)
    for (const name of used) {
      // Vue tries `VFocus` as well.
      for (const spelling of [name, capitalize(name)]) reserved.set(spelling, undefined)
    }
    const entries = this.#entriesOf('directives')
    const variableOf = (entry: Entry): string => `v${variableNameOf(entry)}`
    const isSimple = (entry: Entry): boolean =>
      used.includes(variableOf(entry)) &&
      valueOf(entry).type !== 'CallExpression' &&
      (plan.caps.functionDirectiveBindings ||
        resolveValue(plan.env.project, plan.file, valueOf(entry))?.node.type === 'ObjectExpression') &&
      !plan.model.definition.script.scopes.names.has(variableOf(entry))
    if (!entries?.every(isSimple) || isInherited) return
    this.replacedOptions.add('directives')
    for (const entry of entries.toSorted((a, b) => start(a) - start(b))) {
      const renamed = this.#renameImport(valueOf(entry), variableOf(entry))
      const variable = renamed ?? plan.memberName(variableOf(entry), 'Directive')
      reserved.set(variableOf(entry), variable)
      this.exact.set(variable, variableOf(entry))
      if (renamed) continue
      plan.add(
        'field',
        statement(
          js`const ${variable} = ${entry.type === 'ObjectMethod' ? asCallback(entry, plan.file) : slice(entry.value, entry)}`,
        ),
        entry,
      )
    }
  }
}

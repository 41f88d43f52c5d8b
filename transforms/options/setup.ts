import type * as t from '@babel/types'
import { capitalize } from '@vue/shared'
import {
  asDeclaration,
  asIndirect,
  asyncSetupOf,
  awaitsIn,
  bindingOf,
  calleeName,
  camelCase,
  findMacro,
  impliedUse,
  isCall,
  isEntry,
  isFunction,
  isPure,
  isWriteTarget,
  js,
  keepsFieldsToItself,
  looseMemberReads,
  namesItself,
  object,
  pair,
  restBehind,
  returnStatements,
  slice,
  STATEFUL_OPTIONS,
  statement,
  straightBody,
  unwrap,
  usesArguments,
  usesThroughCurrentInstance,
  valueOf,
  type Code,
  type FunctionNode,
  type Member,
  type Node,
  type Option,
  type Reader,
  type SetupBuilder,
  type StraightBody,
  type ThisUse,
  type Transform,
  type Unit,
} from '../../src/api.js'
import { readProps } from './props.js'
import { moveHeadings } from './setup-headings.js'
import { readResult, refuseShadowing } from './setup-result.js'

/** What nested functions may do with a `this` that their callers give them. Those of the result are read on their own. */
const looseUses = (fn: FunctionNode, result: Node | undefined): ThisUse[] =>
  looseMemberReads(
    fn,
    new Set(result?.type === 'ObjectExpression' ? result.properties.filter(isEntry).map(valueOf) : []),
  ).map(({ name, node }) => impliedUse(name, node, 'later', { isWrite: isWriteTarget(node) }))

function bodyOf(fn: FunctionNode): Partial<StraightBody> | undefined {
  return fn.body.type === 'BlockStatement' && !returnStatements(fn).length
    ? { statements: fn.body.body }
    : straightBody(fn)
}

/** A call in the result has to run before the code that moves in, as it did. */
function evaluated(plan: SetupBuilder, source: Node): Code {
  const isConversion =
    /^(toRefs|storeToRefs)$/.test(calleeName(source) ?? '') && isCall(source) && source.arguments.every(isPure)
  if (isPure(source) || isConversion) return js`...${slice(source)}`
  const call = source.type === 'AwaitExpression' ? source.argument : source
  const base = camelCase((calleeName(unwrap(call)) ?? 'shared').replace(/^(use|setup)(?=[A-Z])/, ''))
  const name = plan.name(base.charAt(0).toLowerCase() + base.slice(1), `${base}Members`)
  plan.add('setup', statement(js`const ${name} = ${slice(source)}`), source)
  return js`...${name}`
}

function destructure(plan: SetupBuilder, { members }: Unit, spread: t.SpreadElement): void {
  plan.once(spread, () => {
    const entries = members
      .filter(({ node }) => node === spread)
      .map((member) => pair(member.name, plan.nameOf(member)))
    const fallback = members.some(({ node, mayBeMissing }) => node === spread && mayBeMissing) ? ' || {}' : ''
    return plan.add('setup', statement(js`const ${object(entries, 30)} = ${slice(spread.argument)}${fallback}`), spread)
  })
}

function takeRests(plan: SetupBuilder, members: readonly Member[]): void {
  for (const spread of new Set(members.map(({ node }) => node))) {
    const rest = spread.type === 'SpreadElement' && restBehind(spread)
    if (rest)
      plan.takeFromRest(
        rest,
        members.filter(({ node }) => node === spread),
      )
  }
}

/** What a function kept on setup's result, where no option could see it, becomes a variable. */
function declareFields(plan: SetupBuilder, { fieldsOnResult = [] }: Member): void {
  for (const { name, node } of fieldsOnResult) {
    const variable = plan.once(`field of the result ${name}`, () => {
      const created = plan.name(`own${capitalize(name)}`)
      plan.add('setup', statement(js`let ${created}`))
      return created
    })
    plan.replace(node, variable)
  }
}

export const setup: Transform = {
  options: ['setup'],

  read(option, reader) {
    const { value: fn, entry } = option
    const isOdd = isFunction(fn) && (fn.generator || usesArguments(fn) || (fn.async && !reader.env.caps.asyncSetup))
    const body = isFunction(fn) && !isOdd ? bodyOf(fn) : undefined
    const result = unwrap(body?.result)
    if (!isFunction(fn) || !body || isFunction(result) || result?.type === 'Identifier') {
      const why = !isFunction(fn)
        ? 'is not written in place'
        : isOdd
          ? 'is async on Vue 2, is a generator or reads `arguments`'
          : body
            ? 'does not return an object literal'
            : 'returns in more than one place'
      return reader.refuse('setup-shape', entry, `The existing \`setup\` ${why}, so nothing can be added to it.`)
    }
    const waitsInKey =
      result?.type === 'ObjectExpression' &&
      result.properties.some((item) => isEntry(item) && item.computed && awaitsIn(fn, item))
    if (waitsInKey)
      return reader.refuse(
        'setup-shape',
        entry,
        'The existing `setup` waits under a computed key, so nothing can be added to it.',
      )
    const uses = asIndirect([...usesThroughCurrentInstance(reader.env, reader.file, fn), ...looseUses(fn, result)]).map(
      (use) => ({
        ...use,
        timing: 'later' as const,
        invoked: 'later' as const,
      }),
    )
    const hasOptions = [...reader.model.options.keys()].some((name) => STATEFUL_OPTIONS.has(name))
    if (fn.async && hasOptions)
      reader.note('async-setup', entry, 'If this setup rejects, what has moved into it is not set up either.')
    const unit = reader.addUnit(option, { kind: 'setup', entry, label: 'setup()', uses })
    if (result?.type === 'ObjectExpression') readResult(reader, unit, fn, result)
    else if (result) reader.model.hasUnknownMembers = true
    if (result) refuseShadowing(reader, unit, result)
    reader.onEmit(unit, (plan) => {
      plan.adoptParameters(fn)
      const rests = unit.members.filter(({ node }) => node.type === 'SpreadElement' && restBehind(node))
      takeRests(plan, rests)
      const { statements = [] } = body
      const awaiting = plan.isScriptSetup
        ? []
        : statements.filter((node) => asyncSetupOf(plan.model)?.awaiting.includes(node))
      plan.inline(
        'setup',
        fn,
        statements.slice(0, statements.length - awaiting.length),
        awaiting.length ? undefined : entry,
      )
      plan.inline('setup', fn, awaiting)
      if (plan.isScriptSetup && plan.view && result) moveHeadings(plan, statements, result)
      for (const member of unit.members) {
        const { node } = member
        if (node.type === 'SpreadElement' && !member.variable && !rests.includes(member)) destructure(plan, unit, node)
        if (plan.existingVariable(member) || !isEntry(member.node)) continue
        if (keepsFieldsToItself(plan.host, member)) declareFields(plan, member)
        const value: Node = member.node.type === 'ObjectMethod' ? member.node : member.node.value
        // It may use what the options declare, so it stands among the methods.
        if (isFunction(value) && value.type !== 'ArrowFunctionExpression' && !namesItself(value))
          plan.declareFunction(member, (id) => asDeclaration(value, id, reader.file))
        else plan.declare(member, slice(value))
      }
      const unknown =
        result?.type === 'ObjectExpression'
          ? result.properties.filter((item) => !unit.members.some(({ node }) => node === item))
          : []
      for (const item of unknown)
        plan.passOn(item.type === 'SpreadElement' ? evaluated(plan, item.argument) : slice(item))
      if (result && result.type !== 'ObjectExpression') plan.passOn(evaluated(plan, result))
    })
  },
}

function typedPropNames(type: Node | undefined): Node[] | undefined {
  const declaration = type?.type === 'TSTypeReference' ? bindingOf(type.typeName)?.declaration : type
  if (declaration?.type === 'TSTypeAliasDeclaration') return typedPropNames(declaration.typeAnnotation)
  if (declaration?.type === 'TSInterfaceDeclaration')
    return declaration.extends?.length ? undefined : declaration.body.body
  return declaration?.type === 'TSTypeLiteral' ? declaration.members : undefined
}

/** Options beside a `<script setup>` block see its props and nothing else of it. */
export function readScriptSetup(reader: Reader): void {
  const { file, definition, model } = reader
  if (!file.setupScript || !definition.isMain) return
  const option: Option | undefined = model.options.get('setup')
  if (option)
    reader.refuse('setup-shape', option.entry, 'The file has both a `setup` option and a `<script setup>` block.')
  const call = findMacro(file, 'defineProps')
  if (call?.arguments[0]) readProps(reader, call.arguments[0])
  else if (call) {
    const fields = typedPropNames(call.typeParameters?.params[0])
    model.hasUnknownMembers ||= !fields
    for (const field of fields ?? []) {
      const key = field.type === 'TSPropertySignature' ? field.key : undefined
      if (key?.type === 'Identifier')
        reader.addMember(undefined, { name: key.name, kind: 'prop', shape: 'plain', node: field })
    }
  }
  const uses = usesThroughCurrentInstance(reader.env, file, file.setupScript.program).map(({ name, kind }) =>
    impliedUse(name, definition.object, 'later', { kind, isIndirect: true }),
  )
  const [first] = model.options.values()
  if (first && uses.length)
    reader.addUnit(first, { kind: 'option', entry: file.setupScript.program, label: '<script setup>', uses })
}

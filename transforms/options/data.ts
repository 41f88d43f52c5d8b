import type * as t from '@babel/types'
import {
  accessOn,
  asCallback,
  asDeclaration,
  bindingOf,
  closest,
  consumerOf,
  createsRef,
  end,
  findWord,
  isCall,
  isConstCast,
  isEntry,
  isFunction,
  isInert,
  isMember,
  isOwnInstance,
  isParameterOf,
  isWriteTarget,
  js,
  keyName,
  pathsOf,
  patternNames,
  propertyName,
  quoted,
  rangeOf,
  realParams,
  returnedValues,
  slice,
  some,
  spellingIn,
  start,
  startingIn,
  straightBody,
  unwrap,
  valueOf,
  type Code,
  type Entry,
  type FunctionNode,
  type Node,
  type Option,
  type Reader,
  type SetupBuilder,
  type SourceFile,
  type StraightBody,
  type ThisUse,
  type Transform,
  type Unit,
} from '../../src/api.js'
import { foreignUses, parameterProblem, possibleValues } from './callbacks.js'
import { callsOwnData, initialStateName, resetsData } from './resets.js'

const isPlainEntry = (entry: Node): entry is Entry =>
  isEntry(entry) && (entry.type !== 'ObjectMethod' || entry.kind === 'method')

/** The keys that an expression's object has, wherever it is built. Gives nothing if they are only known at run time. */
export function dataKeysOf(
  reader: Reader,
  expression: Node | undefined,
  file: SourceFile,
  depth = 0,
): string[] | undefined {
  if (!expression || depth > 4) return undefined
  if (expression.type === 'ConditionalExpression') {
    const [one, other] = [expression.consequent, expression.alternate].map((branch) =>
      dataKeysOf(reader, unwrap(branch), file, depth + 1),
    )
    return one && other && [...new Set([...one, ...other])]
  }
  const added: (string | undefined)[] = []
  for (const reference of bindingOf(expression)?.references ?? []) {
    const member = accessOn(reference)
    if (member && isWriteTarget(member)) added.push(propertyName(member))
    else if (isCall(consumerOf(reference)) && bindingOf(expression)?.scope.outer) added.push(undefined)
  }
  const lists = possibleValues(reader, expression, file)?.map(({ file: home, node }) =>
    node.type !== 'ObjectExpression'
      ? [undefined]
      : node.properties.flatMap((entry) =>
          entry.type === 'SpreadElement'
            ? (dataKeysOf(reader, unwrap(entry.argument), home, depth + 1) ?? [undefined])
            : [keyName(entry)],
        ),
  )
  const keys = [...(lists?.flat() ?? [undefined]), ...added]
  return keys.every((key) => key !== undefined) ? [...new Set(keys)] : undefined
}

/** The type of one key, taken from its cast or from the type of the whole object. */
function typeOfKey(name: string, entry: Entry, whole: Node | undefined): { type?: Code; value: Node } {
  const value = entry.type === 'ObjectProperty' ? entry.value : entry
  const inner = value.type === 'TSAsExpression' && !isConstCast(value) ? value.expression : undefined
  // Only where the value is sure to be assignable: `{} as Row` is not.
  const isAssignable =
    inner &&
    (inner.type.endsWith('Literal') ||
      (inner.type === 'ArrayExpression' && !inner.elements.length) ||
      (inner.type === 'Identifier' && inner.name === 'undefined'))
  if (whole?.type === 'TSTypeLiteral') {
    const field = whole.members.find(
      (member) => member.type === 'TSPropertySignature' && (member.key as t.Identifier).name === name,
    )
    if (field?.typeAnnotation)
      return {
        type: [
          slice(field.typeAnnotation.typeAnnotation),
          (field as t.TSPropertySignature).optional ? ' | undefined' : '',
        ],
        value,
      }
  } else if (whole)
    return {
      type: whole.type === 'TSAnyKeyword' ? slice(whole) : js`${slice(whole)}[${quoted(name)}]`,
      value,
    }
  return isAssignable ? { type: slice((value as t.TSAsExpression).typeAnnotation), value: inner } : { value }
}

/** Moves what `data()` does before its result into setup, with the variables that its parameter declares. */
function inlineBody(plan: SetupBuilder, fn: FunctionNode, statements: readonly Node[]): void {
  const prologue = plan.parameterDeclarations(fn)
  for (const code of prologue) plan.add('data', code)
  for (const binding of prologue.length ? patternNames(realParams(fn)[0]).flatMap((id) => bindingOf(id) ?? []) : [])
    plan.keepLocal(binding)
  plan.inline('data', fn, statements)
}

/** `$_timer: null`, where the code only ever uses `this.$_timer`. */
function isHiddenKey({ env, definition, file }: Reader, name: string, entry: Entry): boolean {
  const isUsed = (node: Node): boolean => isMember(node) && propertyName(node) === name && isOwnInstance(node.object)
  const mayReadKey = (path: string): boolean =>
    ['$data', '_data'].some((word) => spellingIn(env.project, path, word).length)
  return (
    (name[0] === '$' || (name[0] === '_' && !env.caps.underscoreData)) &&
    isInert(valueOf(entry)) &&
    some(definition.object, isUsed) &&
    ![file.path, ...pathsOf(findWord(env, name))].some(mayReadKey)
  )
}

function readKeys(
  option: Option,
  reader: Reader,
  fn: FunctionNode | undefined,
  { statements, result }: StraightBody,
  entries: Entry[],
): void {
  const sites = fn
    ? reader
        .scan(fn, { parameter: realParams(fn)[0], stored: entries.map(valueOf) })
        .map((use) => ({ ...rangeOf(use.node), use }))
    : []
  const usesIn = (from: number, to: number): ThisUse[] =>
    startingIn(sites, { start: from, end: to }).map(({ use }) => use)
  const cast = closest(unwrap(result), (up) => up.type !== 'ParenthesizedExpression')
  const annotation = fn?.returnType?.type === 'TSTypeAnnotation' ? fn.returnType.typeAnnotation : undefined
  const whole = annotation ?? (cast?.type === 'TSAsExpression' ? cast.typeAnnotation : undefined)
  const hasPrologue =
    statements.length > 0 || sites.some(({ use }) => use.pattern && fn && isParameterOf(use.pattern, fn))
  if (fn && hasPrologue) {
    reader.addUnit(option, {
      kind: 'data',
      entry: option.entry,
      label: 'data()',
      uses: usesIn(start(fn), start(result)),
      emit: (plan) => inlineBody(plan, fn, statements),
    })
  }
  for (const entry of entries) {
    const name = reader.nameOf(entry) ?? ''
    if (!hasPrologue && isHiddenKey(reader, name, entry)) {
      reader.note(
        'unused-member',
        entry,
        `Vue does not put the data key \`${name}\` on the instance, so \`this.${name}\` is a field of its own. The key is left out.`,
      )
      reader.addUnit(option, { kind: 'data', entry, label: name, isDropped: true, emit: () => {} })
      continue
    }
    const unit: Unit = reader.addUnit(option, {
      kind: 'data',
      entry: hasPrologue ? option.entry : entry,
      label: name,
      uses: usesIn(start(entry), end(entry)),
      emit(plan) {
        const { type, value } = typeOfKey(name, entry, whole)
        const written = entry.type === 'ObjectMethod' ? asCallback(entry, reader.file) : undefined
        plan.declareState(member, {
          origin: entry,
          type,
          value: written ?? slice(value, entry),
          asWritten: written ?? slice((entry as t.ObjectProperty).value, entry),
          whole: whole && slice(whole),
        })
      },
    })
    const member = reader.addMember(unit, { name, kind: 'data', shape: 'ref', node: entry, value: valueOf(entry) })
    if (!reader.env.caps.dataUnwrapsRefs && createsRef(member.value)) {
      unit.blocker = reader.diagnostic(
        'ref-in-data',
        entry,
        `\`${name}\` holds a ref, which data does not unwrap on this version of Vue.`,
      )
    }
  }
}

/** Data that is not one plain object literal is built as before, and its keys are taken from the result. */
function readBuiltData(option: Option, reader: Reader, fn: FunctionNode | undefined): void {
  const functions = fn ? [{ file: reader.file, node: fn, route: [] }] : possibleValues(reader, option.value)
  const lists = functions?.flatMap(({ file, node }) =>
    isFunction(node) ? returnedValues(node).map((result) => dataKeysOf(reader, result, file)) : [undefined],
  )
  if (!lists?.length || !lists.every((keys) => !!keys)) {
    const isEmpty = fn && !lists?.length
    return reader.refuse(
      'unreadable-option',
      option.entry,
      isEmpty ? '`data` returns nothing.' : 'The keys of `data` are only known at run time.',
    )
  }
  const uses = fn
    ? reader.scan(fn, { parameter: realParams(fn)[0] })
    : foreignUses(reader, option.value, functions, true)
  const unit: Unit = reader.addUnit(option, {
    kind: 'data',
    entry: option.entry,
    label: 'data()',
    uses,
    emit(plan) {
      const body = fn && !callsOwnData(reader) ? straightBody(fn) : undefined
      let value: Code
      if (fn && body) {
        inlineBody(plan, fn, body.statements)
        value = slice(body.result.type === 'ParenthesizedExpression' ? body.result.expression : body.result)
      } else if (fn) {
        const name = initialStateName(plan)
        plan.add(
          'data',
          asDeclaration(fn, name, reader.file, { dropsParams: true, prologue: plan.parameterDeclarations(fn) }),
          option.entry,
        )
        value = js`${name}()`
      } else {
        const vm = uses.length ? plan.instance(option.value, 'a function that reads `this`') : undefined
        value = vm ? js`${slice(option.value)}.call(${vm}, ${vm})` : js`${slice(option.value)}()`
      }
      plan.declareStateObject(unit.members, value, body?.result ?? option.entry)
    },
  })
  for (const name of new Set(lists.flat()))
    reader.addMember(unit, { name, kind: 'data', shape: 'ref', node: option.entry })
}

export const data: Transform = {
  options: ['data'],
  read(option, reader) {
    const fn = isFunction(option.value) ? option.value : undefined
    // Only a root instance may give its data as an object.
    const body = fn
      ? straightBody(fn)
      : option.value.type === 'ObjectExpression'
        ? { statements: [], result: option.value }
        : undefined
    const result = unwrap(body?.result)
    const entries = result?.type === 'ObjectExpression' ? result.properties : undefined
    const diagnostic = fn && parameterProblem(reader, fn)
    if (diagnostic) reader.model.diagnostics.push(diagnostic)
    if (fn?.async || fn?.generator)
      reader.refuse('unreadable-option', fn, '`data` is async or a generator, so what it gives Vue is no state.')
    else if (
      !body ||
      callsOwnData(reader) ||
      resetsData(reader) ||
      !entries?.every(isPlainEntry) ||
      new Set(entries.flatMap((entry) => reader.nameOf(entry) ?? [])).size < entries.length
    )
      readBuiltData(option, reader, fn)
    else readKeys(option, reader, fn, body, entries)
  },
}

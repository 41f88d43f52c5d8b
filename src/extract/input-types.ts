// The types of a composable's parameters, as far as the component's own text gives them.
import { annotationOf, nameOf } from '../idioms/declarations.js'
import { declarationBehind } from '../idioms/idle-code.js'
import { findMacro, macroValue } from '../source/file.js'
import {
  accessOn,
  callOf,
  findEntry,
  findValue,
  isBoolean,
  isCall,
  isConstCast,
  isFunction,
  isIdentifier,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  textOf,
  unwrap,
  type FunctionNode,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { returnedValues } from '../syntax/functions.js'
import { camelize } from '../syntax/names.js'
import { bindingOf, importOf, type Binding } from '../syntax/scopes.js'
import { literalType } from '../syntax/values.js'
import type { SetupBody } from './body.js'
import { vueCallee } from './parts.js'

export interface TypeText {
  text: string
  /** The code that it quotes, whose names the composable needs too. */
  sources: Node[]
  /** The types that it takes from Vue. */
  fromVue: string[]
}

type Piece = string | TypeText | undefined

/** Gives nothing if a piece is missing. */
function joinTypes(pieces: readonly Piece[], fromVue: string[] = []): TypeText | undefined {
  const types = pieces.filter((piece) => typeof piece === 'object')
  if (pieces.includes(undefined)) return undefined
  return {
    text: pieces.map((piece) => (typeof piece === 'object' ? piece.text : piece)).join(''),
    sources: types.flatMap(({ sources }) => sources),
    fromVue: [...fromVue, ...types.flatMap((type) => type.fromVue)],
  }
}

const separated = (pieces: readonly Piece[], separator: string): Piece[] =>
  pieces.flatMap((piece, index) => (index ? [separator, piece] : [piece]))

const quoted = ({ file }: SetupBody, node: Maybe<Node>): TypeText | undefined =>
  node ? { text: textOf(file, node).replace(/\s*\n\s*/g, '\n'), sources: [node], fromVue: [] } : undefined

const CONSTRUCTORS: Readonly<Record<string, string>> = {
  String: 'string',
  Number: 'number',
  Boolean: 'boolean',
  Array: 'unknown[]',
  Date: 'Date',
}

function typeOfConstructor(body: SetupBody, given: Maybe<Node>): Piece {
  if (given?.type === 'TSAsExpression') {
    const cast = given.typeAnnotation
    return quoted(
      body,
      cast.type === 'TSFunctionType'
        ? annotationOf(cast)
        : cast.type === 'TSTypeReference'
          ? cast.typeParameters?.params[0]
          : undefined,
    )
  }
  if (given?.type === 'ArrayExpression')
    return joinTypes(
      separated(
        given.elements.map((item) => typeOfConstructor(body, item)),
        ' | ',
      ),
    )
  return given?.type === 'Identifier' && Object.hasOwn(CONSTRUCTORS, given.name) ? CONSTRUCTORS[given.name] : undefined
}

/** The entries of a macro's argument, of its type, or of the option. */
function entriesOf(body: SetupBody, macro: string, option: string): readonly (Node | null)[] {
  const call = findMacro(body.file, macro)
  const given = call ? (call.typeParameters?.params[0] ?? call.arguments[0]) : findValue(body.options, option)
  const declaration =
    given?.type === 'TSTypeReference' ? bindingOf(declarationBehind(body.file, given.typeName))?.declaration : given
  const list = declaration?.type === 'TSTypeAliasDeclaration' ? declaration.typeAnnotation : declaration
  if (list?.type === 'TSInterfaceDeclaration') return list.body.body
  if (list?.type === 'TSTypeLiteral') return list.members
  return list?.type === 'ObjectExpression' ? list.properties : list?.type === 'ArrayExpression' ? list.elements : []
}

function propOf(body: SetupBody, name: string | undefined): { type: Piece; isOptional: boolean } {
  const entry = entriesOf(body, 'defineProps', 'props').find((item) => item && camelize(nameOf(item) ?? '') === name)
  if (entry?.type === 'TSPropertySignature') {
    const call = findMacro(body.file, 'defineProps')
    const outer = call && macroValue(call)
    const fallback = isCall(outer) && outer !== call ? findValue(outer.arguments[1], name ?? '') : undefined
    return {
      type: quoted(body, annotationOf(entry)),
      isOptional:
        !!entry.optional &&
        (!fallback || isIdentifier(fallback, 'undefined')) &&
        annotationOf(entry)?.type !== 'TSBooleanKeyword',
    }
  }
  const value = entry?.type === 'ObjectProperty' ? entry.value : undefined
  const options = value?.type === 'ObjectExpression' ? value : undefined
  const given = options ? findEntry(options, 'type') : undefined
  const type = typeOfConstructor(body, options ? (given?.type === 'ObjectProperty' ? given.value : undefined) : value)
  const fallback = findValue(options, 'default')
  return {
    type,
    isOptional:
      !isBoolean(findValue(options, 'required'), true) &&
      (!fallback || isIdentifier(fallback, 'undefined')) &&
      type !== 'boolean',
  }
}

function typeOfProps(body: SetupBody, uses: readonly Node[]): TypeText | undefined {
  const fields = [...new Set(uses.map((use) => propertyName(accessOn(use))))].map((name) => {
    const { type, isOptional } = propOf(body, name)
    return joinTypes([name, isOptional ? '?: ' : ': ', type])
  })
  return joinTypes(['{ ', ...separated(fields, '; '), ' }'])
}

function typeOfEmit(body: SetupBody, uses: readonly Node[]): TypeText | undefined {
  const entries = entriesOf(body, 'defineEmits', 'emits')
  const events = new Map(uses.map((use) => callOf(use)?.arguments[0]).map((event) => [stringValue(event), event]))
  const signatures = [...events].map(([name, event]): Piece => {
    const entry = entries.find((item) => item && nameOf(item) === name)
    if (entry?.type === 'TSCallSignatureDeclaration')
      return joinTypes([
        '(',
        ...separated(
          entry.parameters.map((parameter) => quoted(body, parameter)),
          ', ',
        ),
        ')',
      ])
    const isUntyped = entry?.type === 'StringLiteral' || !entries.length
    const rest =
      entry?.type === 'TSPropertySignature' ? quoted(body, annotationOf(entry)) : isUntyped ? 'unknown[]' : undefined
    return joinTypes(['(event: ', name === undefined ? undefined : quoted(body, event), ', ...args: ', rest, ')'])
  })
  return signatures.length === 1
    ? joinTypes([signatures[0], ' => void'])
    : joinTypes([
        '{ ',
        ...separated(
          signatures.map((signature) => joinTypes([signature, ': void'])),
          '; ',
        ),
        ' }',
      ])
}

function resultOf(body: SetupBody, fn: FunctionNode): Piece {
  const declared = fn.returnType?.type === 'TSTypeAnnotation' ? fn.returnType.typeAnnotation : undefined
  if (declared) return quoted(body, declared)
  return fn.generator || returnedValues(fn).some(Boolean) ? undefined : fn.async ? 'Promise<void>' : 'void'
}

function typeOfFunction(body: SetupBody, fn: FunctionNode): TypeText | undefined {
  const parameters = fn.params.map((param) =>
    param.type === 'Identifier' && annotationOf(param) ? quoted(body, param) : undefined,
  )
  return fn.typeParameters ? undefined : joinTypes(['(', ...separated(parameters, ', '), ') => ', resultOf(body, fn)])
}

function typeOfValue(body: SetupBody, value: Maybe<Node>): Piece {
  if (value?.type === 'TSAsExpression') return isConstCast(value) ? undefined : quoted(body, value.typeAnnotation)
  if (isFunction(value)) return typeOfFunction(body, value)
  if (!isCall(value)) return literalType(value)
  const callee = vueCallee(body, value)
  const [first] = value.arguments
  const given = quoted(body, value.typeParameters?.params[0])
  if (callee === 'ref' || callee === 'shallowRef')
    return joinTypes(
      ['Ref<', given ?? (first && typeOfValue(body, first)), given && !first ? ' | undefined>' : '>'],
      ['Ref'],
    )
  if (callee === 'useTemplateRef') return joinTypes(['Readonly<Ref<', given, ' | null>>'], ['Ref'])
  if (callee === 'computed') {
    const getter = findValue(first, 'get') ?? unwrap(first)
    const result = given ?? (isFunction(getter) && getter.returnType ? resultOf(body, getter) : undefined)
    const holder = isFunction(unwrap(first)) ? 'ComputedRef' : 'Ref'
    return joinTypes([`${holder}<`, result, '>'], [holder])
  }
  if (callee === 'reactive') return given
  // The result of a generic function would lose its arguments.
  const origin = importOf(declarationBehind(body.file, value.callee))
  return origin && !callee && !given ? joinTypes(['ReturnType<typeof ', quoted(body, value.callee), '>']) : undefined
}

/** `uses` are the mentions of the variable in the code that moves. */
export function typeOfInput(
  body: SetupBody,
  { id, declaration, kind }: Binding,
  uses: readonly Node[],
  isProp: boolean,
): TypeText | undefined {
  const entry = parentOf(id)?.type === 'AssignmentPattern' ? parentOf(parentOf(id)) : parentOf(id)
  if (isProp) {
    const { type, isOptional } = propOf(body, keyName(entry))
    return joinTypes(
      ['ComputedRef<', type, isOptional && entry === parentOf(id) ? ' | undefined>' : '>'],
      ['ComputedRef'],
    )
  }
  if (annotationOf(id)) return quoted(body, annotationOf(id))
  if (kind === 'param')
    return body.fn?.params[0] === id
      ? typeOfProps(body, uses)
      : keyName(entry) === 'emit'
        ? typeOfEmit(body, uses)
        : undefined
  if (isFunction(declaration)) return typeOfFunction(body, declaration)
  if (declaration.type !== 'VariableDeclarator') return undefined
  const isResultOf = (macro: string): boolean => {
    const call = findMacro(body.file, macro)
    return !!call && macroValue(call) === declaration.init && declaration.id === id
  }
  if (isResultOf('defineProps')) return typeOfProps(body, uses)
  if (isResultOf('defineEmits')) return typeOfEmit(body, uses)
  const whole = joinTypes([typeOfValue(body, declaration.init)])
  if (declaration.id === id) return whole
  const key = parentOf(entry) === declaration.id ? keyName(entry) : undefined
  return joinTypes([whole, "['", key, "']"])
}

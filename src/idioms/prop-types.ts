// The options of a prop as a type, where Vue's compiler derives from that type what the options said.
import { where } from '../findings/evidence.js'
import { topBindingOf, type SourceFile } from '../source/file.js'
import {
  findEntry,
  findValue,
  isBoolean,
  isConstCast,
  isFunction,
  isIdentifier,
  keyName,
  unwrap,
  valueOf,
  type Entry,
  type Node,
} from '../syntax/ast.js'
import { bindingOf, importOf } from '../syntax/scopes.js'
import { followConstants, isPrimitive } from '../syntax/values.js'
import { Project } from '../workspace/project.js'
import { suitsArrow } from './declarations.js'
import { holdsComment, movedText } from './edits.js'
import type { Subject } from './idiom.js'

const TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    String: 'string',
    Number: 'number',
    Boolean: 'boolean',
    Symbol: 'symbol',
    // These two are what Vue infers from the constructors.
    Object: 'Record<string, any>',
    Array: 'unknown[]',
    Function: 'Function',
    Date: 'Date',
    null: 'null',
  }),
)

const KINDS: Readonly<Record<string, string>> = {
  TSStringKeyword: 'String',
  StringLiteral: 'String',
  TemplateLiteral: 'String',
  TSNumberKeyword: 'Number',
  NumericLiteral: 'Number',
  UnaryExpression: 'Number',
  TSBooleanKeyword: 'Boolean',
  BooleanLiteral: 'Boolean',
  TSSymbolKeyword: 'Symbol',
  TSFunctionType: 'Function',
  TSArrayType: 'Array',
  TSTupleType: 'Array',
  TSTypeLiteral: 'Object',
  TSNullKeyword: 'null',
  TSUndefinedKeyword: 'null',
}

const UNKNOWN = '?'
const MAX_DEPTH = 8
const PRIMITIVES = ['String', 'Number', 'Boolean', 'Symbol']

/** The constructors that a type stands for, in order. */
function kindsOf(project: Project, file: SourceFile, type: Node, depth = 0): string[] {
  const inner = (node: Node, home = file): string[] =>
    depth > MAX_DEPTH ? [UNKNOWN] : kindsOf(project, home, node, depth + 1)
  if (type.type === 'TSUnionType') return type.types.flatMap((part) => inner(part))
  if (type.type === 'TSParenthesizedType') return inner(type.typeAnnotation)
  if (type.type === 'TSLiteralType') return inner(type.literal)
  if (type.type !== 'TSTypeReference' || type.typeName.type !== 'Identifier') return [KINDS[type.type] ?? UNKNOWN]
  const { name } = type.typeName
  const own = topBindingOf(file, name) ?? bindingOf(type.typeName)
  if (!own) return [TYPES.has(name) ? name : name === 'Record' ? 'Object' : UNKNOWN]
  const imported = importOf(own.id)
  const home = imported ? project.file(project.resolver.resolve(imported.source, file.path)) : file
  const declaration = (imported ? home?.script?.scopes.top.bindings.get(imported.imported) : own)?.declaration
  if (declaration?.type !== 'TSTypeAliasDeclaration') return [UNKNOWN]
  // Whether the compiler follows an import depends on its version and the build.
  return [...inner(declaration.typeAnnotation, home), ...where(imported, [UNKNOWN])]
}

/** The `T` of `as PropType<T>` and `as () => T`. */
function castOf(node: Node): Node | undefined {
  const cast = node.type === 'TSAsExpression' || node.type === 'TSTypeAssertion' ? node.typeAnnotation : undefined
  if (cast?.type === 'TSFunctionType' && !cast.parameters.length) return cast.typeAnnotation?.typeAnnotation
  if (cast?.type !== 'TSTypeReference') return undefined
  const isPropType = importOf(cast.typeName)?.imported === 'PropType' || isIdentifier(cast.typeName, 'PropType')
  return isPropType ? cast.typeParameters?.params[0] : undefined
}

export interface TypedProp {
  type: string
  isRequired: boolean
  fallback: Entry | undefined
}

/** Gives the reason where the type would not say the same. `toleratesNull` is whether the code that reads the prop checks with `null` in its type. */
export function typedProp(
  { file, env }: Subject,
  value: Node,
  indent: string,
  toleratesNull: boolean,
): TypedProp | string {
  const options = unwrap(value).type === 'ObjectExpression' ? unwrap(value) : undefined
  if (findEntry(options, 'validator')) return 'has a validator'
  if (
    options?.type === 'ObjectExpression' &&
    ((options !== value && !isConstCast(value)) ||
      !options.properties.every((entry) => ['type', 'required', 'default'].includes(keyName(entry) ?? '')))
  )
    return 'has options that a type cannot hold'
  if (holdsComment(file, value)) return 'has a comment among its options'
  const [typeEntry, required, fallback] = [
    findEntry(options, 'type'),
    findValue(options, 'required'),
    findEntry(options, 'default'),
  ]
  const given = options ? (typeEntry?.type === 'ObjectProperty' ? typeEntry.value : undefined) : value
  const bare = unwrap(given)
  if (!given || !bare || (bare.type === 'NullLiteral' && !castOf(given))) return 'has no type'
  const constructors = (bare.type === 'ArrayExpression' ? bare.elements : [bare]).map((node) =>
    node?.type === 'NullLiteral'
      ? 'null'
      : node?.type === 'Identifier' && !topBindingOf(file, node.name)
        ? node.name
        : UNKNOWN,
  )
  const cast = castOf(given)
  if (!constructors.length || !constructors.every((name) => TYPES.has(name)) || (bare !== given && !cast))
    return 'has a type that Vue would no longer check'
  if (required && required.type !== 'BooleanLiteral') return 'is only required at times'

  const kinds = cast ? kindsOf(env.project, file, cast) : constructors
  const casting = (list: readonly string[]): string =>
    list.includes('Boolean')
      ? [...new Set(list.filter((kind) => ['Boolean', 'String', UNKNOWN].includes(kind)))].join()
      : ''
  const defaultValue = fallback && valueOf(fallback)
  const addsNull = defaultValue?.type === 'NullLiteral' && !kinds.includes('null')
  // Before 3.3 the compiler may give up on a union with `null`.
  const losesBoolean = kinds.includes('Boolean') && (addsNull || kinds.includes('null')) && !env.caps.defineOptions
  if (casting(kinds) !== casting(constructors) || losesBoolean) return 'would be cast to a Boolean in another way'
  if (!kinds.includes(UNKNOWN) && constructors.some((name) => PRIMITIVES.includes(name) && !kinds.includes(name)))
    return 'accepts more than its type says'
  // Before 3.3 the compiler lists `null` for each part of a union that it does not know, and Vue warns when it gets there.
  const isImported = cast?.type === 'TSTypeReference' && !!importOf(cast.typeName)
  const isMixed =
    kinds.some((kind) => kind !== UNKNOWN && kind !== 'null') && (kinds.includes(UNKNOWN) || kinds[0] === 'null')
  if (cast && isMixed && !isImported && !env.caps.defineOptions) return 'has a union that this Vue would check wrongly'
  // Vue calls a function that is a default, unless the type is `Function` alone.
  const isOnlyFunction = (list: readonly string[]): boolean => list.join() === 'Function'
  const mayBeFunction = !!defaultValue && !isPrimitive(defaultValue)
  if (
    mayBeFunction &&
    (isOnlyFunction(constructors) !== isOnlyFunction(kinds) ||
      (constructors.includes('Function') && constructors.length > 1))
  )
    return 'has a default that Vue would treat in another way'
  const isShared =
    mayBeFunction &&
    !isFunction(followConstants(defaultValue)) &&
    !isOnlyFunction(constructors) &&
    !constructors.some((name) => PRIMITIVES.includes(name))
  if (fallback && (!suitsArrow(fallback) || isShared)) return 'has a default that `withDefaults` does not take'
  if (defaultValue?.type === 'BooleanLiteral' && !kinds.includes('Boolean'))
    return 'has a default that its type does not allow for'
  if (addsNull && !toleratesNull) return 'defaults to `null`, which its type does not allow for'

  const type = cast ? movedText(file, cast, indent) : constructors.map((name) => TYPES.get(name)).join(' | ')
  const needsParentheses = cast?.type === 'TSFunctionType' || cast?.type === 'TSConditionalType'
  return {
    type: addsNull ? `${needsParentheses ? `(${type})` : type} | null` : type,
    isRequired: isBoolean(required, true),
    fallback,
  }
}

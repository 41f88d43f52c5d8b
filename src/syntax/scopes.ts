import type * as t from '@babel/types'
import { isWriteTarget, parentOf, unwrap, type Maybe, type Node } from './ast.js'
import { load } from './load.js'
import { words } from './names.js'
import { Place, placeOf, setPlace, type Binding, type Reference, type Scope } from './place.js'

export interface Scopes {
  top: Scope
  /** References that no declaration resolves, by name. */
  free: Map<string, Reference[]>
  references: Reference[]
  /** Every name that is declared or referenced. */
  names: Set<string>
}

/** Far above real code, and far below what would overflow the stack in any later pass. */
export const MAX_NESTING = 500

const { VISITOR_KEYS } = load('@babel/types/lib/definitions/index.js') as Pick<typeof t, 'VISITOR_KEYS'>

export const bindingOf = (node: Maybe<Node>): Binding | undefined => (node ? placeOf(node).binding : undefined)
export const ownScope = (node: Node): Scope | undefined => placeOf(node).ownScope

export function lookUp(name: string, from: Node | undefined): Binding | undefined {
  for (let node: Node | undefined = from; node; node = parentOf(node)) {
    const binding = ownScope(node)?.bindings.get(name)
    if (binding) return binding
  }
  return undefined
}

/** The function, class or initialiser that an identifier stands for, if it is never reassigned. */
export function initialiserOf(node: Maybe<Node>): Node | undefined {
  const binding = bindingOf(node)
  if (!binding || binding.isReassigned) return undefined
  if (binding.kind === 'function' || binding.kind === 'class') return binding.declaration
  const { declaration } = binding
  return declaration.type === 'VariableDeclarator' && declaration.id === binding.id
    ? unwrap(declaration.init)
    : undefined
}

export function patternNames(pattern: Maybe<Node>): t.Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern]
    case 'ObjectPattern':
      return pattern.properties.flatMap((entry) => patternNames(entry.type === 'RestElement' ? entry : entry.value))
    case 'ArrayPattern':
      return pattern.elements.flatMap(patternNames)
    case 'AssignmentPattern':
      return patternNames(pattern.left)
    case 'RestElement':
      return patternNames(pattern.argument)
    case 'TSParameterProperty':
      return patternNames(pattern.parameter)
    default:
      return []
  }
}

const CALLABLE = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
  'TSDeclareFunction',
  'TSDeclareMethod',
  'TSFunctionType',
  'TSConstructorType',
  'TSMethodSignature',
  'TSIndexSignature',
  'TSCallSignatureDeclaration',
  'TSConstructSignatureDeclaration',
])
const BLOCKS = new Set([
  'BlockStatement',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'SwitchStatement',
  'CatchClause',
  'ClassExpression',
  'StaticBlock',
  'TSModuleBlock',
])

const DECLARING = new Set([
  ...CALLABLE,
  ...BLOCKS,
  ...words(`VariableDeclaration ClassDeclaration TSEnumDeclaration TSInterfaceDeclaration TSTypeAliasDeclaration TSModuleDeclaration
    TSImportEqualsDeclaration ImportSpecifier ImportDefaultSpecifier ImportNamespaceSpecifier`),
])

function isReference(node: Reference, parent: Node, key: string): boolean {
  if (node.type === 'JSXIdentifier') {
    if (parent.type === 'JSXMemberExpression') return key === 'object' && node.name !== 'this'
    const isTag = parent.type === 'JSXOpeningElement' || parent.type === 'JSXClosingElement'
    return isTag && node.name[0] !== node.name[0]?.toLowerCase()
  }
  if (node.name === 'this') return false
  switch (key) {
    case 'key':
    case 'property':
      return 'computed' in parent && !!parent.computed
    case 'label':
    case 'imported':
    case 'exported':
    case 'meta':
    case 'id':
    case 'qualifier':
      return false
    case 'right':
      return parent.type !== 'TSQualifiedName'
    case 'local':
      return !(parentOf(parent) as Maybe<t.ExportNamedDeclaration>)?.source
    default:
      return true
  }
}

/** Most blocks declare nothing. */
const NO_BINDINGS: Scope['bindings'] = new Map()

class ScopeBuilder {
  readonly names = new Set<string>()
  readonly references: Reference[] = []
  /** The innermost scope of each reference. */
  readonly referenceScopes: Scope[] = []
  readonly nodes: Node[] = []
  readonly #declared = new Map<Node, Binding>()

  declare(pattern: Maybe<Node>, kind: Binding['kind'], declaration: Node, scope: Scope): void {
    for (const id of patternNames(pattern)) {
      this.names.add(id.name)
      let binding = scope.bindings.get(id.name)
      if (binding) {
        binding.references.push(id)
        binding.isReassigned ||= kind === 'var'
      } else {
        binding = { name: id.name, id, kind, declaration, scope, references: [], isReassigned: false }
        if (scope.bindings === NO_BINDINGS) scope.bindings = new Map()
        ;(scope.bindings as Map<string, Binding>).set(id.name, binding)
      }
      this.#declared.set(id, binding)
    }
  }

  declareFrom(node: Node, outer: Scope, inner: Scope): void {
    switch (node.type) {
      case 'VariableDeclaration': {
        const kind = node.kind === 'var' || node.kind === 'let' ? node.kind : 'const'
        let scope = outer
        while (kind === 'var' && scope.outer && !CALLABLE.has(scope.owner.type)) scope = scope.outer
        for (const declarator of node.declarations) this.declare(declarator.id, kind, declarator, scope)
        return
      }
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
        return this.declare(node.id, 'function', node, outer)
      case 'FunctionExpression':
        if (!inner.bindings.has(node.id?.name ?? '')) this.declare(node.id, 'function', node, inner)
        return
      case 'ClassDeclaration':
      case 'ClassExpression':
      case 'TSEnumDeclaration':
        return this.declare(node.id, 'class', node, inner)
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
      case 'TSModuleDeclaration':
      case 'TSImportEqualsDeclaration':
        return this.declare(node.id, 'type', node, outer)
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier':
        return this.declare(node.local, 'import', node, outer)
      case 'CatchClause':
        return this.declare(node.param, 'param', node, inner)
    }
  }

  visit(node: Node, parent: Node | undefined, key: string, outer: Scope, depth: number): void {
    if (depth > MAX_NESTING) throw new RangeError('The code is nested too deeply.')
    const place = new Place(parent, this.nodes, this.nodes.push(node) - 1)
    setPlace(node, place)
    if (!parent) place.ownScope = outer
    // Most nodes are of these few types. Looking their keys up would double the time of the pass.
    switch (node.type) {
      case 'Identifier':
        if (parent) this.#name(node, parent, key, outer)
        if (node.typeAnnotation || node.decorators) this.#children(node, outer, outer, depth)
        break
      case 'MemberExpression':
        this.visit(node.object, node, 'object', outer, depth + 1)
        this.visit(node.property, node, 'property', outer, depth + 1)
        break
      case 'StringLiteral':
      case 'ThisExpression':
        break
      case 'CallExpression':
        if (node.typeParameters || node.typeArguments) this.#children(node, outer, outer, depth)
        else {
          this.visit(node.callee, node, 'callee', outer, depth + 1)
          for (const argument of node.arguments) this.visit(argument, node, 'arguments', outer, depth + 1)
        }
        break
      case 'ObjectProperty':
        if (node.decorators) this.#children(node, outer, outer, depth)
        else {
          this.visit(node.key, node, 'key', outer, depth + 1)
          this.visit(node.value, node, 'value', outer, depth + 1)
        }
        break
      case 'JSXIdentifier':
        if (parent) this.#name(node, parent, key, outer)
        break
      default:
        this.#children(node, outer, parent && DECLARING.has(node.type) ? this.#enter(node, outer) : outer, depth)
    }
    place.after = this.nodes.length
  }

  #name(node: Reference, parent: Node, key: string, scope: Scope): void {
    const binding = key === 'property' ? undefined : this.#declared.get(node)
    if (binding) placeOf(node).binding = binding
    else if (isReference(node, parent, key)) {
      this.references.push(node)
      this.referenceScopes.push(scope)
    }
  }

  #children(node: Node, outer: Scope, inner: Scope, depth: number): void {
    for (const key of VISITOR_KEYS[node.type] ?? []) {
      const value = (node as unknown as Record<string, Maybe<Node> | Maybe<Node>[]>)[key]
      if (!value) continue
      const scope = key === 'key' || key === 'discriminant' ? outer : inner
      if (!Array.isArray(value)) this.visit(value, node, key, scope, depth + 1)
      else for (const child of value) if (child) this.visit(child, node, key, scope, depth + 1)
    }
  }

  #enter(node: Node, outer: Scope): Scope {
    const isCallable = CALLABLE.has(node.type)
    const scope =
      isCallable || BLOCKS.has(node.type)
        ? (placeOf(node).ownScope = { owner: node, outer, bindings: NO_BINDINGS })
        : outer
    if (isCallable) {
      const { params, parameters } = node as { params?: Node[]; parameters?: Node[] }
      for (const param of params ?? parameters ?? []) this.declare(param, 'param', node, scope)
    }
    this.declareFrom(node, outer, scope)
    return scope
  }
}

/** Links parents and resolves every identifier, in one pass. */
export function analyseScopes(root: Node): Scopes {
  const builder = new ScopeBuilder()
  const top: Scope = { owner: root, outer: undefined, bindings: new Map() }
  builder.visit(root, undefined, '', top, 0)
  const free = new Map<string, Reference[]>()
  const { references, referenceScopes, names } = builder
  for (let index = 0; index < references.length; index++) {
    const reference = references[index]!
    let binding: Binding | undefined
    for (let scope = referenceScopes[index]; scope && !binding; scope = scope.outer)
      binding = scope.bindings.get(reference.name)
    if (binding) {
      placeOf(reference).binding = binding
      binding.references.push(reference)
      binding.isReassigned ||= isWriteTarget(reference)
    } else {
      names.add(reference.name)
      if (!free.get(reference.name)?.push(reference)) free.set(reference.name, [reference])
    }
  }
  return { top, free, references, names }
}

export interface ImportedName {
  source: string
  /** `default`, `*` or the exported name. */
  imported: string
}

export const exportName = (node: t.Identifier | t.StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value

export function importOf(node: Maybe<Node>): ImportedName | undefined {
  const specifier = bindingOf(unwrap(node))?.declaration
  const statement = parentOf(specifier)
  if (statement?.type !== 'ImportDeclaration') return undefined
  const source = statement.source.value
  if (specifier?.type === 'ImportSpecifier') return { source, imported: exportName(specifier.imported) }
  return { source, imported: specifier?.type === 'ImportDefaultSpecifier' ? 'default' : '*' }
}

/** The export that an expression names, through renamed imports and `namespace.name`. */
export function libraryExport(expression: Maybe<Node>): ImportedName | undefined {
  const node = unwrap(expression)
  if (node?.type !== 'MemberExpression') return importOf(node)
  const whole = importOf(node.object)
  const isWhole = whole?.imported === '*' || whole?.imported === 'default'
  return isWhole && !node.computed && node.property.type === 'Identifier'
    ? { source: whole.source, imported: node.property.name }
    : undefined
}

export type { Binding, Reference, Scope }

// The statements of a component's setup, in either style.
import type { Environment } from '../component/environment.js'
import { findInCode } from '../facts/words.js'
import { isReadable, namesInView } from '../idioms/uses.js'
import { topBindingOf, type SourceFile } from '../source/file.js'
import type { Script } from '../source/script.js'
import {
  calleeName,
  findValue,
  isCall,
  isFunction,
  stringValue,
  unwrap,
  walk,
  type FunctionNode,
  type Node,
} from '../syntax/ast.js'
import { returnStatements } from '../syntax/functions.js'
import { keyPattern, matches } from '../syntax/patterns.js'
import { bindingOf, type Binding } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'

export interface SetupBody {
  file: SourceFile
  env: Environment
  script: Script
  /** Without the imports. */
  statements: readonly Node[]
  /** For `setup()`: the function, and the options around it. */
  fn?: FunctionNode
  options?: Node
  /** The variables that the template and the styles may mean. */
  shown: ReadonlySet<string>
  /** The names of the template refs. */
  refs: ReadonlySet<string>
}

function optionsOfModule({ program }: Script): Node | undefined {
  const exported = program.body.find((node) => node.type === 'ExportDefaultDeclaration')?.declaration
  const value = exported && followConstants(exported)
  const isWrapped = isCall(value) && /^(define\w*Component|extend)$/.test(calleeName(value) ?? '')
  return isWrapped ? unwrap(value.arguments[0]) : value
}

/** A computed `ref` may give any name that fits it, or that the file spells as a string. */
function templateRefsIn(file: SourceFile): Set<string> {
  const elements = file.template?.elements ?? []
  const computed = elements
    .flatMap(({ bound }) => unwrap(bound.get('ref')?.root) ?? [])
    .filter((value) => !isFunction(value))
  const patterns = computed.flatMap((value) => keyPattern(value) ?? [])
  const mayBeNamed = (name: string): boolean =>
    patterns.some((pattern) => matches(pattern, name)) || !!findInCode(file, (node) => stringValue(node) === name)
  const variables = computed.length ? [...(file.setupScript?.scopes.top.bindings.keys() ?? [])] : []
  return new Set([
    ...elements.flatMap(({ attributes }) => attributes.get('ref')?.value ?? []),
    ...variables.filter(mayBeNamed),
  ])
}

/** Gives the reason where the file has no setup that can be taken apart. */
export function setupBodyOf(file: SourceFile, env: Environment): SetupBody | string {
  const { setupScript, script } = file
  const refs = templateRefsIn(file)
  if (setupScript) {
    if (!isReadable(file)) return 'its template cannot be read'
    const statements = setupScript.program.body.filter(({ type }) => type !== 'ImportDeclaration')
    return { file, env, script: setupScript, statements, shown: namesInView(file), refs }
  }
  const options = script && optionsOfModule(script)
  const fn = findValue(options, 'setup')
  if (!script || !isFunction(fn)) return 'it has neither `setup()` nor `<script setup>`. Convert it first'
  const statements = fn.body.type === 'BlockStatement' ? fn.body.body : []
  if (returnStatements(fn).some((node) => node !== statements.at(-1))) return 'its setup returns in more than one place'
  if (script.scopes.free.has('eval') || script.isFlow) return 'its script has `eval` or Flow types'
  return { file, env, script, statements, fn, options, shown: new Set(), refs }
}

export interface Mention {
  id: Node & { name: string }
  /** Missing for a global, and for what a tool imports. */
  binding: Binding | undefined
}

/** The names that this code takes from outside itself. */
export function mentionsIn(file: SourceFile, code: Node): Mention[] {
  const free = [file.script, file.setupScript].map((script) => script?.scopes.free)
  const found: Mention[] = []
  walk(code, (id) => {
    if (id.type !== 'Identifier' && id.type !== 'JSXIdentifier') return
    const own = bindingOf(id)
    const isInside = !!own && (own.id.start ?? 0) >= (code.start ?? 0) && (own.id.end ?? 0) <= (code.end ?? 0)
    if (own ? !isInside : free.some((names) => names?.get(id.name)?.includes(id)))
      found.push({ id, binding: own ?? topBindingOf(file, id.name) })
  })
  return found
}

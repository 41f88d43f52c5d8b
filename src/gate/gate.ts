import type * as CompilerSfc from '@vue/compiler-sfc'
import { readsOfTemplate } from '../component/view.js'
import { SourceError } from '../source/errors.js'
import { findBlock, findSetupBlock, parseFile, scriptsOf, type SourceFile } from '../source/file.js'
import {
  calleeName,
  entryHolding,
  isCall,
  isFunction,
  keyName,
  keysOf,
  parentOf,
  rangeOf,
  textOf,
  unwrap,
  walk,
  type FunctionNode,
  type Node,
  type Range,
} from '../syntax/ast.js'
import { ownThisNodes, returnedValues } from '../syntax/functions.js'
import { load } from '../syntax/load.js'
import { words } from '../syntax/names.js'
import { bindingOf } from '../syntax/scopes.js'
import { followConstants } from '../syntax/values.js'
import { findBindingFault } from './added-bindings.js'
import { findCapturedTag } from './captured-tags.js'
import { findLoss } from './carried-over.js'
import { findEarlyRead } from './dead-zone.js'
import type { Expectation } from './expectation.js'
import { findNameFault } from './inferred-name.js'
import { findOrderFault } from './merge-order.js'
import { findTypeFault } from './template-types.js'

const ALWAYS_DEFINED = words(
  'defineProps defineEmits defineExpose defineOptions defineSlots undefined Object Promise arguments setTimeout clearTimeout',
)

/** What is compared between a file and its conversion. */
class Contents {
  readonly strings = new Set<string>()
  readonly setups: FunctionNode[] = []

  constructor(
    readonly file: SourceFile,
    composables: readonly string[],
    readonly idle: readonly Range[] = [],
  ) {
    for (const { program } of scriptsOf(file)) {
      walk(program, (node) => {
        if (this.#isIdle(rangeOf(node))) return
        // Only a string with a line break can be changed by moving it.
        if (node.type === 'TemplateElement' && node.value.raw.includes('\n'))
          this.strings.add(node.value.cooked ?? node.value.raw)
        else if (
          node.type === 'StringLiteral' &&
          parentOf(node)?.type !== 'JSXAttribute' &&
          textOf(file, node).includes('\n')
        )
          this.strings.add(node.value)
        else if (
          isFunction(node) &&
          (keyName(entryHolding(node)) === 'setup' ||
            (node.type === 'FunctionDeclaration' && composables.includes(node.id?.name ?? '')))
        )
          this.setups.push(node)
      })
    }
  }

  #isIdle({ start, end }: Range): boolean {
    return this.idle.some((range) => range.start <= start && end <= range.end)
  }

  get bodies(): [Node, Node[]][] {
    const block = this.file.setupScript?.program
    const functions = this.setups.flatMap(({ body }): [Node, Node[]][] =>
      body.type === 'BlockStatement' ? [[body, body.body]] : [],
    )
    return block ? [...functions, [block, block.body]] : functions
  }

  get unresolved(): string[] {
    const scripts = scriptsOf(this.file)
    return scripts
      .flatMap(({ scopes }) => [...scopes.free])
      .flatMap(([name, references]) => {
        const isType =
          references.every((reference) => parentOf(reference)?.type === 'TSTypeReference') &&
          !['Ref', 'SetupContext', 'ExtractPropTypes'].includes(name)
        return isType || ALWAYS_DEFINED.has(name) || scripts.some(({ scopes }) => scopes.top.bindings.has(name))
          ? []
          : [name]
      })
  }

  get comments(): string[] {
    return scriptsOf(this.file).flatMap(({ comments }) =>
      comments
        .filter((comment) => !this.#isIdle(comment))
        .map(({ start, end }) => this.file.text.slice(start, end).replace(/\s+/g, ' ').trim()),
    )
  }

  get assignedConstants(): string[] {
    return scriptsOf(this.file).flatMap(({ scopes }) =>
      scopes.references.flatMap((reference) => {
        const binding = bindingOf(reference)
        const isConstant = binding?.kind === 'const' || binding?.kind === 'import'
        return isConstant && binding.isReassigned ? [binding.name] : []
      }),
    )
  }

  get strayThis(): number {
    return this.bodies
      .flatMap(([body, statements]) => [body, ...statements.filter(({ type }) => type === 'FunctionDeclaration')])
      .flatMap(ownThisNodes).length
  }

  /** Gives nothing where setup returns names that cannot be listed. */
  get provided(): Set<string> | undefined {
    if (this.file.setupScript)
      return new Set(scriptsOf(this.file).flatMap(({ scopes }) => [...scopes.top.bindings.keys()]))
    const keys = this.setups.flatMap(returnedValues).flatMap((result) => {
      if (result?.type !== 'ObjectExpression') return [undefined]
      return result.properties.flatMap((entry) =>
        entry.type === 'SpreadElement' ? spreadKeys(unwrap(entry.argument)) : [keyName(entry)],
      )
    })
    return keys.every((key) => key !== undefined) ? new Set(keys) : undefined
  }
}

function spreadKeys(spread: Node): (string | undefined)[] {
  const creation =
    isCall(spread) && calleeName(spread) === 'toRefs' && spread.arguments[0]
      ? followConstants(spread.arguments[0])
      : undefined
  const state = isCall(creation) ? unwrap(creation.arguments[0]) : undefined
  return state?.type === 'ObjectExpression' && keysOf(state).length === state.properties.length
    ? keysOf(state)
    : [undefined]
}

/** Vue's own compiler has the last word on what `<script setup>` may hold. Gives its error, or what it says of each name. */
function compile(file: SourceFile): string | CompilerSfc.BindingMetadata {
  const sfc = load('@vue/compiler-sfc') as typeof CompilerSfc
  const source = file.blocks
    .filter(({ tag }) => tag === 'script')
    .map(({ outer }) => file.text.slice(outer.start, outer.end))
    .join('\n')
  try {
    const { descriptor } = sfc.parse(source, { sourceMap: false })
    const { bindings = {} } = sfc.compileScript(descriptor, {
      id: 'check',
      sourceMap: false,
      babelParserPlugins: file.setupScript?.isTypeScript ? [] : ['jsx'],
    })
    return bindings
  } catch (error) {
    return `the result does not compile: ${(error as Error).message.split('\n')[0]}`
  } finally {
    sfc.parseCache.clear()
  }
}

/** The body of the setup of a `.vue` file's own component, where there is no other. */
function mainSetupOf({ file, setups }: Contents): Node | undefined {
  const [setup, another] = setups.filter(({ type }) => type !== 'FunctionDeclaration')
  return file.setupScript?.program ?? (another ? undefined : setup?.body)
}

const firstMissing = (wanted: Iterable<string>, present: ReadonlySet<string>): string | undefined =>
  [...wanted].find((item) => !present.has(item))

/** The template has to get its members, and nothing in place of a prop, a global or a template ref. */
function templateFault(original: SourceFile, { file, provided }: Contents, { view }: Expectation): string | undefined {
  if (!view || !provided) return undefined
  const reads = [...readsOfTemplate(file), ...(file.setupScript ? view.readsElsewhere : [])]
  const missing = reads.find((name) => !provided.has(name) && !view.namesFromElsewhere.has(name))
  if (missing) return `the template would no longer get \`${missing}\``
  const unreturned = file.setupScript ? undefined : firstMissing(view.keys, provided)
  if (unreturned) return `setup would not return \`${unreturned}\``
  const isVariable = (name: string): boolean =>
    scriptsOf(file).some(({ scopes }) => (scopes.top.bindings.get(name)?.kind ?? 'type') !== 'type')
  const captured =
    file.setupScript &&
    !original.setupScript &&
    reads.find((name) => view.namesFromElsewhere.has(name) && isVariable(name) && !view.keys.includes(name))
  if (captured) return `the template's \`${captured}\` would be taken for a variable of that name`
  const ref = file.template?.elements
    .map(({ attributes }) => attributes.get('ref')?.value ?? '')
    .find((name) => view.keys.includes(name) && provided.has(name))
  return ref && `the template ref \`${ref}\` would overwrite the member of that name`
}

/** What any rewrite has to keep: the result parses, each name resolves, and no comment or multi-line string is lost. */
function textFault(before: Contents, after: Contents): string | undefined {
  const name = firstMissing(after.unresolved, new Set(before.unresolved))
  if (name) return `\`${name}\` would be undefined`
  const comment = firstMissing(before.comments, new Set(after.comments))
  if (comment) return `a comment would be lost: ${comment.slice(0, 60)}`
  return firstMissing(before.strings, after.strings) === undefined ? undefined : 'a multi-line string would change'
}

/** Checks a text that other code than the tool's has changed. */
export function compileFault(path: string, text: string): string | undefined {
  try {
    const file = parseFile(path, text)
    const compiled = file.setupScript && compile(file)
    return typeof compiled === 'string' ? compiled : undefined
  } catch (error) {
    if (error instanceof SourceError) return `the result does not parse: ${error.message.slice(0, -1)}`
    throw error
  }
}

/** Checks a text in which classes were written as options, or were put back. */
export function verifyRewrite(original: SourceFile, text: string): string | undefined {
  try {
    const file = parseFile(original.path, text, true)
    return textFault(new Contents(original, []), new Contents(file, []))
  } catch (error) {
    if (error instanceof SourceError) return `the result does not parse: ${error.message.slice(0, -1)}`
    throw error
  }
}

/** Checks a converted file before it is written. Says what is wrong with it, if anything is. */
export function verify(original: SourceFile, text: string, expectation: Expectation): string | undefined {
  const { composables } = expectation
  const block = findBlock(original, 'template')
  const markup = block ? original.text.slice(block.outer.start, block.outer.end) : ''
  // A template that did not change need not be read again.
  const isSameMarkup = !!block && text.includes(markup)
  let file: SourceFile
  try {
    file = isSameMarkup
      ? { ...parseFile(original.path, text.replace(markup, '')), template: original.template }
      : parseFile(original.path, text)
  } catch (error) {
    if (error instanceof SourceError) return `the result does not parse: ${error.message.slice(0, -1)}`
    throw error
  }
  const [before, after] = [new Contents(original, composables, expectation.idle), new Contents(file, composables)]
  const inText = textFault(before, after)
  if (inText) return inText
  if (after.strayThis > before.strayThis) return '`this` would be left in setup'
  const constant = firstMissing(after.assignedConstants, new Set(before.assignedConstants))
  if (constant) return `the constant \`${constant}\` would be assigned to`
  const early = after.bodies.map(([body, statements]) => findEarlyRead(body, statements)).find(Boolean)
  if (early) return `\`${early}\` would be read before it is initialised`

  const fault =
    findLoss(original, file, expectation) ??
    templateFault(original, after, expectation) ??
    findTypeFault(original, file, expectation) ??
    findCapturedTag(original, file, expectation)
  const { view } = expectation
  const setup = view && mainSetupOf(after)
  const inOrder = fault ?? (view && setup && findOrderFault(file, setup, view.order, expectation.members))
  if (inOrder || !findSetupBlock(file) || original.setupScript) return inOrder
  const compiled = compile(file)
  if (typeof compiled === 'string') return compiled
  return view && (findBindingFault(file, compiled, view) ?? findNameFault(file, view))
}

// Moves one file from vue-function-api 2 to Vue's own Composition API.
import type { Environment } from '../component/environment.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import { verifyRewrite } from '../gate/gate.js'
import { inBraces, quotedIn } from '../idioms/declarations.js'
import { applyEdits, removeTopStatement } from '../idioms/edits.js'
import { orphanedImports } from '../idioms/orphans.js'
import { parseFile, type SourceFile } from '../source/file.js'
import {
  calleeName,
  callOf,
  callTaking,
  findEntry,
  parentOf,
  start,
  stringValue,
  walk,
  type Node,
} from '../syntax/ast.js'
import { bindingOf, importOf, type Reference } from '../syntax/scopes.js'
import { isAtLeast } from '../workspace/versions/capabilities.js'
import { REWRITES } from './calls.js'
import { DRAFT_PACKAGE, DraftFile } from './draft-file.js'
import { rewriteSetup } from './setup.js'

const SAME = 'onBeforeMount onMounted onBeforeUpdate onUpdated onActivated onDeactivated onErrorCaptured'
const RENAMED: ReadonlyMap<string, string> = new Map([
  ...SAME.split(' ').map((name) => [name, name] as const),
  ...Object.entries({
    value: 'ref',
    createComponent: 'defineComponent',
    createElement: 'h',
    onBeforeDestroy: 'onBeforeUnmount',
    onDestroyed: 'onUnmounted',
    set: 'set',
  }),
])
const TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({ Wrapper: 'Ref', PropType: 'PropType', SetupContext: 'SetupContext' }),
)

function rewriteUse(draft: DraftFile, imported: string, id: Reference): void {
  const [call, rewrite, renamed] = [callOf(id), REWRITES.get(imported), RENAMED.get(imported) ?? TYPES.get(imported)]
  const taker = callTaking(id)
  const parent = parentOf(id)
  const isShorthand = parent?.type === 'ObjectProperty' && parent.shorthand
  if (rewrite && call?.type === 'CallExpression' && !call.arguments.some(({ type }) => type === 'SpreadElement'))
    rewrite(draft, call)
  else if (
    imported === 'plugin' &&
    taker &&
    calleeName(taker) === 'use' &&
    parentOf(taker)?.type === 'ExpressionStatement'
  )
    draft.edits.push(removeTopStatement(draft.file, parentOf(taker) ?? taker, false))
  else if (
    renamed &&
    parent?.type !== 'ExportSpecifier' &&
    !(draft.isVue3 && ['set', 'createElement'].includes(imported))
  )
    draft.replace(id, `${isShorthand ? `${id.name}: ` : ''}${draft.vue(renamed)}`)
  else draft.refuse(id, `This use of \`${imported}\` has no equal in Vue ${draft.isVue3 ? 3 : 2.7}.`)
}

function replaceImports(draft: DraftFile): void {
  const { file, style, needed, env, script } = draft
  const lineFor = (isType: boolean): string[] => {
    const names = [...needed]
      .filter(([name]) => [...TYPES.values()].includes(name) === isType)
      .map(([name, local]) => (name === local ? name : `${name} as ${local}`))
    const line = `import ${isType ? 'type ' : ''}${inBraces(style, names.sort())} from ${quotedIn(style, env.caps.apiModule)}${style.semicolon}`
    return names.length ? [line] : []
  }
  const lines = [...lineFor(false), ...lineFor(true)]
  const [first, ...others] = draft.imports
  const [top] = script.program.body
  if (first && lines.length) draft.replace(first, lines.join(draft.breakAt(first)))
  else if (top) draft.insert(start(top), lines.map((line) => line + draft.breakAt(top)).join(''))
  for (const statement of first && !lines.length ? draft.imports : others)
    draft.edits.push(removeTopStatement(file, statement, false))
}

export function rewriteDraft(file: SourceFile, env: Environment): { text?: string; diagnostics: Diagnostic[] } {
  const { script } = file
  if (!script) return { diagnostics: [] }
  const draft = new DraftFile(file, script, env)
  const [first] = draft.imports
  if (first && !isAtLeast(env.caps.version, 2, 7))
    draft.refuse(first, 'This Vue has no Composition API of its own. Upgrade to 2.7 first.')
  for (const { local } of draft.imports.flatMap(({ specifiers }) => specifiers))
    for (const id of bindingOf(local)?.references ?? []) rewriteUse(draft, importOf(local)?.imported ?? '', id)
  const isComponent = (node: Node): boolean => node.type === 'ObjectExpression' && !!findEntry(node, 'setup')
  walk(script.program, (node) => {
    if (isComponent(node) && (first || file.isSfc)) rewriteSetup(draft, node)
    const parent = parentOf(node)
    const isLoaded =
      parent &&
      (callTaking(node)
        ? ['require', undefined].includes(calleeName(parent))
        : /^(Export|ImportExpression|TSExternal|TSImport)/.test(parent.type))
    if (stringValue(node) === DRAFT_PACKAGE && isLoaded)
      draft.refuse(node, 'Only the names of an `import` statement can be followed.')
  })
  const { diagnostics } = draft
  if (diagnostics.some(({ code }) => code === 'draft-api') || (!first && !draft.edits.length)) return { diagnostics }
  replaceImports(draft)
  const edited = applyEdits(file.text, draft.edits)
  const text = applyEdits(edited, orphanedImports(env.project, file, parseFile(file.path, edited)))
  const fault = verifyRewrite(file, text)
  if (!fault) return { text, diagnostics }
  return {
    diagnostics: [
      { code: 'internal-error', path: file.path, at: 0, message: `The conversion was withheld, because ${fault}.` },
    ],
  }
}

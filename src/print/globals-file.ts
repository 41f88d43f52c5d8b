// Prints the file of the project's own composables.

import { GENERATED_MARK } from '../graph/generated-module.js'
import type { GlobalComposable, GlobalForm } from '../graph/globals-file.js'
import { beforeParams, block, dot, js, object, quoted, statement, type Code, type Name } from '../plan/code.js'
import { FilePlan } from '../plan/file-plan.js'
import type { SourceFile } from '../source/file.js'
import type { Capabilities } from '../workspace/versions/capabilities.js'
import { ImportEditor } from './imports.js'
import { Output, Renderer } from './renderer.js'
import { styleOf } from './style.js'

const HEADER = `// The one place that reads global properties on the component instance.\n// ${GENERATED_MARK}, and leaves its functions as they are.`

function composable(
  { name, property, form }: GlobalComposable,
  { caps, isTypeScript }: Target,
  vue: (name: string) => Name,
): Code {
  const sure = isTypeScript ? '!' : ''
  const current = js`${vue('getCurrentInstance')}()${sure}`
  const proxyOf = (instance: Code): Code => js`${instance}.proxy${caps.exactContext ? sure : ''}`
  // Test Utils 2 replaces the proxy after setup, and only the new one has the mocks.
  const [holder, vm, type] = caps.hasInternalInstance
    ? [js`instance = ${current}`, proxyOf('instance'), js`NonNullable<typeof instance.proxy>[${quoted(property)}]`]
    : [js`vm = ${proxyOf(current)}`, 'vm', js`typeof ${dot('vm', property)}`]
  const read = dot(vm, property)
  const results: Record<GlobalForm, Code> = {
    value: dot(proxyOf(current), property),
    call: isTypeScript
      ? js`((...args: unknown[]) => Reflect.apply(${read}!, ${vm}, args)) as NonNullable<${type}>`
      : js`(...args) => ${read}(...args)`,
    ref: js`${vue('customRef')}(() => (${object([js`get: () => ${read}`, 'set: () => {}'])}))`,
  }
  return js`export function ${name}${beforeParams}() ${block(form === 'value' ? '' : statement(js`const ${holder}`), statement(js`return ${results[form]}`))}`
}

interface Target {
  caps: Capabilities
  isTypeScript: boolean
}

/** The file's text with these composables added. `model` gives its style to a file that is new. */
export function printGlobalsFile(
  file: SourceFile,
  model: SourceFile,
  wanted: readonly GlobalComposable[],
  caps: Capabilities,
): string {
  const { script, text } = file
  const missing = [...new Map(wanted.map((item) => [item.name, item])).values()].sort((a, b) =>
    a.name < b.name ? -1 : 1,
  )
  if (!script || !missing.length) return text
  const filePlan = new FilePlan(file)
  const output = new Output(file, styleOf(text.trim() ? file : model))
  const renderer = new Renderer(output, [])
  const functions = missing.map((item) =>
    renderer.print(
      composable(item, { caps, isTypeScript: script.isTypeScript }, (name) =>
        filePlan.importName(caps.apiModule, name, name),
      ),
    ),
  )
  const imports = new ImportEditor(filePlan, output, [], new Set()).edits(script)
  const head = new Renderer(output, imports).printFile().trimEnd()
  const { lineEnd } = output.style
  // A byte-order mark and a shebang have to stay first.
  const at = script.program.interpreter ? head.indexOf('\n') + 1 : Number(head[0] === '\uFEFF')
  const header = text.includes(GENERATED_MARK) ? '' : `${HEADER}\n`
  const withLineEnds = (added: string): string => added.replace(/\r?\n/g, lineEnd)
  return head.slice(0, at) + withLineEnds(header) + head.slice(at) + withLineEnds(`\n\n${functions.join('\n\n')}\n`)
}

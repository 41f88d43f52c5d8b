// From the parts of an application to the text of its files.
import { functionOf } from './parts.js'

/** Tables give their code without indentation, and open a block only at the end of a line. */
function indent(code) {
  let depth = 0
  const lines = code.split('\n').map((line) => {
    if (line.startsWith('}')) depth--
    const indented = '  '.repeat(depth) + line
    if (line.endsWith('{')) depth++
    return indented
  })
  return `${lines.join('\n')}\n`
}

const objectOf = (entries) => `{\n${entries.map((entry) => `${entry},\n`).join('')}}`

/** An `await` would also defer the statements of other touches, so it goes last. */
const rankOf = ({ isFirst, isAsync }) => (isFirst ? 0 : isAsync ? 2 : 1)

const FACTORIES = ['data', 'provide']

function entriesOf({ plain, tables, bodies }) {
  const entries = [...plain.values()]
  for (const option of new Set([...tables.keys(), ...bodies.keys()])) {
    const table = [...(tables.get(option)?.values() ?? [])]
    const body = (bodies.get(option) ?? []).toSorted((a, b) => rankOf(a) - rankOf(b))
    if (FACTORIES.includes(option)) body.push({ text: `return ${objectOf(table)}` })
    if (body.length) entries.push(functionOf(`${option}()`, ...body))
    else entries.push(`${option}: ${option === 'inject' ? `[${table.join(', ')}]` : objectOf(table)}`)
  }
  return entries
}

function moduleOf({ imports, helpersUsed, declarations }, exported) {
  const helpers = helpersUsed.size ? [`import { ${[...helpersUsed].join(', ')} } from './helpers'`] : []
  return indent([...imports, ...helpers, ...declarations, `export default ${exported}`].join('\n'))
}

function tagOf({ tag, is, attributes, isKeptAlive }) {
  const element = `<${[is ? `component :is="${is}"` : tag, ...attributes].join(' ')} />`
  return isKeptAlive ? `<keep-alive>${element}</keep-alive>` : element
}

function register(inner, outer) {
  const { app, name, isGlobal } = inner
  const statement = `import ${name} from './${name}.vue'`
  if (isGlobal) {
    app.plugins.imports.add(statement)
    app.installs.add(`app.component('${name}', ${name})`)
  } else outer.plain.set('components', `components: { ${name} }`)
  if (!isGlobal || inner.is === 'view') outer.imports.add(statement)
}

function definitionOf(component) {
  const options = objectOf(entriesOf(component))
  if (!component.isDefinedByCall) return options
  component.imports.add(component.app.spell({ 2: "import Vue from 'vue'", 3: "import { defineComponent } from 'vue'" }))
  return `${component.app.spell({ 2: 'Vue.extend', 3: 'defineComponent' })}(${options})`
}

function printComponent(component, inner) {
  const { name, mixin, mixinOption } = component
  const files = {}
  if (inner) register(inner, component)
  if (mixin) {
    const local = `${name.toLowerCase()}Mixin`
    files[`${local}.js`] = moduleOf(mixin, objectOf(entriesOf(mixin)))
    component.imports.add(`import ${local} from './${local}'`)
    component.plain.set(mixinOption, mixinOption === 'mixins' ? `mixins: [${local}]` : `extends: ${local}`)
  }
  const markup = [...(inner ? [tagOf(inner)] : []), ...component.markup].map((line) => `    ${line}\n`).join('')
  const script = moduleOf(component, definitionOf(component))
  files[`${name}.vue`] = `<template>\n  <div>\n${markup}  </div>\n</template>\n\n<script>\n${script}</script>\n`
  return files
}

export function printApp({ root, parent, child, helpers, plugins, installs }) {
  const chain = [root, parent, child].filter(Boolean)
  const files = Object.assign({}, ...chain.map((component, index) => printComponent(component, chain[index + 1])))
  const globalMixin = entriesOf(plugins)
  if (globalMixin.length) installs.add(`app.mixin(${objectOf(globalMixin)})`)
  if (installs.size) files['plugins.js'] = moduleOf(plugins, `(app) => {\n${[...installs].join('\n')}\n}`)
  if (helpers.size) files['helpers.js'] = indent([...new Set(helpers.values())].join('\n'))
  return files
}

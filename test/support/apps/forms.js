// How the code gets from the instance that it has found to the member.

const stored = (store, load) => ({
  write: ({ found, id, on, finish }) => `const held${id} = ${store(found)}\n${finish(on(load(`held${id}`)))}`,
})

const throughHelper = (declare, call) => ({
  write(touch) {
    const name = `touch${touch.id}`
    touch.module.useHelper(name, declare(name, touch))
    return call(name, touch)
  },
})

/** `on(instance)` and `use(member)` both give the action's expression, and `finish` makes a statement of it. */
export const FORMS = {
  direct: { write: ({ found, on, finish }) => finish(on(found)) },
  alias: stored(
    (found) => found,
    (held) => held,
  ),
  'imported function': throughHelper(
    (name, { on }) => `export function ${name}(it) {\nreturn ${on('it')}\n}`,
    (name, { found, finish }) => finish(`${name}(${found})`),
  ),
  'key in a constant': {
    write: ({ found, id, key, use, finish }) => `const key${id} = '${key}'\n${finish(use(`${found}[key${id}]`))}`,
  },
  destructured: {
    losesReceiver: true,
    write: ({ found, id, key, use, finish }) => `const { ${key}: part${id} } = ${found}\n${finish(use(`part${id}`))}`,
  },
  'destructured parameter': {
    losesReceiver: true,
    ...throughHelper(
      (name, { key, use }) => `export const ${name} = ({ ${key} }) => ${use(key)}`,
      (name, { found, finish }) => finish(`${name}(${found})`),
    ),
  },
  'key from a list': {
    write: ({ found, key, use, finish }) => finish(`Array.of('${key}').map((key) => ${use(`${found}[key]`)})`),
  },
  'string key': { write: ({ found, key, use, finish }) => finish(use(`${found}['${key}']`)) },
  list: stored(
    (found) => `[${found}]`,
    (held) => `${held}[0]`,
  ),
  object: stored(
    (found) => `{ owner: ${found} }`,
    (held) => `${held}.owner`,
  ),
  map: stored(
    (found) => `new Map([['owner', ${found}]])`,
    (held) => `${held}.get('owner')`,
  ),
  closure: stored(
    (found) => `() => ${found}`,
    (held) => `${held}()`,
  ),
  'callback of a list': { write: ({ found, on, finish }) => finish(`Array.of(${found}).map((it) => ${on('it')})`) },
  'function of the same file': {
    write({ found, id, on, finish, module }) {
      module.declarations.add(`const touch${id} = (it) => ${on('it')}`)
      return finish(`touch${id}(${found})`)
    },
  },
  'variable of the same file': {
    write({ found, id, on, finish, module }) {
      module.declarations.add(`let current${id}`)
      return `current${id} = ${found}\n${finish(on(`current${id}`))}`
    },
  },
  'imported function with this': throughHelper(
    (name, { on }) => `export function ${name}() {\nreturn ${on('this')}\n}`,
    (name, { found, finish }) => finish(`${name}.call(${found})`),
  ),
  'imported function with a key': throughHelper(
    (name, { use }) => `export const ${name} = (it, key) => ${use('it[key]')}`,
    (name, { found, key, finish }) => finish(`${name}(${found}, '${key}')`),
  ),
  'imported class': throughHelper(
    (name, { on }) =>
      `export class ${name} {\nconstructor(owner) {\nthis.owner = owner\n}\nrun() {\nreturn ${on('this.owner')}\n}\n}`,
    (name, { found, finish }) => finish(`new ${name}(${found}).run()`),
  ),
  'registry of a module': {
    write({ found, id, on, finish, module }) {
      module.useHelper(`registry${id}`, `export const registry${id} = []`)
      module.useHelper(`touch${id}`, `export const touch${id} = () => ${on(`registry${id}[0]`)}`)
      return `registry${id}.unshift(${found})\n${finish(`touch${id}()`)}`
    },
  },
}

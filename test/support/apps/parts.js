// What an application is made of while touches add to it. Nothing is there until one asks, so a shrunk one is small.

export class Module {
  imports = new Set()
  helpersUsed = new Set()
  declarations = new Set()

  constructor(app) {
    this.app = app
  }

  /** Puts a declaration into `helpers.js`, and imports it here. */
  useHelper(name, declaration) {
    this.app.helpers.set(name, declaration)
    this.helpersUsed.add(name)
  }
}

/** The options of a component or a mixin. */
export class Options extends Module {
  /** Options that are given whole, such as `name`. */
  plain = new Map()
  /** Options that are objects, such as `methods`: the source of each entry by its key. */
  tables = new Map()
  /** Options that are functions: their statements. */
  bodies = new Map()

  add(option, key, source) {
    if (!this.tables.has(option)) this.tables.set(option, new Map())
    this.tables.get(option).set(key, source)
  }

  has(option, key) {
    return !!this.tables.get(option)?.has(key)
  }

  run(option, code) {
    this.bodies.set(option, [...(this.bodies.get(option) ?? []), code])
  }
}

class Component extends Options {
  markup = new Set()
  /** What its parent writes on its tag. */
  attributes = new Set()
  mixinOption = 'mixins'

  constructor(app, name) {
    super(app)
    this.name = this.tag = name
  }

  /** `home` is 'host' or 'mixin'. */
  optionsIn(home) {
    return home === 'mixin' ? (this.mixin ??= new Options(this.app)) : this
  }

  declares(option, key) {
    return this.has(option, key) || !!this.mixin?.has(option, key)
  }

  show(expression) {
    this.markup.add(`<i>{{ ${expression} }}</i>`)
  }

  button(handler) {
    this.markup.add(`<button @click="${handler}" />`)
  }
}

export class App {
  helpers = new Map()
  /** The options are those of the global mixin. */
  plugins = new Options(this)
  installs = new Set()
  root = new Component(this, 'App')
  parent = new Component(this, 'Parent')

  constructor(major, names) {
    this.major = major
    this.names = names
  }

  needChild() {
    return (this.child ??= new Component(this, 'Child'))
  }

  /** The name on this major, for what is written as `{ 2: …, 3: … }`. */
  spell(name) {
    return name[this.major] ?? name
  }
}

export const functionOf = (head, ...codes) =>
  `${codes.some(({ isAsync }) => isAsync) ? 'async ' : ''}${head} {\n${codes.map(({ text }) => text).join('\n')}\n}`

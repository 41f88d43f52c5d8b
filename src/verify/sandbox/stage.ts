// One side's world for one run: a fresh Vue, fresh modules, and stand-ins for all around them.
import { tagKey } from '../../source/tags.js'
import type { Task } from '../protocol.js'
import { installOutside } from '../stand-ins/outside.js'
import { Packages } from '../stand-ins/packages.js'
import { Services } from '../stand-ins/services.js'
import type { Temper } from '../stand-ins/surroundings.js'
import { Values } from '../stand-ins/values.js'
import type { Browser } from './browser.js'
import { Chance } from './chance.js'
import type { Application, Framework } from './framework.js'
import type { Knowledge } from './knowledge.js'
import type { Library } from './library.js'
import { Loader, type World } from './loader.js'
import { bagOf, defineLazily, isFn } from './loose.js'
import { Recorder } from './recorder.js'
import { Vue2 } from './vue2.js'
import { Vue3 } from './vue3.js'

/** What stays the same for all runs of one component. */
export interface Bench {
  task: Task
  browser: Browser
  library: Library
  knowledge: Knowledge
}

/** The inputs of a run, which both sides share. */
export interface Scenario {
  seed: number
  temper: Temper
  /** The share of the optional props, slots, listeners and injections that are given. */
  fullness: number
  /** The modules and children that fail on these inputs. */
  stubbed: readonly string[]
}

/** Code asks for these to find out where it runs. */
const NEVER_GLOBAL = ['module', 'exports', 'define', 'require', 'arguments', 'Vue']

export class Stage {
  readonly recorder = new Recorder()
  readonly chance: Chance
  readonly framework: Framework
  readonly values: Values
  readonly services: Services
  readonly loader: Loader
  /** Reading a member to compare it is no step of the component's. */
  isLooking = true

  constructor(
    readonly bench: Bench,
    readonly scenario: Scenario,
    world: World,
  ) {
    const { task, browser, library, knowledge } = bench
    const { recorder } = this
    const isVue3 = !task.vue.version.startsWith('2.')
    browser.reset(recorder, scenario.seed)
    this.chance = new Chance(scenario.seed)
    this.framework = new (isVue3 ? Vue3 : Vue2)(this.#application(), library, task.vue)
    this.values = new Values({
      window: browser.window as unknown as typeof globalThis,
      recorder,
      knowledge,
      chance: this.chance,
      temper: scenario.temper,
      createCell: () => this.framework.createCell(),
      asComponent: (key, path) => this.framework.asComponent(key, path),
      actsAsDirective: (path, [element, binding]) => {
        const isDirective = element instanceof browser.window.Element && 'modifiers' in bagOf(binding)
        if (isDirective) this.#showDirective(path.replace(/\.\w+$/, ''), element, binding)
        return isDirective
      },
    })
    this.services = new Services(this.values, isVue3, (name) => {
      const { path, specifier = '', exported = '' } = task.globals.find((defined) => defined.name === name) ?? {}
      return specifier
        ? { value: bagOf(path ? this.loader.load(path, world.side, false) : packages.module(specifier))[exported] }
        : undefined
    })
    const packages: Packages = new Packages(this.services, this.framework.exports, browser.clock)
    this.loader = new Loader({
      world,
      subject: task.path,
      stubbed: scenario.stubbed,
      vue: task.vue,
      library,
      framework: this.framework,
      packages,
    })
    recorder.isMuted = () => this.isLooking || this.loader.depth > 0 || this.framework.isDeriving()
    installOutside(this.values, browser.parseJson)
    this.#defineFreeNames(packages)
  }

  /** A name that the old code does not declare is a global of the page, or one that a tool imports. */
  #defineFreeNames(packages: Packages): void {
    const { task, browser, knowledge } = this.bench
    const imported = {
      ...bagOf(this.framework.exports),
      useRoute: 'vue-router',
      useRouter: 'vue-router',
      useI18n: 'vue-i18n',
      defineStore: 'pinia',
      storeToRefs: 'pinia',
    }
    const names = [...knowledge.free, ...(task.vue.hasAutoImports ? Object.keys(imported) : [])]
    for (const name of names.filter((other) => !browser.has(other) && !NEVER_GLOBAL.includes(other)))
      defineLazily(browser.window, name, () => {
        const known = Object.hasOwn(imported, name) ? bagOf(imported)[name] : undefined
        if (name === 'defineNuxtComponent') return this.framework.exports.defineComponent
        return typeof known === 'string'
          ? bagOf(packages.module(known))[name]
          : (known ?? this.values.root(name, 'function'))
      })
  }

  #showDirective(name: string, element: unknown, binding: unknown): void {
    const { value, arg, modifiers } = bagOf(binding)
    const target = element as Partial<Element>
    target.setAttribute?.(`v-${name.replace(/[^\w-]/g, '-')}`, this.recorder.describe([value, arg, modifiers]))
    if (isFn(value)) this.recorder.keepCallbacks(`v-${name}`, [value])
  }

  #application(): Application {
    const { knowledge } = this.bench
    return {
      recorder: this.recorder,
      globals: knowledge.globals,
      global: (name) => this.services.global(name),
      injection: (key) => {
        const name = typeof key === 'symbol' ? (key.description ?? '') : key
        const isGiven =
          name === 'store' ||
          knowledge.injections.has(name) ||
          this.chance.of(`injection ${name}`) < this.scenario.fullness ||
          this.scenario.temper.isCautious
        return isGiven && !name.startsWith('_') && !name.startsWith('v-')
          ? { value: this.services.injection(key) }
          : undefined
      },
      memberOf: (owner, name) =>
        /^[^_$]/.test(name) && name !== 'then' && knowledge.uses(name)
          ? { value: this.values.root(`${owner}.${name}`, undefined, name) }
          : undefined,
      componentFor: (tag) => {
        const path = knowledge.tags.get(tagKey(tag))
        return path && this.loader.component(path)
      },
      slotProps: (owner) => this.values.root(`slot of ${owner}`, 'object'),
      showDirective: (name, element, binding) => this.#showDirective(name, element, binding),
    }
  }
}

import { getOrAdd } from '../../syntax/collections.js'
import { camelize, pascalCase, words } from '../../syntax/names.js'
import type { VueInstall } from '../protocol.js'
import type { Cell } from '../stand-ins/surroundings.js'
import {
  optionsOf,
  OWN_SCOPE,
  shownAttributes,
  type Application,
  type Child,
  type Finishing,
  type Framework,
  type Given,
  type Mounted,
} from './framework.js'
import type { Library } from './library.js'
import { bagOf, isFn, type Bag, type Fn } from './loose.js'

type CreateElement = (type: unknown, data?: unknown, children?: unknown) => unknown

interface Instance extends Bag {
  $options: Bag
  $parent?: Instance
  $children: Instance[]
  $attrs: Bag
  $listeners: Bag
  $scopedSlots: Record<string, Fn>
  $refs: Bag
  $vnode?: { context?: Instance }
  $emit: Fn
  $mount(element: Element): void
  $destroy(): void
}

interface Constructor {
  new (options: object): Instance
  prototype: Instance
  options: Record<'components' | 'directives' | 'filters', Bag>
  config: Bag
  extend(options: object): unknown
  mixin(options: object): void
  use(plugin: unknown): void
  compile(template: string): Bag
  observable<Value>(value: Value): Value
}

interface Watcher {
  lazy: boolean
  vm?: Bag
}

const descendantsOf = (vm: Instance | undefined): Instance[] =>
  vm?.$children.flatMap((child) => [child, ...descendantsOf(child)]) ?? []

/** An instance has these only at times. */
const OF_VUE = words('$el $vnode $parent $root $refs $slots $scopedSlots $attrs $listeners $children $options')

/** The name of a component whose members are all made up. */
const OWNER = 'madeUpAs'

export class Vue2 implements Framework {
  readonly exports: Bag
  readonly #Vue: Constructor
  readonly #dependencies: { target?: Watcher | null }
  readonly #stubs = new Map<string, unknown>()

  constructor(
    readonly application: Application,
    library: Library,
    vue: VueInstall,
  ) {
    const run = (path: string, required?: unknown): Bag => {
      const module = { exports: {} }
      library.build(path)(module, module.exports, () => required)
      return module.exports
    }
    const Vue = (this.#Vue = run(vue.build) as unknown as Constructor)
    Object.assign(Vue.config, { productionTip: false, devtools: false })
    this.#dependencies = bagOf(bagOf(bagOf(Vue.observable({})).__ob__).dep).constructor as { target?: Watcher }
    const plugin = vue.plugin ? run(vue.plugin, Vue) : undefined
    if (plugin) Vue.use(plugin.default)
    // CommonJS takes the module itself for the constructor.
    this.exports = Object.assign(bagOf(Vue), {
      ...plugin,
      __esModule: true,
      default: Vue,
      isVue2: true,
      isVue3: false,
      install: () => {},
    })
    this.#connect()
  }

  createCell(): Cell {
    const state = this.#Vue.observable({ count: 0 })
    let count = 0
    return { track: () => void state.count, trigger: () => void (state.count = ++count) }
  }

  isDeriving(): boolean {
    const { target } = this.#dependencies
    return !!target && (target.lazy || target.vm?._watcher === target)
  }

  /** Vue takes a function for the factory of an async component, and keeps an object's constructor on it. */
  asComponent(key: string, name: string): unknown {
    return key === 'resolved' ? this.stub(name) : key === '_Ctor' ? { 0: this.stub(name) } : undefined
  }

  stub(name: string): unknown {
    const { application } = this
    return getOrAdd(this.#stubs, name, () =>
      this.#Vue.extend({
        [OWNER]: name,
        inheritAttrs: false,
        render(this: Instance, h: CreateElement) {
          const slots = Object.keys(this.$scopedSlots)
            .sort()
            .map((key) => this.$scopedSlots[key]?.(application.slotProps(name)))
          return h('stand-in', { attrs: { for: name, ...shownAttributes(this.$attrs, application.recorder) } }, slots)
        },
      }),
    )
  }

  finish(
    component: Bag,
    { path, isSubject, render, staticRenderFns, template, isFunctional, styles }: Finishing,
  ): void {
    const options = optionsOf(component)
    const compiled = template === undefined ? render && { render, staticRenderFns } : this.#Vue.compile(template.trim())
    Object.assign(
      options,
      { __file: path },
      compiled && { ...compiled, _compiled: true },
      isFunctional && { functional: true },
      isSubject && { _scopeId: OWN_SCOPE },
    )
    if (isFunctional && template !== undefined)
      options.render = (_: unknown, context: unknown) => (compiled?.render as Fn).call(context)
    if (Object.keys(styles).length)
      options.beforeCreate = [
        function (this: Bag) {
          Object.assign(this, styles)
        },
        options.beforeCreate ?? [],
      ].flat()
  }

  mount(component: unknown, container: Element, given: Given): Mounted {
    const Vue = this.#Vue
    const { application } = this
    const { recorder } = application
    const emit = Vue.prototype.$emit
    Vue.prototype.$emit = function (this: unknown, event, ...args) {
      const vm = this as Instance
      const isSubject = vm.$parent?.$options[OWNER] === '$parent'
      if ((isSubject || vm.$options[OWNER]) && !String(event).startsWith('hook:'))
        recorder.call(`${isSubject ? '' : `${String(vm.$options[OWNER])}.`}emit ${String(event)}`, args)
      if (isSubject) recorder.keepCallbacks(`the event ${String(event)}`, args)
      return emit.call(this, event, ...args)
    }
    const own = (h: CreateElement): unknown => {
      const fill = (name: string, props?: unknown): unknown => h('i', { slot: name }, given.slotText(name, props))
      const scopedSlots = Object.fromEntries(given.slots.map((name) => [name, (props: unknown) => [fill(name, props)]]))
      const { class: classes, ...attrs } = given.props()
      return h(
        component,
        { attrs, class: classes, on: { ...given.listeners }, scopedSlots, ref: 'subject' },
        given.slots.map((name) => fill(name)),
      )
    }
    const host = new Vue({
      ...given.parentOptions,
      [OWNER]: '$parent',
      beforeCreate(this: Bag) {
        const provided = (key: string | symbol): { value: unknown } | undefined => application.injection(key)
        this._provided = new Proxy(
          {},
          {
            has: (_, key) => !!provided(key),
            get: (_, key) => provided(key)?.value,
            getOwnPropertyDescriptor: (_, key) => provided(key) && { ...provided(key), configurable: true },
          },
        )
      },
      render: (h: CreateElement) =>
        h('div', [given.isActive ? h('keep-alive', [given.isActive() ? own(h) : h('p')]) : own(h)]),
    })
    host.$mount(container)
    const subject = host.$children[0]
    const isClosed = (): boolean => !!bagOf(subject?._setupState).__sfc
    return {
      createElement: subject?.$createElement,
      publicInstance: () => subject,
      instance: () => subject,
      isClosed,
      members: () =>
        [...Object.keys(subject ?? {}), ...Object.keys(bagOf(subject?.$options.computed))].filter(
          (name) => !(name in bagOf(subject?.$options.props)),
        ),
      children: () =>
        descendantsOf(subject)
          .map((vm): Child => ({
            name: String(vm.$options.__file ?? vm.$options[OWNER] ?? vm.$options.name ?? 'a child').replace(
              /^.*[\\/](?=.*\.)/,
              '',
            ),
            isOwn: vm.$vnode?.context === subject,
            events: Object.keys(vm.$listeners).map((event) => event.replace(/^[~&!]+/, '')),
            emit: (event, args) => void emit.call(vm, event, ...args),
          }))
          .concat(
            subject
              ? [
                  {
                    name: 'the component',
                    isOwn: true,
                    events: Object.keys(bagOf(subject._events)).filter(
                      (event) =>
                        !event.startsWith('hook:') &&
                        !(event in given.listeners) &&
                        isFn(bagOf(bagOf(subject._events)[event])[0]),
                    ),
                    emit: (event, args) => void emit.call(subject, event, ...args),
                  },
                ]
              : [],
          ),
      unmount: () => host.$destroy(),
    }
  }

  #connect(): void {
    const [Vue, { application }] = [this.#Vue, this]
    const { recorder } = application
    Vue.config.ignoredElements = ['stand-in']
    Vue.config.warnHandler = (message: string) => !message.startsWith('Error in ') && recorder.warn(message)
    Vue.config.errorHandler = (error: unknown, vm: Instance | undefined, info: string) => {
      const isFatal = (!!vm && !vm._isMounted && !!vm.$vnode) || info === 'render'
      recorder.error(error, isFatal ? { path: vm?.$options.__file as string | undefined } : undefined)
    }
    // These answer reads, but not `in`: Vue would not define a member whose name is taken.
    const fallBack = (target: object, find: (name: string, receiver: Bag) => unknown): void =>
      void Object.setPrototypeOf(
        target,
        new Proxy(bagOf(Object.getPrototypeOf(target)), {
          get: (base, key, receiver: Bag) =>
            typeof key === 'symbol' || key in base || key[0] === '_'
              ? Reflect.get(base, key, receiver)
              : find(key, receiver),
        }),
      )
    fallBack(Vue.prototype, (name, vm) => {
      const owner = Object.hasOwn(vm, '$options') ? bagOf(vm.$options)[OWNER] : undefined
      const member = typeof owner === 'string' ? application.memberOf(owner, name) : undefined
      return member
        ? member.value
        : application.globals.has(name) && !OF_VUE.has(name)
          ? application.global(name)
          : undefined
    })
    const unlessRegistered = (find: (name: string) => unknown) => (name: string, registry: Bag) =>
      pascalCase(name) === 'StandIn' || [camelize(name), pascalCase(name)].some((spelling) => spelling in registry)
        ? undefined
        : find(name)
    const { components, directives, filters } = Vue.options
    fallBack(
      components,
      unlessRegistered((tag) => application.componentFor(tag) ?? this.stub(tag)),
    )
    fallBack(
      filters,
      unlessRegistered((name) => application.global(`the filter ${name}`)),
    )
    fallBack(
      directives,
      unlessRegistered((name) => {
        const show = (element: unknown, binding: unknown): void => application.showDirective(name, element, binding)
        return { bind: show, update: show }
      }),
    )
  }
}

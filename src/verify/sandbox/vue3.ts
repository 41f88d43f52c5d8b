import { isHTMLTag, isSVGTag } from '@vue/shared'
import type * as Vue from 'vue'
import { getOrAdd } from '../../syntax/collections.js'
import { camelize, capitalize } from '../../syntax/names.js'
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
import { bagOf, defineLazily, isObject, type Bag } from './loose.js'

type Instance = Vue.ComponentInternalInstance & { ctx: Bag; setupState: Bag }
type Api = typeof Vue & { isDeriving(): boolean; transformVNodeArgs(transform: (args: unknown[]) => unknown[]): void }

/** Vue has no API that says what is running, so its build is given one. 3.5 renamed the variable. */
const probe = (active: string): string =>
  `exports.isDeriving = () => shouldTrack && !!${active} && !!(currentRenderingInstance || ${active}.computed || ${active}.__v_isRef);`

function withProbe(code: string): string {
  const at = code.lastIndexOf('return exports;')
  return `${code.slice(0, at)}${probe(code.includes('let activeSub') ? 'activeSub' : 'activeEffect')}${code.slice(at)};module.exports = Vue`
}

const BREAKS_RENDERING = ['render function', 'scheduler flush', 'component update']

function* instancesIn(vnode: unknown): Generator<Instance> {
  const { component, suspense, children } = bagOf(vnode) as unknown as Vue.VNode
  if (component) yield component as Instance
  const inner = component
    ? [component.subTree]
    : suspense
      ? [suspense.activeBranch]
      : Array.isArray(children)
        ? children
        : []
  for (const child of inner) yield* instancesIn(child)
}

export class Vue3 implements Framework {
  readonly exports: Bag
  readonly #api: Api
  readonly #stubs = new Map<string, Vue.Component>()
  #onEmit: (instance: Instance, event: string, args: unknown[]) => void = () => {}

  constructor(
    readonly application: Application,
    library: Library,
    vue: VueInstall,
  ) {
    // The devtools' hook is told of each event, also of one that nobody listens to.
    library.browser.window.__VUE_DEVTOOLS_GLOBAL_HOOK__ = {
      emit: (topic: string, _: unknown, instance: Instance, event: string, args: unknown[]) =>
        topic === 'component:emit' && this.#onEmit(instance, event, args),
      cleanupBuffer: () => true,
    }
    const module = { exports: {} }
    library.build(vue.build, withProbe)(module)
    const api = (this.#api = module.exports as Api)
    this.exports = { ...api, __esModule: true, default: api, isVue2: false, isVue3: true }
    api.transformVNodeArgs(([type, props, ...rest]) => {
      const name = isObject(type) ? application.recorder.names.get(type) : undefined
      // The page has none of the places that the application's teleports go to.
      const placed = type === api.Teleport ? { ...bagOf(props), to: 'body', 'data-to': bagOf(props).to } : props
      return [name === undefined ? type : this.stub(name), placed, ...rest]
    })
  }

  createCell(): Cell {
    const ref = this.#api.shallowRef({})
    return { track: () => void ref.value, trigger: () => void (ref.value = {}) }
  }

  isDeriving(): boolean {
    return this.#api.isDeriving()
  }

  asComponent(): undefined {
    return undefined
  }

  stub(name: string): Vue.Component {
    const { application } = this
    return getOrAdd(this.#stubs, name, () => ({
      name,
      inheritAttrs: false,
      setup: (_: unknown, { attrs, slots }: Vue.SetupContext) => {
        this.#openUp(name)
        const filled = (): unknown[] =>
          Object.keys(slots)
            .sort()
            .map((key) => (key[0] === '_' ? null : slots[key]?.(application.slotProps(name))))
        return () =>
          this.#api.h(
            'stand-in',
            { for: name, ...shownAttributes(bagOf(attrs), application.recorder) },
            filled() as Vue.VNode[],
          )
      },
    }))
  }

  finish(component: Bag, { path, isSubject, render, styles }: Finishing): void {
    Object.assign(
      optionsOf(component),
      { __file: path, __cssModules: styles },
      render && { render },
      isSubject && { __scopeId: OWN_SCOPE },
    )
  }

  mount(component: unknown, container: Element, given: Given): Mounted {
    const { h, createApp, KeepAlive, Suspense } = this.#api
    const { recorder } = this.application
    const options = optionsOf(bagOf(component))
    const listeners = Object.fromEntries(
      Object.entries(given.listeners).map(([event, listener]) => [`on${capitalize(camelize(event))}`, listener]),
    )
    const slots = Object.fromEntries(
      given.slots.map((name) => [name, (props: unknown) => [h('i', given.slotText(name, props))]]),
    )
    let exposed: Bag | undefined
    const ref = (value: unknown): void => void (exposed = isObject(value) ? value : exposed)
    const own = (): Vue.VNode => h(component as Vue.Component, { ...given.props(), ...listeners, ref }, slots)
    const waiting =
      options.setup?.constructor.name === 'AsyncFunction' ? () => h(Suspense, null, { default: own }) : own
    const app = createApp({
      ...given.parentOptions,
      setup: () => {
        this.#openUp('$parent')
        return given.isActive ? () => h(KeepAlive, null, [given.isActive?.() ? waiting() : h('p')]) : waiting
      },
    })
    this.#connect(app)
    let subject: Instance | undefined
    const find = (): Instance | undefined =>
      (subject ??= [...instancesIn(app._instance?.subTree)].find(({ type }) => type === options))
    const isSubject = (instance: Instance): boolean =>
      instance.type === options && (!instance.parent?.parent || Object.is(instance.parent.type, KeepAlive))
    this.#onEmit = (instance, event, args) => {
      if (isSubject(instance) || !instance.parent)
        recorder.call(`${instance.parent ? '' : '$parent.'}emit ${event}`, args)
      if (isSubject(instance)) recorder.keepCallbacks(`the event ${event}`, args)
    }
    app.mount(container)
    return {
      createElement: h,
      publicInstance: () => exposed,
      instance: () => bagOf(find()?.proxy),
      isClosed: () => !!find()?.exposed,
      members() {
        const { exposed: open, ctx = {}, props = {} } = find() ?? {}
        return Object.keys(open ?? ctx).filter((name) => !(name in props))
      },
      children: () =>
        [...instancesIn(find()?.subTree)].map(({ type, vnode, emit }): Child => ({
          name: String(bagOf(type).__file ?? bagOf(type).name ?? 'a child').replace(/^.*[\\/](?=.*\.)/, ''),
          isOwn: vnode.scopeId === OWN_SCOPE,
          events: Object.keys(vnode.props ?? {}).flatMap((key) =>
            /^on(?!Vnode)[A-Z]/.test(key) ? key.charAt(2).toLowerCase() + key.slice(3).replace(/Once$/, '') : [],
          ),
          emit: (event, args) => emit(event, ...args),
        })),
      unmount: () => app.unmount(),
    }
  }

  /** Gives the instance that is being set up whatever members the code asks of it. */
  #openUp(owner: string): void {
    const instance = this.#api.getCurrentInstance() as Instance
    const memberOf = (target: Bag, key: string | symbol): { value: unknown } | undefined =>
      typeof key === 'string' && !(key in target) ? this.application.memberOf(owner, key) : undefined
    instance.ctx = new Proxy(instance.ctx, {
      get: (target, key) => (memberOf(target, key) ?? { value: target[key] }).value,
      getOwnPropertyDescriptor: (target, key) => {
        const member = memberOf(target, key)
        return member
          ? { ...member, configurable: true, writable: true }
          : Reflect.getOwnPropertyDescriptor(target, key)
      },
    })
  }

  #connect(app: Vue.App): void {
    const { application } = this
    const { recorder } = application
    const properties = {}
    for (const name of application.globals) defineLazily(properties, name, () => application.global(name))
    // Where `in` finds a name, Vue lets an assignment replace a mixin's member of that name.
    app.config.globalProperties = new Proxy(properties, { has: () => false }) as typeof app.config.globalProperties
    app.config.warnHandler = (message) => recorder.warn(message)
    app.config.errorHandler = (error, proxy, info) => {
      const instance = proxy?.$
      const isFatal = !instance?.isMounted || BREAKS_RENDERING.some((kind) => info.startsWith(kind))
      recorder.error(error, isFatal ? { path: bagOf(instance?.type).__file as string | undefined } : undefined)
    }
    const registry = <Entry>(find: (name: string) => Entry | undefined): Record<string, Entry> =>
      new Proxy({}, { get: (_, name) => (typeof name === 'string' ? find(name) : undefined) })
    const context = app._context
    context.components = registry((tag) =>
      isHTMLTag(tag) || isSVGTag(tag)
        ? undefined
        : ((application.componentFor(tag) ?? this.stub(tag)) as Vue.Component),
    )
    context.directives = registry(
      (name): Vue.Directive =>
        (element, binding) =>
          application.showDirective(name, element, binding),
    )
    context.provides = new Proxy(context.provides as Bag, {
      has: (target, key) => key in target || !!application.injection(key),
      get: (target, key) => (key in target ? target[key] : application.injection(key)?.value),
    })
  }
}

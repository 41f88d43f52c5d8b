// The text of the helpers that updated specs import. In it, «…» is a type and ¶ ends a statement.

import type { Capabilities } from '../../workspace/versions/capabilities.js'

export interface HelperContext {
  caps: Capabilities
  hasTestUtils: boolean
  hasRouter: boolean
}

export interface Snippet {
  /** The names that it needs, by module. */
  imports?: Record<string, string[]>
  /** The snippets that it calls. */
  needs?: string[]
  code: string
}

const WRAPS = '«<Options>»(options«: Options» = {}« as Options»)«: Options»'

const SHARED: Record<string, Snippet> = {
  Loose: { code: '«type Loose = Record<string, any>¶»' },
  isPlainObject: {
    code: `function isPlainObject(value«: unknown»)«: boolean» {
  return Object.prototype.toString.call(value) === '[object Object]'¶
}`,
  },
  extendGlobal: {
    code: `function extendGlobal«<Options>»(options«: Options», key«: string», item«: unknown»)«: Options» {
  const { global = {} } = options« as Loose»¶
  return { ...options, global: { ...global, [key]: [...(global[key] || []), item] } }¶
}`,
  },
  merged: {
    needs: ['isPlainObject'],
    code: `function merged(base«: unknown», change«: unknown»)«: unknown» {
  if (!isPlainObject(base) || !isPlainObject(change)) return change¶
  const result«: Loose» = { ...«(»base« as Loose)» }¶
  for (const [key, value] of Object.entries(change« as Loose»)) result[key] = merged(result[key], value)¶
  return result¶
}`,
  },
}

function mocksOf({ hasTestUtils }: HelperContext): Snippet {
  return {
    imports: hasTestUtils ? { '@vue/test-utils': ['config'] } : {},
    code: `function mocksOf(options«: unknown»)«: Loose» {
  const { global = {} } = options« as Loose»¶
  return { ${hasTestUtils ? '...config.global.mocks, ' : ''}...global.mocks }¶
}`,
  }
}

const withEarlyMocks: Snippet = {
  needs: ['mocksOf', 'extendGlobal'],
  code: `/** Test-utils puts \`global.mocks\` on a component after its setup. This has them there from the start. */
export function withEarlyMocks${WRAPS} {
  const install = (app«: Loose») => {
    for (const [key, mock] of Object.entries(mocksOf(options))) Reflect.set(app.config.globalProperties, key, mock)¶
  }¶
  return extendGlobal(options, 'plugins', { install })¶
}`,
}

function withProvidedMocks({ hasRouter, hasTestUtils }: HelperContext): Snippet {
  const router = `
      if ($route) provided[routeLocationKey] = $route¶
      if ($route || $router) {
        const router = Object.create($router || this.$router || {})¶
        provided[routerKey] = $route ? Object.defineProperty(router, 'currentRoute', { value: shallowRef($route) }) : $router¶
      }`
  return {
    imports: hasRouter ? { 'vue-router': ['routeLocationKey', 'routerKey'], vue: ['shallowRef'] } : {},
    needs: ['mocksOf', 'extendGlobal'],
    code: `/** Gives the mocks of the store${hasRouter ? ' and the router' : ''} to the composables that stand for them. */
export function withProvidedMocks${WRAPS} {
  const { $store${hasRouter ? ', $route, $router' : ''} } = mocksOf(options)¶
  const { ${hasTestUtils ? 'mocks = {}, ' : ''}provide = {} } = «(»options« as Loose)».global || {}¶
  const hasStore = provide.store${hasTestUtils ? ' || (!mocks.$store && config.global.provide.store)' : ''}¶
  return extendGlobal(options, 'mixins', {
    provide(«this: Loose») {
      const provided«: Record<string | symbol, unknown>» = {}¶
      if (this.$parent) return provided¶
      if ($store && !hasStore) provided.store = $store¶${hasRouter ? router : ''}
      return provided¶
    },
  })¶
}`,
  }
}

const INITIAL_STATE = '/** Lets the `data` mounting option reach the state of setup, before the first render. */'

const withInitialStateOnVue3: Snippet = {
  needs: ['extendGlobal'],
  code: `${INITIAL_STATE}
export function withInitialState${WRAPS} {
  const { data } = options« as Loose»¶
  if (!data) return options¶
  const values = data()¶
  return extendGlobal({ ...options, data: () => values }, 'mixins', {
    beforeCreate(«this: Loose») {
      if (!this.$parent || this.$parent.$parent) return¶
      for (const key of Object.keys(values)) if (key in this.$.setupState) this.$.setupState[key] = values[key]¶
    },
  })¶
}`,
}

const withInitialStateOnVue2: Snippet = {
  needs: ['merged'],
  code: `${INITIAL_STATE}
export function withInitialState${WRAPS} {
  const { data } = options« as Loose»¶
  if (!data) return options¶
  const remainingData = (vm«: Loose») => {
    const rest«: Loose» = {}¶
    for (const [key, value] of Object.entries(data.call(vm, vm))) {
      if (Object.keys(vm).includes(key)) vm[key] = merged(vm[key], value)¶
      else rest[key] = value¶
    }
    return rest¶
  }¶
  return { ...options, data: remainingData }¶
}`,
}

const REPLACED_MEMBERS = '/** Lets the `computed` and `methods` mounting options replace what setup returns. */'

const withReplacedMembersOnVue2: Snippet = {
  code: `${REPLACED_MEMBERS}
export function withReplacedMembers${WRAPS} {
  const { computed: getters = {}, methods = {}, mixins = [] } = options« as Loose»¶
  function created(«this: Loose») {
    for (const target of [this, this._setupProxy].filter(Boolean)) {
      for (const key of Object.keys(getters).filter((name) => Object.keys(target).includes(name))) {
        const { get = getters[key], set = () => {} } = getters[key]¶
        Object.defineProperty(target, key, { get: () => get.call(this, this), set: (value) => set.call(this, value) })¶
      }
      for (const key of Object.keys(methods).filter((name) => name in target)) target[key] = methods[key].bind(this)¶
    }
  }
  return { ...options, mixins: [...mixins, { created }] }¶
}`,
}

const withReplacedMembersOnVue3: Snippet = {
  needs: ['extendGlobal'],
  imports: { vue: ['computed'] },
  code: `${REPLACED_MEMBERS}
export function withReplacedMembers${WRAPS} {
  const parts = [...(«(»options« as Loose)».mixins || []), options]¶
  const getters = Object.assign({}, ...parts.map((part) => part.computed))¶
  const methods = Object.assign({}, ...parts.map((part) => part.methods))¶
  return extendGlobal(options, 'mixins', {
    beforeCreate(«this: Loose») {
      if (!this.$parent || this.$parent.$parent) return¶
      const { setupState } = this.$¶
      for (const key of Object.keys(getters).filter((name) => name in setupState)) {
        const { get = getters[key], set = () => {} } = getters[key]¶
        const getter = () => get.call(this, this)¶
        // The code of setup holds the real computed, so that gets the getter too.
        const { value: real } = Object.getOwnPropertyDescriptor(setupState, key) || {}¶
        if (real && real.effect) real.effect.fn = getter¶
        setupState[key] = computed({ get: getter, set: (value) => set.call(this, value) })¶
      }
      for (const key of Object.keys(methods).filter((name) => name in setupState)) {
        setupState[key] = methods[key].bind(this)¶
      }
    },
  })¶
}`,
}

/** The rules of `setData()`, which differ from those by which Vue 2 merges `data`. */
const mergedAsData: Snippet = {
  code: `function mergedAsData(base«: unknown», change«: unknown»)«: unknown» {
  const areObjects = [base, change].every((value) => value && typeof value === 'object')¶
  if (!areObjects || change instanceof Date || (Array.isArray(base) && Array.isArray(change))) return change¶
  const source = change« as Loose»¶
  const result«: Loose» = { ...«(»base« as Loose)» }¶
  const isInstance = String(source.constructor).startsWith('class')¶
  const others = Object.getOwnPropertyNames(isInstance ? Object.getPrototypeOf(source) : source)¶
  for (const key of Array.from(new Set([...Object.keys(source), ...others]))) result[key] = mergedAsData(result[key], source[key])¶
  return result¶
}`,
}

const assignState: Snippet = {
  needs: ['mergedAsData'],
  code: `/** \`setData()\` for the state of setup too. */
export function assignState(wrapper«: unknown», values«: object»)«: Promise<void>» {
  const { vm } = wrapper« as Loose»¶
  for (const [key, value] of Object.entries(values)) {
    const state = [vm.$.setupState, vm.$data].find((candidate) => key in candidate) || vm¶
    state[key] = mergedAsData(state[key], value)¶
  }
  return vm.$nextTick()¶
}`,
}

const bareInstance = ({ caps }: HelperContext): Snippet => ({
  imports: { '@vue/test-utils': ['mount'] },
  code: `/** An instance that renders nothing, with these values for its props and its state. */
export function bareInstance(component«: object», values«: Loose» = {})«: Loose» {
  const vm«: Loose» = mount({ ...component, render: () => null }« as never», { ${caps.renderTakesH ? 'propsData' : 'props'}: values }« as never»).vm¶
  for (const key of Object.keys(values)) if (!(key in (vm.$props || {}))) vm[key] = values[key]¶
  return vm¶
}`,
})

const withComposable = ({ caps }: HelperContext): Snippet => ({
  imports: { [caps.apiModule]: ['computed', 'ref'] },
  code: `/** Adds to the mock of a mixin's module a composable that is made of the mock's members. */
export function withComposable(mock«: Loose», { name, refs, functions, constants = {} }«: Loose»)«: Loose» {
  const mixin = mock.default || mock¶
  const { data = () => ({}), computed: getters = {}, methods = {} } = mixin¶
  const composable = () => {
    const state = data() || {}¶
    return Object.fromEntries([
      ...refs.map((key«: string») => [key, getters[key] ? computed(getters[key]) : ref(state[key])]),
      ...functions.map((key«: string») => [key, methods[key] || (() => {})]),
    ])¶
  }¶
  const fallbackFor = (option«: string») => (option === 'data' || option === 'options' ? {} : mixin[option] || [])¶
  const others = Object.keys(constants).map((option) => [constants[option], fallbackFor(option)])¶
  return { __esModule: true, ...Object.fromEntries(others), ...mock, default: mixin, [name]: composable }¶
}`,
})

const HOOKS =
  'onActivated onBeforeMount onBeforeUnmount onBeforeUpdate onDeactivated onMounted onUnmounted onUpdated'.split(' ')

const composableExports = ({ caps }: HelperContext): Snippet => ({
  imports: { [caps.apiModule]: ['computed', ...HOOKS, 'reactive', 'toRef'] },
  code: `/** What a mixin's file in \`__mocks__\` exports beside the mock: a composable with its members and hooks. */
export function composableExports(mock«: object», { name, refs, functions, constants = {} }«: Loose»)«: Loose» {
  const mixin«: Loose» = mock¶
  const composable = () => {
    const fields«: Loose» = {}¶
    const call = (fn«: Loose | undefined», ...args«: unknown[]») => fn && fn.apply(self, args)¶
    for (const key of [...functions, ...Object.keys(mixin.methods || {})]) {
      fields[key] = (...args«: unknown[]») => call((mixin.methods || {})[key], ...args)¶
    }
    for (const [key, entry] of Object.entries«<Loose>»(mixin.computed || {})) {
      fields[key] = computed({ get: () => call(entry.get || entry, self), set: (value) => call(entry.set, value) })¶
    }
    const blanks = Object.fromEntries(refs.map((key«: string») => [key, undefined]))¶
    const self«: Loose» = reactive({ ...blanks, ...(mixin.data && mixin.data.call({})), ...fields })¶
    call(mixin.created)¶
    onBeforeMount(() => call(mixin.beforeMount))¶
    onMounted(() => call(mixin.mounted))¶
    onBeforeUpdate(() => call(mixin.beforeUpdate))¶
    onUpdated(() => call(mixin.updated))¶
    onActivated(() => call(mixin.activated))¶
    onDeactivated(() => call(mixin.deactivated))¶
    onBeforeUnmount(() => call(mixin.${caps.renderTakesH ? 'beforeDestroy' : 'beforeUnmount'}))¶
    onUnmounted(() => call(mixin.${caps.renderTakesH ? 'destroyed' : 'unmounted'}))¶
    return Object.fromEntries([
      ...refs.map((key«: string») => [key, toRef(self, key)]),
      ...functions.map((key«: string») => [key, fields[key]]),
    ])¶
  }¶
  const fallbackFor = (option«: string») => (option === 'data' || option === 'options' ? {} : mixin[option] || [])¶
  const others = Object.keys(constants).map((option) => [constants[option], fallbackFor(option)])¶
  return { ...Object.fromEntries(others), [name]: composable }¶
}`,
})

export const snippetsFor = (context: HelperContext): Record<string, Snippet> => ({
  ...SHARED,
  mocksOf: mocksOf(context),
  withEarlyMocks,
  withProvidedMocks: withProvidedMocks(context),
  withInitialState: context.caps.renderTakesH ? withInitialStateOnVue2 : withInitialStateOnVue3,
  withReplacedMembers: context.caps.renderTakesH ? withReplacedMembersOnVue2 : withReplacedMembersOnVue3,
  mergedAsData,
  assignState,
  bareInstance: bareInstance(context),
  withComposable: withComposable(context),
  composableExports: composableExports(context),
})

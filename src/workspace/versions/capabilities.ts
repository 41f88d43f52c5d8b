import { DEBUG_HOOKS, VUE2_HOOKS, VUE3_HOOKS } from '../../source/hooks.js'

export interface Version {
  major: number
  minor: number
}

/** Everything that differs between Vue versions. */
export interface Capabilities {
  version: Version
  /** It is Vue 3 through `@vue/compat`, which keeps some of Vue 2's rules. */
  isCompat: boolean
  /** The module that exports `ref` and the rest. */
  apiModule: string
  /** Lifecycle options and the functions that replace them. */
  hooks: Readonly<Record<string, string>>
  /** Kinds of member, strongest first: the one that `this.name` gives when two share a name. */
  precedence: readonly string[]
  /** `beforeCreate` hooks run before setup, so what plugins attach there is ready in it. */
  beforeCreateRunsFirst: boolean
  /** Hooks registered in setup run before hooks given as options. */
  setupHooksRunFirst: boolean
  /** `$on('hook:created')` runs code at the moment of `created`. */
  hookEvents: boolean
  /** An instance is in its parent's `$children` before its setup runs. */
  listsChildren: boolean
  /** The current instance survives the setup of another component. */
  restoresCurrentInstance: boolean
  /** The first `computed()` makes a component instance. */
  computedMakesInstance: boolean
  /** The instance gets a bound copy of each function that setup returns. */
  rebindsFunctions: boolean
  /** Setup may return a plain object without it being made reactive. */
  leavesReturnedObjects: boolean
  /** `watch()` is queued with the watchers of the options. */
  queuesWatchers: boolean
  /** `watch()` behaves like the `watch` option for every source. */
  exactWatch: boolean
  /** `attrs` and `slots` of the setup context agree with `$attrs` and `$slots`. */
  exactContext: boolean
  /** `$emit` returns the instance. */
  emitReturnsInstance: boolean
  /** Declaring an event keeps its listener from the root element. */
  emitsAffectAttrs: boolean
  /** A binding that setup returns wins over the data and methods of a mixin. */
  setupBeatsMixins: boolean
  /** The `setup` of a mixin is run. */
  runsMixinSetup: boolean
  /** It runs the `setup` of each mixin and of the component, and not only the last. */
  mergesSetups: boolean
  /** A component takes the `name` of its mixins for its own. */
  inheritsName: boolean
  /** A base's scoped styles apply to what extends it. */
  inheritsScopeId: boolean
  /** A component is a constructor, which may be given `data` and `methods`. */
  constructorsTakeState: boolean
  /** `this` is a proxy in front of an internal instance, which holds the state. */
  hasInternalInstance: boolean
  /** The stub that test-utils makes has only the component's own props. */
  stubsLackMixinProps: boolean
  /** The router reads a component's own options, without those of its mixins. */
  routerIgnoresMixins: boolean
  /** Each `data()` runs before those of its mixins. */
  hostDataFirst: boolean
  /** Each `provide()` runs before those of its mixins. */
  hostProvidesFirst: boolean
  /** A key that two `data` options give holds the fields of both. */
  mergesDataFields: boolean
  /** A mixin that is reached twice registers its watchers twice. */
  repeatsMixinWatchers: boolean
  /** Data whose name starts with `_` is readable on `this`. */
  underscoreData: boolean
  /** Setup may return names that start with `_` or `$`. */
  returnsReservedNames: boolean
  /** Assigning to `props.x` does what assigning to `this.x` did. */
  writableProps: boolean
  dataUnwrapsRefs: boolean
  injectsOwnProvides: boolean
  injectUnwrapsRefs: boolean
  /** The option leaves an injected ref as it is, on this version or on another that the package's users may have. */
  injectMayKeepRefs: boolean
  /** A template ref fills a returned `ref()` at the same moment as `$refs`. */
  templateRefBindings: boolean
  /** A ref inside `v-for` fills its binding as any other does. */
  listRefBindings: boolean
  /** A variable of `<script setup>` may be a directive that is a plain function. */
  functionDirectiveBindings: boolean
  /** Vue tries to assign to a `useTemplateRef()` variable that has its ref's name, and warns that it is read-only. */
  warnsOfTemplateRef: boolean
  /** A removed element leaves `null` in `$refs`, as it does in a `ref()`. */
  removedRefIsNull: boolean
  /** `render` takes `h`, and JSX needs an `h` in scope. */
  renderTakesH: boolean
  /** A vnode and an internal instance have their component in `type`. */
  componentInType: boolean
  filters: boolean
  /** Reactivity needs `set` and `del` for new keys. */
  setAndDelete: boolean
  /** Every toolchain for this version reads `?.`, `??` and object rest. */
  modernSyntax: boolean
  scriptSetup: boolean
  /** Outsiders of a `<script setup>` component lose its props as well. */
  closedInstanceHidesProps: boolean
  /** Others get a second proxy, with only what `defineExpose` names. Without one, those names go on the instance itself. */
  exposesThroughProxy: boolean
  /** The compiler tells components from elements by their tags, and looks one up among the props too. */
  knowsComponentTags: boolean
  /** The compiler does not patch what only reads a constant of `<script setup>`. */
  skipsConstants: boolean
  /** A name is checked, is registered as a component, and hides the tag from `<keep-alive>`, also where it is inferred. */
  usesInferredName: boolean
  defineOptions: boolean
  defineModel: boolean
  useTemplateRef: boolean
  effectScope: boolean
  /** `setup` may return a promise. */
  asyncSetup: boolean
  /** A computed that no component owns is never stopped. */
  computedNeedsOwner: boolean
  onServerPrefetch: boolean
}

/** Reads `3`, `2.7`, `^3.4.1` or `npm:vue@2.7`. Of a range it takes the lowest version. */
export function parseVersion(text: string): Version | undefined {
  const match = /(\d+)(?:\.(\d+))?/.exec(text.slice(text.lastIndexOf('@') + 1))
  return match ? { major: Number(match[1]), minor: Number(match[2] ?? 0) } : undefined
}

export const isAtLeast = (version: Version | undefined, major: number, minor = 0): boolean =>
  !!version && (version.major > major || (version.major === major && version.minor >= minor))

/** Each says whether a release of Vue in the range is met. */
export interface Releases {
  /** It is installed, locked or pinned, or else a range allows it. Only for faults whose way around costs no conversion. */
  mayRun(range: string): boolean
  /** The users of a published package may bring it. */
  usersMayRun(range: string): boolean
}

interface Circumstances {
  releases?: Releases
  importFrom?: string
  hasCompat?: boolean
  /** The lowest version of each major that the users of a published package may have. */
  promised?: readonly Version[]
}

export function capabilitiesOf(
  version: Version,
  { importFrom, hasCompat, promised = [], releases }: Circumstances = {},
): Capabilities {
  const vue3 = isAtLeast(version, 3)
  const builtIn = isAtLeast(version, 2, 7)
  const isCompat = vue3 && !!hasCompat
  /** Whether each version has what came with a minor of Vue 3, and on Vue 2 with `vue2Minor`. */
  const allHave = (vue3Minor: number, vue2Minor = Infinity): boolean =>
    [version, ...promised].every(({ major, minor }) => major > 3 || minor >= (major === 3 ? vue3Minor : vue2Minor))
  return {
    version,
    isCompat,
    apiModule: importFrom ?? (builtIn ? 'vue' : '@vue/composition-api'),
    hooks: vue3 ? VUE3_HOOKS : { ...VUE2_HOOKS, ...(builtIn && DEBUG_HOOKS) },
    precedence: vue3
      ? ['setup', 'data', 'prop', 'computed', 'method', 'inject']
      : ['prop', 'data', 'method', 'setup', 'inject', 'computed'],
    beforeCreateRunsFirst: !vue3,
    setupHooksRunFirst: vue3,
    hookEvents: !vue3,
    listsChildren: !vue3 || isCompat,
    restoresCurrentInstance: vue3 || !builtIn,
    computedMakesInstance: !builtIn,
    rebindsFunctions: !builtIn,
    leavesReturnedObjects: builtIn,
    queuesWatchers: builtIn,
    exactWatch: vue3,
    exactContext: vue3 && !isCompat,
    emitReturnsInstance: !vue3,
    emitsAffectAttrs: vue3,
    setupBeatsMixins: vue3,
    runsMixinSetup: !vue3,
    mergesSetups: !vue3 && !builtIn,
    inheritsName: !vue3,
    inheritsScopeId: !vue3,
    constructorsTakeState: !vue3,
    hasInternalInstance: vue3,
    stubsLackMixinProps: vue3,
    routerIgnoresMixins: vue3,
    hostDataFirst: !vue3,
    hostProvidesFirst: !builtIn || (!vue3 && !!releases?.mayRun('>=2.7.0 <2.7.14')),
    mergesDataFields: !vue3 || isCompat,
    repeatsMixinWatchers: !vue3,
    underscoreData: vue3,
    returnsReservedNames: !builtIn,
    writableProps: !vue3,
    dataUnwrapsRefs: builtIn,
    injectsOwnProvides: !builtIn,
    injectUnwrapsRefs: vue3 ? isAtLeast(version, 3, 3) : builtIn,
    injectMayKeepRefs: !allHave(3, builtIn ? 0 : 7),
    templateRefBindings: builtIn,
    listRefBindings: !(vue3 && releases?.mayRun('>=3.2.25 <3.2.32')),
    functionDirectiveBindings: vue3 || !releases?.mayRun('>=2.7.0 <2.7.9'),
    // It takes a component that was built for production, in an application that is not.
    warnsOfTemplateRef: !!releases?.usersMayRun('>=3.5.0 <3.5.19'),
    removedRefIsNull: vue3,
    renderTakesH: !vue3,
    componentInType: vue3,
    filters: !vue3,
    setAndDelete: !vue3,
    modernSyntax: vue3,
    scriptSetup: allHave(2, 7),
    closedInstanceHidesProps: vue3,
    exposesThroughProxy: vue3,
    knowsComponentTags: vue3,
    skipsConstants: vue3,
    usesInferredName: !vue3,
    defineOptions: allHave(3),
    defineModel: allHave(4),
    useTemplateRef: allHave(5),
    effectScope: allHave(2, 0),
    asyncSetup: vue3,
    computedNeedsOwner: !allHave(5),
    onServerPrefetch: allHave(1, 0),
  }
}

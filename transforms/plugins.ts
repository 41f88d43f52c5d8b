// What well-known packages do to components. Each entry is checked against the source of the version that it names.
import type { Plugin, PluginOption } from '../src/api.js'

const list = (names: string): string[] => names.trim().split(/\s+/)
const each = (names: string, option: PluginOption): Record<string, PluginOption> =>
  Object.fromEntries(list(names).map((name) => [name, option]))

/** The plugin reads the option without an instance. */
const STATIC: PluginOption = { reads: 'none' }

const GETTEXT = list('$gettext $ngettext $pgettext $npgettext')
const FORMKIT_TAGS = ['FormKit', 'form-kit']
const NUXT_HOOKS = list(
  'beforeRouteEnter beforeRouteLeave asyncData fetch head middleware layout transition scrollToTop validate',
)

export const PLUGINS: readonly Plugin[] = [
  // 0.7.7. `$v` is a computed. Its rules find members by their keys, and by strings as in `sameAs('password')`.
  { packages: ['vuelidate'], late: ['$v'], options: { validations: {} }, mixins: ['validationMixin'] },
  // 2.0.3. Only the form that reads the `validations` option waits for `beforeMount`.
  {
    packages: ['@vuelidate/core'],
    options: { validations: {}, validationsConfig: STATIC },
    composables: { useVuelidate: ['beforeMount', 'beforeDestroy'], default: ['beforeMount', 'beforeDestroy'] },
    givesRef: ['useVuelidate'],
    callsWithInstance: ['useVuelidate', 'default'],
    notInstances: ['$response'],
  },
  // 2.2.15. `v-validate` watches the path of the element's `v-model` on the instance. Without a `v-model` it
  // takes the value from the component that it is on.
  {
    packages: ['vee-validate@2'],
    late: ['$validator', 'errors', 'fields'],
    options: { $_veeValidate: {} },
    directivesThatRead: ['validate'],
    readsOnTarget: { directive: 'validate', members: ['value', 'name'], attribute: 'data-vv-value-path' },
  },
  // 2.3.28
  {
    packages: ['@inertiajs/vue3', '@inertiajs/vue2'],
    ready: ['$inertia', '$page', '$headManager'],
    constant: ['$inertia', '$headManager'],
    options: { remember: { startsInCreated: true }, layout: STATIC },
    renders: ['createInertiaApp'],
  },
  { packages: ['@inertiajs/vue3'], equals: { $inertia: { from: '@inertiajs/vue3', import: 'router' } } },
  // 2.27.0. A custom dialog is opened and closed through its own methods.
  {
    packages: ['quasar@2'],
    ready: ['$q'],
    equals: { $q: { from: 'quasar', composable: 'useQuasar' } },
    options: { preFetch: STATIC },
    calls: ['show', 'hide'],
    directives: list('close-popup intersection morph mutation ripple scroll scroll-fire touch-'),
    composables: { useQuasar: [] },
    renders: ['Dialog'],
    rendersOnServer: true,
  },
  // 8.8.21
  {
    packages: ['@ionic/vue'],
    options: each('ionViewWillEnter ionViewDidEnter ionViewWillLeave ionViewDidLeave', {}),
    calls: list('ionViewWillEnter ionViewDidEnter ionViewWillLeave ionViewDidLeave'),
  },
  // 2.18.1. It merges what `asyncData` returns into `data`, and sends `$data` to the client after `fetch`.
  {
    packages: ['nuxt@2', 'nuxt@1', 'nuxt-edge'],
    ready: ['$nuxt', '$config', '$meta'],
    constant: ['$config'],
    late: ['$fetch', '$fetchState'],
    options: {
      asyncData: { reads: 'none', adds: 'result', fillsData: 'result' },
      fetch: { fillsData: 'all', startsInCreated: true },
      // Either lets a page outlive a navigation, after which Nuxt assigns a new result of `data()` to `$data`.
      watchQuery: { fillsData: 'all' },
      key: { reads: 'none', fillsData: 'all' },
      ...each('head fetchKey fetchOnServer transition', {}),
      ...each('layout middleware validate loading scrollToTop fetchDelay meta watchParam', STATIC),
    },
    refreshesNestedPages: true,
    usesConfigured: { loading: list('start finish fail increase pause manual') },
    definesWith: 'inject',
    nestsStoreModules: true,
    rendersOnServer: true,
  },
  // 3.17.7. `$route` is the route of the page that is shown, which lags behind the router's.
  {
    packages: ['nuxt@3', 'nuxt@4'],
    options: {
      asyncData: { refusal: '`defineNuxtComponent()` would run setup before `asyncData` has finished' },
      head: { refusal: '`defineNuxtComponent()` would make setup asynchronous' },
    },
    replaces: ['$route'],
    autoImports: true,
    rendersOnServer: true,
  },
  // 3.12.0 and 3.17.7. Before, only templates were rewritten. Read in any other way, `$route` is the router's.
  { packages: ['nuxt@>=3.12.0'], rewrites: { $route: { from: '#app', composable: 'useRoute' } } },
  // 2.9.1
  {
    packages: ['nuxt-property-decorator'],
    classHooks: [...NUXT_HOOKS, ...list('beforeRouteUpdate fetchOnServer key loading watchQuery meta')],
  },
  // 0.1.0
  { packages: ['nuxt-env'], ready: ['$env'], constant: ['$env'] },
  // 1.3.0
  { packages: ['nuxt-class-component'], classHooks: NUXT_HOOKS },
  // 19.0.0, which builds on unimport. An export of the project wins over a preset's.
  { packages: ['unplugin-auto-import', 'unimport'], autoImports: true },
  // 0.3.0, and 1.6.9, which installs it.
  { packages: ['unplugin-formkit'], addsScriptSetup: { tags: FORMKIT_TAGS } },
  { packages: ['@formkit/nuxt'], addsScriptSetup: { tags: FORMKIT_TAGS, setting: 'autoImport' } },
  // 2.4.0
  { packages: ['vue3-gettext'], extracts: { calls: GETTEXT, onlyOnThis: true } },
  // 2.1.12. It leaves extraction to easygettext or xgettext, which go by these names.
  { packages: ['vue-gettext'], ready: GETTEXT, extracts: { calls: GETTEXT } },
  // 2.17.0
  { packages: ['easygettext'], extracts: { calls: [...GETTEXT, '$t', '_'], skipsScriptSetup: true } },
  // 2.0.7
  { packages: ['vue-i18n-extract'], extracts: { calls: list('$t $tc $tm t tc tm') } },
  // 2.4.0
  { packages: ['vue-meta'], ready: ['$meta'], late: ['$metaInfo'], options: { metaInfo: {} } },
  // 1.11.20
  { packages: ['@unhead/vue'], options: { head: { startsInCreated: true } }, mixins: ['VueHeadMixin'] },
  // 8.55.2. Its hooks only take times.
  { packages: ['@sentry/vue', '@sentry/nuxt'], mixins: ['createTracingMixins'] },
  // 3.1.2 and 4.2.2. A query's result goes into `$data` if the key is there, and otherwise into a store of its own.
  {
    packages: ['vue-apollo', '@vue/apollo-option', '@nuxtjs/apollo'],
    late: ['$apollo', '$apolloData'],
    options: {
      apollo: { adds: 'keys', fillsData: 'keys', startsInCreated: true, mergesKeys: true },
      apolloProvider: STATIC,
    },
    fillsDataWith: ['addSmartQuery'],
  },
  // 2.7.2
  {
    packages: ['vuetify@2', '@nuxtjs/vuetify'],
    ready: ['$vuetify'],
    constant: ['$vuetify'],
    setsInBeforeCreate: ['$vuetify'],
    options: { vuetify: STATIC },
    directives: list('click-outside color intersect mutate resize ripple scroll touch'),
  },
  // 3.7.19. `$vuetify` is a computed of a global mixin.
  {
    packages: ['vuetify@3'],
    late: ['$vuetify'],
    directives: list('click-outside color intersect mutate resize ripple scroll tooltip touch'),
  },
  // 2.15.14 and 2.9.11. `v-loading` takes the text of its attributes for names of members.
  {
    packages: ['element-ui', 'element-plus'],
    ready: list('$ELEMENT $loading $msgbox $messageBox $alert $confirm $prompt $notify $message'),
    constant: list('$loading $msgbox $messageBox $alert $confirm $prompt $notify $message'),
    directives: ['loading', 'infinite-scroll'],
  },
  // 2.23.1
  {
    packages: ['bootstrap-vue'],
    ready: ['$bvModal', '$bvToast'],
    setsInBeforeCreate: ['$bvModal', '$bvToast'],
    directives: ['b-'],
  },
  // 31.3.4. It adds the prop `params` through `extends` on Vue 3, and constructs with `data` on Vue 2.
  {
    packages: ['ag-grid-vue', 'ag-grid-vue3', '@ag-grid-community/vue', '@ag-grid-community/vue3'],
    extendsComponents: {
      prop: 'params',
      keys: list(`cellRenderer cellEditor filter floatingFilterComponent headerComponent headerGroupComponent dateComponent
        tooltipComponent loadingOverlayComponent noRowsOverlayComponent loadingCellRenderer fullWidthCellRenderer
        detailCellRenderer innerRenderer groupRowRenderer toolPanel statusPanel cellRendererFramework cellEditorFramework
        filterFramework component`),
    },
  },
  // 1.10.0 and 1.0.2. They copy `$data` and the tables of `$options` from the parent.
  {
    packages: ['v-runtime-template', 'vue3-runtime-template'],
    compilesForParent: ['v-runtime-template', 'runtime-template', 'vue3-runtime-template'],
  },
  // 2.2.2. Its mixin only registers the directive.
  { packages: ['vue-clickaway'], mixins: ['mixin'] },
  // 7.4.47. Each icon is the text of a path.
  { packages: ['@mdi/js'], exportsPrimitives: true },
  // Packages that render on a server, and so never call `beforeMount`.
  {
    packages: list('@vue/server-renderer vite-ssr vite-ssg vike vite-plugin-ssr vitepress vuepress astro'),
    rendersOnServer: true,
  },
  // The options of a root instance on Vue 2, and vue-i18n's local messages.
  { packages: ['vue-observe-visibility'], directives: ['observe-visibility'] },
  { options: each('router store pinia i18n', STATIC), directives: ['t'] },
]

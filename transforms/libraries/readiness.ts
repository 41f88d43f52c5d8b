import type { Environment } from '../../src/api.js'

/** Before version 4, vue-router and Vuex attach themselves in `beforeCreate`. Under @vue/compat that comes after setup. */
export const readinessOf = ({ pack, caps }: Environment, library: 'vue-router' | 'vuex'): 'in-setup' | 'after-setup' =>
  caps.isCompat && (pack.dependency(library)?.major ?? 4) < 4 ? 'after-setup' : 'in-setup'

import type { Library } from '../../src/api.js'
import { i18n } from './i18n.js'
import { nuxt } from './nuxt.js'
import { pathify } from './pathify.js'
import { pinia } from './pinia.js'
import { router } from './router.js'
import { vuex } from './vuex.js'

export const LIBRARIES: readonly Library[] = [router, vuex, pinia, i18n, pathify, nuxt]

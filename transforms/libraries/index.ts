import type { Environment } from '../../src/component/reader.js'
import { i18n } from './i18n.js'
import type { Library } from './library.js'
import { pinia } from './pinia.js'
import { router } from './router.js'
import { vuex } from './vuex.js'

export const LIBRARIES: readonly Library[] = [router, vuex, pinia, i18n]

export const readinessOf = (name: string, env: Environment): 'in-setup' | 'after-setup' | undefined =>
  LIBRARIES.map((library) => library.readiness?.(name, env)).find(Boolean)

export const keepsOwnMergeRules = (option: string): boolean =>
  LIBRARIES.some(({ mergedOptions }) => mergedOptions?.includes(option))

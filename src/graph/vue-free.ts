import { isBuiltin } from 'node:module'
import { words } from '../syntax/names.js'

/** Packages that neither make a component nor register a hook. */
const WITHOUT_VUE =
  words(`lodash lodash-es underscore ramda moment moment-timezone dayjs date-fns luxon axios ky superagent qs
  query-string uuid nanoid shortid js-cookie store2 localforage immer clone deepmerge rfdc fast-deep-equal semver numeral
  bignumber.js decimal.js big.js d3 chart.js echarts marked markdown-it dompurify js-yaml graphql-tag validator mitt
  eventemitter3 throttle-debounce debounce fuse.js color tinycolor2 chroma-js slugify crypto-js jwt-decode @mdi/js
  @vuelidate/validators xstate`)

export const packageNameOf = (specifier: string): string => specifier.split('/', specifier[0] === '@' ? 2 : 1).join('/')

export const isVueFree = (specifier: string): boolean =>
  isBuiltin(specifier) || WITHOUT_VUE.has(packageNameOf(specifier).replace(/^lodash\..*/, 'lodash'))

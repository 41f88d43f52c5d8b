import { isFunction, keysOf } from '../../src/syntax/ast.js'
import { realParams, returnedValues } from '../../src/syntax/functions.js'
import { keepPluginOption } from '../other-options.js'
import type { Library } from './library.js'

/** Nuxt merges what `asyncData` returns into `data`, and sends what `fetch` stored in `$data` from the server to the client. */
export const nuxt: Library = {
  readOption(option, reader) {
    const { name, value } = option
    if (name === 'asyncData') {
      const results = isFunction(value) ? returnedValues(value).filter((result) => !!result) : [undefined]
      const isKnown = results.every(
        (result) => result?.type === 'ObjectExpression' && keysOf(result).length === result.properties.length,
      )
      const keys = results.flatMap(keysOf)
      keepPluginOption(option, reader, { supplies: keys, ownsData: isKnown ? keys : ['*'] })
      return true
    }
    const isNuxt = ['nuxt', 'nuxt-edge'].some((dependency) => reader.env.pack.declaredRange(dependency))
    if (name !== 'fetch' || !isNuxt || (isFunction(value) && realParams(value).length)) return false
    keepPluginOption(option, reader, { ownsData: ['*'], supplies: ['$fetch', '$fetchState'], startsInCreated: true })
    return true
  },
}

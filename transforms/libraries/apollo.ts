import { findValue, keysOf } from '../../src/syntax/ast.js'
import { keepPluginOption } from '../other-options.js'
import type { Library } from './library.js'

/** vue-apollo writes a query's result into `$data` if the key is there, and otherwise into a store of its own. */
export const apollo: Library = {
  mergedOptions: ['apollo'],
  readOption(option, reader) {
    if (option.name !== 'apollo') return false
    const table = reader.resolve(option.value)?.node
    const queries = [...keysOf(table), ...keysOf(findValue(table, '$subscribe'))].filter((key) => key[0] !== '$')
    const isKnown = table?.type === 'ObjectExpression' && keysOf(table).length === table.properties.length
    keepPluginOption(option, reader, {
      supplies: [...queries, '$apollo', '$apolloData'],
      ownsData: isKnown ? queries : ['*'],
      startsInCreated: true,
    })
    return true
  },
  readiness: (name) => (name === '$apollo' || name === '$apolloData' ? 'after-setup' : undefined),
}

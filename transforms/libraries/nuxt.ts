// Nuxt 2's `fetch` as `useFetch()` of @nuxtjs/composition-api 0.34.

import {
  hasReservedPrefix,
  isBoolean,
  isFunction,
  js,
  statement,
  usersOfDefinition,
  type Library,
  type Reader,
} from '../../src/api.js'
import { readCallback } from '../options/callbacks.js'

/** It also brings @vue/composition-api to Vue 2.6, and exports all of it. */
export const NUXT_API = '@nuxtjs/composition-api'

/** The option sends `$data` to the client. `useFetch()` sends all that setup returns but functions, and assigns it there. */
function sendsTheSame({ model: { options, members } }: Reader): boolean {
  return (
    isBoolean(options.get('fetchOnServer')?.value, false) ||
    members.every(
      ({ kind, name }) => kind === 'prop' || kind === 'method' || (kind === 'data' && !hasReservedPrefix(name)),
    )
  )
}

export const nuxt: Library = {
  readOption(option, reader) {
    const { name, value, entry } = option
    const { env, model, definition } = reader
    if (name !== 'fetch' || env.pack.declaredRange(NUXT_API) === undefined || !isFunction(value) || value.params.length)
      return false
    const isAlone =
      definition.isMain &&
      !model.mixins.length &&
      !model.options.has('asyncData') &&
      !usersOfDefinition(env.project, definition).some(({ kind }) => kind === 'mixin')
    if (!isAlone || !sendsTheSame(reader) || model.options.has('setup') || reader.file.setupScript) return false
    const callback = readCallback(reader, value)
    reader.addUnit(option, {
      kind: 'hook',
      entry,
      label: 'fetch()',
      uses: callback.uses,
      needsWholeSetup: '`useFetch()` sends what setup returns to the client.',
      emit: (plan) =>
        plan.add('hook', statement(js`${plan.importName(NUXT_API, 'useFetch')}(${callback.code(plan)})`), entry),
    })
    return true
  },
}

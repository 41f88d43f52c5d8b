import type { Transform } from '../src/component/reader.js'
import { computed } from './computed.js'
import { data } from './data.js'
import { filters } from './filters.js'
import { inject } from './inject.js'
import { lifecycle } from './lifecycle.js'
import { methods } from './methods.js'
import { mixins } from './mixins.js'
import { props } from './props.js'
import { provide } from './provide.js'
import { render } from './render.js'
import { setup } from './setup.js'
import { watch } from './watch.js'

/** In the order in which Vue sets a component up. */
export const TRANSFORMS: readonly Transform[] = [
  mixins,
  props,
  setup,
  inject,
  methods,
  data,
  computed,
  watch,
  provide,
  lifecycle,
  filters,
  render,
]

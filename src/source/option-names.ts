import { words } from '../syntax/names.js'
import { HOOK_OPTIONS } from './hooks.js'

/** Options that make a component an Options API component. */
export const STATEFUL_OPTIONS: ReadonlySet<string> = new Set([
  ...words('data computed methods watch mixins extends provide inject beforeCreate created'),
  ...HOOK_OPTIONS,
])

/** Options whose entries add up across mixins. */
export const MERGED_OPTIONS = words('props emits components directives filters')

/** Vue's own options that hold no logic of the instance. */
export const DECLARATIVE_OPTIONS: ReadonlySet<string> = new Set([
  ...MERGED_OPTIONS,
  ...words(`name inheritAttrs model expose slots template functional el delimiters comments compilerOptions compatConfig
    propsData parent abstract staticRenderFns`),
])

// What makes a component an Options API component.
import { findBlock } from '../source/file.js'
import { STATEFUL_OPTIONS } from '../source/option-names.js'
import { isBoolean, keysOf } from '../syntax/ast.js'
import type { Model } from './model.js'

/** A functional component has no instance, and so no setup. */
export function isFunctional({ options, file, definition }: Model): boolean {
  return (
    isBoolean(options.get('functional')?.value, true) ||
    (definition.isMain && !!findBlock(file, 'template')?.attributes.has('functional'))
  )
}

export const hasStatefulOptions = (model: Model): boolean =>
  model.mixins.length > 0 || [...model.options.keys()].some((name) => STATEFUL_OPTIONS.has(name))

export const isStateful = (model: Model): boolean => !isFunctional(model) && hasStatefulOptions(model)

/** It has no logic, but something that `<script setup>` declares in a way of its own. */
export const isDeclarative = ({ options, file }: Model): boolean =>
  !file.setupScript &&
  ['props', 'emits', 'components'].some(
    (name) => keysOf(options.get(name)?.value).length || options.get(name)?.value.type === 'ArrayExpression',
  )

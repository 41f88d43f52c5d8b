// What the engine itself looks for in a workspace. A library's signals stand in that library's file.
import type * as t from '@babel/types'
import { MAKES_VNODE } from '../facts/callees.js'
import { flowsOf } from '../facts/flow.js'
import { comparedWith } from '../facts/name-uses.js'
import { isOwnInstance } from '../facts/own-instance.js'
import type { Signal } from '../facts/signal.js'
import { lastName } from '../facts/subjects/vue-objects.js'
import { wordOf } from '../facts/words.js'
import type { Element } from '../source/template.js'
import {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  closest,
  consumerOf,
  entryHolding,
  findValue,
  isEntry,
  isFunction,
  isIdentifier,
  isMember,
  isTested,
  isWriteTarget,
  keyName,
  keysOf,
  parentOf,
  propertyName,
  some,
  stringValue,
  unwrap,
  valueOf,
  type Maybe,
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction } from '../syntax/functions.js'
import { pascalCase } from '../syntax/names.js'
import { bindingOf, importOf, libraryExport } from '../syntax/scopes.js'
import { createsRef, followConstants, REF_FACTORIES } from '../syntax/values.js'
import { ROOT } from './roots.js'
import { VUE_MAJOR } from './vue-major.js'

export const KEEP_ALIVE: Signal = {
  note: 'may keep components alive',
  parts: ['keep-alive', 'KeepAlive', 'keepAlive', 'keepalive'],
}

const FILTERS = ['include', 'exclude']

const has = ({ attributes, bound }: Element, name: string): boolean => attributes.has(name) || bound.has(name)

/** `is` may choose it too. */
const isKeepAlive = (element: Element): boolean =>
  pascalCase(element.tag) === 'KeepAlive' || (has(element, 'is') && FILTERS.some((name) => has(element, name)))

/** The names in a filter. A missing one stands for any. */
function namesInFilter(filter: Maybe<Node>): (string | undefined)[] {
  const value = filter && followConstants(filter)
  if (value?.type === 'ConditionalExpression') return [value.consequent, value.alternate].flatMap(namesInFilter)
  return value?.type === 'ArrayExpression' ? value.elements.flatMap(namesInFilter) : [stringValue(value)]
}

export const filtersKeepAlive = (element: Element): boolean =>
  isKeepAlive(element) && FILTERS.some((name) => has(element, name))

/** Its values are what `include` and `exclude` say. */
export const KEEP_ALIVE_FILTER: Signal = {
  note: 'filters what `<keep-alive>` keeps by name',
  parts: KEEP_ALIVE.parts,
  words: FILTERS,
  element(element) {
    const { attributes, bound, directives } = element
    const isUnread =
      [...bound.keys()].some((name) => /^keep-?alive/i.test(name)) ||
      (isKeepAlive(element) && directives.includes('bind-object'))
    if (isUnread) return [undefined]
    return (
      isKeepAlive(element) &&
      FILTERS.flatMap((name) =>
        bound.has(name) ? namesInFilter(bound.get(name)?.root) : (attributes.get(name)?.value ?? []),
      )
    )
  },
}

export const KEEP_ALIVE_FILTER_IN_CODE: Signal = {
  note: 'may give `<keep-alive>` a filter',
  words: FILTERS,
  beside: KEEP_ALIVE.parts,
  node(node, vocabulary) {
    const setting = closest(node, (up) =>
      /keep-?alive/i.test(keyName(up) ?? (up.type === 'VariableDeclarator' ? lastName(up.id) : '')),
    )
    if (!setting && !vocabulary.has('KeepAlive', 'keep-alive')) return false
    return isEntry(node) ? namesInFilter(valueOf(node)) : node.type === 'JSXAttribute' && [undefined]
  },
}

export const NAMES_KEEP_ALIVE: Signal = { note: 'names `<keep-alive>`', parts: ['keep-alive', 'KeepAlive'] }

/** Its values are the tags inside, in Pascal case. */
export const KEPT_TAGS: Signal = {
  note: 'keeps components alive',
  parts: NAMES_KEEP_ALIVE.parts,
  element: (element) =>
    isKeepAlive(element) && (element.childTags.length ? element.childTags.map(pascalCase) : [undefined]),
}

/** Its values are the names that it is compared with. */
export const INFERRED_NAME: Signal = {
  note: 'reads the name that `<script setup>` infers',
  words: ['__name'],
  node: (node) =>
    (isMember(node) || isEntry(node)) && (isMember(node) ? comparedWith(node).map(stringValue) : [undefined]),
  expression: () => [undefined],
}

export const RESOLVES_COMPONENT: Signal = {
  note: 'looks a component up by its name',
  words: ['resolveComponent', 'resolveDynamicComponent'],
}

export const CREATES_ELEMENT: Signal = { note: 'may render a tag for another component', words: ['$createElement'] }

export const FUNCTIONAL: Signal = {
  note: 'makes a functional component',
  words: ['functional'],
  block: ({ tag, attributes }) => tag === 'template' && attributes.has('functional'),
  node: (node) => isMember(node) || isEntry(node),
}

/** Its values are the texts that the tag is searched for. */
export const CHILD_TAG: Signal = {
  note: 'reads the tag of a vnode',
  words: ['tag'],
  beside: ['componentOptions', '$slots', '$scopedSlots', 'node'],
  node(node, vocabulary) {
    if (!isMember(node) && !isEntry(node)) return false
    const owner = isMember(node) ? followConstants(node.object) : parentOf(parentOf(node))
    const isOnOptions = !!owner && some(owner, (part) => isIdentifier(part, 'componentOptions'))
    // `vnode.tag` ends in the tag of a component that has no name.
    const isSearched =
      isMember(node) &&
      (!!callOf(accessOn(node) ?? node) || ['test', 'exec'].includes(calleeName(callTaking(node)) ?? '')) &&
      (lastName(unwrap(node.object)).endsWith('node') || vocabulary.has('componentOptions', '$slots', '$scopedSlots'))
    // A read on `componentOptions` may throw once there is no tag.
    return isOnOptions || (isSearched && [searchedText(node)])
  },
}

/** The text in `tag.includes('text')` and its like. */
function searchedText(tag: Node): string | undefined {
  const method = accessOn(tag)
  const [text, position] = (method && callOf(method)?.arguments) ?? []
  return !position && ['includes', 'endsWith'].includes(propertyName(method) ?? '') ? stringValue(text) : undefined
}

/** Its values are the names of the directives. */
export const DIRECTIVE_IN_CODE: Signal = {
  note: 'puts a directive on a vnode',
  words: ['directives', 'withDirectives'],
  node(node) {
    if (!isEntry(node)) return !isMember(node) && !!callOf(node) && [undefined]
    const list = followConstants(valueOf(node))
    if (list.type !== 'ArrayExpression')
      return MAKES_VNODE.has(calleeName(callTaking(parentOf(node) ?? node)) ?? '') && [undefined]
    return list.elements.map((item) => stringValue(findValue(unwrap(item), 'name')))
  },
}

export const VNODE_TAG: Signal = {
  note: 'may read the name in the tag of a vnode',
  words: ['tag'],
  beside: ['slots', 'Slots', 'vnode', 'children'],
  node: (node) =>
    isMember(node) ? !isOwnInstance(node.object) && !isTested(node) : parentOf(node)?.type === 'ObjectPattern',
}

export const OWN_TAG: Signal = {
  note: 'reads the tag that a component was rendered by',
  words: ['_componentTag', '$vnode'],
  beside: ['_componentTag', 'componentOptions'],
  node: isOwnTag,
  expression: isOwnTag,
}

function isOwnTag(node: Node): boolean {
  const options = accessOn(node)
  if ((propertyName(node) ?? wordOf(node)) !== '$vnode') return keyName(node) !== '$vnode'
  return propertyName(options) === 'componentOptions' && propertyName(options && accessOn(options)) === 'tag'
}

export const CLIENT_APP: Signal = {
  note: 'creates an application in the browser',
  words: ['createApp'],
  node: (node) => !!callOf(node),
}

export const CURRENT_INSTANCE: Signal = { note: 'may take the current instance', words: ['getCurrentInstance'] }

/** Its values are the keys. What setup returns and what is made reactive unwraps its refs. */
export const REF_HOLDER: Signal = {
  note: 'keeps a ref under a key',
  words: [...REF_FACTORIES],
  node(node) {
    const call = callOf(node)
    return (call && createsRef(call) ? flowsOf(call) : []).flatMap((flow) => {
      if (flow.kind !== 'stored')
        return parentOf(flow.node)?.type === 'ClassProperty'
          ? [lastName((parentOf(flow.node) as t.ClassProperty).key)]
          : []
      const object = parentOf(flow.target) ?? flow.target
      const isUnwrapped =
        ['reactive', 'defineExpose'].includes(calleeName(callTaking(object)) ?? '') ||
        (consumerOf(object)?.type === 'ReturnStatement' &&
          keyName(entryHolding(enclosingFunction(object) ?? object)) === 'setup')
      return isUnwrapped ? [] : (keyName(flow.target) ?? propertyName(flow.target) ?? [])
    })
  },
}

export const DATA_AS_KEY: Signal = {
  note: 'holds `$data` as a string, which may become a key',
  words: ['$data'],
  node: (node) =>
    stringValue(node) === '$data' &&
    calleeName(callTaking(node)) !== '$watch' &&
    consumerOf(node)?.type !== 'BinaryExpression',
}

/** Its value is the name. */
export const GLOBAL_COMPONENT: Signal = {
  note: 'registers a component for all templates',
  words: ['component'],
  node: (node) => isMember(node) && callOf(node)?.arguments.length === 2 && [stringValue(callOf(node)?.arguments[0])],
}

export const REGISTERS_UNSEEN: Signal = {
  note: 'registers a component that it does not name',
  words: ['component', 'components'],
  node(node) {
    const [name, value] = (isMember(node) && callOf(node)?.arguments) || []
    if (value)
      return !importOf(value) && !isFunction(unwrap(value)) && value.type !== 'ObjectExpression' && [stringValue(name)]
    // As in `this.$options.components[name] = value`, or a table that is given to a function that fills it.
    const entry = isMember(node) && propertyName(node) === 'components' ? accessOn(node) : undefined
    const isFilled = entry ? isWriteTarget(entry) : isMember(node) && (isWriteTarget(node) || !!callTaking(node))
    return (
      isFilled && ['$options', 'options'].includes(isMember(node) ? lastName(unwrap(node.object)) : '') && [undefined]
    )
  },
}

export const DIRECTIVE_BY_VALUE: Signal = {
  note: 'registers a directive under a name that it does not spell',
  words: ['directive'],
  node: (node) =>
    isMember(node) && callOf(node)?.arguments.length === 2 && stringValue(callOf(node)?.arguments[0]) === undefined,
}

/** Its value is the mode for watchers of arrays, where one call at the top of a module spells that out. */
export const COMPAT_MODE: Signal = {
  note: 'sets how @vue/compat behaves',
  words: ['configureCompat', 'WATCH_ARRAY', 'compatConfig'],
  node(node) {
    if (parentOf(node)?.type === 'ImportSpecifier') return false
    const call = callOf(node)
    const config = call && parentOf(consumerOf(call))?.type === 'Program' ? unwrap(call.arguments[0]) : undefined
    const mode = findValue(config, 'MODE')
    const isWhole = config?.type === 'ObjectExpression' && keysOf(config).length === config.properties.length
    return [isWhole && mode?.type === 'NumericLiteral' ? String(mode.value) : undefined]
  },
}

export const ROUTE_RECORD: Signal = {
  note: "may take a component from a route's record",
  words: ['component', 'components'],
  node: (node) =>
    isMember(node)
      ? !callOf(node)?.arguments.length &&
        !isWriteTarget(node) &&
        !isOwnInstance(node.object) &&
        lastName(unwrap(node.object)) !== '$options'
      : parentOf(node)?.type === 'ObjectPattern',
  expression: (node) => isMember(node),
}

export const CUSTOM_ELEMENT: Signal = {
  note: 'makes a custom element of a component that it does not name',
  words: ['defineCustomElement', 'defineSSRCustomElement'],
  node: (node) => !!callOf(node) && !importOf(callOf(node)?.arguments[0]),
}

export const SERVER_RENDERING: Signal = {
  note: 'renders on a server',
  words: ['createSSRApp'],
  parts: ['server-renderer'],
}

export const CAPTURES_ERRORS: Signal = {
  note: "sees its descendants' errors",
  words: ['errorCaptured', 'onErrorCaptured'],
}

export const DISPATCHES_EVENT: Signal = { note: 'dispatches an event of its own', words: ['dispatchEvent'] }

/** Its value is the option. */
export const MERGE_STRATEGY: Signal = {
  note: 'decides how an option is merged',
  words: ['optionMergeStrategies'],
  node: (node) => isMember(node) && [propertyName(accessOn(node))],
}

/** Its value is the block's `lang`, which is empty for a plain `<script>`. */
export const SCRIPT_LANGUAGE: Signal = {
  note: 'has a script block',
  words: ['script'],
  block: ({ tag, attributes }) =>
    tag === 'script' && (attributes.has('lang') || !attributes.size) && [attributes.get('lang') ?? ''],
}

export function isPropertyTable(node: Node): boolean {
  if (node.type === 'Identifier')
    return node.name === 'globalProperties' && !!bindingOf(node) && bindingOf(node)?.id !== node
  if (!isMember(node)) return false
  if (propertyName(node) !== 'prototype') return propertyName(node) === 'globalProperties'
  const owner = unwrap(node.object)
  // The parameter of a plugin's `install` can have any name.
  return (
    (owner.type === 'Identifier' && (/vue|^app$/i.test(owner.name) || bindingOf(owner)?.kind === 'param')) ||
    libraryExport(owner)?.source === 'vue'
  )
}

export const PROPERTY_TABLE: Signal = {
  note: 'may add a property to every instance',
  words: ['globalProperties', 'prototype'],
  node(node) {
    const owner = isMember(node) && propertyName(node) === 'prototype' ? unwrap(node.object) : undefined
    const isOfAnyFunction = !!owner && !/vue|app$/i.test(lastName(owner)) && libraryExport(owner)?.source !== 'vue'
    // Any function's parameter has a `prototype`, so the line has to look like a plugin's.
    return (
      isPropertyTable(node) && (!isOfAnyFunction || !!callTaking(node) || propertyName(accessOn(node))?.[0] === '$')
    )
  },
}

/** `app.mixin`, whether it is called there or handed on. */
function isMixinFunction(callee: Node): boolean {
  if (
    !isMember(callee) ||
    propertyName(callee) !== 'mixin' ||
    !(callOf(callee) ?? callTaking(callee) ?? callOf(accessOn(callee) ?? callee))
  )
    return false
  // lodash has a `mixin` too.
  const object = unwrap(callee.object)
  return !(object.type === 'Identifier' && ['_', 'lodash'].includes(object.name))
}

export const GLOBAL_MIXIN: Signal = {
  note: 'mixes something into every component',
  words: ['mixin'],
  node: isMixinFunction,
}

/** For specs. Its value is the name. */
export const GLOBAL_PROPERTY: Signal = {
  note: 'sets a global property',
  words: ['globalProperties'],
  node: (node) => [propertyName(accessOn(node))].filter((name) => name !== undefined),
}

/** For specs. */
export const SPEC_DEFAULTS: Signal = {
  note: 'sets defaults for all specs',
  words: ['global'],
  beside: ['config'],
  node: (node) => isMember(node) && lastName(unwrap(node.object)) === 'config',
}

/** For specs. */
export const SHARED_MOCKS: Signal = {
  note: 'sets mocks for all specs',
  words: ['mocks'],
  beside: ['config'],
  node(node) {
    const owner = isMember(node) ? unwrap(node.object) : undefined
    return (
      !!owner && lastName(isMember(owner) && lastName(owner) === 'global' ? unwrap(owner.object) : owner) === 'config'
    )
  },
}

export const VUE_SIGNALS: readonly Signal[] = [
  REGISTERS_UNSEEN,
  VNODE_TAG,
  COMPAT_MODE,
  DIRECTIVE_BY_VALUE,
  ROOT,
  VUE_MAJOR,
  KEEP_ALIVE,
  KEEP_ALIVE_FILTER,
  KEEP_ALIVE_FILTER_IN_CODE,
  NAMES_KEEP_ALIVE,
  KEPT_TAGS,
  INFERRED_NAME,
  RESOLVES_COMPONENT,
  CREATES_ELEMENT,
  FUNCTIONAL,
  CHILD_TAG,
  DIRECTIVE_IN_CODE,
  OWN_TAG,
  CLIENT_APP,
  CURRENT_INSTANCE,
  REF_HOLDER,
  DATA_AS_KEY,
  GLOBAL_COMPONENT,
  ROUTE_RECORD,
  CUSTOM_ELEMENT,
  SERVER_RENDERING,
  CAPTURES_ERRORS,
  DISPATCHES_EVENT,
  MERGE_STRATEGY,
  SCRIPT_LANGUAGE,
  PROPERTY_TABLE,
  GLOBAL_MIXIN,
  GLOBAL_PROPERTY,
  SPEC_DEFAULTS,
  SHARED_MOCKS,
]

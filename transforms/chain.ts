import {
  calleeName,
  isEntry,
  keyName,
  refuseUnknownSyntax,
  valueOf,
  type Chain,
  type Entry,
  type Node,
  type Reader,
  type Transform,
} from '../src/api.js'
import { CLASS_SIGNALS } from './classes/libraries.js'
import { idiomFor } from './instance/idioms.js'
import { rewriteWatchedPaths } from './instance/imperative-watch.js'
import { TRANSITION } from './instance/root-element.js'
import { LIBRARIES } from './libraries/all.js'
import { computed, readAddedComputeds } from './options/computed.js'
import { data, dataKeysOf } from './options/data.js'
import { filters } from './options/filters.js'
import { inject } from './options/inject.js'
import { lifecycle } from './options/lifecycle.js'
import { methods } from './options/methods.js'
import { mixins, readSpreadMixin, readSpreadTable, readSubclass } from './options/mixins.js'
import { readOtherOption } from './options/other-options.js'
import { props } from './options/props.js'
import { provide } from './options/provide.js'
import { render } from './options/render.js'
import { markResets } from './options/resets.js'
import { readScriptSetup, setup } from './options/setup.js'
import { watch } from './options/watch.js'

/** In the order in which Vue sets a component up. */
const TRANSFORMS: readonly Transform[] = [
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

function read(reader: Reader, takes: (entry: Node) => boolean = () => true): void {
  const { definition, model } = reader
  if (definition.wrapper === 'unknown') {
    reader.refuse(
      'unknown-wrapper',
      definition.outer,
      `The options pass through \`${calleeName(definition.outer) ?? 'a function'}()\`, which may read or change them.`,
    )
  }
  refuseUnknownSyntax(reader)
  if (definition.wrapper === 'subclass' && takes(definition.outer)) readSubclass(reader)
  const [first] = definition.object.properties
  if (definition.table)
    model.options.set(definition.table, { name: definition.table, entry: first as Entry, value: definition.object })
  for (const entry of definition.table ? [] : definition.object.properties.filter(takes)) {
    const name = keyName(entry)
    if (entry.type === 'SpreadElement') readSpreadMixin(entry, reader)
    else if (name === undefined || !isEntry(entry))
      reader.refuse('unreadable-option', entry, "This option's name is only known at run time.")
    else if (model.options.has(name)) reader.refuse('member-clash', entry, `The option \`${name}\` is given twice.`)
    else model.options.set(name, { name, entry, value: valueOf(entry) })
  }
  readScriptSetup(reader)
  for (const transform of TRANSFORMS) {
    if (transform === computed) readAddedComputeds(reader)
    for (const option of model.options.values())
      if (transform.options.includes(option.name)) transform.read(option, reader)
  }
  for (const option of model.options.values()) {
    const isRead = TRANSFORMS.some(({ options }) => options.includes(option.name))
    if (!isRead && !LIBRARIES.some((library) => library.readOption?.(option, reader))) readOtherOption(option, reader)
  }
  markResets(reader, (node) => dataKeysOf(reader, node, reader.file))
}

const readSpread: Chain['readSpread'] = (...args) =>
  LIBRARIES.some((library) => library.readSpread?.(...args)) || readSpreadTable(...args)

const signals = [...[...TRANSFORMS, ...LIBRARIES].flatMap((part) => part.signals ?? []), ...CLASS_SIGNALS, TRANSITION]

export const CHAIN: Chain = { libraries: LIBRARIES, signals, read, readSpread, idiomFor, prepare: rewriteWatchedPaths }

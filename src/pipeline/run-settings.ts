import { CHAIN } from '../../transforms/chain.js'
import { SignalTable } from '../facts/signal.js'
import { PAGE_SIGNALS } from '../graph/nested-pages.js'
import { VUE_SIGNALS } from '../graph/vue-signals.js'
import { RecordCache } from '../workspace/record-cache.js'
import type { Selection } from '../workspace/selection.js'
import type { Debug } from './debug.js'
import type { PlainOptions } from './open.js'

/** What stays the same from the start of a run to its end. */
export interface Run {
  options: PlainOptions
  selection: Selection
  /** Things to tell the user once. */
  notices: Set<string>
  debug?: Debug
  cache?: RecordCache
}

/** All that the engine, the transforms and the libraries look for. */
export const allSignals = (): SignalTable => new SignalTable([...VUE_SIGNALS, ...PAGE_SIGNALS, ...CHAIN.signals])

// A signal is something to look for in every file. Whoever needs it declares it, and the walk that reads facts collects it.
import type { Doubt } from '../findings/doubts.js'
import type { SourceFile } from '../source/file.js'
import type { Block } from '../source/markup.js'
import type { Element } from '../source/template.js'
import { isEntry, isMember, keyName, parentOf, propertyName, start, type Node } from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { escapeRegExp } from '../syntax/names.js'
import { refTo, type NodeRef } from '../syntax/node-ref.js'
import { bindingOf, exportName } from '../syntax/scopes.js'
import type { Templates } from './templates.js'
import { Vocabulary, wordOf } from './words.js'

/** A test says no, yes, or yes with what it found there. `undefined` among those values stands for any. */
export type Sighting = boolean | undefined | readonly (string | undefined)[]

/** With none of the tests, any spelling of one of the words is a sighting. */
export interface Signal {
  /** What a sighting means. It continues "This line ...", and no two signals share one. */
  note: string
  /** The names, strings, tags and attributes that it starts from. A renamed import also counts under its export's name. */
  words?: readonly string[]
  /** The same, for words that only hold one of these. */
  parts?: readonly string[]
  /** It only counts in a file that also has a word which holds one of these. */
  beside?: readonly string[]
  /** Tests each place in a script that spells a word. A property or a key comes as its whole access or entry. */
  node?(node: Node, vocabulary: Vocabulary): Sighting
  /** The same in the expressions of a template. */
  expression?(node: Node): Sighting
  /** Tests each element and each block of a file that spells a word. */
  element?(element: Element): Sighting
  block?(block: Block): Sighting
}

export interface SignalHit {
  /** The signal's `note`. */
  signal: string
  at: number
  node?: NodeRef
  values?: readonly (string | undefined)[]
  doubt?: Doubt
}

/** Whether a text that has not been parsed may hold a sighting. */
export function mayHoldSignal({ words = [], parts = [], beside }: Signal, text: string): boolean {
  const holds = (word: string): boolean => text.includes(word)
  return (words.some(holds) || parts.some(holds)) && (beside?.some(holds) ?? true)
}

const NONE: readonly Signal[] = []

/** All signals of a run, by the words that they start from. */
export class SignalTable {
  readonly #all: ReadonlyMap<string, Signal>
  readonly #byWord = new Map<string, Signal[]>()
  readonly #withParts: Signal[]
  readonly #anyPart: RegExp

  constructor(signals: readonly Signal[]) {
    this.#all = new Map(signals.map((signal) => [signal.note, signal]))
    for (const signal of new Set(signals)) {
      if (!this.has(signal)) throw new Error(`two signals have the note "${signal.note}"`)
      for (const word of signal.words ?? []) getOrAdd(this.#byWord, word, () => []).push(signal)
    }
    this.#withParts = [...this.#all.values()].filter(({ parts }) => parts)
    this.#anyPart = new RegExp(this.#withParts.flatMap(({ parts = [] }) => parts.map(escapeRegExp)).join('|') || '(?!)')
  }

  has(signal: Signal): boolean {
    return this.#all.get(signal.note) === signal
  }

  startingFrom(word: string): readonly Signal[] {
    const exact = this.#byWord.get(word) ?? NONE
    if (!this.#anyPart.test(word)) return exact
    return [
      ...new Set([...exact, ...this.#withParts.filter(({ parts }) => parts?.some((part) => word.includes(part)))]),
    ]
  }
}

/** The access, entry or attribute that a word names, or else the word's own node. */
function namedBy(word: Node): Node {
  const parent = parentOf(word)
  const isName = isMember(parent)
    ? parent.property === word && propertyName(parent) !== undefined
    : isEntry(parent)
      ? parent.key === word && keyName(parent) !== undefined
      : parent?.type === 'JSXAttribute' && parent.name === word
  return parent && isName ? parent : word
}

/** Collects the words of one file, and the signals among them. */
export class SignalCollector {
  readonly vocabulary = new Vocabulary()
  readonly #signals = new Map<string, readonly Signal[]>()
  readonly #spelled = new Map<Signal, number>()
  readonly #toTest: { signal: Signal; node: Node; at: number | undefined }[] = []

  constructor(readonly table: SignalTable) {}

  addWord(word: string, at: number): readonly Signal[] {
    let signals = this.#signals.get(word)
    if (signals) return signals
    this.#signals.set(word, (signals = this.table.startingFrom(word)))
    this.vocabulary.add(word, at)
    for (const signal of signals) if (!this.#spelled.has(signal)) this.#spelled.set(signal, at)
    return signals
  }

  /** `inTemplate` is the offset to report for a node of a template. */
  visit(node: Node, inTemplate?: number): void {
    const word = wordOf(node)
    if (word === undefined) return
    this.#visitAs(word, node, inTemplate)
    const specifier = bindingOf(node)?.declaration
    if (specifier?.type === 'ImportSpecifier' && exportName(specifier.imported) !== word)
      this.#visitAs(exportName(specifier.imported), node, inTemplate)
  }

  #visitAs(word: string, node: Node, at: number | undefined): void {
    for (const signal of this.addWord(word, at ?? start(node)))
      if (at === undefined ? signal.node : signal.expression) this.#toTest.push({ signal, node: namedBy(node), at })
  }

  finish({ blocks }: SourceFile, { templates, unreadable }: Templates): SignalHit[] {
    const { vocabulary } = this
    const hits: SignalHit[] = []
    const add = ({ note }: Signal, sighting: Sighting, at: number, more?: Partial<SignalHit>): void => {
      if (sighting === true) hits.push({ signal: note, at, ...more })
      else if (sighting && sighting.length) hits.push({ signal: note, at, values: sighting, ...more })
    }
    for (const [signal, at] of this.#spelled) {
      if (signal.beside && !vocabulary.hasPart(...signal.beside)) this.#spelled.delete(signal)
      else if (!(signal.node ?? signal.expression ?? signal.element ?? signal.block)) add(signal, true, at)
      else if (signal.element) {
        for (const { template, offsetOf } of templates)
          for (const element of template.elements) add(signal, signal.element(element), offsetOf(element.range.start))
        for (const markup of unreadable)
          if (markup.isWhole) add(signal, [undefined], markup.at, { doubt: 'unreadable-template' })
      }
      for (const block of signal.block ? blocks : []) add(signal, signal.block?.(block), block.outer.start)
    }
    for (const { signal, node, at } of this.#toTest.filter((test) => this.#spelled.has(test.signal))) {
      if (at === undefined) add(signal, signal.node?.(node, vocabulary), start(node), { node: refTo(node) })
      else add(signal, signal.expression?.(node), at)
    }
    return hits
  }
}

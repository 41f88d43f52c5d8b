// Prints the options object of a class, with each comment beside the member that it was written for.

import {
  array,
  beforeParams,
  block,
  end,
  getOrAdd,
  js,
  pair,
  quoted,
  slice,
  sliceOf,
  spells,
  start,
  startingIn,
  statement,
  valueOf,
  type Code,
  type Entry,
  type Node,
  type Range,
  type Renderer,
} from '../../src/api.js'
import type { ClassReader, Written } from './class-reader.js'
import type { ClassData } from './fields.js'

const TABLES = ['inject', 'props', 'computed', 'watch', 'methods']
/** vue-facing-decorator lets the other options of its decorator replace those of the class. */
const MERGED_BY_FACING = ['methods']

/** A piece of the printed text, and the code of the class that ends like it. */
export interface Trace {
  text: string
  origin: Node
}

export class OptionsPrinter {
  readonly traces: Trace[] = []
  readonly #comments = new Map<Node, { above: Range[]; beside: Range[] }>()

  constructor(
    readonly reader: ClassReader,
    readonly renderer: Renderer,
  ) {}

  /** Gives each comment that is not copied with its code to the entry around it, before it or after it. */
  #placeComments(origins: readonly Node[], regions: readonly Range[]): Range[] {
    const { comments, printedComments, text } = this.renderer.output
    const sorted = [...origins, ...this.reader.twins.keys()].toSorted((a, b) => start(a) - start(b))
    return regions
      .flatMap((region) => startingIn(comments, region))
      .filter((comment) => {
        if (printedComments.has(comment)) return false
        const before = sorted.findLast((origin) => end(origin) <= comment.start)
        const isBeside = !!before && !text.slice(end(before), comment.start).includes('\n')
        const owner = isBeside ? before : (sorted.find((origin) => end(origin) > comment.start) ?? before)
        if (owner)
          getOrAdd(this.#comments, this.reader.twins.get(owner) ?? owner, () => ({ above: [], beside: [] }))[
            isBeside ? 'beside' : 'above'
          ].push(comment)
        return !owner
      })
  }

  #lines(entries: readonly Written[], separator: string, last = separator, isSpaced = false): string {
    const { renderer } = this
    const comment = ({ start, end }: Range): string => renderer.print(sliceOf(start, end))
    return entries
      .map(({ code, origin }, index) => {
        const { above = [], beside = [] } = this.#comments.get(origin) ?? {}
        this.#comments.delete(origin)
        const text = renderer.print(code)
        const previous = entries[index - 1]?.origin
        const hasGap =
          previous &&
          (isSpaced || /^[^\n]*\n\s*\n/.test(renderer.output.text.slice(end(previous), end(previous) + 300)))
        this.traces.push({ text, origin })
        return [
          hasGap ? '\n' : '',
          ...above.map((range) => `${comment(range)}\n`),
          text,
          index < entries.length - 1 ? separator : last,
          ...beside.map((range) => ` ${comment(range)}`),
        ].join('')
      })
      .join('\n')
  }

  #object(entries: readonly Written[], isSpaced = false): Code {
    return block(this.#lines(entries, ',', this.renderer.style.trailingComma, isSpaced))
  }

  /** `regions` hold the comments that have to be kept. */
  print(given: Map<string, Entry>, bases: Node[], data: ClassData, regions: readonly Range[]): string {
    const { reader } = this
    const { node, library } = reader
    const tables = this.#tables(given)
    const mixins = [...bases, ...this.#itemsOf(given, 'mixins', bases.length > 0)]
    const events = [...this.#itemsOf(given, 'emits', reader.events.size > 0)]
    const emits = [...new Set([...events.map((event) => reader.text(event) ?? ''), ...reader.events])]
    const declaresEvents =
      emits.length > 0 || (library === 'facing-decorator' && !given.has('emits') && spells(reader.file, '$emit'))
    const others = [...given.values()].map((entry) => ({ code: slice(entry), origin: entry }))
    const all = [
      ...others,
      ...reader.options.values(),
      ...data.statements,
      ...data.entries,
      ...[...tables.values()].flat(),
    ]
    for (const { code } of all) this.renderer.print(code)
    const loose = this.#placeComments(
      all.map(({ origin }) => origin),
      regions,
    )
    const own = (name: string, code: Code): Written => {
      if (given.has(name) || reader.options.has(name))
        reader.refuse(node, `The class gives the \`${name}\` option twice.`)
      return { code, origin: node }
    }
    const table = (name: string): Written[] =>
      tables.get(name)?.length ? [own(name, pair(name, this.#object(tables.get(name) ?? [])))] : []
    const returning = (
      name: string,
      entries: readonly Written[] = [],
      statements: readonly Written[] = [],
    ): Written[] =>
      entries.length
        ? [
            own(
              name,
              js`${name}${beforeParams}() ${block(this.#lines(statements, ''), statement(js`return ${this.#object(entries)}`))}`,
            ),
          ]
        : []
    const entries = [
      ...(given.has('name') || !node.id ? [] : [own('name', pair('name', quoted(node.id.name)))]),
      ...others,
      ...(mixins.length ? [own('mixins', pair('mixins', array(mixins.map((mixin) => slice(mixin)))))] : []),
      ...table('inject'),
      ...table('props'),
      ...(declaresEvents ? [own('emits', pair('emits', array(emits.map(quoted))))] : []),
      ...returning('setup', tables.get('setup')),
      ...returning('data', data.entries, data.statements),
      ...table('computed'),
      ...table('watch'),
      ...returning('provide', tables.get('provide')),
      ...reader.options.values(),
      ...table('methods'),
    ]
    // An empty option has the component converted although it holds no logic.
    if (!given.has('methods') && !tables.get('methods')?.length) entries.push(own('methods', 'methods: {}'))
    const comments = loose.map(({ start, end }) => sliceOf(start, end))
    return this.renderer.print(block(...comments, this.#lines(entries, ',', this.renderer.style.trailingComma, true)))
  }

  /** Takes a list out of the given options, if the class adds to it. */
  #itemsOf(given: Map<string, Entry>, name: string, isNeeded: boolean): Node[] {
    const entry = given.get(name)
    if (!entry || !isNeeded) return []
    const list = valueOf(entry)
    if (list.type !== 'ArrayExpression' || (name === 'mixins' && this.reader.library === 'class-component-8'))
      return this.reader.refuse(entry, `\`${name}\` cannot be merged with what the class adds to it.`)
    given.delete(name)
    return list.elements.filter((item) => !!item)
  }

  /** The tables of the class, after the entries that its decorator gives them. */
  #tables(given: Map<string, Entry>): Map<string, Written[]> {
    const { reader } = this
    const tables = new Map(reader.tables)
    const watchers = [...reader.watchers].flatMap(([path, [first, ...rest]]) =>
      first
        ? [
            {
              code: pair(path, rest.length ? array([first, ...rest].map(({ code }) => code)) : first.code),
              origin: first.origin,
            },
          ]
        : [],
    )
    tables.set('watch', watchers)
    for (const name of TABLES) {
      const [entry, own] = [given.get(name), tables.get(name)]
      if (!entry || !own?.length) continue
      const table = valueOf(entry)
      if (
        table.type !== 'ObjectExpression' ||
        (reader.library === 'facing-decorator' && !MERGED_BY_FACING.includes(name))
      )
        return reader.refuse(entry, `\`${name}\` cannot be merged with what the class adds to it.`)
      given.delete(name)
      tables.set(name, [...table.properties.map((item) => ({ code: slice(item), origin: item })), ...own])
    }
    return tables
  }
}

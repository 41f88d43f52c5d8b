// What a run needs of Vue. Each major has its own file.
import type { Cell } from '../stand-ins/surroundings.js'
import type { Bag, Fn } from './loose.js'
import type { Recorder } from './recorder.js'

/** The attribute on the elements that the component under test renders itself. */
export const OWN_SCOPE = 'data-v-verified'

export interface Finishing {
  path: string
  isSubject: boolean
  render?: Fn
  staticRenderFns?: unknown
  template?: string
  isFunctional: boolean
  styles: Bag
}

/** What Vue asks of the application around a component. */
export interface Application {
  recorder: Recorder
  globals: ReadonlySet<string>
  global(name: string): unknown
  injection(key: string | symbol): { value: unknown } | undefined
  /** A member of a parent or of a package's component. */
  memberOf(owner: string, name: string): { value: unknown } | undefined
  /** A component of the project that goes by this tag. */
  componentFor(tag: string): unknown
  slotProps(owner: string): unknown
  showDirective(name: string, element: unknown, binding: unknown): void
}

export interface Given {
  /** Gives the props and attributes, as reactive state. */
  props(): Bag
  listeners: Record<string, Fn>
  slots: readonly string[]
  /** What fills a slot. */
  slotText(name: string, props: unknown): string
  /** Missing where the component is not kept alive. */
  isActive?(): boolean
  parentOptions: Bag
}

export interface Child {
  name: string
  /** The component under test renders it. */
  isOwn: boolean
  events: string[]
  emit(event: string, args: unknown[]): void
}

export interface Mounted {
  /** The instance, as a parent's template ref gives it. */
  publicInstance(): Bag | undefined
  /** The instance as its options get it. */
  instance(): Bag | undefined
  /** The names of its data, computeds and methods that a parent can reach. */
  members(): string[]
  /** It says itself what is public, as `<script setup>` does. */
  isClosed(): boolean
  createElement: unknown
  children(): Child[]
  unmount(): void
}

export interface Framework {
  /** What an import of `vue` gives. */
  exports: Bag
  createCell(): Cell
  /** Whether a render function or a computed is running. */
  isDeriving(): boolean
  stub(name: string): unknown
  asComponent(key: string, name: string): unknown
  finish(component: Bag, finishing: Finishing): void
  mount(component: unknown, container: Element, given: Given): Mounted
}

/** The options of a component, of a constructor or of a class. */
export function optionsOf(component: Bag): Bag {
  return (
    typeof component === 'function'
      ? ((component as Bag).__vccOpts ?? (component as Bag).options ?? component)
      : component
  ) as Bag
}

/** A stub shows what it is given. Listeners are fired, and not shown. */
export const shownAttributes = (attributes: Bag, recorder: Recorder): Record<string, string> =>
  Object.fromEntries(
    Object.entries(attributes).flatMap(([key, value]) =>
      /^on[^a-z]/.test(key) ? [] : [[`data-${key.replace(/[^\w-]/g, '-')}`, recorder.describe(value, 1)]],
    ),
  )

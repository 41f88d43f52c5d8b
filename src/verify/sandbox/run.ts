// One mount of one side, and the steps that are taken on it.
import { setImmediate } from 'node:timers/promises'
import { camelize } from '../../syntax/names.js'
import { ANCESTOR } from '../protocol.js'
import { ask } from './channel.js'
import { describeElement } from './describe.js'
import { nameOfTarget } from './events.js'
import type { Given, Mounted } from './framework.js'
import { LoadError, type World } from './loader.js'
import { bagOf, isFn, type Bag, type Fn } from './loose.js'
import { makeProp, partsOf, readInterface, type Interface } from './props.js'
import type { Observation } from './recorder.js'
import { Stage, type Bench, type Scenario } from './stage.js'

/** What both sides are known to have. It is learnt in the first runs. */
export interface Shared {
  interface?: Interface
  /** The functions that a parent can call, each with the number of its parameters. */
  functions: [name: string, arity: number][]
  /** The state that the new side exposes on purpose. */
  state: string[]
}

/** A timer that keeps setting another would otherwise fill the step. */
const MAX_TIMERS_PER_STEP = 40
/** A watcher that emits its own prop would go on for ever. */
const MAX_ECHOES = 50
const AFTER_UNMOUNT_MS = 10_000
const FIELDS = ['input', 'textarea', 'select']
const OPTION = '$options.'
const OF_VUE =
  /^(_|data$|render$|setup$|provide$|(before)?(create|mount|update|destroy|unmount)|(de)?activated$|errorCaptured|beforeRoute|serverPrefetch)/i

export class Run extends Stage {
  mounted: Mounted | undefined
  readonly observations: Observation[] = []
  readonly props: Bag = {}
  isActive = true
  /** As the last step left them. */
  elements: Element[] = []
  #component: unknown
  #echoes = 0
  readonly #given = this.framework.createCell()

  constructor(
    bench: Bench,
    scenario: Scenario,
    world: World,
    readonly shared: Shared,
  ) {
    super(bench, scenario, world)
    ask('alive', {})
  }

  /** The props in words. */
  get inputs(): string[] {
    return Object.entries(this.props).map(([name, value]) => `${name}=${this.recorder.describe(value)}`)
  }

  mount(): Promise<void> {
    return this.step(() => {
      const { document } = this.bench.browser.window
      this.#component = this.loader.component(this.bench.task.path)
      const declared = (this.shared.interface ??= readInterface(this.#component, this.values))
      this.isLooking = false
      this.mounted = this.framework.mount(
        this.#component,
        document.body.appendChild(document.createElement('div')),
        this.#inputsFor(declared),
      )
    }, true)
  }

  update(change: () => void): void {
    change()
    this.#given.trigger()
  }

  /** Does something, lets it settle, and notes what can be seen. */
  async step(act: () => unknown, isMount = false): Promise<void> {
    this.bench.browser.startStep()
    // After a computed has thrown, Vue 3 gives its stale value until any state changes. So some does, on both sides.
    this.framework.createCell().trigger()
    try {
      await act()
    } catch (error) {
      if (error instanceof LoadError) this.recorder.error(error.cause, { path: error.path })
      else this.recorder.error(error, isMount ? {} : undefined)
    }
    await setImmediate()
    await this.passTime(0)
    this.observations.push(this.#observe())
  }

  async passTime(ms: number): Promise<void> {
    const { clock } = this.bench.browser
    const until = clock.now + ms
    for (let count = 0; count < MAX_TIMERS_PER_STEP; count++) {
      const timer = clock.takeNext(until)
      if (!timer) break
      try {
        timer()
      } catch (error) {
        this.recorder.error(error)
      }
      await setImmediate()
    }
    clock.now = until
  }

  unmount(): Promise<void> {
    const { browser } = this.bench
    return this.step(async () => {
      const { mounted } = this
      this.mounted = undefined
      mounted?.unmount()
      await setImmediate()
      await this.passTime(AFTER_UNMOUNT_MS)
      for (const target of browser.lastingTargets)
        for (const type of browser.listeners.typesOn(target))
          this.recorder.note(`${nameOfTarget(target, browser.window)} keeps a listener of ${type}`)
      if (browser.clock.intervals) this.recorder.note(`intervals that keep running: ${browser.clock.intervals}`)
    })
  }

  /** A function of the instance, or one of the component's options that a plugin would call. */
  functionOf(name: string): Fn | undefined {
    const isOption = name.startsWith(OPTION)
    const holder = isOption
      ? partsOf(this.#component, this.values).findLast((part) => name.slice(OPTION.length) in part)
      : this.mounted?.publicInstance()
    const found = this.#look(() => holder?.[isOption ? name.slice(OPTION.length) : name])
    if (!isFn(found) || this.recorder.names.has(found) || 'cid' in found) return undefined
    return found.bind(isOption ? this.mounted?.instance() : holder)
  }

  offers(): Omit<Shared, 'interface'> & { isClosed: boolean } {
    const options = partsOf(this.#component, this.values).flatMap((part) =>
      Object.keys(part).filter((key) => !OF_VUE.test(key)),
    )
    const members = [...new Set(this.mounted?.members())].filter((name) => /^[^_$]/.test(name)).sort()
    const functions = [...members, ...new Set(options.map((key) => OPTION + key))].flatMap(
      (name): Shared['functions'] => {
        const found = this.functionOf(name)
        return found ? [[name, found.length]] : []
      },
    )
    return { functions, state: members.filter((name) => !this.functionOf(name)), isClosed: !!this.mounted?.isClosed() }
  }

  #look<Result>(read: () => Result): Result | 'fails' {
    const wasLooking = this.isLooking
    this.isLooking = true
    try {
      return read()
    } catch {
      return 'fails'
    } finally {
      this.isLooking = wasLooking
    }
  }

  #inputsFor({ props, events, hasActivationHooks }: Interface): Given {
    const {
      recorder,
      chance,
      scenario,
      values,
      bench: { knowledge },
    } = this
    const isGiven = (name: string): boolean => chance.of(`given ${name}`) < scenario.fullness
    for (const prop of props) {
      const isNeeded =
        prop.isRequired || (scenario.temper.isCautious && !prop.hasDefault && !prop.types.includes('Boolean'))
      if (isNeeded || isGiven(prop.name)) this.props[prop.name] = makeProp(prop, values, 0)
    }
    if (isGiven('attributes')) Object.assign(this.props, { class: 'given', 'data-given': 'yes' })
    const listenerFor =
      (event: string): Fn =>
      (value) => {
        recorder.note(`the listener of ${event} is called`)
        // As `v-model` would.
        const name =
          event === 'input' ? 'value' : event.startsWith('update:') ? camelize(event.slice('update:'.length)) : ''
        if (props.some((prop) => prop.name === name) && isGiven(`model ${name}`) && this.#echoes++ < MAX_ECHOES)
          this.update(() => (this.props[name] = value))
      }
    const compared = (key: string): unknown =>
      chance.pick(
        `parent ${key}`,
        [key, ANCESTOR].flatMap((name) => knowledge.usage(name, false)?.literals ?? []),
      )
    return {
      props: () => (this.#given.track(), { ...this.props }),
      listeners: Object.fromEntries(
        [...events, ...knowledge.listed('events')]
          .filter((event) => isGiven(`on ${event}`))
          .map((event) => [event, listenerFor(event)]),
      ),
      slots: knowledge.listed('slots').filter((name) => isGiven(`slot ${name}`)),
      slotText(name, slotProps) {
        recorder.keepCallbacks(`the slot ${name}`, [slotProps])
        return `${name} ${recorder.describe(slotProps ?? {}, 1)}`
      },
      isActive: hasActivationHooks ? () => (this.#given.track(), this.isActive) : undefined,
      parentOptions: { name: compared('name'), componentName: compared('componentName') },
    }
  }

  #observe(): Observation {
    const { document } = this.bench.browser.window
    const root = document.documentElement
    this.elements = this.bench.browser.elements()
    const fields = this.elements.filter((element): element is HTMLInputElement => FIELDS.includes(element.localName))
    const exposed = this.mounted?.publicInstance()
    const state = [
      ...root.getAttributeNames().map((name) => `<html> has ${name}="${root.getAttribute(name)}"`),
      ...fields.map(
        (field) => `${describeElement(field)} holds ${JSON.stringify(field.value)}${field.checked ? ', checked' : ''}`,
      ),
      `the focus is on ${document.activeElement ? describeElement(document.activeElement) : 'nothing'}`,
      ...(exposed ? this.shared.state : []).map(
        (name) => `${name} is ${this.#look(() => this.recorder.describe(bagOf(exposed)[name], 1))}`,
      ),
    ]
    return { html: root.innerHTML, state, ...this.recorder.take() }
  }
}

// The project's values have no types here.

export type Bag = Record<string | symbol, unknown>
export type Fn = (this: unknown, ...args: unknown[]) => unknown

export const isObject = (value: unknown): value is Bag =>
  (typeof value === 'object' && value !== null) || typeof value === 'function'

export const isFn = (value: unknown): value is Fn => typeof value === 'function'

export const bagOf = (value: unknown): Bag => (isObject(value) ? value : {})

/** A property that is made when it is first read, and can be assigned like any other. */
export function defineLazily(target: object, name: string, make: () => unknown): void {
  Object.defineProperty(target, name, {
    configurable: true,
    get: make,
    set(this: object, value: unknown) {
      Object.defineProperty(this, name, { value, configurable: true, writable: true, enumerable: true })
    },
  })
}

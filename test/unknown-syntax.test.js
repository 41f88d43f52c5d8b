import { expect, test } from 'vitest'
import { convertSource } from '../dist/src/index.js'
import { component } from './support/files.js'

test.each([
  ['a decorator', 'methods: { @debounce(300) search() {} }'],
  ['a decorator', 'computed: { @cached n() { return 1 } }'],
  ['`super`', 'methods: { save() { return super.toString() } }'],
  ['`eval()`', "methods: { save() { return eval('this.n') } }"],
  ['the accessor `methods`', 'get methods() { return {} }'],
  ['`__proto__`', '__proto__: base, data: () => ({ n: 0 })'],
  ['a rest element', 'computed: { n: ({ a, ...others }) => others.b }'],
  ['a rest element', 'data: ({ ...all }) => ({ n: all.size })'],
  ['is reassigned', 'computed: { n(vm) { vm = vm.$parent; return vm.n } }'],
  ['a second parameter, `before`', 'computed: { n: (vm, before) => before }'],
  ['`arguments`', 'data() { return { n: arguments[0].size } }'],
  ['its own name', 'data: function make() { return { n: 0, make } }'],
  ['`provide` has parameters', 'provide(vm) { return { a: vm } }'],
])('%s is refused by name: %s', (name, options) => {
  const source = component(options)
  const { code, findings } = convertSource(source, { vue: '3.5' })
  expect(findings).toContainEqual(
    expect.objectContaining({ code: 'unsupported-syntax', message: expect.stringContaining(name) }),
  )
  expect(code).toBe(source)
})

test.each([
  'computed: { n: { ...accessors, get() { return 1 } } }',
  'watch: { n: { handler() {}, [setting]: true } }',
  'inject: { n: { [setting]: 1 } }',
  'async provide() { return { a: 1 } }',
  '*data() { return { n: 1 } }',
])('a form that no transform reads stays: %s', (options) => {
  const source = component(options)
  expect(convertSource(source, { vue: '3.5' })).toMatchObject({
    code: source,
    status: 'skipped',
    findings: [{ code: expect.stringMatching(/^unreadable-/) }],
  })
})

// What a touch does to the component.
import { STAGE } from './stages.js'

const { bare, hasProps, hasState, mounted } = STAGE

const read = (key, needs, from, use = (member) => member, more) => ({ key, needs, from, use, ...more })
const change = (key, needs, from, use, more) => ({ key, needs, from, use, changes: true, ...more })
const assign = (key, needs, from, rest) =>
  change(key, needs, from, (member) => `${member} ${rest}`, { needsReceiver: true })

/** `key` is a role in `names.js` or a `$` property, `needs` an entry of `MEMBERS`, and `from` the first valid stage. */
export const ACTIONS = {
  'read data': read('count', 'count', hasState),
  'call a method': change('bump', 'bump', hasState, (bump) => `${bump}(2)`),
  'read a prop': read('size', 'size', hasProps),
  'write data': assign('count', 'count', hasState, '+= 3'),
  'read a computed': read('label', 'label', hasState),
  'write a computed': assign('twice', 'twice', hasState, '+= 4'),
  'push to data': change('items', 'items', hasState, (items) => `${items}.push(1)`),
  'call a method that reads a prop': read('describe', 'describe', hasProps, (describe) => `${describe}('2px')`),
  'pass a method on': change('bump', 'bump', hasState, (bump) => `Array.of(2).forEach(${bump})`),
  'replace a method': assign('bump', 'callersOfBump', hasProps, '= Math.abs'),
  'read $data': read('$data', 'count', hasState, (data, { count }) => `${data}.${count}`),
  'write $data': change('$data', 'count', hasState, (data, { count }) => `${data}.${count} += 5`),
  'list $data': read('$data', 'count', hasState, (data) => `Object.keys(${data}).join()`),
  'read $props': read('$props', 'size', hasProps, (props, { size }) => `${props}.${size}`),
  // That a ref becomes reactive for the template is an accepted difference.
  'read $refs': read('$refs', 'box', bare, (refs, { box }) => `Boolean(${refs}.${box})`, { notInRender: true }),
  'read $el': read('$el', undefined, mounted, (element) => `Boolean(${element})`),
  'read $options.name': read('$options', 'name', bare, (options) => `${options}.name`),
  'read $options.name of none': read('$options', undefined, bare, (options) => `${options}.name`),
  'call $emit': change('$emit', 'listener', bare, (emit) => `${emit}('done', 1)`, { needsReceiver: true }),
  'read an undeclared field': read('note', 'writerOfNote', bare),
  'write an undeclared field': assign('note', 'readerOfNote', bare, "= 'given'"),
}

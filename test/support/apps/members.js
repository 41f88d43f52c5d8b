// What a touched component can have. Each member shows its state in the trace.

/** Declares a member once, in the host or in its mixin, whichever asks first. */
const member = (role, option, print, observe) => (target, home) => {
  const { names } = target.app
  if (target.declares(option, names[role])) return
  target.optionsIn(home).add(option, names[role], print(names))
  observe(target, names, home)
}

export const MEMBERS = {
  count: member(
    'count',
    'data',
    ({ count }) => `${count}: 1`,
    (target, { count }) => target.show(count),
  ),
  items: member(
    'items',
    'data',
    ({ items }) => `${items}: []`,
    (target, { items }) => target.show(`${items}.length`),
  ),
  size: member(
    'size',
    'props',
    ({ size }) => `${size}: Number`,
    (target, { size }) => target.attributes.add(`:${size}="5"`),
  ),
  label: member(
    'label',
    'computed',
    ({ label, count }) => `${label}() {\nreturn 'n' + this.${count}\n}`,
    (target, names, home) => MEMBERS.count(target, home),
  ),
  twice: member(
    'twice',
    'computed',
    ({ twice, count }) =>
      `${twice}: {\nget() {\nreturn this.${count} * 2\n},\nset(value) {\nthis.${count} = value / 2\n},\n}`,
    (target, names, home) => MEMBERS.count(target, home),
  ),
  bump: member(
    'bump',
    'methods',
    ({ bump, count }) => `${bump}(step) {\nthis.${count} += step\n}`,
    (target, names, home) => MEMBERS.count(target, home),
  ),
  describe: member(
    'describe',
    'methods',
    ({ describe, size }) => `${describe}(unit) {\nreturn this.${size} + unit\n}`,
    (target, names, home) => MEMBERS.size(target, home),
  ),
  callersOfBump(target, home) {
    const { bump } = target.app.names
    MEMBERS.bump(target, home)
    target.add('methods', 'step', `step() {\nthis.${bump}(1)\n}`)
    target.button('step')
    target.button(`${bump}(10)`)
  },
  box: (target) => target.markup.add(`<b ref="${target.app.names.box}" />`),
  name: (target) => target.plain.set('name', `name: 'The${target.name}'`),
  writerOfNote: (target, home) =>
    target.optionsIn(home).run('created', { text: `this.${target.app.names.note} = 'own'`, isFirst: true }),
  readerOfNote(target, home) {
    if (target.declares('methods', 'tell')) return
    target.optionsIn(home).add('methods', 'tell', `tell() {\nlog('note', this.${target.app.names.note})\n}`)
    target.button('tell')
  },
  listener(target) {
    const listening = target === target.app.parent ? target.app.root : target.app.parent
    listening.add('methods', 'onDone', "onDone(value) {\nlog('done', value)\n}")
    target.attributes.add('@done="onDone"')
  },
}

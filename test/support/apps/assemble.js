// From a blueprint to the files of its application.
import { entriesOf } from './blueprints.js'
import { EXTRAS } from './extras.js'
import { MEMBERS } from './members.js'
import { NAMINGS } from './names.js'
import { App } from './parts.js'
import { printApp } from './print.js'

/** Adds one touch, and gives the component that it touches. */
function addTouch(app, { site, place, time, action, form, codeIn, memberIn }, id) {
  const target = site.target === 'child' ? app.needChild() : app.parent
  const key = app.names[action.key] ?? action.key
  const use = (member) => action.use(member, app.names)
  const on = (instance) => use(`${instance}.${key}`)
  const finish = place.yields ?? ((value) => (action.changes ? value : `log('touch ${id}', ${value})`))

  /** The statements for a function in `module`. `find` leads from the instance that runs them to the target. */
  function code(module, find, self = 'this') {
    const statements = (runner) => form.write({ id, module, found: find(runner), key, use, on, finish })
    return { text: time.wrap(statements, { id, app, module, self }), isAsync: time.isAsync }
  }

  function put(component, statements) {
    const where = { id, app, component, options: component.optionsIn(codeIn) }
    place.prepare?.(where)
    place.add(where, statements)
  }

  MEMBERS[action.needs]?.(target, memberIn)
  site.install({ id, app, target, place, codeIn, memberIn, code, put })
  return target
}

export function assemble({ major, touches, naming, extras }) {
  const { names, needs = [], finish } = NAMINGS[naming]
  const app = new App(major, names)
  const [target] = touches.map((touch, index) => addTouch(app, entriesOf(touch), index + 1))
  for (const extra of extras) EXTRAS[extra](target)
  for (const member of needs) MEMBERS[member](target, 'host')
  finish?.(target)
  return printApp(app)
}

// Makes a failing blueprint smaller. It steps to the front of each table, so one fault tends to end in one description.
import { DIMENSIONS, isValid } from './blueprints.js'

/** Trying every earlier entry would take seconds for each failure. */
const SIMPLE_ENTRIES = 4

const without = (list) => list.map((_, index) => list.toSpliced(index, 1))

function* simplerThan(blueprint) {
  const { touches, extras, naming } = blueprint
  if (touches.length > 1) for (const fewer of without(touches)) yield { ...blueprint, touches: fewer }
  for (const fewer of without(extras)) yield { ...blueprint, extras: fewer }
  if (naming !== 'plain') yield { ...blueprint, naming: 'plain' }
  for (const [index, touch] of touches.entries())
    for (const [dimension, table] of Object.entries(DIMENSIONS).reverse()) {
      const names = Object.keys(table)
      for (const name of names.slice(0, Math.min(SIMPLE_ENTRIES, names.indexOf(touch[dimension]))))
        yield { ...blueprint, touches: touches.with(index, { ...touch, [dimension]: name }) }
    }
}

export async function shrink(blueprint, stillFails) {
  for (const simpler of simplerThan(blueprint))
    if (isValid(simpler) && (await stillFails(simpler))) return shrink(simpler, stillFails)
  return blueprint
}

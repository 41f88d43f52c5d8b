// A blueprint names one entry of each table for each touch. It is plain data, so it can be sent, shrunk and printed.
import fc from 'fast-check'
import { ACTIONS } from './actions.js'
import { EXTRAS } from './extras.js'
import { FORMS } from './forms.js'
import { NAMINGS } from './names.js'
import { PLACES } from './places.js'
import { SITES, versionsOfSite } from './sites.js'
import { STAGE } from './stages.js'
import { TIMES } from './times.js'

const HOMES = { host: 'host', mixin: 'mixin' }

/** In each table the simplest entry comes first, for shrinking. */
export const DIMENSIONS = {
  site: SITES,
  place: PLACES,
  time: TIMES,
  action: ACTIONS,
  form: FORMS,
  codeIn: HOMES,
  memberIn: HOMES,
}

export const entriesOf = (touch) =>
  Object.fromEntries(Object.entries(touch).map(([dimension, name]) => [dimension, DIMENSIONS[dimension][name]]))

function stageOf({ site, place, time }) {
  const deferredTo = time.stage && (place.isLast ? STAGE.gone : time.stage)
  return Math.max(place.stage, deferredTo ?? 0, site.leastStage ?? 0)
}

const standsInTemplate = ({ site, place }) => place.isTemplate && !site.isRelayed

/** What makes an original valid, under the last dimension that each rule needs. */
const RULES = {
  place: [({ site, place }) => !site.fits || site.fits(place)],
  time: [
    (touch) => !(touch.place.yields || standsInTemplate(touch)) || touch.time === TIMES.now,
    ({ site, place, time }) => !(time.isAsync && place.cannotAwait && !site.isRelayed),
    (touch) => !touch.site.needsMountedChild || stageOf(touch) === STAGE.mounted,
  ],
  action: [
    (touch) => stageOf(touch) >= touch.action.from,
    ({ place, action }) => !(action.changes && (place.yields || place.repeats)),
    ({ place, action }) => !(action.notInRender && place.yields && place.isTemplate),
  ],
  form: [
    (touch) => !standsInTemplate(touch) || touch.form === FORMS.direct,
    ({ action, form }) => !(action.needsReceiver && form.losesReceiver),
  ],
  codeIn: [(touch) => touch.codeIn === 'host' || !(touch.site.ignoresHome || touch.place.isTemplate)],
}

const obeys = (touch, dimension) => (RULES[dimension] ?? []).every((rule) => rule(entriesOf(touch)))

/** On Vue 2.6 the order of a tick and a settled promise is an accepted difference. */
const racesTick = (touches) =>
  ['tick', 'promise'].every((queue) => touches.some(({ time }) => TIMES[time].queue === queue))

export const versionsOf = ({ major, touches }) =>
  (major === '3' ? ['3'] : racesTick(touches) ? ['2.7'] : ['2.7', '2.6']).filter((vue) =>
    touches.every(({ site }) => versionsOfSite(site).includes(vue)),
  )

export function isValid(blueprint) {
  const { touches } = blueprint
  return (
    versionsOf(blueprint).length > 0 &&
    new Set(touches.map(({ site }) => site).filter((site) => SITES[site].takesRef)).size <= 1 &&
    touches.every((touch) => Object.keys(RULES).every((dimension) => obeys(touch, dimension)))
  )
}

/** Picks among the entries that are still valid, so that a site with few of them is as common as any other. */
function touchFrom(numbers) {
  const touch = {}
  for (const [index, [dimension, table]] of Object.entries(DIMENSIONS).entries()) {
    const names = Object.keys(table).filter((name) => obeys({ ...touch, [dimension]: name }, dimension))
    if (!names.length) return undefined
    // The simplest entry is common in real code, and least often makes the converter leave a component alone.
    const weighted = [...Array(Math.ceil(names.length / 5)).fill(names[0]), ...names]
    touch[dimension] = weighted[numbers[index] % weighted.length]
  }
  return touch
}

const { length } = Object.keys(DIMENSIONS)
const touch = fc
  .array(fc.nat(), { minLength: length, maxLength: length })
  .map(touchFrom)
  .filter((made) => !!made)

const blueprint = fc
  .record(
    {
      major: fc.constantFrom('3', '2'),
      touches: fc.array(touch, { minLength: 1, maxLength: 3 }),
      naming: fc.oneof(fc.constant('plain'), fc.constantFrom(...Object.keys(NAMINGS))),
      extras: fc.uniqueArray(fc.constantFrom(...Object.keys(EXTRAS)), { maxLength: 2 }),
    },
    { noNullPrototype: true },
  )
  .filter(isValid)

export const sampleBlueprints = (seed, count) => fc.sample(blueprint, { seed, numRuns: count, unbiased: true })

export function describe({ major, touches, naming, extras }) {
  const describeTouch = ({ site, place, time, action, form, codeIn, memberIn }) =>
    [
      site,
      `${place}${codeIn === 'mixin' ? ' of a mixin' : ''}`,
      time,
      `${action}${memberIn === 'mixin' ? ' of a mixin' : ''}`,
      form,
    ].join(' / ')
  const names = naming === 'plain' ? [] : [`names: ${naming}`]
  return `Vue ${major}: ${[...touches.map(describeTouch).sort(), ...names, ...extras.toSorted()].join(' + ')}`
}

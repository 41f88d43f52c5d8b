import {
  asCallback,
  bindingOf,
  callOf,
  Clock,
  holdsJsx,
  isFunction,
  realParams,
  usesArguments,
  type Transform,
} from '../../src/api.js'
import { foreignUses, parameterProblem, possibleValues } from './callbacks.js'

export const render: Transform = {
  options: ['render'],
  read(option, reader) {
    const { value: fn, entry } = option
    const { renderTakesH } = reader.env.caps
    if (!isFunction(fn)) {
      return void reader.addUnit(option, {
        kind: 'render',
        entry,
        label: 'render()',
        uses: foreignUses(reader, fn, possibleValues(reader, fn), !renderTakesH),
      })
    }
    const [first, ...others] = realParams(fn)
    // Code for both majors calls the parameter where it is `h`. Vue 3 gives the instance there, which cannot be called.
    const reads = bindingOf(first)?.references ?? []
    const takesH = renderTakesH || (reads.length > 0 && reads.every((read) => callOf(read)))
    const unit = reader.addUnit(option, {
      kind: 'render',
      entry,
      label: 'render()',
      uses: reader.scan(fn, { parameter: takesH ? undefined : first }),
    })
    if (
      others.length ||
      usesArguments(fn) ||
      (renderTakesH && first && first.type !== 'Identifier') ||
      parameterProblem(reader, fn)
    )
      return
    reader.onEmit(unit, (plan) => {
      const h = takesH ? bindingOf(first) : undefined
      if (h) {
        // The imported `h` belongs to whichever component is rendering, so a callback that runs later needs the instance's.
        const clock = new Clock(fn)
        const isImmediate =
          !holdsJsx(fn) && h.references.every((reference) => callOf(reference) && clock.timingOf(reference) === 'now')
        plan.replaceBinding(h, isImmediate || !renderTakesH ? plan.vue('h') : plan.createElement(fn))
      }
      plan.returnRender({
        code: asCallback(fn, reader.file, {
          dropsParams: true,
          isConcise: true,
          prologue: plan.parameterDeclarations(fn),
        }),
        origin: entry,
      })
    })
  },
}

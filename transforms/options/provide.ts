import {
  asCallback,
  isEntry,
  isFunction,
  isSameEachTime,
  js,
  keyName,
  quoted,
  realParams,
  slice,
  statement,
  straightBody,
  unwrap,
  valueOf,
  type Transform,
} from '../../src/api.js'
import { foreignUses, parameterProblem, possibleValues } from './callbacks.js'

export const provide: Transform = {
  options: ['provide'],
  read(option, reader) {
    const fn = isFunction(option.value) ? option.value : undefined
    const body = fn ? straightBody(fn) : { statements: [], result: option.value }
    const table = unwrap(body?.result)
    const isWritten = table?.type === 'ObjectExpression'
    const uses = fn
      ? reader.scan(fn)
      : isWritten
        ? []
        : foreignUses(reader, option.value, possibleValues(reader, option.value))
    const unit = reader.addUnit(option, { kind: 'provide', entry: option.entry, label: 'provide', uses })
    const entries = isWritten
      ? table.properties.filter(isEntry).filter((entry) => entry.type === 'ObjectProperty' || entry.kind === 'method')
      : []
    if (!isWritten || entries.length < table.properties.length || fn?.async || fn?.generator) {
      unit.blocker = reader.diagnostic(
        'unreadable-member',
        option.entry,
        'The keys of `provide` are only known at run time.',
      )
    } else if (fn && (realParams(fn).length || parameterProblem(reader, fn)))
      unit.blocker = reader.diagnostic('unsupported-syntax', fn, '`provide` has parameters, or reads `arguments`.')
    reader.onEmit(unit, (plan) => {
      const phase =
        plan.host.providesFirst && plan.model === plan.host.facts.merged.host ? 'provideBeforeWatch' : 'provide'
      if (fn && body) plan.inline(phase, fn, body.statements)
      for (const entry of entries) {
        const value = valueOf(entry)
        // The object form is evaluated once, and all instances share its values.
        const isShared = !fn && !isSameEachTime(reader.env, reader.file, value)
        const code =
          entry.type === 'ObjectMethod'
            ? asCallback(entry, reader.file)
            : isShared
              ? plan.hoist(entry.value, `provided ${keyName(entry) ?? 'value'}`)
              : slice(entry.value, entry)
        const key = entry.computed ? slice(entry.key) : quoted(keyName(entry) ?? '')
        plan.add(phase, statement(js`${plan.vue('provide')}(${key}, ${code})`), entry)
      }
    })
  },
}

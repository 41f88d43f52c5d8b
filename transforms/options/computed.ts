import {
  addedComputeds,
  asCallback,
  findValue,
  isFunction,
  js,
  keyName,
  object,
  outranks,
  pair,
  providersIn,
  realParams,
  type Code,
  type FunctionNode,
  type Member,
  type Node,
  type Reader,
  type SetupBuilder,
  type ThisUse,
  type Transform,
} from '../../src/api.js'
import { asAtLoad, deferred, foreignUses, parameterProblem, possibleValues } from './callbacks.js'
import { typeAgainstCircle } from './types.js'

interface Computation {
  uses: ThisUse[]
  getter?: FunctionNode
  /** The argument of `computed()`. */
  code(plan: SetupBuilder): Code
}

const accessors = (get: Code, set: Code): Code => object([pair('get', get), pair('set', set)], Infinity)

function writtenInPlace(reader: Reader, getter: FunctionNode, setter: FunctionNode | undefined): Computation {
  return {
    getter,
    uses: [...reader.scan(getter, { parameter: realParams(getter)[0] }), ...(setter ? reader.scan(setter) : [])],
    code(plan) {
      const get = asCallback(getter, reader.file, {
        dropsParams: true,
        isConcise: true,
        prologue: plan.parameterDeclarations(getter),
      })
      return setter ? accessors(get, asCallback(setter, reader.file)) : get
    },
  }
}

/** A getter, or a pair of accessors, that is given by name or made by a helper such as `mapPref(KEY)`. */
function definedElsewhere(reader: Reader, name: string, node: Node): Computation | undefined {
  const values = possibleValues(reader, node)
  const isPair = values?.every((value) => findValue(value.node, 'get'))
  if (!values || !(isPair || values.every((value) => isFunction(value.node)))) return undefined
  const part = (key: string): ThisUse[] =>
    values.flatMap((value) => {
      const accessor = findValue(value.node, key)
      return accessor ? foreignUses(reader, node, possibleValues(reader, accessor, value.file), key === 'get') : []
    })
  const uses = isPair ? [...part('get'), ...deferred(part('set'))] : foreignUses(reader, node, values, true)
  const takesArgument = values.some((value) =>
    [value.node, findValue(value.node, 'get')].some((fn) => isFunction(fn) && realParams(fn).length),
  )
  return {
    uses,
    code(plan) {
      const source = asAtLoad(plan, node, `${name}${isPair ? 'Accessors' : 'Getter'}`)
      const vm = uses.length ? plan.instance(node, 'a function that reads `this`') : undefined
      const bound = (fn: Code, first: Code = ''): Code => (vm ? js`${fn}.bind(${vm}${first})` : fn)
      const get = bound(isPair ? js`${source}.get` : source, takesArgument && vm ? js`, ${vm}` : '')
      return values.some((value) => findValue(value.node, 'set')) ? accessors(get, bound(js`${source}.set`)) : get
    },
  }
}

function readComputation(reader: Reader, name: string, value: Node): Computation | undefined {
  if (isFunction(value)) return writtenInPlace(reader, value, undefined)
  const [getter, setter] = [findValue(value, 'get'), findValue(value, 'set')]
  // `cache: false` and the like have no counterpart.
  if (
    value.type === 'ObjectExpression' &&
    value.properties.some((entry) => !['get', 'set'].includes(keyName(entry) ?? ''))
  )
    return undefined
  if (isFunction(getter) && (!setter || isFunction(setter))) return writtenInPlace(reader, getter, setter)
  return definedElsewhere(reader, name, value)
}

/** On Vue 2 an injection wins over a computed. One that nobody provides is not there. */
function isHiddenByInjection({ model, env }: Reader, name: string): boolean {
  const parts = [model, ...model.mixins.flatMap((mixin) => mixin.model?.order.parts ?? [])]
  const isAlwaysThere = ({ injectionKey }: Member): boolean =>
    injectionKey === undefined || providersIn(env).some(({ key }) => key === injectionKey)
  return (
    outranks(env.caps, 'inject', 'computed') &&
    parts.some(({ members }) =>
      members.some((member) => member.kind === 'inject' && member.name === name && isAlwaysThere(member)),
    )
  )
}

/** On Vue 2, a `beforeCreate` hook that only adds computeds is read as a second `computed` option. */
export function readAddedComputeds(reader: Reader): void {
  const hook = reader.env.caps.beforeCreateRunsFirst ? reader.model.options.get('beforeCreate') : undefined
  const reads = (hook && addedComputeds(hook.value))?.map(({ spread }) =>
    reader.chain.libraries.map((library) => library.addedSpread?.(spread, reader)).find(Boolean),
  )
  if (!hook || !reads?.every((read) => !!read)) return
  const option = { ...hook, name: 'computed', isAddedByHook: true }
  reader.model.options.set(hook.name, option)
  for (const read of reads) read(option)
}

export const computed: Transform = {
  options: ['computed'],
  read(option, reader) {
    if (option.isAddedByHook) return
    reader.eachEntry(option, (name, entry, value) => {
      if (reader.chain.libraries.some((library) => library.readMember?.(name, entry, option, reader))) return
      if (isFunction(value) && isHiddenByInjection(reader, name)) {
        reader.note(
          'unused-member',
          entry,
          `The injection \`${name}\` hides the computed of that name, which is left out.`,
        )
        return void reader.addUnit(option, { kind: 'computed', entry, label: name, isDropped: true, emit: () => {} })
      }
      const computation = readComputation(reader, name, value)
      const unit = reader.addUnit(option, {
        kind: 'computed',
        entry,
        label: name,
        uses: computation?.uses ?? foreignUses(reader, value, undefined),
      })
      const member = reader.addMember(unit, {
        name,
        kind: 'computed',
        shape: 'ref',
        node: entry,
        value: computation?.getter,
      })
      if (!computation)
        unit.blocker = reader.diagnostic(
          'unreadable-member',
          entry,
          `The computed \`${name}\` is not a getter or a pair of accessors that can be read.`,
        )
      else if (computation.getter) unit.blocker = parameterProblem(reader, computation.getter)
      if (computation)
        reader.onEmit(unit, (plan) =>
          plan.declare(
            member,
            js`${plan.vue('computed')}(${computation.code(plan)})`,
            entry,
            isFunction(value) ? typeAgainstCircle(plan, member, value) : undefined,
          ),
        )
    })
  },
}

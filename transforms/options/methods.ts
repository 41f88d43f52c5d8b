import {
  accessOn,
  asDeclaration,
  bindingOf,
  callOf,
  findSpelled,
  getOrAdd,
  hasOption,
  isCall,
  isFunction,
  isMember,
  isOwnInstance,
  js,
  keyName,
  namesItself,
  ownThisNodes,
  parentOf,
  propertyName,
  some,
  unwrap,
  type Node,
  type Reader,
  type Transform,
} from '../../src/api.js'
import { debouncedFunction, readCallback } from './callbacks.js'

const isPassedOn = (read: Node): boolean => !callOf(read)
const hasProperty = (read: Node): boolean =>
  !['call', 'apply', 'bind', undefined].includes(propertyName(accessOn(read)))

const answersOf = (): Map<string, readonly unknown[]> => new Map()

/** Whether `this.name` may be used in this way, in this file or by a mixin or a host. */
function mayBeUsed({ env, definition }: Reader, name: string, way: (read: Node) => boolean): boolean {
  const isUse = (node: Node): boolean =>
    isMember(node)
      ? propertyName(node) === name && isOwnInstance(node.object) && way(node)
      : way === isPassedOn && keyName(node) === name && parentOf(node)?.type === 'ObjectPattern'
  // In other files, only a pattern that takes the instance apart counts.
  const isUseElsewhere = (node: Node): boolean => {
    const declarator = isMember(node) ? undefined : parentOf(parentOf(node))
    return (
      isUse(node) &&
      (!declarator || (declarator.type === 'VariableDeclarator' && !!declarator.init && isOwnInstance(declarator.init)))
    )
  }
  const isShared = !definition.isMain || hasOption(definition, 'mixins') || hasOption(definition, 'extends')
  // Many components share a helper such as `set`, and the answer is the workspace's.
  const elsewhere = (): readonly unknown[] =>
    getOrAdd(env.project.memo(answersOf, env.pack.root), `${way.name} ${name}`, () =>
      findSpelled(env, name, isUseElsewhere),
    )
  return some(definition.object, isUse) || (isShared && elsewhere().length > 0)
}

export const methods: Transform = {
  options: ['methods'],
  read(option, reader) {
    reader.eachEntry(option, (name, entry, value) => {
      if (reader.chain.libraries.some((library) => library.readMember?.(name, entry, option, reader))) return
      const callback = readCallback(reader, value)
      const unit = reader.addUnit(option, { kind: 'method', entry, label: name, uses: callback.uses, fn: callback.fn })
      // Vue binds a method for each instance. A listener is known by that copy, which has no `cancel` and the like.
      const needsCopy = debouncedFunction(value)
        ? mayBeUsed(reader, name, hasProperty)
        : !isFunction(value) && !callback.uses.length && mayBeUsed(reader, name, isPassedOn)
      const isAlias =
        value.type === 'Identifier' && !callback.uses.length && !needsCopy && bindingOf(value)?.isReassigned === false
      const member = reader.addMember(unit, {
        name,
        kind: 'method',
        shape: 'plain',
        node: entry,
        value,
        variable: isAlias ? value : undefined,
      })
      const wrapsInstanceCode =
        isCall(value) &&
        !debouncedFunction(value) &&
        value.arguments.some((argument) => isFunction(unwrap(argument)) && ownThisNodes(unwrap(argument)).length)
      if (wrapsInstanceCode) {
        unit.blocker = reader.diagnostic(
          'wrapped-method',
          entry,
          `\`${name}\` is made by a wrapper whose state all instances share.`,
        )
      }
      reader.onEmit(unit, (plan) => {
        if (isFunction(value) && !namesItself(value))
          plan.declareFunction(member, (id) => asDeclaration(value, id, reader.file))
        else if (!plan.existingVariable(member))
          plan.declare(member, needsCopy ? js`${callback.code(plan)}.bind(null)` : callback.code(plan))
      })
    })
  },
}

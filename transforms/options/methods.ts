import type * as t from '@babel/types'
import {
  accessOn,
  asDeclaration,
  bindingOf,
  callOf,
  isReadSo,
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
  soleResult,
  some,
  unwrap,
  usesArguments,
  type Node,
  type Reader,
  type Transform,
} from '../../src/api.js'
import { debouncedFunction, readCallback } from './callbacks.js'

const isPassedOn = (read: Node): boolean => !callOf(read)
const hasProperty = (read: Node): boolean =>
  !['call', 'apply', 'bind', undefined].includes(propertyName(accessOn(read)))

const answersOf = (): Map<string, boolean> => new Map()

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
  const elsewhere = (): boolean =>
    getOrAdd(env.project.memo(answersOf, env.pack.root), `${way.name} ${name}`, () =>
      isReadSo(env, name, way.name, isUseElsewhere),
    )
  return some(definition.object, isUse) || (isShared && elsewhere())
}

/** The function that a method only hands its arguments to, where calling that directly gives the same. */
function forwardedTo(reader: Reader, name: string, fn: Node): t.Identifier | undefined {
  const call =
    isFunction(fn) && !fn.async && !fn.generator && !reader.file.script?.isTypeScript ? soleResult(fn) : undefined
  if (
    !isFunction(fn) ||
    call?.type !== 'CallExpression' ||
    call.callee.type !== 'Identifier' ||
    call.callee.name !== name
  )
    return undefined
  const binding = bindingOf(call.callee)
  const handsOn = (param: Node, argument: Node | undefined): boolean =>
    param.type === 'RestElement'
      ? argument?.type === 'SpreadElement' && handsOn(param.argument, argument.argument)
      : !!bindingOf(param) && bindingOf(param) === bindingOf(argument)
  if (
    !binding ||
    binding.scope.outer ||
    binding.isReassigned ||
    fn.params.length !== call.arguments.length ||
    !fn.params.every((param, index) => handsOn(param, call.arguments[index]))
  )
    return undefined
  const target = reader.resolve(call.callee)?.node
  const takesNoMore =
    isFunction(target) &&
    !usesArguments(target) &&
    target.params.length <= fn.params.length &&
    target.params.at(-1)?.type !== 'RestElement'
  const ignoresThis = isFunction(target) ? !ownThisNodes(target).length : !target
  return ignoresThis &&
    (takesNoMore || fn.params.at(-1)?.type === 'RestElement') &&
    !mayBeUsed(reader, name, isPassedOn)
    ? call.callee
    : undefined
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
        variable: isAlias ? value : forwardedTo(reader, name, value),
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
        if (isFunction(value) && plan.existingVariable(member)) plan.rewritten.push(entry)
        else if (isFunction(value) && !namesItself(value))
          plan.declareFunction(member, (id) => asDeclaration(value, id, reader.file))
        else if (!plan.existingVariable(member))
          plan.declare(member, needsCopy ? js`${callback.code(plan)}.bind(null)` : callback.code(plan))
      })
    })
  },
}

// Reads of options on an object that may be some component's definition.
import {
  accessOn,
  calleeName,
  callOf,
  consumerOf,
  isMember,
  isWriteTarget,
  propertyName,
  unwrap,
  type Node,
} from '../../syntax/ast.js'
import { bindingOf } from '../../syntax/scopes.js'
import { followConstants } from '../../syntax/values.js'
import { patternOf, type Access, type Subject } from '../access.js'
import { entryReads } from '../inner-reads.js'
import { isOwnInstance } from '../own-instance.js'
import { parameterBehind } from '../parameters.js'
import { lastName } from './vue-objects.js'

const OPTIONS_NAMES = /(^|[a-z])(opt(ion)?s|comp(onent)?|ctor|type|mixin|def(inition)?)$/i

/** `component.methods`, where `component` is not an import that the links account for. */
export function readsOnOptions(name: string, holder: Node, value: Node, path: string): Access[] {
  const made = followConstants(holder)
  const isMadeHere = made.type === 'ObjectExpression' || calleeName(made) === 'assign'
  if (bindingOf(holder)?.kind === 'import' || isOwnInstance(holder) || isMadeHere || isWriteTarget(value)) return []
  const isOfVnode =
    isMember(made) &&
    (lastName(made) === 'type' ||
      (lastName(made) === 'options' && /ctor|constructor/i.test(lastName(unwrap(made.object)))))
  const isRegistered = isMember(made) && propertyName(followConstants(made.object)) === 'components'
  const isOptions = isOfVnode || isRegistered || OPTIONS_NAMES.test(lastName(holder))
  const parent = consumerOf(value)
  const member = accessOn(value)
  // `data` is a common name, so it has to be used as the function that the option is.
  const isRun = ['call', 'apply'].includes(propertyName(member) ?? '') || callOf(value)?.arguments.length === 0
  if (name === 'data' && !isRun) return []
  const isTable =
    name === 'data' ||
    parent?.type === 'SpreadElement' ||
    (!!member?.computed && !!callOf(member)) ||
    (parent?.type === 'BinaryExpression' && parent.operator === 'in')
  // The options of a vnode or a constructor are those of any component.
  const subject: Subject = isOfVnode
    ? { kind: 'anyone' }
    : { kind: 'untraced-definition', parameter: parameterBehind(holder) }
  return entryReads(name, value)
    .filter((read) => isOptions || isTable || patternOf(read)?.exact)
    .map((read) => ({ ...read, subject, path, doubt: 'guessed-by-name' }))
}

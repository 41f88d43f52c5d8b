// Reads of `this.$options.propsData` in `beforeCreate`, from which a key in the store is worked out once.
import {
  camelCase,
  dot,
  findValue,
  impliedUse,
  isBoolean,
  isIdentifier,
  js,
  keyName,
  piecesOfText,
  rawPropName,
  Reader,
  statement,
  stringValue,
  unwrap,
  type Decision,
  type Maybe,
  type Node,
  type SetupBuilder,
  type ThisUse,
} from '../../src/api.js'

const isText = ({ type }: Node): boolean => type === 'StringLiteral' || type === 'TemplateElement'

/** The reads of raw props in a key. Gives nothing if it holds anything else but constant text. */
export function rawPropsIn(reader: Reader, key: Node): Node[] | undefined {
  const pieces = piecesOfText(key).filter(
    (piece) =>
      !isText(piece) && !(piece.type === 'Identifier' && stringValue(reader.resolve(piece)?.node) !== undefined),
  )
  return pieces.every((piece) => rawPropName(piece) !== undefined) ? pieces : undefined
}

/** Vuex takes a namespace that is no string for the table, and then maps nothing. */
export function isSureToBeText(reader: Reader, key: Node): boolean {
  const name = rawPropName(unwrap(key))
  if (name === undefined) return piecesOfText(key).some((piece) => rawPropName(piece) === undefined)
  const prop = reader.model.members.find((member) => member.kind === 'prop' && member.name === name)?.value
  return isIdentifier(findValue(prop, 'type'), 'String') && isBoolean(findValue(prop, 'required'), true)
}

export const rawPropUse = (read: Node): ThisUse => impliedUse(rawPropName(read) ?? '', read, 'now')

/** Whether the prop holds during setup just what the parent gave: no default, no cast to a boolean, no write. */
function isAsGiven({ facts: { merged } }: Decision, name: string): boolean {
  const member = merged.members.get(name)
  if (member?.kind !== 'prop' || merged.written.has(name)) return false
  const { value, node } = member
  if (!value) return node.type === 'StringLiteral'
  const isPlainType = (type: Maybe<Node>): boolean => isIdentifier(type, 'String') || isIdentifier(type, 'Number')
  return value.type === 'ObjectExpression'
    ? isPlainType(findValue(value, 'type')) &&
        value.properties.every((entry) => ['type', 'required', 'validator'].includes(keyName(entry) ?? ''))
    : isPlainType(value)
}

/** The key does not follow the prop, so its first value is kept in a constant. */
export function rewriteRawProp(plan: SetupBuilder, read: Node): void {
  const name = rawPropName(read) ?? ''
  const constant = plan.once(`raw prop ${name}`, () => {
    const variable = plan.name(camelCase(`initial ${name}`), camelCase(`first ${name}`))
    const owner = plan.hosts.every((host) => isAsGiven(host, name))
      ? plan.propsObject()
      : js`${plan.instance(read, '`$options`')}.$options.propsData`
    plan.add('field', statement(js`const ${variable} = ${dot(owner, name)}`))
    return variable
  })
  plan.once(read, () => plan.replace(read, constant))
}

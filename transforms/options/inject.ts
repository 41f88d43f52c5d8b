import {
  asCallback,
  findInCode,
  findValue,
  injectionKey,
  isFunction,
  isIdentifier,
  isMember,
  isPrimitive,
  joined,
  js,
  keyName,
  lastName,
  propertyName,
  providedShape,
  providersIn,
  quoted,
  resolveString,
  slice,
  some,
  stringValue,
  topStatement,
  unwrap,
  type Code,
  type Member,
  type Node,
  type Option,
  type Reader,
  type Transform,
} from '../../src/api.js'
import { asAtLoad } from './callbacks.js'

const readsValueOf =
  (name: string) =>
  (node: Node): boolean =>
    isMember(node) && propertyName(node) === 'value' && lastName(unwrap(node.object)) === name

/** The option unwraps an injected ref and `inject()` does not, so what matters is what the providers give. */
function injectedShape(
  { env: { project, pack, caps }, file }: Reader,
  name: string,
  keys: (string | undefined)[],
  hasDefault: boolean,
): Member['shape'] {
  // A range such as ^3.0.0 may well be running on a version that unwraps, so there the code's own `.value` decides.
  if (!caps.injectUnwrapsRefs && (caps.version.major < 3 || findInCode(file, readsValueOf(name)))) return 'plain'
  return providedShape(providersIn({ project, pack }), keys, hasDefault)
}

/** Where only some of the package's versions unwrap a ref, no one form of `this.name.value` is right on all. */
function dependsOnUnwrapping({ env: { caps }, model }: Reader, name: string): boolean {
  const readsValue = (node: Node): boolean =>
    isMember(node) && propertyName(node) === 'value' && propertyName(unwrap(node.object)) === name
  return caps.injectUnwrapsRefs && caps.injectMayKeepRefs && some(model.definition.object, readsValue)
}

function isTypedKey(reader: Reader, key: Node | undefined): boolean {
  const value = key && reader.resolve(key)
  return !!value && some(topStatement(value.node), (node) => isIdentifier(node, 'InjectionKey'))
}

function readInjection(option: Option, reader: Reader, name: string, entry: Node, spec: Node | undefined): void {
  const isObject = spec?.type === 'ObjectExpression'
  const from = isObject ? findValue(spec, 'from') : spec
  const fallback = findValue(spec, 'default')
  const keys = from ? [injectionKey(from), resolveString(reader.env.project, reader.file, from)] : [name]
  const unit = reader.addUnit(option, {
    kind: 'inject',
    // The names of a list move or stay together.
    entry: option.value.type === 'ArrayExpression' ? option.entry : entry,
    label: name,
    uses: isFunction(fallback) ? reader.scan(fallback) : [],
  })
  const member = reader.addMember(unit, {
    name,
    kind: 'inject',
    shape: injectedShape(reader, name, keys, !!fallback),
    node: entry,
    injectionKey: fallback ? undefined : keys.find((key) => key !== undefined),
  })
  if (
    isObject
      ? spec.properties.some((setting) => keyName(setting) === undefined)
      : spec && reader.resolve(spec)?.node.type === 'ObjectExpression'
  ) {
    unit.blocker = reader.diagnostic(
      'unreadable-member',
      entry,
      `The settings of the injection \`${name}\` are not written in place.`,
    )
  }
  if (member.shape !== 'plain' && dependsOnUnwrapping(reader, name)) {
    unit.blocker ??= reader.diagnostic(
      'unknown-version',
      entry,
      `The package allows Vue before and after 3.3, on which \`${name}.value\` reads different things if a ref is provided.`,
    )
  }
  reader.onEmit(unit, (plan) => {
    const args: Code[] = [from ? slice(from) : quoted(name)]
    if (isFunction(fallback)) args.push(asCallback(fallback, reader.file, { isConcise: true }), 'true')
    // An object given as the default is one object for all instances.
    else if (
      fallback?.type === 'ObjectExpression' ||
      fallback?.type === 'ArrayExpression' ||
      fallback?.type === 'CallExpression'
    ) {
      args.push(plan.hoist(fallback, `${name}Default`), ...(fallback.type === 'CallExpression' ? ['true'] : []))
    } else if (fallback)
      args.push(asAtLoad(plan, fallback, `${name}Default`), ...(isPrimitive(fallback) ? [] : ['true']))
    // Without a typed key, TypeScript would take the type of the default for that of the injection.
    const declared = plan.declaredType(name)
    const cast =
      declared && (member.shape === 'ref' ? js` as ${plan.vue('Ref', true)}<${declared}>` : ` as ${declared}`)
    const type = plan.isTypeScript && fallback && !isTypedKey(reader, from) ? '<unknown>' : ''
    plan.declare(member, js`${plan.vue('inject')}${type}(${joined(args, ', ')})${cast ?? ''}`)
  })
}

export const inject: Transform = {
  options: ['inject'],
  read(option, reader) {
    if (option.value.type !== 'ArrayExpression')
      return reader.eachEntry(option, (name, entry, value) => readInjection(option, reader, name, entry, value))
    for (const element of option.value.elements) {
      const name = element && resolveString(reader.env.project, reader.file, element)
      if (name) readInjection(option, reader, name, element, stringValue(element) === undefined ? element : undefined)
      else
        reader.refuse('unreadable-option', element ?? option.entry, 'The names in `inject` are only known at run time.')
    }
  },
}

// The fields of a class as `data`. Every library runs their initialisers on a stand-in for the instance, and not on the instance.

import {
  calleeName,
  callOf,
  camelCase,
  closest,
  findBlock,
  findInCode,
  findValue,
  getOrAdd,
  hostsOf,
  importOf,
  isBoolean,
  isCall,
  isFunction,
  isIdentifier,
  isMember,
  isOwnInstance,
  isPure,
  isWriteTarget,
  js,
  keysOf,
  nodesSpelling,
  pair,
  parentOf,
  propertyName,
  relativesOf,
  replacement,
  resolveValue,
  returnedValues,
  slice,
  some,
  statement,
  straightBody,
  textOf,
  unparsedSpelling,
  unwrap,
  words,
  type Code,
  type Maybe,
  type MemberNode,
  type Node,
  type SourceFile,
  type ThisUse,
} from '../../src/api.js'
import { annotationOf, type ClassField, type ClassReader, type Written } from './class-reader.js'
import { typeForCast } from './field-types.js'
import { inheritedKinds } from './heritage.js'
import { calleeOrSelf, classExport } from './libraries.js'

/** What the stand-in of vue-class-component 8 has besides the props. */
const ON_VERSION_8 = words('$props $attrs $slots $emit')
/** What that of version 7 lacks, or gives its own answer for. */
const NOT_ON_VERSION_7 = words('$el $data $watch $destroy $forceUpdate $mount')

const isUndefined = (value: Maybe<Node>): boolean =>
  !value || isIdentifier(unwrap(value), 'undefined') || (value.type === 'UnaryExpression' && value.operator === 'void')

function propField(reader: ClassReader, name: string): ClassField | undefined {
  return reader.node.body.body.find(
    (member): member is ClassField =>
      member.type === 'ClassProperty' &&
      reader.nameOf(member) === name &&
      !!member.decorators?.some(({ expression }) =>
        ['Prop', 'Model'].includes(classExport(reader, calleeOrSelf(expression)) ?? ''),
      ),
  )
}

/** Whether the name gives the same on the stand-in as on the instance. */
function isSameOnStandIn(reader: ClassReader, { name, timing, kind }: ThisUse): boolean {
  const { library, settings, node, fields } = reader
  if (kind !== 'member' || library === 'facing-decorator') return false
  const own = node.body.body.find(
    (member) => (member.type === 'ClassProperty' || member.type === 'ClassMethod') && reader.nameOf(member) === name,
  )
  const isField = fields.some((field) => field === own)
  if (own?.type === 'ClassProperty' && !isField && settings.definesFields && !own.declare) return false
  if (library === 'class-component-8')
    return (
      ON_VERSION_8.has(name) ||
      (timing === 'later'
        ? isField && !isUndefined(own?.type === 'ClassProperty' ? own.value : undefined)
        : timing === 'now' && !isField && own?.type !== 'ClassMethod')
    )
  if (name[0] === '$') return !NOT_ON_VERSION_7.has(name)
  // The stand-in keeps the first value, which is the very one that the instance has.
  if (isField && own?.type === 'ClassProperty' && timing === 'later')
    return !isUndefined(own.value) && !mayBeAssigned(reader, name)
  return (
    !isField &&
    (timing === 'now' ||
      !!propField(reader, name) ||
      (own ? own.type === 'ClassMethod' && own.kind === 'method' : inheritedKinds(reader, name).join() === 'method'))
  )
}

function isOptionalProp({ decorators }: ClassField): boolean {
  return !!decorators?.some(({ expression }) => {
    const settings = unwrap(isCall(expression) ? expression.arguments.at(-1) : undefined)
    return (
      !isBoolean(findValue(settings, 'required'), true) &&
      isUndefined(findValue(settings, 'default')) &&
      !isIdentifier(findValue(settings, 'type') ?? settings, 'Boolean')
    )
  })
}

const MAY_FIND_NOTHING = words('find findLast get at pop shift')

/** What these libraries always have, by the property of the instance that holds it. */
const ALWAYS_SET = new Map([
  ['$i18n', words('locale')],
  ['$route', words('path fullPath hash query params meta matched')],
  ['$store', words('state getters')],
])

function isSetByLibrary({ env }: ClassReader, member: MemberNode): boolean {
  const holder = unwrap(member.object)
  const isOwn = isMember(holder) && unwrap(holder.object).type === 'ThisExpression'
  const name = propertyName(holder) ?? ''
  return (
    isOwn &&
    !!ALWAYS_SET.get(name)?.has(propertyName(member) ?? '') &&
    !nodesSpelling(env, name, (node) => propertyName(node) === name && isWriteTarget(node)).length
  )
}

/** A member of an enum, a setting of `Intl`, or a key of the literal that an earlier field holds. */
function valueOfMember(reader: ClassReader, file: SourceFile, member: MemberNode): Node | 'defined' | undefined {
  const [object, name] = [unwrap(member.object), propertyName(member) ?? '']
  const owner = resolveValue(reader.env.project, file, object)?.node
  if (owner?.type === 'TSEnumDeclaration') return 'defined'
  if (calleeName(object) === 'resolvedOptions' && ['timeZone', 'locale'].includes(name)) return 'defined'
  const field =
    isMember(object) && object.object.type === 'ThisExpression' && file === reader.file
      ? reader.fields.find((other) => reader.nameOf(other) === propertyName(object))
      : undefined
  const literal = unwrap(field?.value)
  return literal?.type === 'ObjectExpression' && keysOf(literal).length === literal.properties.length
    ? findValue(literal, name)
    : undefined
}

/** The function of a package is taken to give something, unless it is one that looks something up. */
function mayBeUndefined(reader: ClassReader, expression: Maybe<Node>, file = reader.file, depth = 0): boolean {
  if (!expression || isUndefined(expression) || depth > 6) return true
  const { project } = reader.env
  const value =
    resolveValue(project, file, expression) ??
    (isMember(unwrap(expression)) && !importOf(unwrap(expression)) ? { file, node: unwrap(expression) } : undefined)
  if (!value) return false
  const { node } = value
  const check = (other: Maybe<Node>, home = value.file): boolean => mayBeUndefined(reader, other, home, depth + 1)
  if (node.type === 'LogicalExpression') return check(node.right) || (node.operator === '&&' && check(node.left))
  if (node.type === 'ConditionalExpression') return check(node.consequent) || check(node.alternate)
  if (node.type.startsWith('Optional') || node.type === 'Identifier')
    return !isIdentifier(node, 'NaN') && !isIdentifier(node, 'Infinity')
  const known = isMember(node) ? valueOfMember(reader, value.file, node) : undefined
  if (known) return known !== 'defined' && check(known)
  const name = propertyName(isCall(node) ? node.callee : node) ?? ''
  const object = isCall(node) && isMember(node.callee) ? node.callee.object : isMember(node) ? node.object : undefined
  const own =
    object?.type === 'ThisExpression' && file === reader.file
      ? reader.node.body.body.find((member) => 'key' in member && isIdentifier(member.key, name))
      : undefined
  if (isMember(node))
    return own?.type === 'ClassProperty'
      ? own === propField(reader, name)
        ? isOptionalProp(own)
        : check(own.value)
      : own?.type === 'ClassMethod' && own.kind === 'get'
        ? returnedValues(own).some((result) => check(result)) || own.body.body.at(-1)?.type !== 'ReturnStatement'
        : name !== 'length' && !isSetByLibrary(reader, node)
  if (!isCall(node)) return false
  const fn = own?.type === 'ClassMethod' ? { file, node: own } : resolveValue(project, value.file, node.callee)
  const results =
    fn && (isFunction(fn.node) || fn.node.type === 'ClassMethod') && !fn.node.async
      ? returnedValues(fn.node)
      : undefined
  return results
    ? !results.length || results.some((result) => check(result, fn?.file))
    : MAY_FIND_NOTHING.has(calleeName(node) ?? '')
}

/** Whether a template that the class may serve writes the name, or a class on top of it does so by a computed key. */
function mayBeWrittenInHeir({ env, file }: ClassReader, name: string): boolean {
  const hosts = hostsOf(env.project, file.path)
  return (
    !hosts ||
    [...hosts].some((path) => {
      const host = env.project.file(path)
      if (!host || (findBlock(host, 'template') && !host.template)) return true
      const writesByKey = (node: Node): boolean =>
        isMember(node) && isOwnInstance(node.object) && propertyName(node) === undefined && isWriteTarget(node)
      return writesInTemplate(host, name) || !!findInCode(host, writesByKey)
    })
  )
}

function writesInTemplate({ template }: SourceFile, name: string): boolean {
  return !!template?.expressions.some(({ parsed, root, isModel, directive }) => {
    const isWrite = (node: Node): boolean =>
      (isIdentifier(node, name) || propertyName(node) === name) &&
      (isWriteTarget(node) || (isModel && node === unwrap(root)))
    return (isModel || directive === 'on') && (!parsed || some(parsed.program, isWrite))
  })
}

/** Only a field that is assigned to shows whether it is reactive. */
function mayBeAssigned(reader: ClassReader, name: string): boolean {
  const { uses, file, env } = reader
  const mayBeItself = ({ path }: SourceFile, write: Node): boolean =>
    !isMember(write) ||
    unwrap(write.object).type !== 'ThisExpression' ||
    !closest(write, ({ type }) => type === 'ClassBody') ||
    (relativesOf(env.project, file.path)?.has(path) ?? true)

  const isInView = !file.template ? mayBeWrittenInHeir(reader, name) : writesInTemplate(file, name)
  return (
    isInView ||
    uses.some(
      ({ kind, name: used, isWrite }) =>
        kind === 'escape' || (isWrite && (kind === 'dynamic' || used === name)) || used === '$data',
    ) ||
    nodesSpelling(env, name, (node) => propertyName(node) === name && isWriteTarget(node)).some(
      ({ file: other, node }) => other.path !== file.path && mayBeItself(other, node),
    ) ||
    unparsedSpelling(env, name).length > 0
  )
}

function isData({ library, settings }: ClassReader, field: ClassField): boolean {
  return library === 'facing-decorator'
    ? !!field.value || (settings.definesFields && !field.declare)
    : !isUndefined(field.value)
}

const NEEDS_PARENTHESES = /^(Arrow|Conditional|Assignment|Logical|Binary|Sequence|Yield)/

function valueOfField(reader: ClassReader, field: ClassField): Code {
  const type = annotationOf(field)
  const { value, key, optional } = field
  const code = value ? slice(value, key) : 'undefined'
  const isInferred =
    !optional &&
    value &&
    type &&
    /^TS(String|Number|Boolean)Keyword$/.test(type.type) &&
    /^(String|Numeric|Boolean)Literal$/.test(value.type)
  if (!type || isInferred) return code
  return js`${value && NEEDS_PARENTHESES.test(value.type) ? js`(${code})` : code} as ${typeForCast(reader, field, type, 'State')}${optional || !value ? ' | undefined' : ''}`
}

/** The stand-in runs the class's getter, where `data` would find no computed yet. Gives the one expression of such a getter. */
function resultOfGetter(
  reader: ClassReader,
  { name, timing, isWrite, isImplied, pattern, node }: ThisUse,
): Node | undefined {
  const getter = reader.node.body.body.find(
    (member) => member.type === 'ClassMethod' && member.kind === 'get' && reader.nameOf(member) === name,
  )
  const isPlainRead =
    timing === 'now' && !isWrite && !isImplied && !pattern && !callOf(node) && !closest(node, isFunction)
  // An heir may have another getter of that name.
  const body =
    getter?.type === 'ClassMethod' && isPlainRead && reader.library === 'class-component-7' && !reader.isBase
      ? straightBody(getter)
      : undefined
  const isSame = (use: ThisUse): boolean =>
    (use.name[0] === '$' || !!propField(reader, use.name)) && isSameOnStandIn(reader, use)
  return getter && body && !body.statements.length && reader.usesIn(getter).every(isSame) ? body.result : undefined
}

/** Gives each field that a later one reads a variable, and says what the fields cannot do as data. */
function findVariables(reader: ClassReader, data: readonly ClassField[]): Map<ClassField, string> {
  const variables = new Map<ClassField, string>()
  for (const [index, field] of data.entries()) {
    for (const use of reader.usesIn(field)) {
      const earlier =
        use.timing === 'now' &&
        !use.isWrite &&
        !use.isImplied &&
        !use.pattern &&
        data.slice(0, index).find((other) => reader.nameOf(other) === use.name)
      const getter = resultOfGetter(reader, use)
      if (earlier)
        reader.edits.push(
          replacement(
            reader.file,
            use.node,
            getOrAdd(variables, earlier, () => reader.freshName(camelCase(`initial ${use.name}`))),
          ),
        )
      else if (getter)
        reader.edits.push(
          replacement(reader.file, use.node, parentOf(use.node) === field ? slice(getter) : js`(${slice(getter)})`),
        )
      else if (!isSameOnStandIn(reader, use))
        reader.refuse(
          use.node,
          `In the value of a field, \`this${use.name && `.${use.name}`}\` is read on a stand-in for the instance. Move the code into a method or a getter.`,
        )
    }
    if (
      reader.library !== 'facing-decorator' &&
      field.value &&
      mayBeUndefined(reader, field.value) &&
      mayBeAssigned(reader, reader.nameOf(field))
    )
      reader.refuse(
        field.value,
        `The field \`${reader.nameOf(field)}\` is only reactive if it does not start as \`undefined\`. Give it a fallback, such as \`?? null\`.`,
      )
  }
  return variables
}

/** Whether the code may give what `setup()` of vue-class-component 8 does: a marker that only a class unwraps. */
function mayGiveSetupMarker(reader: ClassReader, code: Node, file = reader.file, seen = new Set<Node>()): boolean {
  if (seen.has(code)) return false
  seen.add(code)
  return some(code, (node) => {
    if (classExport({ env: reader.env, file }, node) === 'setup') return true
    const value =
      node.type === 'Identifier' || isMember(node) ? resolveValue(reader.env.project, file, node) : undefined
    const mayHoldIt = !!value && (isFunction(value.node) || isCall(value.node))
    return mayHoldIt && mayGiveSetupMarker(reader, value.node, value.file, seen)
  })
}

export interface ClassData {
  statements: Written[]
  entries: Written[]
}

export function readFields(reader: ClassReader): ClassData {
  const { fields, file, library } = reader
  const data = fields.filter((field) => isData(reader, field))
  for (const field of fields) {
    const type = annotationOf(field)
    const isAlwaysSet = !field.optional && !field.value
    if (type && !data.includes(field))
      reader.types.set(
        reader.nameOf(field),
        `${textOf(file, type)}${isAlwaysSet || textOf(file, type).endsWith('undefined') ? '' : ' | undefined'}`,
      )
  }
  const filled =
    library === 'class-component-8' &&
    data.find((field) =>
      file.template?.elements.some(({ attributes }) => attributes.get('ref')?.value === reader.nameOf(field)),
    )
  if (filled)
    reader.refuse(
      filled.key,
      `A template ref fills the field \`${reader.nameOf(filled)}\`. Read it from \`$refs\` instead.`,
    )
  const marked = library === 'class-component-8' && data.find(({ value }) => value && mayGiveSetupMarker(reader, value))
  if (marked)
    reader.refuse(
      marked.key,
      `\`${reader.nameOf(marked)}\` holds the result of the library's \`setup()\`, which only a class unwraps.`,
    )
  const variables = findVariables(reader, data)
  // What has an effect keeps its order.
  for (const field of data.slice(0, data.findLastIndex((other) => variables.has(other)) + 1))
    if (!isPure(field.value))
      getOrAdd(variables, field, () => reader.freshName(camelCase(`initial ${reader.nameOf(field)}`)))
  return {
    statements: data.flatMap((field) => {
      const name = variables.get(field)
      return name ? [{ code: statement(js`const ${name} = ${valueOfField(reader, field)}`), origin: field }] : []
    }),
    entries: data.map((field) => ({
      code: pair(reader.nameOf(field), variables.get(field) ?? valueOfField(reader, field)),
      origin: field,
    })),
  }
}

// Mixins whose code is not read: those for which the config names a composable, and those that the table of plugins knows.
import { basename } from 'node:path'
import {
  camelCase,
  configuredPath,
  configuredSpecifier,
  exportedValue,
  followConstants,
  hasReservedPrefix,
  isCall,
  isEntry,
  isFunction,
  isKnownMixin,
  isSameEachTime,
  joined,
  js,
  keyName,
  libraryExport,
  mixinEntryHint,
  namedEntries,
  ownThisNodes,
  packageExports,
  Reader,
  returnedValues,
  slice,
  unwrap,
  usesThroughCurrentInstance,
  valueOf,
  type MixinSource,
  type Node,
  type Option,
  type Unit,
  type Value,
  type ValueKind,
} from '../../src/api.js'
import { deferred } from './callbacks.js'
import { shapeOf } from './setup-result.js'

function findSource({ env: { project, mixinSources }, file }: Reader, name: Node): MixinSource | undefined {
  const own = libraryExport(name)
  const origins = own ? [own, ...packageExports(project, file, name)] : []
  return Object.entries(mixinSources).find(([key]) => {
    const [module, exported] = [key.slice(0, key.lastIndexOf('#')), key.slice(key.lastIndexOf('#') + 1)]
    const path = configuredPath(project, file, module)
    return origins.some(
      ({ source, imported }) =>
        imported === exported &&
        (source === module || (!!path && project.resolver.resolve(source, file.path) === path)),
    )
  })?.[1]
}

/** What the composable returns, where that is one literal with plain keys. */
function shapesInSource(reader: Reader, composable: Value | undefined): Map<string, ValueKind> | undefined {
  const fn = composable?.node
  const [result, another] = isFunction(fn) && !fn.async ? returnedValues(fn) : []
  const isPlain = (entry: Node): boolean =>
    keyName(entry) !== undefined &&
    (entry.type !== 'ObjectMethod' || entry.kind === 'method') &&
    !ownThisNodes(followConstants(isEntry(entry) ? valueOf(entry) : entry)).length
  if (composable && isFunction(fn) && !fn.async && !result) return new Map()
  if (!composable || another || result?.type !== 'ObjectExpression' || !result.properties.every(isPlain))
    return undefined
  return new Map(
    namedEntries(result).map(([name, entry]) => [name, shapeOf(reader, valueOf(entry), composable.file, 1)]),
  )
}

function shapesOf(
  { members }: MixinSource,
  inSource: Map<string, ValueKind> | undefined,
): Map<string, ValueKind> | undefined {
  if (!members) return inSource
  return new Map(
    Array.isArray(members)
      ? members.map((name: string) => [name, inSource?.get(name) ?? 'unknown'])
      : Object.entries(members).map(([name, kind]): [string, ValueKind] => [name, kind === 'ref' ? 'ref' : 'plain']),
  )
}

function readReplaced(option: Option, entry: Node, source: MixinSource, reader: Reader): void {
  const { env, file } = reader
  const { from, composable } = source
  const module = env.project.file(configuredPath(env.project, file, from))
  const value = module && exportedValue(env.project, module, composable)
  const shapes = shapesOf(source, shapesInSource(reader, value))
  const call = unwrap(entry)
  const args = isCall(call) ? call.arguments : []
  if (!shapes)
    return reader.refuse(
      'unreadable-mixin',
      entry,
      `What \`${composable}\` returns cannot be read. List it under "members" in the config.`,
    )
  const reserved = [...shapes.keys()].find(hasReservedPrefix)
  if (reserved)
    reader.refuse(
      'reserved-name',
      entry,
      `\`${composable}\` gives \`${reserved}\`, and setup may not return such a name.`,
    )
  const onInstance = value ? usesThroughCurrentInstance(env, value.file, value.node) : []
  const unit: Unit = reader.addUnit(option, {
    kind: 'setup',
    entry,
    label: `${composable}()`,
    uses: deferred(onInstance).map((use) => ({ ...use, node: entry, self: entry })),
    emit(plan) {
      const name = plan.importName(
        configuredSpecifier(env.project, file, from),
        composable,
        false,
        composable === 'default' ? camelCase(basename(from).split('.')[0] ?? '') : composable,
      )
      // The factory ran once, so all instances had the same arguments.
      const values = args.map((argument) =>
        isSameEachTime(env, file, argument)
          ? slice(argument)
          : plan.hoist(argument, `${composable.replace(/^use/, '')} settings`),
      )
      plan.takeFromCall(unit.members, js`${name}(${joined(values, ', ')})`, entry)
    },
  })
  for (const [name, shape] of shapes) reader.addMember(unit, { name, kind: 'setup', shape, node: entry })
  if (args.some(({ type }) => type === 'SpreadElement'))
    reader.refuse('mixin-shape', entry, 'The arguments of this mixin are only known at run time.')
  reader.note('mixin-replaced', entry, `\`${composable}()\` takes the place of this mixin, as the config says.`)
}

/** Gives `false` for any other mixin. */
export function readForeignMixin(option: Option, entry: Node, reader: Reader): boolean {
  const value = unwrap(entry)
  const name = isCall(value) ? unwrap(value.callee) : value
  const source = findSource(reader, name)
  const known = source
    ? undefined
    : packageExports(reader.env.project, reader.file, name).find((origin) => isKnownMixin(reader.env.plugins, origin))
  if (source) readReplaced(option, entry, source, reader)
  else if (known) {
    const blocker = {
      ...reader.diagnostic('plugin-mixin', entry, `\`${known.imported}\` of \`${known.source}\` stays a mixin.`),
      hint: `${mixinEntryHint(known)} Or install the plugin for the whole application.`,
    }
    reader.addUnit(option, { kind: 'option', entry, label: known.imported, blocker })
  }
  return !!(source ?? known)
}

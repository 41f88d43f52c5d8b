// Which methods of a class are options of their own. `registerHooks()` only counts for classes that are defined after it.
import {
  callOf,
  loadsBefore,
  parentOf,
  resolveValue,
  signalNodes,
  start,
  stringValue,
  topStatement,
  words,
  type Environment,
  type Node,
  type SourceFile,
} from '../../src/api.js'
import type { ClassReader } from './class-reader.js'
import { classFilesOf, REGISTERS_HOOKS, type ClassLibrary } from './libraries.js'

const COMMON_HOOKS =
  'beforeCreate created beforeMount mounted beforeUpdate updated activated deactivated render errorCaptured serverPrefetch'
const HOOKS: Record<ClassLibrary, ReadonlySet<string>> = {
  'class-component-7': words(`${COMMON_HOOKS} data beforeDestroy destroyed`),
  'class-component-8': words(`${COMMON_HOOKS} data beforeUnmount unmounted`),
  'facing-decorator': words(
    `${COMMON_HOOKS} beforeDestroy destroyed beforeUnmount unmounted renderTracked renderTriggered`,
  ),
}

interface Registration {
  names: readonly string[]
  isInTime(): boolean
}

function ownRegistrations(reader: ClassReader): Registration[] {
  const { project } = reader.env
  return signalNodes(reader.env, REGISTERS_HOOKS).map(({ file, node }) => {
    const call = callOf(node)
    const list = call?.arguments[0] && resolveValue(project, file, call.arguments[0])?.node
    const names = list?.type === 'ArrayExpression' ? list.elements.map(stringValue) : [undefined]
    if (!names.every((name) => name !== undefined))
      return reader.refuse(
        reader.node,
        'The project calls `registerHooks()` with names that are only known at run time.',
      )
    const isInTime = (): boolean =>
      parentOf(call) === topStatement(node) &&
      (file.path === reader.file.path
        ? start(node) < start(reader.node)
        : loadsBefore(project, file.path, reader.file.path))
    return { names, isInTime }
  })
}

/** Whether the statement loads one of the packages, itself or through a module that hands them on. */
function loadsOneOf(
  env: Environment,
  file: SourceFile,
  statement: Node,
  packages: readonly string[],
  depth = 0,
): boolean {
  const isType = 'importKind' in statement && statement.importKind === 'type'
  const source = 'source' in statement && !isType ? stringValue(statement.source) : undefined
  if (source === undefined || packages.includes(source)) return source !== undefined
  const path = depth < 3 ? env.project.resolver.resolve(source, file.path) : undefined
  const module =
    path && !path.endsWith('.vue') && classFilesOf(env.project, env.pack).includes(path) && env.project.file(path)
  const handsOn = (other: Node): boolean => other.type.startsWith('Export')
  return (
    !!module &&
    !!module.script?.program.body.some((other) => handsOn(other) && loadsOneOf(env, module, other, packages, depth + 1))
  )
}

function packageRegistrations({ env, file }: ClassReader): Registration[] {
  return env.plugins.map(({ classHooks: names = [], packages }) => {
    const importsIt = (statement: Node): boolean => loadsOneOf(env, file, statement, packages ?? [])
    // An entry of the config that names no package states a fact about every class.
    return { names, isInTime: () => !packages || !!file.script?.program.body.some(importsIt) }
  })
}

/** Refuses a class with a member that is a hook or not, depending on the order in which modules load. */
export function hookNames(reader: ClassReader): ReadonlySet<string> {
  const { library, node } = reader
  const registrations =
    library === 'facing-decorator' ? [] : [...ownRegistrations(reader), ...packageRegistrations(reader)]
  for (const member of node.body.body) {
    if (member.type !== 'ClassMethod' || member.static || HOOKS[library].has(reader.nameOf(member))) continue
    const name = reader.nameOf(member)
    const own = registrations.filter(({ names }) => names.includes(name))
    if (own.length && !own.some(({ isInTime }) => isInTime()))
      reader.refuse(
        member.key,
        `\`${name}\` is only a hook if \`registerHooks()\` has run before this class is defined. Move it into the options of the decorator if it is one, and otherwise rename it.`,
      )
  }
  return new Set([...HOOKS[library], ...registrations.flatMap(({ names }) => names)])
}

// Whether a mixin's `setup` is read apart from its other options, because Vue does not run it for every host.

import { resolveValue } from '../graph/values.js'
import { findBlock } from '../source/file.js'
import { findValue, holds, isFunction, keyName, keysOf, unwrap, type Node } from '../syntax/ast.js'
import { straightBody } from '../syntax/functions.js'
import { hasReservedPrefix } from '../syntax/names.js'
import { baseNameOf, composableNames, setupBaseName } from './composable-names.js'
import { usersOfDefinition } from './definition-users.js'
import { hasOption, type Definition, type Definitions } from './definitions.js'
import type { Environment } from './environment.js'
import type { Model } from './model.js'
import { roleOf } from './role.js'

const resultKeys = (fn: Node | undefined): string[] => (isFunction(fn) ? keysOf(unwrap(straightBody(fn)?.result)) : [])

const functionNamed = ({ script }: Definition, baseName: string): Node | undefined =>
  composableNames(baseName)
    .map((name) => script.scopes.top.bindings.get(name)?.declaration)
    .find(isFunction)

/** Whether an earlier run wrote the `setup` as a composable of its own. */
export const hasSetupComposable = (definition: Definition): boolean =>
  !!functionNamed(definition, setupBaseName(definition))

function mixinsOf({ object }: Definition): Node[] {
  const list = findValue(object, 'mixins')
  return [findValue(object, 'extends'), ...(list?.type === 'ArrayExpression' ? list.elements : [])].flatMap(
    (node) => node ?? [],
  )
}

/** Whether some host is seen to merge another `setup` later. Models would be exact, but the hosts' need this one first. */
function isReplaced(mixin: Definition, { project }: Environment, definitions: Definitions): boolean {
  const later = new Set<Definition>()
  const add = ({ file }: Definition, nodes: readonly Node[]): void => {
    for (const node of nodes) {
      const value = resolveValue(project, file, node)
      const definition = value && definitions.at(value.file, value.node)
      if (definition && definition !== mixin) later.add(definition)
    }
  }
  const hosts = new Set([mixin])
  for (const part of hosts) {
    for (const { kind, path, at } of usersOfDefinition(project, part)) {
      // What all components get is read as a whole.
      if (kind === 'global-mixin' && !project.isSpec(path)) return false
      const file = kind === 'mixin' && !project.isSpec(path) ? project.file(path) : undefined
      const host = file && definitions.in(file).findLast(({ outer }) => holds(outer, at))
      if (!host) continue
      const siblings = mixinsOf(host)
      hosts.add(host)
      add(host, siblings.slice(siblings.findIndex((node) => holds(node, at)) + 1))
    }
  }
  for (const definition of later) add(definition, mixinsOf(definition))
  return [...hosts, ...later].some(
    (other) => other !== mixin && (hasOption(other, 'setup') || (other.isMain && !!other.file.setupScript)),
  )
}

export function hasSeparateSetup(definition: Definition, env: Environment, definitions: Definitions): boolean {
  const { project, caps } = env
  if (!hasOption(definition, 'setup') || definition.factory || caps.mergesSetups) return false
  if (definition.isMain && findBlock(definition.file, 'template')) return false
  const { isMixin, isComponent, isGlobalMixin } = roleOf(project, definition, usersOfDefinition(project, definition))
  if (!isMixin || isComponent || isGlobalMixin) return false
  if (!caps.runsMixinSetup || hasSetupComposable(definition)) return true
  const existing = functionNamed(definition, baseNameOf(definition))
  if (!existing) return isReplaced(definition, env, definitions)
  // A composable that holds the `setup` returns all its names.
  return resultKeys(findValue(definition.object, 'setup')).some(
    (name) => !hasReservedPrefix(name) && !resultKeys(existing).includes(name),
  )
}

/** A mixin and its separate `setup` are one object, and each answers for its own entries. */
export const isOfOtherPart = ({ separateSetup, isSeparateSetup }: Model, entry: Node): boolean =>
  keyName(entry) === 'setup' ? !!separateSetup : !!isSeparateSetup

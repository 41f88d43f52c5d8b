import { isFunction } from '../syntax/ast.js'
import { trailsIn, type FileFacts } from '../facts/read-facts.js'
import type { Project } from '../workspace/project.js'
import { exportedValue } from './values.js'
import { TrailFollower } from '../facts/follow-instance.js'
import { emptyTrail, type Trail } from '../facts/access.js'

const MAX_CALLS = 50

function followCallsOf(project: Project, trail: Trail): void {
  const followers = new Map<string, TrailFollower>()
  for (let count = 0, call = trail.calls.pop(); call; call = trail.calls.pop()) {
    const { source, imported, path, position, holding } = call
    const module = project.file(project.resolver.resolve(source, path))
    const value = module && count++ < MAX_CALLS ? exportedValue(project, module, imported) : undefined
    if (value && isFunction(value.node)) {
      const home = value.file.path
      const follower =
        followers.get(home) ?? new TrailFollower(home, (other) => !!project.resolver.resolve(other, home), new Set())
      followers.set(home, follower)
      follower.intoFunction(value.node, position, trail, holding)
    } else
      Object.assign(holding === 'internal' ? (trail.unexposed ??= emptyTrail()) : trail, {
        isLost: true,
        readsAny: true,
      })
  }
  if (trail.unexposed) followCallsOf(project, trail.unexposed)
}

/** Follows a file's trails into the functions that it imports. That takes other files, so it waits until it is needed. */
export function followCalls(project: Project, facts: FileFacts): void {
  for (const trail of trailsIn(facts)) followCallsOf(project, trail)
}

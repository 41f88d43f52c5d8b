// The features of a component: state with the computeds, functions, watchers and hooks that belong to it.
import { clustersOf, findShared, MAX_CLUSTERED } from '../syntax/clusters.js'
import { camelCase, capitalize, words } from '../syntax/names.js'
import { ownersIn, usedBy, type Part } from './parts.js'

const isMemberPart = ({ role }: Part): boolean => role === 'state' || role === 'derived' || role === 'constant'

/** The members with the constants that only they use, and the watchers and hooks that use no other member. */
export function withBelongings(members: readonly Part[], all: readonly Part[], shown: ReadonlySet<string>): Part[] {
  const owners = ownersIn(all)
  const chosen = new Set(members)
  const usersOf = (part: Part): Part[] => all.filter((user) => usedBy(user.mentions, owners).has(part))
  for (const part of all.filter(({ role }) => role === 'reaction')) {
    const used = [...usedBy(part.mentions, owners)].filter(({ role }) => role === 'state' || role === 'derived')
    if (used.length && used.every((other) => chosen.has(other))) chosen.add(part)
  }
  for (const part of all.filter(({ role }) => role === 'constant').reverse()) {
    const users = usersOf(part)
    const isPrivate = users.length > 0 && users.every((user) => chosen.has(user))
    if (isPrivate && !part.bindings.some(({ name }) => shown.has(name))) chosen.add(part)
  }
  return all.filter((part) => chosen.has(part))
}

export function findFeatures(all: readonly Part[], shown: ReadonlySet<string>): Part[][] {
  const members = all.filter(isMemberPart)
  if (members.length > MAX_CLUSTERED) return []
  const owners = ownersIn(members)
  const uses = new Map(members.map((part) => [part, usedBy(part.mentions, owners)]))
  const shared = findShared(
    members,
    uses,
    ({ role }) => role === 'state',
    () => true,
  )
  return clustersOf(members, uses, shared)
    .map((cluster) => withBelongings(cluster, all, shown))
    .filter((feature) => feature.length > 1)
}

/** State that many features have, and that says nothing of this one. */
const COMMON = words(
  'loading busy error errors value values data state result results item items ready pending saving loaded mounted',
)
const PREFIX = /^(is|has|should|show|current|selected|local|internal)(?=[A-Z])/

/** The name of the feature's main state, without `use`. That is the state which its code mentions most. */
export function subjectOf(feature: readonly Part[]): string {
  const mentions = feature.flatMap((part) => part.mentions)
  const rated = feature.flatMap(({ role, bindings }) =>
    bindings.map((binding) => {
      const stem = capitalize(camelCase(binding.name).replace(PREFIX, ''))
      const count = 1 + mentions.filter((mention) => mention.binding === binding).length
      const weight = (role === 'state' ? 100 : role === 'derived' ? 1 : 0.1) / (COMMON.has(stem.toLowerCase()) ? 20 : 1)
      return { stem, score: count * weight }
    }),
  )
  return rated.reduce((best, other) => (other.score > best.score ? other : best), { stem: 'Feature', score: 0 }).stem
}

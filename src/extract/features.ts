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

/** What does not depend on the cluster's state, and serves the rest of the component too, is no part of the feature. */
function withoutGeneral(cluster: readonly Part[], all: readonly Part[], shown: ReadonlySet<string>): Part[] {
  const owners = ownersIn(all)
  const uses = (part: Part, other: Part): boolean => usedBy(part.mentions, owners).has(other)
  const kept = new Set(cluster.filter(({ role }) => role === 'state'))
  if (!kept.size) return [...cluster]
  for (const part of kept) for (const user of cluster) if (uses(user, part)) kept.add(user)
  const isInside = (user: Part): boolean =>
    kept.has(user) || user.role === 'reaction' || user.statement.type === 'ReturnStatement'
  for (const part of kept)
    for (const helper of cluster.filter(
      (other) => uses(part, other) && !other.bindings.some(({ name }) => shown.has(name)),
    ))
      if (all.every((user) => !uses(user, helper) || isInside(user))) kept.add(helper)
  return cluster.filter((part) => kept.has(part))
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
    .map((cluster) => withBelongings(withoutGeneral(cluster, all, shown), all, shown))
    .filter((feature) => feature.length > 1)
}

/** State that many features have, and that says nothing of this one. */
const COMMON =
  words(`loading busy error errors value values data state result results item items ready pending saving loaded mounted
  input form options name type status initial original local editable submitted updating title handle call`)
const FILLER =
  /^(is|has|should|show|current|selected|local|internal|bool|use|do)(?=[A-Z])|(?<=[a-z])(Shown|Visible|Bool|Show|Value)$/g
const BOOKKEEPING = /(timer|timeout|interval|debounce|observer|handler|id)$/i

export const isCommon = (subject: string): boolean => COMMON.has(subject.toLowerCase()) || subject.length < 3

/** The name of the feature's main state, without `use`. That is the state which the template shows and the code mentions most. */
export function subjectOf(feature: readonly Part[], shown: ReadonlySet<string>): string {
  const mentions = feature.flatMap((part) => part.mentions)
  const rated = feature.flatMap(({ role, bindings }) =>
    bindings.map((binding) => {
      const stem = capitalize(camelCase(binding.name).replace(FILLER, ''))
      const count = 1 + mentions.filter((mention) => mention.binding === binding).length
      const weight = (role === 'state' ? 100 : role === 'derived' ? 1 : 0.1) * (shown.has(binding.name) ? 3 : 1)
      return { stem, score: (count * weight) / (isCommon(stem) || BOOKKEEPING.test(stem) ? 20 : 1) }
    }),
  )
  return rated.reduce((best, other) => (other.score > best.score ? other : best), { stem: 'Feature', score: 0 }).stem
}

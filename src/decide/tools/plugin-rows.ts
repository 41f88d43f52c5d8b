// What packages do with an instance because a config or another file's template hands it to them.
import type { Environment } from '../../component/environment.js'
import type { View } from '../../component/model.js'
import { anyKeyAt, escapeAt, readAt, type Access, type Effect } from '../../facts/access.js'
import { configuredAt, directiveSites } from '../../graph/tool-uses.js'

const ownRows = (path: string, effects: readonly Effect[]): Access[] =>
  effects.map((effect) => ({ ...effect, subject: { kind: 'own' }, path }))

/** The package keeps the instance where the project's own code can get it too, as in `$nuxt.$loading`. */
function configuredRows(env: Environment, { file }: View): Access[] {
  return env.plugins
    .flatMap(({ usesConfigured = {} }) => Object.entries(usesConfigured))
    .flatMap(([key, members]) =>
      configuredAt(env, key, file.path).flatMap(({ path, at }) =>
        ownRows(path, [...members.map((name) => readAt(at, name)), escapeAt(at, 'given-to-package')]),
      ),
    )
}

function directiveTargetRows(env: Environment, view: View, tags: readonly string[]): Access[] {
  return env.plugins
    .flatMap(({ readsOnTarget }) => readsOnTarget ?? [])
    .flatMap(({ directive, members, attribute }) =>
      directiveSites(env, directive)
        .filter(({ tag }) => tag === undefined || tags.some((key) => tag.endsWith(key)))
        .flatMap((site) => {
          // The attribute is read from the element, so the component's own root may have it.
          const holders = [site, ...(view.template?.roots ?? [])]
          const named = holders.flatMap(({ attributes }) => attributes.get(attribute)?.value.split('.')[0] ?? [])
          return ownRows(site.path, [
            ...[...members, ...named].map((name) => readAt(site.at, name)),
            ...(holders.some(({ bound }) => bound.has(attribute)) ? [anyKeyAt(site.at, 'computed-key')] : []),
          ])
        }),
    )
}

/** `tags` are the keys of those that may mean the component. */
export const pluginRows = (env: Environment, view: View, tags: readonly string[]): Access[] => [
  ...configuredRows(env, view),
  ...directiveTargetRows(env, view, tags),
]

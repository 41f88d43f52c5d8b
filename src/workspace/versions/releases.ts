// Which patch releases a package's code may meet, for the faults that only some of them have.
import type { Package } from '../packages/packages.js'
import { isInRange, VersionRequest } from '../packages/ranges.js'
import type { Releases } from './capabilities.js'

/** `given` is the option `vue`. With a patch in it, it is the only release. */
export function vueReleasesOf(pack: Package, given: string | undefined): Releases {
  const exact = given?.split('.').length === 3 ? given : undefined
  const promised = exact ? undefined : pack.dependencies.promised('vue')
  const usersMayRun = (range: string): boolean => !!promised?.overlaps(new VersionRequest(range))
  return {
    mayRun: (range) => (exact ? isInRange(exact, range) : pack.mayRun('vue', range) || usersMayRun(range)),
    usersMayRun,
  }
}

/** Before these, `getCurrentInstance()` has no `proxy`. In the oldest, `watch()` also runs at once. */
const FIRST_USABLE = { '@vue/composition-api': '1.0.0-beta.22', '@nuxtjs/composition-api': '0.18.0' }

/** Says what is needed, where the package that brings the Composition API to Vue 2.6 is too old. */
export function outdatedCompositionPlugin(pack: Package): string | undefined {
  const [name, first] =
    Object.entries(FIRST_USABLE).find(
      ([plugin, since]) => pack.mayRun(plugin, `<${since}`) && !pack.mayRun(plugin, `>=${since}`),
    ) ?? []
  return name && `This version of ${name} has another API than Vue 2.7. It has to be ${first} or later.`
}

// The versions of Vue that a package's new code has to run on.
import { join } from 'node:path'
import { VUE_MAJORS } from '../packages/dependencies.js'
import type { Package } from '../packages/packages.js'
import type { Project } from '../project.js'
import { capabilitiesOf, isAtLeast, type Version } from './capabilities.js'
import { parseVueOption, vueVersionOf, type MajorInCode } from './vue-version.js'

export interface VueTarget {
  /** Missing where the code has to suit both majors. */
  version?: Version
  /** The lowest version of each major that the users of a published package may have. */
  promised: Version[]
  notices: string[]
}

interface Options {
  vue?: string
  scriptSetup?: boolean
  importFrom?: string
}

const BOTH_MAJORS = 'so only what is the same on Vue 2.7 and Vue 3 is converted.'

function promisedBy(pack: Package, version: Version | undefined): Version[] {
  const request = pack.dependencies.promised('vue')
  if (!request) return []
  const lowest = VUE_MAJORS.flatMap((major) => request.lowest(major) ?? [])
  // `*` promises nothing about the minor. No API of Vue 2.7 is optional, though.
  const isAny = /^[*x]?$/i.test(request.specifier)
  return isAny && version?.major === 3 ? [{ major: 3, minor: 0 }] : lowest
}

/** What a published package loses by its range, or can no longer promise. */
function rangeNotices({ version, promised }: Omit<VueTarget, 'notices'>, options: Options): string[] {
  const notices = version ? [] : [`${BOTH_MAJORS} Use --vue to convert for one of them.`]
  const usesBuiltInApi = !options.importFrom && (!version || isAtLeast(version, 2, 7))
  if (usesBuiltInApi && promised.some((lowest) => !isAtLeast(lowest, 2, 7)))
    notices.push('but converted components need Vue 2.7. Raise the range before the next release.')
  const hasScriptSetup = (others: Version[]): boolean =>
    capabilitiesOf(version ?? { major: 2, minor: 7 }, { promised: others }).scriptSetup
  if (options.scriptSetup && hasScriptSetup([]) && !hasScriptSetup(promised))
    notices.push('so components get `setup()`. `<script setup>` needs Vue 2.7 or 3.2.')
  return notices
}

/** An exact `--vue` is taken as it is. A bare major only chooses among what the package says. */
export function vueTargetOf(project: Project, pack: Package, options: Options, majorInCode: MajorInCode): VueTarget {
  const given = options.vue === undefined ? undefined : parseVueOption(options.vue)
  if (given?.isExact) return { version: given, promised: [], notices: [] }
  const detected = vueVersionOf(project, pack, majorInCode)
  const chosen = given && detected?.major !== given.major ? given : detected
  const promised = promisedBy(pack, chosen).filter(({ major }) => !given || major === given.major)
  const spansMajors = new Set([...promised, ...(chosen ? [chosen] : [])].map(({ major }) => major)).size > 1
  // What suits both majors imports from `vue`, and would not run on the Vue 2.6 that the package is developed on.
  const target = { version: spansMajors && (!chosen || isAtLeast(chosen, 2, 7)) ? undefined : chosen, promised }
  const manifest = project.packages.nameOf(join(pack.folder, 'package.json'))
  const allows = `${manifest} allows Vue ${pack.dependencies.promised('vue')?.specifier || '*'},`
  const notices =
    promised.length && (chosen || spansMajors) ? rangeNotices(target, options).map((rest) => `${allows} ${rest}`) : []
  // The findings of a package whose manifest cannot be read say more.
  if (!chosen && !spansMajors && !pack.unreadable)
    notices.push(`No Vue version was found, ${BOTH_MAJORS} Use --vue to give it.`)
  return { ...target, notices }
}

// Texts that get hold of instances and cannot be parsed: pages, strings of markup, and files with syntax errors.
import { extname } from 'node:path'
import { INSTANCE_WORDS } from '../facts/subjects/instances.js'
import type { PlacedText } from '../facts/templates.js'
import { wordsIn } from '../facts/words.js'
import type { Doubt } from '../findings/doubts.js'
import type { Loc } from '../findings/evidence.js'
import { words } from '../syntax/names.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'

/** Pages that a server or the browser turns into templates. */
const MARKUP = words('.html .htm .pug .jade .php .twig .erb .cshtml .hbs .ejs .njk .astro')

export interface BlindSpot extends Loc {
  doubt: Doubt
  /** Each of them may be a member or a ref. */
  words: ReadonlySet<string>
  readsRefs: boolean
  /** It reaches instances in another way than through `$refs`. */
  reachesAny: boolean
}

function spotsIn(path: string, { text, at }: PlacedText, doubt: Doubt): BlindSpot[] {
  const ways = INSTANCE_WORDS.filter((word) => text.includes(word))
  if (!ways[0]) return []
  const [readsRefs, reachesAny] = [ways.includes('$refs'), ways.some((word) => word !== '$refs')]
  return [{ path, at: at + text.indexOf(ways[0]), doubt, words: wordsIn(text), readsRefs, reachesAny }]
}

export function blindSpotsOf(project: Project, root: Package): BlindSpot[] {
  const whole = (path: string): PlacedText => ({ text: project.read(path).text, at: 0 })
  const sources = project.sources(root)
  // Other threads start with the scripts.
  for (const path of sources) if (path.endsWith('.vue')) project.facts(path)
  const inSources = sources.flatMap(
    (path) =>
      project.facts(path)?.looseMarkup.flatMap((markup) => spotsIn(path, markup, 'runtime-template')) ??
      spotsIn(path, whole(path), 'unparsed-file'),
  )
  const pages = project.otherFiles(root).filter((path) => MARKUP.has(extname(path)) && !project.isTemplateFile(path))
  return [...inSources, ...pages.flatMap((path) => spotsIn(path, whole(path), 'runtime-template'))]
}

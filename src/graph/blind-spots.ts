// Texts that get hold of instances and cannot be parsed: pages, strings of markup, and files with syntax errors.
import { extname } from 'node:path'
import { INSTANCE_WORDS } from '../facts/subjects/instances.js'
import type { PlacedText } from '../facts/templates.js'
import { wordsIn } from '../facts/words.js'
import type { Doubt } from '../findings/doubts.js'
import type { Loc } from '../findings/evidence.js'
import { escapeRegExp, words } from '../syntax/names.js'
import type { Package } from '../workspace/packages/packages.js'
import type { Project } from '../workspace/project.js'
import type { Workspace } from './signals.js'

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

const pagesOf = (project: Project, root: Package): string[] =>
  project.otherFiles(root).filter((path) => MARKUP.has(extname(path)))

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
  const pages = pagesOf(project, root).filter((path) => !project.isTemplateFile(path))
  return [...inSources, ...pages.flatMap((path) => spotsIn(path, whole(path), 'runtime-template'))]
}

const markupWithRefs = (project: Project, root: Package): string[] => [
  ...pagesOf(project, root).filter((path) => project.read(path).text.includes('ref=')),
  ...project.filesContaining(root, 'ref=').filter((path) => !path.endsWith('.vue')),
]

/** Whether markup that no parser has read, in a page or a string or in this file, may have a template ref of this name. */
export function mayHoldRef({ project, pack }: Workspace, path: string, name: string): boolean {
  const elsewhere = project.memo(markupWithRefs, pack.root)
  const attribute = new RegExp(`\\bref=\\\\?["']?${escapeRegExp(name)}(?![\\w-])`)
  return [path, ...elsewhere].some((other) => attribute.test(project.read(other).text))
}

// What the index keeps of a file. It holds no AST, so a large project fits in memory.
import { findBlock, scriptsOf, type SourceFile } from '../source/file.js'
import { Expression, type Template } from '../source/template.js'
import { isCall, walk, type CallNode, type Node } from '../syntax/ast.js'
import { append } from '../syntax/collections.js'
import { words } from '../syntax/names.js'
import { importOf } from '../syntax/scopes.js'
import { buildersAt, type Builder } from './subjects/builders.js'
import { directivesAt } from './directives.js'
import { globsAt } from './globs.js'
import { InstanceCollector, type InstanceFacts } from './subjects/instances.js'
import { scriptLinks, type Link } from './links.js'
import { emptyMentions, noteAttributes, noteMentions, wordsIn, type Mentions } from './names.js'
import { providersAt, type Provider } from './providers.js'
import { RefSiteCollector, type RefSite } from './subjects/ref-sites.js'
import { specActionsAt, type SpecAction } from '../specs/facts/actions.js'
import { HELPERS_STEM } from '../specs/facts/helpers.js'
import { templatesOf, type TemplateSource } from './templates.js'
import { TrailFollower, type OwnCodeTest } from './follow-instance.js'
import type { Trail } from './access.js'

export interface FileFacts {
  links: Link[]
  mentions: Mentions
  instances: InstanceFacts
  refSites: RefSite[]
  /** It has markup that cannot be read, which may do anything with what it renders. */
  hasOpaqueTemplate: boolean
  /** Its own markup is where its `$refs` come from. */
  hasTemplate: boolean
  /** It makes a component out of markup that is only known at run time. */
  compilesMarkup: boolean
  /** Strings that hold markup, and are not seen to be a template. */
  looseMarkup: string[]
  providers: Provider[]
  specActions: SpecAction[]
  builders: Builder[]
  /** The imports that take in many files at once, as glob patterns. */
  globs: string[]
  /** The directives that it registers globally and with code of the project. */
  directives: string[]
  /** They have to be read again when another file changes. */
  restsOnOtherFiles: boolean
  /** It takes a template or a script from another file. */
  readsOtherFile: boolean
}

export interface FactsContext extends TemplateSource {
  isSpec: boolean
  isOwnModule: OwnCodeTest
}

/** The nodes from which the readers below start. */
const HOLDS_FACTS = words(`MemberExpression OptionalMemberExpression CallExpression OptionalCallExpression NewExpression
  ObjectProperty ObjectMethod ObjectPattern SpreadElement FunctionExpression ArrowFunctionExpression FunctionDeclaration
  ClassMethod StringLiteral TemplateLiteral ThisExpression JSXAttribute VariableDeclarator`)
const KEEPS_VALUE = new Set(['text', 'if', 'else-if', 'show', 'on', 'params'])

function handedOn(templates: readonly Template[]): Set<Node> {
  const expressions = templates.flatMap((template) => template.expressions)
  Expression.parseAll(expressions)
  return new Set(
    expressions.flatMap(({ directive, parsed }) => (KEEPS_VALUE.has(directive) ? [] : (parsed?.program.body ?? []))),
  )
}

/** An import that a template reads as a value, as in `:is="Dialog"`, may end up anywhere. */
function valueLinks(file: SourceFile, { parsed, locals }: Expression): Link[] {
  return [...(file.setupScript ? (parsed?.scopes.free ?? []) : [])].flatMap(([name, [reference]]) => {
    const binding = scriptsOf(file)
      .findLast(({ scopes }) => scopes.top.bindings.has(name))
      ?.scopes.top.bindings.get(name)
    const origin = !locals.has(name) && importOf(binding?.id)
    return origin ? [{ ...origin, edges: [{ kind: 'other' as const, at: reference?.start ?? 0 }] }] : []
  })
}

export function trailsIn({ instances, refSites }: Pick<FileFacts, 'instances' | 'refSites'>): Trail[] {
  const { trails, ownRefs, foreignRefs } = instances
  return [...trails.values(), ...ownRefs.values(), ...foreignRefs.values(), ...refSites.map(({ trail }) => trail)]
}

export function readFacts(file: SourceFile, context: FactsContext): FileFacts {
  let readsOtherFile = false
  const textOf = (specifier: string): string | undefined => {
    readsOtherFile = true
    return context.textOf(specifier)
  }
  const { templates, unreadable, mayHideRefs, hasHiddenSetup, compilesMarkup, looseMarkup } = templatesOf(file, {
    textOf,
  })
  const instances = new InstanceCollector(
    new TrailFollower(file.path, context.isOwnModule, handedOn(templates)),
    file.text,
  )
  const refSites = new RefSiteCollector(file, instances)
  const facts: Omit<FileFacts, 'instances' | 'refSites' | 'restsOnOtherFiles' | 'readsOtherFile'> = {
    links: scriptLinks(file),
    mentions: emptyMentions(),
    hasOpaqueTemplate: mayHideRefs,
    hasTemplate: !!findBlock(file, 'template'),
    compilesMarkup,
    looseMarkup,
    providers: [],
    specActions: [],
    builders: [],
    globs: [],
    directives: [],
  }
  const visit = (node: Node): void => {
    noteMentions(node, facts.mentions)
    instances.visit(node)
  }
  const visitCall = (call: CallNode): void => {
    append(facts.globs, globsAt(call))
    append(facts.directives, directivesAt(call, context.isOwnModule))
  }
  for (const { program } of scriptsOf(file)) {
    walk(program, (node) => {
      if (!HOLDS_FACTS.has(node.type)) return
      visit(node)
      refSites.visit(node)
      if (isCall(node)) visitCall(node)
      if (context.isSpec)
        return file.path.includes(HELPERS_STEM) ? undefined : append(facts.specActions, specActionsAt(node))
      append(facts.providers, providersAt(node))
      append(facts.builders, buildersAt(node))
    })
  }
  for (const template of templates) {
    noteAttributes(template, facts.mentions)
    for (const expression of template.expressions) {
      const { parsed } = expression
      if (!parsed) unreadable.push(expression.text)
      if (!parsed) continue
      walk(parsed.program, (node) => void (HOLDS_FACTS.has(node.type) && visit(node)))
      facts.links.push(...valueLinks(file, expression))
      for (const [name, references] of parsed.scopes.free)
        for (const reference of references) instances.visitTemplateName(name, reference)
    }
  }
  for (const word of wordsIn(unreadable.join(' '))) facts.mentions.properties.add(word)
  facts.hasOpaqueTemplate ||= unreadable.some((text) => /\$[a-z]/.test(text))
  const sites = refSites.finish(templates, hasHiddenSetup)
  for (const site of sites)
    if (typeof site.target === 'object')
      facts.links.push({ ...site.target, edges: [{ kind: 'ref', at: site.at, site }] })
  const found = { ...facts, instances: instances.finish(), refSites: sites }
  const entersImport = ({ calls, unexposed }: Trail): boolean =>
    calls.length > 0 || (!!unexposed && entersImport(unexposed))
  return { ...found, readsOtherFile, restsOnOtherFiles: readsOtherFile || trailsIn(found).some(entersImport) }
}

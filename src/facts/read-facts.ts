// What the index keeps of a file. It holds no AST, so a large project fits in memory.
import { findBlock, scriptsOf, topBindingOf, type SourceFile } from '../source/file.js'
import type { Expression } from '../source/template.js'
import { specActionsAt, type SpecAction } from '../specs/facts/actions.js'
import { HELPERS_STEM } from '../specs/facts/helpers.js'
import { calleeName, isCall, keyName, start, walk, type Node } from '../syntax/ast.js'
import { append, gather, getOrAdd } from '../syntax/collections.js'
import { words } from '../syntax/names.js'
import { refTo } from '../syntax/node-ref.js'
import { importOf } from '../syntax/scopes.js'
import type { Access } from './access.js'
import { directiveCallAt, directivesAt, type DirectiveCall } from './directives.js'
import { InstanceFollower } from './follow/follower.js'
import type { OwnCodeTest } from './follow/held.js'
import { filterAt, globsAt } from './globs.js'
import { dynamicLinks, specifierOf, staticLinks, type Link } from './links.js'
import { NameCollector, type Names } from './names.js'
import { providersAt, type Provider } from './providers.js'
import { ReadNameCollector } from './read-names.js'
import { SignalCollector, type SignalHit, type SignalTable } from './signal.js'
import { buildersAt } from './subjects/builders.js'
import { InstanceCollector } from './subjects/instances.js'
import { RefSiteCollector, type RefSite } from './subjects/ref-sites.js'
import { readRendering, type Rendering } from './subjects/render-sites.js'
import { TargetReader } from './subjects/targets.js'
import {
  TemplateCollector,
  type PlacedTemplate,
  type PlacedText,
  type Templates,
  type TemplateSource,
} from './templates.js'
import { wordsIn, wordsOfElement } from './words.js'

export interface FileFacts {
  readonly links: readonly Link[]
  /** Every specifier that it loads. */
  readonly specifiers: readonly string[]
  /** What each of its lines may do to a component. */
  readonly accesses: readonly Access[]
  readonly refSites: readonly RefSite[]
  readonly rendering: Rendering
  readonly names: Names
  /** For `mayRead()`. */
  readonly readNames: string
  readonly signals: readonly SignalHit[]
  /** Where it has markup that cannot be read, and that may do anything with what it renders. */
  readonly hidesRefsAt: readonly number[]
  /** Its own markup is where its `$refs` come from. */
  readonly hasTemplate: boolean
  /** Where it makes a component out of markup that is only known at run time. */
  readonly compilesAt: readonly number[]
  /** Strings that hold markup, and are not seen to be a template. */
  readonly looseMarkup: readonly PlacedText[]
  readonly providers: readonly Provider[]
  readonly specActions: readonly SpecAction[]
  /** The imports that take in many files at once. */
  readonly globs: readonly { pattern: string; filter: ReturnType<typeof filterAt>; at: number }[]
  /** The directives that it registers globally and with code of the project. */
  readonly directives: readonly string[]
  readonly directiveCalls: readonly DirectiveCall[]
  /** It takes a template or a script from another file, so its facts change with that. */
  readonly readsOtherFile: boolean
}

export interface FactsContext extends TemplateSource {
  isSpec: boolean
  isOwnModule: OwnCodeTest
  signals: SignalTable
}

/** The nodes from which the readers below start. */
const HOLDS_FACTS = words(`MemberExpression OptionalMemberExpression CallExpression OptionalCallExpression NewExpression
  ObjectProperty ObjectMethod ObjectPattern SpreadElement FunctionExpression ArrowFunctionExpression FunctionDeclaration
  ClassMethod StringLiteral TemplateLiteral ThisExpression JSXAttribute JSXOpeningElement VariableDeclarator`)
/** An import that a template reads as a value, as in `:is="Dialog"`, may end up anywhere. */
function valueLinks(file: SourceFile, { parsed, locals }: Expression): Link[] {
  return gather(parsed?.scopes.free ?? [], ([name, references]) => {
    const origin = !locals.has(name) && importOf(topBindingOf(file, name)?.id)
    const edges = references.map((node) => ({ kind: 'other' as const, at: start(node), node: refTo(node) }))
    return origin ? [{ ...origin, edges }] : []
  })
}

/** What the one walk over a file gathers. Readers that depend on all its words get their nodes afterwards. */
class FileWalk {
  readonly links: Link[]
  readonly specifiers = new Set<string>()
  readonly names = new NameCollector()
  readonly readNames = new ReadNameCollector()
  readonly signals: SignalCollector
  readonly markup: Templates
  readonly inScripts: Node[] = []
  readonly inTemplates = new Map<PlacedTemplate, Node[]>()
  readsOtherFile = false

  constructor(
    readonly file: SourceFile,
    context: FactsContext,
  ) {
    this.links = staticLinks(file)
    this.signals = new SignalCollector(context.signals)
    const templates = new TemplateCollector(file, {
      textOf: (specifier) => {
        this.readsOtherFile = true
        return context.textOf(specifier)
      },
    })
    for (const script of scriptsOf(file))
      walk(script.program, (node) => this.#script(node, script === file.script ? templates : undefined))
    this.markup = templates.finish()
    for (const placed of this.markup.templates) this.#template(placed)
    for (const { text, at } of this.markup.unreadable)
      for (const word of wordsIn(text)) {
        this.names.add('property', word, at)
        this.readNames.add(word)
        this.signals.addWord(word, at)
      }
    for (const { tag, attributes, outer } of file.blocks) {
      for (const word of [tag, ...attributes.keys()]) this.signals.addWord(word, outer.start)
      if (attributes.has('src')) this.specifiers.add(attributes.get('src') ?? '')
    }
  }

  #script(node: Node, templates: TemplateCollector | undefined): void {
    this.signals.visit(node)
    const { type } = node
    if (type === 'Identifier') return
    this.readNames.visit(node)
    const specifier = specifierOf(node)
    if (specifier !== undefined) {
      this.specifiers.add(specifier)
      append(this.links, dynamicLinks(node))
    }
    if (!HOLDS_FACTS.has(type)) return
    this.signals.vocabulary.addCall(type === 'ObjectMethod' ? keyName(node) : calleeName(node))
    this.names.visit(node)
    templates?.visit(node)
    this.inScripts.push(node)
  }

  #template(placed: PlacedTemplate): void {
    const { template, offsetOf } = placed
    const nodes = getOrAdd(this.inTemplates, placed, () => [])
    for (const element of template.elements) {
      const at = offsetOf(element.range.start)
      this.names.visitElement(element, at)
      for (const word of wordsOfElement(element)) this.signals.addWord(word, at)
    }
    for (const expression of template.expressions) {
      if (!expression.parsed) continue
      if (this.file.setupScript) append(this.links, valueLinks(this.file, expression))
      walk(expression.parsed.program, (node) => {
        this.signals.visit(node, offsetOf(start(node)))
        if (node.type === 'Identifier') return this.readNames.add(node.name)
        this.readNames.visit(node)
        if (!HOLDS_FACTS.has(node.type)) return
        this.names.visit(node, offsetOf(start(node)))
        nodes.push(node)
      })
    }
  }
}

function readAccesses(
  walked: FileWalk,
  { isOwnModule, isSpec }: FactsContext,
): Pick<FileFacts, 'accesses' | 'refSites' | 'rendering'> {
  const { file, markup, signals, names } = walked
  const follower = new InstanceFollower(file, isOwnModule, markup.templates)
  const instances = new InstanceCollector(follower, signals.vocabulary, walked.inScripts)
  const targets = new TargetReader(file)
  const sites = new RefSiteCollector(file, instances, targets)
  for (const node of walked.inScripts) targets.visit(node)
  for (const node of walked.inScripts) {
    instances.visit(node)
    sites.visit(node)

    if (!isSpec) append(follower.rows, buildersAt(node, file.path))
  }

  sites.visitTemplates(markup)
  append(follower.rows, instances.takeUntraced())
  for (const [placed, nodes] of walked.inTemplates)
    follower.inTemplate(placed, () => {
      for (const node of nodes) {
        instances.visit(node)
      }
      for (const { parsed } of placed.template.expressions)
        for (const [name, references] of parsed?.scopes.free ?? [])
          for (const reference of references) instances.visitTemplateName(name, reference)
      append(follower.rows, instances.takeUntraced())
    })
  const refSites = sites.finish(markup, names.names)
  return {
    accesses: follower.rows,
    refSites,
    rendering: {
      ...readRendering(walked.inScripts, markup, targets, signals.vocabulary),
      leaksSlots: follower.leaksVnodes,
    },
  }
}

const refLinks = (sites: readonly RefSite[]): Link[] =>
  sites.flatMap((site): Link[] =>
    site.target.kind === 'import'
      ? [{ source: site.target.source, imported: site.target.imported, edges: [{ kind: 'ref', at: site.at, site }] }]
      : [],
  )

export function readFacts(file: SourceFile, context: FactsContext): FileFacts {
  const walked = new FileWalk(file, context)
  const { markup, inScripts } = walked
  const { accesses, refSites, rendering } = readAccesses(walked, context)
  const calls = inScripts.filter(isCall)
  return {
    links: [...walked.links, ...refLinks(refSites)],
    specifiers: [...walked.specifiers],
    accesses,
    refSites,
    rendering,
    names: walked.names.finish(),
    readNames: walked.readNames.finish(),
    signals: walked.signals.finish(file, markup),
    hidesRefsAt: markup.hidesRefsAt,
    hasTemplate: !!findBlock(file, 'template'),
    compilesAt: markup.compilesAt,
    looseMarkup: markup.looseMarkup,
    providers: context.isSpec ? [] : gather(inScripts, providersAt),
    specActions: context.isSpec && !file.path.includes(HELPERS_STEM) ? gather(inScripts, specActionsAt) : [],
    globs: gather(calls, (call) =>
      globsAt(call).map((pattern) => ({ pattern, filter: filterAt(call), at: start(call) })),
    ),
    directives: gather(calls, (call) => directivesAt(call, context.isOwnModule)),
    directiveCalls: gather(calls, directiveCallAt),
    readsOtherFile: walked.readsOtherFile,
  }
}

// `defineModel` keeps a value of its own unless the parent binds it, takes the modifiers, and emits no value twice.

import type * as CompilerDom from '@vue/compiler-dom'
import type { Decision } from '../decide/decision.js'
import { tagsOf } from '../decide/subjects-of.js'
import { doubtAt, type Evidence } from '../findings/evidence.js'
import { describeEdge, type IncomingEdge } from '../graph/modules.js'
import { dom, parseMarkup } from '../source/markup.js'
import { isNativeTag, tagKey } from '../source/tags.js'
import { camelize } from '../syntax/names.js'
import { importOf } from '../syntax/scopes.js'
import { topBindings } from './uses.js'

const HARMLESS: readonly IncomingEdge['kind'][] = ['import', 'registered', 'export', 'ref']

function elementsIn(nodes: readonly CompilerDom.TemplateChildNode[]): CompilerDom.ElementNode[] {
  return nodes.flatMap((node) => (node.type === dom.NodeTypes.ELEMENT ? [node, ...elementsIn(node.children)] : []))
}

function bindsPlainly({ props }: CompilerDom.ElementNode, prop: string): boolean {
  const directives = props.filter((attribute) => attribute.type === dom.NodeTypes.DIRECTIVE)
  const argumentOf = ({ arg }: CompilerDom.DirectiveNode): string | undefined =>
    arg?.type === dom.NodeTypes.SIMPLE_EXPRESSION && arg.isStatic
      ? camelize(arg.content)
      : arg
        ? undefined
        : 'modelValue'
  return (
    directives.some((one) => one.name === 'model' && argumentOf(one) === prop && !one.modifiers.length) &&
    !directives.some((one) => one.name === 'on' && argumentOf(one) === `update:${prop}`)
  )
}

/** The places that may use the component in another way than with a plain `v-model` for this prop. */
export function otherParents({ facts }: Decision, prop: string): readonly Evidence[] {
  const { project, pack, reach, answers, view, preservesTests } = facts
  const users = reach.users.filter(({ path }) => preservesTests || !project.isSpec(path))
  const tags = tagsOf(facts, users)
  const inTemplates = [...project.sources(pack.root)].flatMap((path): Evidence[] => {
    const { text } = project.read(path)
    const isUser = users.some((user) => user.path === path)
    if (!path.endsWith('.vue') || !(isUser || tags.some((tag) => tagKey(text).includes(tag)))) return []
    const file = project.file(path)
    if (!file) return [doubtAt({ path, at: 0 }, 'unparsed-file')]
    const locals = topBindings(file).flatMap(({ name, id }) => {
      const source = importOf(id)?.source
      return source && project.resolver.resolve(source, path) === view.file.path ? tagKey(name) : []
    })
    const isIt = ({ tag }: { tag: string }): boolean => !isNativeTag(tag) && [...tags, ...locals].includes(tagKey(tag))
    if (!file.template?.isEditable)
      return isUser || file.template?.elements.some(isIt)
        ? [{ path, at: 0, note: 'may render it in markup that is not HTML' }]
        : []
    return elementsIn(parseMarkup(text, 'sfc').children)
      .filter((element) => isIt(element) && !bindsPlainly(element, prop))
      .map(({ loc }) => ({ path, at: loc.start.offset, note: 'renders it without a plain `v-model`' }))
  })
  // A script that registers it has its markup in a string, or none.
  const isElsewhere = ({ kind, path, isGlobal }: IncomingEdge): boolean =>
    !HARMLESS.includes(kind) || project.isSpec(path) || (kind === 'registered' && !isGlobal && !path.endsWith('.vue'))
  return [...reach.publishedAt, ...answers.open([...inTemplates, ...users.filter(isElsewhere).map(describeEdge)])]
}

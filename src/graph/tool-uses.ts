// Where a workspace makes a package use its components, in the ways that the table of plugins describes.
import { doubtAt, type Evidence } from '../findings/evidence.js'
import { findBlock } from '../source/file.js'
import { tagKey } from '../source/tags.js'
import type { Element } from '../source/template.js'
import {
  callOf,
  isBoolean,
  isEntry,
  isMember,
  keyName,
  propertyName,
  some,
  start,
  stringValue,
  unwrap,
  valueOf,
  type Node,
} from '../syntax/ast.js'
import { getOrAdd } from '../syntax/collections.js'
import { followConstants } from '../syntax/values.js'
import { stemOf } from '../workspace/paths.js'
import type { Match, Workspace } from './signals.js'
import { findWord, nodesSpelling, unparsedSpelling } from './spellings.js'
import { resolveString, resolveValue } from './values.js'

const answersOf = (): Map<string, unknown> => new Map()

const remembered = <Answer>({ project, pack }: Workspace, question: string, find: () => Answer): Answer =>
  getOrAdd(project.memo(answersOf, pack.root), question, find) as Answer

export interface KeyedCall extends Evidence {
  /** Its first argument. Missing where that is only known at run time. */
  key?: string
  /** It is made on a property of `this`. */
  isOnThis?: boolean
}

/** The calls of a method whose first argument is a key. One that is taken from its object may get any. */
export const keyedCalls = (workspace: Workspace, method: string): readonly KeyedCall[] =>
  remembered(workspace, `calls ${method}`, () => [
    ...nodesSpelling(workspace, method, (node) => (propertyName(node) ?? keyName(node)) === method).map(
      ({ file, node }): KeyedCall => {
        const argument = callOf(node)?.arguments[0]
        const owner = isMember(node) ? followConstants(node.object) : undefined
        return {
          path: file.path,
          at: start(node),
          note: `calls \`${method}()\``,
          key: argument && resolveString(workspace.project, file, argument),
          isOnThis: isMember(owner) && followConstants(owner.object).type === 'ThisExpression',
        }
      },
    ),
    ...unparsedSpelling(workspace, method),
  ])

const entriesNamed = (workspace: Workspace, key: string): readonly Match[] =>
  nodesSpelling(workspace, key, (node) => isEntry(node) && keyName(node) === key)

/** Whether some object has the key, with anything but `false`. */
export const isTurnedOn = (workspace: Workspace, setting: string): boolean =>
  remembered(workspace, `setting ${setting}`, () =>
    entriesNamed(workspace, setting).some(({ node }) => isEntry(node) && !isBoolean(valueOf(node), false)),
  )

/** Whether an expression holds a path that may mean the file, as `'~/components/Bar'` and `join(folder, 'Bar.vue')` do. */
export function holdsPathOf(expression: Node, path: string): boolean {
  return some(expression, (node) => {
    const text = node.type === 'TemplateElement' ? node.value.raw : stringValue(followConstants(node))
    return !!text && (text.includes('/') || text.endsWith('.vue')) && stemOf(text) === stemOf(path)
  })
}

/** Where a key of a config gives the path of the component. A config may be put together from several modules. */
export function configuredAt(workspace: Workspace, key: string, component: string): Evidence[] {
  const { project, pack } = workspace
  const modules = remembered(workspace, `modules with ${key}`, () =>
    project.filesContaining(pack, key).filter((path) => !path.endsWith('.vue')),
  )
  const mayNameIt = (path: string): boolean =>
    path.includes('.config.') || project.read(path).text.includes(stemOf(component))
  return modules.filter(mayNameIt).flatMap((path) => {
    const file = project.file(path)
    if (!file)
      return project.read(path).text.includes(stemOf(component)) ? [doubtAt({ path, at: 0 }, 'unparsed-file')] : []
    let entry: Node | undefined
    const namesIt = (node: Node): boolean => {
      if (!isEntry(node) || keyName((entry = node)) !== key) return false
      const value = resolveValue(project, file, unwrap(valueOf(node)))
      return !!value && holdsPathOf(value.node, component)
    }
    return file.script && some(file.script.program, namesIt) && entry
      ? [{ path, at: start(entry), note: `names the component as \`${key}\`` }]
      : []
  })
}

export interface DirectiveSite extends Pick<Element, 'attributes'> {
  path: string
  at: number
  /** The tag as a key. Missing where it may be any component. */
  tag: string | undefined
  bound: ReadonlySet<string>
}

/** The elements that have a directive. */
export function directiveSites(workspace: Workspace, directive: string): readonly DirectiveSite[] {
  const { project, pack } = workspace
  return remembered(workspace, `directive ${directive}`, () =>
    project.filesContaining(pack, `v-${directive}`).flatMap((path) => {
      const file = project.file(path)
      if (!file?.template) return []
      const { elements, isEditable } = file.template
      return elements
        .filter(({ directives }) => directives.includes(directive))
        .map(({ tag, attributes, bound, range }) => ({
          path,
          at: isEditable ? range.start : (findBlock(file, 'template')?.outer.start ?? 0),
          tag: bound.has('is') ? undefined : tagKey(attributes.get('is')?.value ?? tag),
          attributes,
          bound: new Set(bound.keys()),
        }))
    }),
  )
}

/** Whether a file uses the name without declaring it, and so leaves its import to a tool. */
export const isLeftToAutoImport = (workspace: Workspace, name: string): boolean =>
  findWord(workspace, name).some(({ path }) => {
    const file = workspace.project.file(path)
    return ![file?.script, file?.setupScript].some((script) => script?.scopes.top.bindings.has(name))
  })

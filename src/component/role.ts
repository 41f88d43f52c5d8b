import type { IncomingEdge } from '../graph/modules.js'
import { findBlock, type SourceFile } from '../source/file.js'
import type { Node } from '../syntax/ast.js'
import { followConstants } from '../syntax/values.js'
import type { Project } from '../workspace/project.js'
import { baseNameOf, composableNames, constantNames, exportedName } from './composable-names.js'
import { hasOption, type Definition } from './definitions.js'
import type { Model } from './model.js'

/** The part that an options object plays in the project. */
export interface Role {
  /** The `.vue` file whose template it drives. */
  viewFile: SourceFile | undefined
  isComponent: boolean
  isMixin: boolean
  isGlobalMixin: boolean
}

const RENDERING_USES = ['registered', 'route', 'constructed', 'rendered', 'ref']

const hasComposable = (definition: Definition): boolean =>
  composableNames(baseNameOf(definition)).some(
    (name) => definition.script.scopes.top.bindings.get(exportedName(definition, name))?.kind === 'function',
  )

export const hasMarkup = (definition: Definition): boolean =>
  hasOption(definition, 'render') || hasOption(definition, 'template')

export function roleOf(project: Project, definition: Definition, users: readonly IncomingEdge[]): Role {
  const outsideSpecs = users.filter(({ path }) => !project.isSpec(path))
  const hasSource = (path: string): boolean =>
    path.endsWith('.vue') && !!findBlock(project.file(path) ?? { blocks: [] }, 'script')?.attributes.has('src')
  const owners = definition.isMain
    ? [definition.file.path]
    : users.filter(({ kind, path }) => kind === 'export' && hasSource(path)).map(({ path }) => path)
  const viewFile = owners.length === 1 ? project.file(owners[0]) : undefined
  const isMixin = outsideSpecs.some(({ kind }) => kind === 'mixin')
  const isGlobalMixin = outsideSpecs.some(({ kind }) => kind === 'global-mixin')

  const isRendered =
    (viewFile && findBlock(viewFile, 'template')) ||
    outsideSpecs.some(({ kind }) => RENDERING_USES.includes(kind)) ||
    definition.wrapper === 'root'
  const isComponent =
    !!isRendered ||
    (!isMixin &&
      !isGlobalMixin &&
      !hasComposable(definition) &&
      (owners.length > 0 || hasMarkup(definition) || definition.wrapper === 'subclass'))
  return { viewFile, isComponent, isMixin, isGlobalMixin }
}

/** A mixin with no markup is answered for by its hosts, until the last of them is converted. */
export const countsAsComponent = ({
  definition,
  isComponent,
  isMixin,
  viewFile,
}: Role & { definition: Definition }): boolean => isComponent && (!isMixin || !!viewFile || hasMarkup(definition))

/** The value of `emits`. An earlier run may have moved a mixin's into the constant beside its composable. */
export function eventsOf({ definition, options }: Model): Node | undefined {
  const value = options.get('emits')?.value
  const isMoved =
    value?.type === 'Identifier' &&
    constantNames(baseNameOf(definition), 'emits').includes(value.name) &&
    hasComposable(definition)
  return isMoved ? followConstants(value) : value
}

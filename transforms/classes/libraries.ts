// Which class library a class is written with, and the settings that decide what that library does with it.
import type { ClassDeclaration } from '@babel/types'
import {
  callOf,
  compilerOptionsFor,
  findSignal,
  isCall,
  isMember,
  libraryExport,
  Package,
  packageExports,
  propertyName,
  usersOfPackages,
  type Environment,
  type ImportedName,
  type Maybe,
  type Node,
  type Project,
  type Signal,
  type SourceFile,
} from '../../src/api.js'

/** vue-class-component 7 is for Vue 2, and 8 for Vue 3. Each goes with its own major of vue-property-decorator. */
export type ClassLibrary = 'class-component-7' | 'class-component-8' | 'facing-decorator'

const FACING = 'vue-facing-decorator'
/** These hand on what the others export, and make hooks of Nuxt's options. */
const NUXT_PACKAGES = ['nuxt-property-decorator', 'nuxt-class-component']
export const CLASS_PACKAGES = ['vue-class-component', 'vue-property-decorator', FACING, ...NUXT_PACKAGES]

export const INJECTS_REACTIVE: Signal = { note: 'may use `@InjectReactive`', words: ['InjectReactive'] }
export const PROVIDES: Signal = { note: 'may use `@Provide`', words: ['Provide', 'ProvideReactive'] }
export const REGISTERS_HOOKS: Signal = {
  note: 'makes hooks of more methods',
  words: ['registerHooks'],
  node: (node) => !!callOf(node),
}
const REFLECTION: Signal = {
  note: 'loads the metadata of decorators',
  parts: ['reflect-metadata', 'core-js/proposals', 'core-js/es7/reflect', '/reflection'],
}
export const CLASS_SIGNALS = [INJECTS_REACTIVE, PROVIDES, REGISTERS_HOOKS, REFLECTION]

/** The file that a node stands in. */
export interface Home {
  env: Pick<Environment, 'project'>
  file: SourceFile
}

/** A module of the project may hand the export on, under its own name. */
function exportAmong(packages: readonly string[], { env, file }: Home, node: Maybe<Node>): ImportedName | undefined {
  const spelled = libraryExport(node)?.imported
  const keepsName = ({ imported }: ImportedName): boolean =>
    [imported, spelled].includes('default') || imported === spelled
  return spelled === undefined
    ? undefined
    : packageExports(env.project, file, node).find((origin) => packages.includes(origin.source) && keepsName(origin))
}

/** The name under which one of the class libraries exports the value. */
export const classExport = (home: Home, node: Maybe<Node>): string | undefined =>
  exportAmong(CLASS_PACKAGES, home, node)?.imported

export const vuexClassExport = (home: Home, node: Maybe<Node>): string | undefined =>
  exportAmong(['vuex-class', ...NUXT_PACKAGES], home, node)?.imported

export const isVue = (home: Home, node: Maybe<Node>): boolean =>
  ['Vue', 'Base'].includes(classExport(home, node) ?? '') || exportAmong(['vue'], home, node)?.imported === 'default'

const findClassFiles = (project: Project, root: Package): string[] => usersOfPackages(project, root, CLASS_PACKAGES)

/** The files of a workspace that may use a class library. */
export const classFilesOf = (project: Project, { root }: Package): readonly string[] =>
  project.memo(findClassFiles, root)

export const calleeOrSelf = (node: Node): Node => (isCall(node) ? node.callee : node)

/** Gives nothing for an ordinary class. */
export function libraryOf(
  { decorators, superClass }: ClassDeclaration,
  env: Environment,
  file: SourceFile,
): ClassLibrary | undefined {
  const isVue3 = env.caps.version.major > 2
  const [decorator] = decorators ?? []
  const base = isVue3 && superClass ? calleeOrSelf(superClass) : undefined
  const marker = decorator
    ? calleeOrSelf(decorator.expression)
    : isMember(base) && propertyName(base) === 'with'
      ? base.object
      : base
  const { source, imported: name } = exportAmong(CLASS_PACKAGES, { env, file }, marker) ?? {}
  if (name === undefined) return undefined
  if (source === FACING) return ['Component', 'ComponentBase'].includes(name) ? 'facing-decorator' : undefined
  if (isVue3) return ['Options', 'Vue', 'mixins'].includes(name) ? 'class-component-8' : undefined
  return name === 'default' || name === 'Component' ? 'class-component-7' : undefined
}

export interface CompilerSettings {
  /** A field without a value is defined as `undefined`, unless it says `declare`. */
  definesFields: boolean
  /** A prop takes its run-time type from its annotation. */
  emitsMetadata: boolean
}

function settingsFor(project: Project, path: string): CompilerSettings {
  try {
    const { useDefineForClassFields, target = '', emitDecoratorMetadata } = compilerOptionsFor(project, path)
    return {
      definesFields: useDefineForClassFields ?? /^es(next|202[2-9]|20[3-9])/i.test(target),
      emitsMetadata: !!emitDecoratorMetadata,
    }
  } catch {
    // It extends a config that is not installed.
    return { definesFields: true, emitsMetadata: true }
  }
}

export function compilerSettings({ project, pack }: Environment, file: SourceFile): CompilerSettings {
  if (!file.script?.isTypeScript) return { definesFields: true, emitsMetadata: false }
  if (!pack.folder) return { definesFields: false, emitsMetadata: false }
  const { definesFields, emitsMetadata } = project.memo(settingsFor, file.path)
  const hasReflection = findSignal({ project, pack }, REFLECTION).length > 0
  return { definesFields, emitsMetadata: emitsMetadata && hasReflection }
}

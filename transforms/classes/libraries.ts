// Which class library a class is written with, and the settings that decide what that library does with it.
import type { ClassDeclaration } from '@babel/types'
import {
  callOf,
  compilerOptionsFor,
  findSignal,
  importOf,
  isCall,
  isMember,
  libraryExport,
  propertyName,
  type Environment,
  type Maybe,
  type Node,
  type Project,
  type Signal,
  type SourceFile,
} from '../../src/api.js'

/** vue-class-component 7 is for Vue 2, and 8 for Vue 3. Each goes with its own major of vue-property-decorator. */
export type ClassLibrary = 'class-component-7' | 'class-component-8' | 'facing-decorator'

const FACING = 'vue-facing-decorator'
export const CLASS_PACKAGES = ['vue-class-component', 'vue-property-decorator', FACING]

export const CLASS_LIBRARY: Signal = { note: 'uses a library for class components', parts: CLASS_PACKAGES }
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
export const CLASS_SIGNALS = [CLASS_LIBRARY, INJECTS_REACTIVE, PROVIDES, REGISTERS_HOOKS, REFLECTION]

/** The name under which one of the class libraries exports the value. */
export function classExport(node: Maybe<Node>): string | undefined {
  const origin = libraryExport(node)
  return origin && CLASS_PACKAGES.includes(origin.source) ? origin.imported : undefined
}

export const isVue = (node: Maybe<Node>): boolean =>
  ['Vue', 'Base'].includes(classExport(node) ?? '') ||
  (importOf(node)?.source === 'vue' && importOf(node)?.imported === 'default')

export const calleeOrSelf = (node: Node): Node => (isCall(node) ? node.callee : node)

/** Gives nothing for an ordinary class. */
export function libraryOf(
  { decorators, superClass }: ClassDeclaration,
  { caps }: Environment,
): ClassLibrary | undefined {
  const isVue3 = caps.version.major > 2
  const [decorator] = decorators ?? []
  const base = isVue3 && superClass ? calleeOrSelf(superClass) : undefined
  const marker = decorator
    ? calleeOrSelf(decorator.expression)
    : isMember(base) && propertyName(base) === 'with'
      ? base.object
      : base
  const name = classExport(marker)
  if (name === undefined) return undefined
  if (libraryExport(marker)?.source === FACING)
    return ['Component', 'ComponentBase'].includes(name) ? 'facing-decorator' : undefined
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

// The project's own composables, each of which gives one property of the instance. The tool adds to their file, and the team owns it.

import { isOwnInstance } from '../facts/own-instance.js'
import { isFunction, isMember, propertyName, some, unwrap, type MemberNode, type Node } from '../syntax/ast.js'
import { enclosingFunction, returnedValues } from '../syntax/functions.js'
import { createsRef } from '../syntax/values.js'
import type { Project } from '../workspace/project.js'
import { canImportInto, isFreeIn, type GeneratedModule } from './generated-module.js'
import { exportedValue } from './values.js'

/** `value` is read once, `call` is called through the instance, and `ref` is read there at each use. */
export type GlobalForm = 'value' | 'call' | 'ref'

export interface GlobalComposable {
  /** Its file, and its name there. */
  path: string
  name: string
  property: string
  form: GlobalForm
}

export interface GlobalsFile {
  path: string
  /** Whether a composable of that name and form is there, or can be added. */
  accepts(composable: Omit<GlobalComposable, 'path'>): boolean
  /** Whether a function that is there reads the property on the proxy that setup saw, which Test Utils 2 replaces. */
  readsOnFirstProxy(property: string): boolean
}

/** Gives nothing for a function that does not read the property on the current instance. */
function formOf(fn: Node | undefined, property: string): GlobalForm | undefined {
  const readsIt =
    isFunction(fn) &&
    some(fn, (node) => isMember(node) && propertyName(node) === property && isOwnInstance(node.object))
  const [result] = readsIt ? returnedValues(fn) : []
  return result && (isFunction(result) ? 'call' : createsRef(result) ? 'ref' : 'value')
}

/** `instance.proxy.$name`, in a function that a composable makes. */
const isReadAfresh = ({ object }: MemberNode): boolean =>
  propertyName(unwrap(object)) === 'proxy' && !!enclosingFunction(enclosingFunction(object) ?? object)

/** `onRefusal` hears why a composable that is wanted cannot be had. */
export function openGlobalsFile(
  project: Project,
  module: GeneratedModule,
  apiModule: string,
  onRefusal: (cause: string) => void,
): GlobalsFile {
  const { path, file, exports, unusable, closed } = module
  const taken = ['getCurrentInstance', 'customRef'].find(
    (name) => !canImportInto(module, name, [apiModule, 'vue', 'vue-demi']),
  )
  const whyNot = ({ name, form, property }: Omit<GlobalComposable, 'path'>): string | undefined => {
    if (file && exports.has(name) && formOf(exportedValue(project, file, name)?.node, property) === form)
      return undefined
    const clash = isFreeIn(module, name) ? taken : name
    return unusable ?? closed ?? (clash && `\`${clash}\` means something else there`)
  }
  return {
    path,
    readsOnFirstProxy: (property) =>
      !!file?.script &&
      some(file.script.program, (node) => isMember(node) && propertyName(node) === property && !isReadAfresh(node)),
    accepts(composable) {
      const cause = whyNot(composable)
      if (cause) onRefusal(cause)
      return !cause
    },
  }
}

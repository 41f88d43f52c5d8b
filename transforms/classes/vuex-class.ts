// vuex-class 0.3.2. Each of its decorators is one call of a Vuex helper.

import {
  array,
  findValue,
  isCall,
  isMember,
  js,
  object,
  pair,
  propertyName,
  quoted,
  resolveString,
  slice,
  stringValue,
  textOf,
  unwrap,
  type Node,
} from '../../src/api.js'
import { annotationOf, type ClassField, type ClassReader } from './class-reader.js'
import { vuexClassExport } from './libraries.js'

const HELPERS: Record<string, [helper: string, option: string]> = {
  State: ['mapState', 'computed'],
  Getter: ['mapGetters', 'computed'],
  Action: ['mapActions', 'methods'],
  Mutation: ['mapMutations', 'methods'],
}

/** Gives `false` for a decorator of another library. */
export function readStoreBinding(
  reader: ClassReader,
  field: ClassField,
  callee: Node,
  [key, settings]: Node[],
): boolean {
  const module = isMember(callee) ? reader.resolve(callee.object) : undefined
  const creation =
    isCall(module?.node) && vuexClassExport({ env: reader.env, file: module.file }, module.node.callee) === 'namespace'
      ? module.node
      : undefined
  const [helper, option] = HELPERS[(creation ? propertyName(callee) : vuexClassExport(reader, callee)) ?? ''] ?? []
  if (!helper || !option) return false
  const namespace =
    creation?.arguments[0] && module
      ? (resolveString(reader.env.project, module.file, creation.arguments[0]) ??
        reader.refuse(callee, 'This namespace is only known at run time.'))
      : reader.text(reader.settingsIn(settings).has('namespace') ? findValue(unwrap(settings), 'namespace') : undefined)
  const name = reader.nameOf(field)
  const table = !key || stringValue(key) === name ? array([quoted(name)]) : object([pair(name, slice(key, field))])
  reader.add(
    option,
    js`...${reader.importName('vuex', helper)}(${namespace === undefined ? '' : js`${quoted(namespace)}, `}${table})`,
    field,
  )
  const type = annotationOf(field)
  if (type) reader.types.set(name, textOf(reader.file, type))
  return true
}

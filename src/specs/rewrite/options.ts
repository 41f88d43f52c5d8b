// What a spec takes from a component's options object.
import j from 'jscodeshift'
import { pascalCase } from '../../syntax/names.js'
import { childReadAt, optionCallAt } from '../facts/sites.js'
import type { SpecTransform } from './spec-file.js'

/** `Component.methods.save.call(vm, item)` becomes `vm.save(item)`, and a computed is read. */
export const rewriteOptionCall: SpecTransform<'option-call'> = (spec, { at, needsInstance }) => {
  const site = optionCallAt(spec.file, at)
  if (!site) throw new Error('a call of an option is not there')
  const { call, component, context, option, name, args } = site
  spec.replace(call, (keep) => {
    const instance =
      context && !needsInstance
        ? keep(context)
        : j.callExpression(spec.helper('bareInstance'), [component, ...(context ? [context] : [])].map(keep))
    const member = j.memberExpression(instance, j.identifier(name))
    return option === 'computed' ? member : j.callExpression(member, args.map(keep))
  })
}

/** A child that is taken from `components` is imported instead. */
export const rewriteChildRead: SpecTransform<'child-read'> = (spec, { at, imports }) => {
  const site = childReadAt(spec.file, at)
  if (!site) throw new Error('a read of `components` is not there')
  const names = site.children.map(({ key, local }) => {
    const { source = '', imported = '' } = imports[key] ?? {}
    return spec.importName(source, imported, local ?? pascalCase(key), local !== undefined)
  })
  if (site.node.type === 'VariableDeclaration') spec.remove(site.node)
  else spec.replace(site.node, () => j.identifier(names.join()))
}

// What becomes of an application that `createApp()` gives.
import { callOf, isDiscarded, propertyName, type Node } from '../syntax/ast.js'
import { words } from '../syntax/names.js'
import { flowsOf } from './flow.js'

const GIVES_APP = words('use mixin component directive provide')
const GIVES_NO_ROOT = words('config version unmount onUnmount runWithContext')

/** Whether the application stays in this file, where nothing takes the root instance from it. */
export const dropsRoot = (app: Node, seen = new Set<Node>()): boolean =>
  flowsOf(app, seen).every((flow) => {
    if (flow.kind !== 'member') return flow.kind === 'discarded'
    const [name, call] = [propertyName(flow.member) ?? '', callOf(flow.member)]
    if (!call || GIVES_NO_ROOT.has(name)) return GIVES_NO_ROOT.has(name)
    return name === 'mount' ? isDiscarded(call) : GIVES_APP.has(name) && dropsRoot(call, seen)
  })

// The names under which a file may read a value. They spare parsing it again for a name that it only spells.
import {
  entryHolding,
  isEntry,
  isMember,
  keyName,
  parentOf,
  propertyName,
  stringValue,
  type Node,
} from '../syntax/ast.js'
import { isPropertyName } from '../syntax/names.js'
import { exportName } from '../syntax/scopes.js'

/** One string takes far less memory than a set. Each name stands between two of these. */
const SEPARATOR = ' '

function takesValue(entry: Node): boolean {
  const object = parentOf(entry) ?? entry
  const table = object.type === 'ObjectPattern' ? undefined : keyName(entryHolding(object))
  return object.type === 'ObjectPattern' || table === 'computed' || table === 'watch'
}

/** It has to take in every name that `summariseReaders()` finds a reader of. */
export class ReadNameCollector {
  readonly #names = new Set<string | undefined>()

  add(name: string | undefined): void {
    this.#names.add(name)
  }

  visit(node: Node): void {
    if (isMember(node)) this.add(propertyName(node))
    else if (isEntry(node)) this.add(takesValue(node) ? keyName(node) : undefined)
    else if (node.type === 'ImportSpecifier') this.add(exportName(node.imported))
    else if (node.type === 'ExportSpecifier') this.add(node.local.name)
    else if (node.type === 'StringLiteral' || node.type === 'TemplateLiteral')
      for (const link of stringValue(node)?.split('.') ?? []) if (isPropertyName(link)) this.add(link)
  }

  finish(): string {
    return SEPARATOR + [...this.#names].join(SEPARATOR) + SEPARATOR
  }
}

/** A file that does not parse, and so has no facts, may read any. */
export const mayRead = (facts: { readNames: string } | undefined, name: string): boolean =>
  !facts || !isPropertyName(name) || facts.readNames.includes(SEPARATOR + name + SEPARATOR)

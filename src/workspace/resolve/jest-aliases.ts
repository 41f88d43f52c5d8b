// Jest's `moduleNameMapper`. Some projects spell their aliases nowhere else that can be read.

import { join } from 'node:path'
import { parseScript } from '../../source/script.js'
import { isEntry, keyName, namedEntries, stringValue, valueOf, walk } from '../../syntax/ast.js'
import { followConstants } from '../../syntax/values.js'
import { readText } from '../files.js'
import { statOf } from '../paths.js'
import type { Alias } from './aliases.js'

const CONFIG_FILES = ['js', 'ts', 'cjs', 'mjs', 'json'].map((extension) => `jest.config.${extension}`)

function mappingsIn(path: string): [string, string][] {
  const { text } = readText(path)
  const code = path.endsWith('.json') ? `(${text})` : text
  const found: [string, string][] = []
  try {
    walk(parseScript(code, { start: 0, end: code.length }, path.endsWith('ts') ? 'ts' : 'js').program, (node) => {
      const table = isEntry(node) && keyName(node) === 'moduleNameMapper' ? followConstants(valueOf(node)) : undefined
      for (const [pattern, entry] of namedEntries(table)) {
        const value = valueOf(entry)
        const targets = value.type === 'ArrayExpression' ? value.elements : [value]
        for (const target of targets.flatMap((item) => stringValue(item) ?? [])) found.push([pattern, target])
      }
    })
  } catch {
    // What a config that does not parse would have found is reported as unresolved.
  }
  return found
}

/** The mappings of a prefix to a folder. Others, such as those of styles, stand in for what the application imports. */
export function jestAliases(root: string): Alias[] {
  const paths = [...CONFIG_FILES, 'package.json'].map((name) => join(root, name)).filter(statOf)
  return paths.flatMap(mappingsIn).flatMap(([pattern, target]): Alias[] => {
    const [, prefix] = /^\^?((?:[\w@~#/-]|\\.)*?)\\?\/?\(\.[*+]\)\$?$/.exec(pattern) ?? []
    const [, folder] = /^<rootDir>\/?(.*?)\/?\$1$/.exec(target) ?? []
    return prefix && folder !== undefined && !/mock|stub/i.test(folder)
      ? [[prefix.replaceAll('\\', ''), join(root, folder)]]
      : []
  })
}

// Adds lines to `trust` in a config, and leaves the rest of its text as it is.
import type * as Jsonc from 'jsonc-parser'
import { dirname, relative, resolve } from 'node:path'
import { saveFile } from '../output/save.js'
import { load } from '../syntax/load.js'
import { dig, readJson } from '../workspace/data-files.js'
import { readText } from '../workspace/files.js'
import { toPosix } from '../workspace/paths.js'

/** `places` are relative to `cwd`, and those of a config to its own folder. */
export function saveAnswers(configFile: string, places: readonly string[], cwd: string): void {
  const { applyEdits, modify } = load('jsonc-parser') as typeof Jsonc
  const keys = configFile.endsWith('package.json') ? ['vue-setupify', 'trust'] : ['trust']
  const stored = readText(configFile)
  const earlier = [dig(readJson(configFile), ...keys) ?? []].flat()
  const added = places.map((place) => toPosix(relative(dirname(configFile), resolve(cwd, place))))
  // Saving puts the byte-order mark and the line ends back.
  const text = stored.text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n')
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  '
  const edits = modify(text, keys, [...new Set([...earlier, ...added])], {
    formattingOptions: { insertSpaces: indent[0] === ' ', tabSize: indent.length, eol: '\n' },
    // At the end, the entry before it would be laid out anew.
    getInsertionIndex: (names) => Number(names[0] === 'version' || names[0] === '$schema'),
  })
  saveFile(configFile, applyEdits(text, edits), stored)
}

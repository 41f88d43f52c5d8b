// The entry of the config that names a composable for a mixin, as a hint shows it.
import { camelCase, capitalize } from '../../syntax/names.js'

interface Origin {
  source: string
  imported: string
}

export function mixinEntry({ source, imported }: Origin): string {
  const stem = imported === 'default' || imported === 'mixin' ? (source.split('/').at(-1) ?? '') : imported
  const composable = `use${capitalize(camelCase(stem.replace(/^vue-|-?mixins?$/gi, '') || stem))}`
  return `"${source}#${imported}": { "from": "./src/${composable}.js", "composable": "${composable}" }`
}

export const mixinEntryHint = (origin: Origin): string =>
  `Write a composable that does the same, and name it in the config: \`"mixins": { ${mixinEntry(origin)} }\`.`

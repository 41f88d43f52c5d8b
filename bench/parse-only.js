// The floor: read and parse every component and script below a folder once, on one thread.
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'

const require = createRequire(import.meta.url)
const [{ parse: parseScript }, { parse: parseSfc }] = [require('@babel/parser'), require('@vue/compiler-sfc')]
const [folder] = process.argv.slice(2)

for (const name of readdirSync(folder, { recursive: true }).filter((path) => /\.(vue|js|ts)$/.test(path))) {
  const text = readFileSync(join(folder, name), 'utf8')
  const block = name.endsWith('.vue')
    ? parseSfc(text, { sourceMap: false }).descriptor.script
    : { content: text, lang: name.split('.').at(-1) }
  try {
    if (block)
      parseScript(block.content, { sourceType: 'module', plugins: [block.lang === 'ts' ? 'typescript' : 'jsx'] })
  } catch {
    // Template files and the like do not parse; the time that it took still counts.
  }
}

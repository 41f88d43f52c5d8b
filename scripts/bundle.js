// Bundles the command from what `tsc` has built, since loading 500 modules takes longer than a small run does.
import { build } from 'esbuild'
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

const dist = fileURLToPath(new URL('../dist', import.meta.url))
const outdir = join(dist, 'bundle')

/** Each module goes on finding workers and other files from where `tsc` put it. */
const keepModuleUrls = {
  name: 'keep-module-urls',
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const url = `new URL(${JSON.stringify(relative(outdir, path).replaceAll(sep, '/'))}, import.meta.url).href`
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) }
    })
  },
}

rmSync(outdir, { recursive: true, force: true })
await build({
  entryPoints: [join(dist, 'src/cli/main.js')],
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [keepModuleUrls],
  logLevel: 'warning',
})

// The cache is only good for the build that made it.
const hash = createHash('sha1')
for (const name of readdirSync(outdir).sort()) hash.update(readFileSync(join(outdir, name)))
writeFileSync(join(dist, 'build-id.txt'), hash.digest('hex'))

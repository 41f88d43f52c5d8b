import { defineConfig } from 'vitest/config'

// The tests run the build, as users do, so Vite has no need to transform it.
// Without isolation, a worker keeps its parsers and compilers warm from one file to the next.
const project = (name, include) => ({
  test: {
    name,
    include,
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 300_000,
    server: { deps: { external: [/\/dist\//] } },
  },
})

export default defineConfig({
  test: {
    maxWorkers: '100%',

    projects: [
      project('unit', ['test/*.test.js']),
      project('browser', ['test/browser/*.test.js']),
      project('package', ['test/package/*.test.js']),
    ],
  },
})

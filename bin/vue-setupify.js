#!/usr/bin/env node
import module from 'node:module'

// Where Node has it, this keeps the compiled parsers between runs.
if (module.enableCompileCache) module.enableCompileCache()
// Node 20 optimises the parsers sooner this way. A short run gains a tenth, and a long one loses nothing.
else (await import('node:v8')).setFlagsFromString('--no-turbo-inlining')
const { main } = await import('../dist/src/cli/main.js')
process.exitCode = await main(process.argv.slice(2))

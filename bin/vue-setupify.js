#!/usr/bin/env node
import module from 'node:module'
import { setFlagsFromString } from 'node:v8'

// Where Node has it, this keeps the compiled parsers between runs.
if (module.enableCompileCache) module.enableCompileCache()
// Left alone, V8 lets the heap grow to four times what is in use.
setFlagsFromString('--heap-growing-percent=70')
// Most trees die young, once the space for that has its full size.
setFlagsFromString('--semi-space-growth-factor=16')
const { main } = await import('../dist/bundle/main.js')
process.exitCode = await main(process.argv.slice(2))

#!/usr/bin/env node
import module from 'node:module'
import { setFlagsFromString } from 'node:v8'

// Where Node has it, this keeps the compiled parsers between runs.
if (module.enableCompileCache) module.enableCompileCache()
// Left alone, V8 lets the heap grow to four times what is in use.
setFlagsFromString('--heap-growing-percent=70')
// Most trees die young, once the space for that has its full size.
setFlagsFromString('--semi-space-growth-factor=16')
// With its own limits, V8's compiler falls so far behind that much of a run is over before its code is optimised.
setFlagsFromString('--max-inlined-bytecode-size=150')
setFlagsFromString('--max-inlined-bytecode-size-cumulative=200')
const { main } = await import('../dist/bundle/main.js')
process.exitCode = await main(process.argv.slice(2))

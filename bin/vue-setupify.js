#!/usr/bin/env node
import module from 'node:module'
import { setFlagsFromString } from 'node:v8'

const V8_FLAGS = [
  // Left alone, V8 lets the heap grow to four times what is in use.
  '--heap-growing-percent=70',
  // Most trees die young, once the space for that has its full size.
  '--semi-space-growth-factor=16',
  // With its own limits, the compiler falls so far behind that much of a run is over before its code is optimised.
  '--max-inlined-bytecode-size=150',
  '--max-inlined-bytecode-size-cumulative=200',
  '--interrupt-budget=150000',
]

// V8 complains of a flag that it does not know, and one after Node 22's may have dropped these.
if (parseInt(process.versions.v8) <= 12) V8_FLAGS.forEach((flag) => setFlagsFromString(flag))
// Where Node has it, this keeps the compiled parsers between runs.
module.enableCompileCache?.()
const { main } = await import('../dist/bundle/main.js')
process.exitCode = await main(process.argv.slice(2))

#!/usr/bin/env node
import module from 'node:module'

// From Node 22.1, this keeps the compiled parsers between runs.
module.enableCompileCache?.()
const { main } = await import('../dist/src/cli/main.js')
process.exitCode = await main(process.argv.slice(2))

// Preloaded into the command to make the file system fail, or the process die, at a chosen point.
const fs = require('node:fs')
const { syncBuiltinESMExports } = require('node:module')

const [kind, subject] = process.env.FAULT.split(':')
const { readdirSync, readFileSync, renameSync } = fs
const failure = (code) => Object.assign(new Error(code), { code })
let writes = 0

fs.readFileSync = (path, ...rest) => {
  if (kind === 'unreadable' && String(path).endsWith(subject)) throw failure('EACCES')
  return readFileSync(path, ...rest)
}

fs.readdirSync = (path, ...rest) => {
  if (kind === 'unreadable' && String(path).endsWith(subject)) throw failure('EACCES')
  return readdirSync(path, ...rest)
}

fs.renameSync = (from, to) => {
  if (kind === 'full' && to.endsWith(subject)) throw failure('ENOSPC')
  if (kind.startsWith('SIG') && writes++ === Number(subject)) process.kill(process.pid, kind)
  return renameSync(from, to)
}

syncBuiltinESMExports()

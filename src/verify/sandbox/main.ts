// The process in which the project's code runs.
import dgram from 'node:dgram'
import net from 'node:net'
import type { Outcome } from '../protocol.js'
import { Browser } from './browser.js'
import { ask } from './channel.js'
import { judge } from './judge.js'
import { Library } from './library.js'

// Node's permissions do not cover the network, and a frame brings an XMLHttpRequest of its own.
function refuse(): never {
  throw new Error('verify sends no request')
}
net.Socket.prototype.connect = net.Server.prototype.listen = dgram.Socket.prototype.send = refuse

const browser = new Browser()
const library = new Library(browser)
process.on('unhandledRejection', (reason) => browser.recorder?.error(reason))

let outcome: Outcome | undefined
for (let task = ask('task', {}); task; task = ask('task', { outcome })) outcome = await judge(task, browser, library)
process.exit(0)

import { parentPort, workerData } from 'node:worker_threads'
import { convertFiles } from './convert-files.js'
import { openSession } from './open.js'
import type { Message, Task } from './parallel.js'

const { options, paths } = workerData as Task
const send = (message: Message): void => parentPort!.postMessage(message)
const session = openSession(options)
send({ groups: convertFiles(session, paths, (done) => send({ done })), notices: [...session.notices] })

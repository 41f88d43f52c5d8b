import { workerData } from 'node:worker_threads'
import { openProject } from './open.js'
import type { Answer, Task } from './read-ahead.js'
import { allSignals } from './run-settings.js'

const { options, paths, port } = workerData as Task
const { project } = openProject(options, { signals: allSignals() })
for (const path of paths) {
  // The run has to see for itself which files are templates, so those that take one have no record.
  const record = project.recordOf(path)
  if (record) port.postMessage([path, record] satisfies Answer)
  project.releaseAll()
}

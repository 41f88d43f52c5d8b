import { workerData } from 'node:worker_threads'
import { openProject } from './open.js'
import type { Answer, Task } from './read-ahead.js'
import { allSignals } from './run-settings.js'

const { options, paths, port } = workerData as Task
const { project } = openProject(options, { signals: allSignals() })
for (const path of paths) {
  const facts = project.readFacts(path)
  // The run has to see for itself which files are templates.
  if (facts && !facts.readsOtherFile) port.postMessage([path, facts] satisfies Answer)
  project.releaseAll()
}

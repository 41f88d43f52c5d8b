import { join } from 'node:path'
import { majorShownIn } from '../../dist/src/graph/vue-major.js'
import { allSignals } from '../../dist/src/pipeline/run-settings.js'
import { Project } from '../../dist/src/workspace/project.js'
import { vueVersionOf } from '../../dist/src/workspace/versions/vue-version.js'
import { project } from './files.js'

/** A private package that asks for this Vue. */
export const needing = (vue, more) => JSON.stringify({ private: true, dependencies: { vue }, ...more })

export const installed = (version, folder = '.', name = 'vue') => ({
  [`${folder}/node_modules/${name}/package.json`]: JSON.stringify({ version }),
})

/** The Vue that is found for a folder, such as `2.7`, and what the run would say about it. */
export function detect(files, folder = '.') {
  const cwd = project(files)
  const path = join(cwd, folder, 'A.vue')
  const opened = new Project({ cwd, signals: allSignals() })
  opened.include([path])
  const version = vueVersionOf(opened, opened.packageOf(path), majorShownIn)
  return { vue: version && `${version.major}.${version.minor}`, notices: [...opened.packages.notices] }
}

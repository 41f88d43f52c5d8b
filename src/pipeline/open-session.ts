import { resolveSources } from '../graph/global-sources.js'
import type { ProjectSettings } from '../workspace/project.js'
import { RecordCache } from '../workspace/record-cache.js'
import type { Debug } from './debug.js'
import { openProject, workingFolder, type PlainOptions } from './open.js'
import { allSignals } from './run-settings.js'
import { Session } from './session.js'

export function openSession(options: PlainOptions, readAhead?: ProjectSettings['readAhead'], debug?: Debug): Session {
  const cache = options.cache ? new RecordCache(workingFolder(options)) : undefined
  const { project, selection } = openProject(options, {
    signals: allSignals(),
    readAhead,
    store: cache?.find,
    freezesFacts: !!debug,
  })
  const globals = resolveSources(project, 'globals', options.globals, selection.targets)
  const mixins = resolveSources(project, 'mixins', options.mixins, selection.targets)
  return new Session({ options: { ...options, globals, mixins }, selection, notices: new Set(), debug, cache }, project)
}

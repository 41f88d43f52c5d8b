import type { View } from '../component/model.js'
import type { Environment } from '../component/reader.js'
import type { Specs } from './component-specs.js'
import type { Family } from './family.js'
import type { Globals } from './globals.js'
import type { Outsiders } from './outsiders.js'

/** All that is known about one component before anything is decided. */
export interface ComponentFacts extends Environment {
  family: Family
  view: View
  outsiders: Outsiders
  globals: Globals
  specs: Specs
  /** The files that make vnodes of the component, and that the run may change with it. */
  editableUsers: ReadonlySet<string>
  preservesTests: boolean
  updatesSpecs: boolean
  /** Whether this run may rewrite a spec. */
  mayUpdateSpec(path: string): boolean
  wantsScriptSetup: boolean
}

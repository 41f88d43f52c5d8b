import type { View } from '../component/model.js'
import type { Environment } from '../component/reader.js'
import type { Specs } from '../specs/risks/component-specs.js'
import type { MergedComponent } from './mixins/merged-component.js'
import type { Globals } from './globals/globals.js'
import type { Outsiders } from './external-access.js'

/** All that is known about one component before anything is decided. */
export interface ComponentFacts extends Environment {
  merged: MergedComponent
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

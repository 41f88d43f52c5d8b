import type { Environment } from '../component/environment.js'
import type { View } from '../component/model.js'
import type { NameIndex } from '../graph/name-index.js'
import type { Specs } from '../specs/risks/component-specs.js'
import type { ExternalAccess } from './external-access.js'
import type { Globals } from './globals/globals.js'
import type { MergedComponent } from './mixins/merged-component.js'

/** All that is known about one component before anything is decided. */
export interface ComponentFacts extends Environment, ExternalAccess {
  merged: MergedComponent
  view: View
  /** The names that the workspace spells. */
  names: NameIndex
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

// What a mixin's composable takes and gives.
import type { Member, MixinReference, Model } from '../../component/model.js'
import type { Node } from '../../syntax/ast.js'
import type { CompleteMap } from '../../syntax/collections.js'
import type { Decision } from '../decision.js'

/** Something that a composable takes from its host. */
export interface Parameter {
  name: string
  kind: 'ref' | 'function' | 'value'
  /** The mixin has a member of this name, and some host replaces it. */
  isOverride: boolean
  /** Some host has nothing of this name. */
  isOptional: boolean
  /** What the hosts give. */
  sources: Member[]
}

export type Stage = 'watch' | 'created'

/** The interface of one composable, made to fit every host that is known. */
export interface Composable {
  model: Model
  /** The name without `use`. */
  baseName: string
  hosts: [Decision, ...Decision[]]
  /** The mixins that it calls itself. One that shares a mixin with a sibling leaves all of its own to the host. */
  composed: MixinReference[]
  /** Itself and all that it calls. */
  tree: Set<Model>
  members: CompleteMap<string, Member>
  parameters: Map<string, Parameter>
  /** Props that the hosts declare and it reads. */
  hostProps: Set<string>
  /** Stages that it hands back for the host to start. */
  deferred: Set<Stage>
  /** The members that it returns. */
  returns: Set<string>
  /** It has no logic, so its constants are all that is written. */
  isEmpty: boolean
  /** What an earlier run wrote for it. */
  existing?: ExistingComposable
}

export type Composables = CompleteMap<Model, Composable>

/** The interface of a composable that already stands beside its mixin. */
export interface ExistingComposable {
  name: string
  node: Node
  context: string[]
  parameters: Map<string, Parameter['kind'] | undefined>
  returns: string[]
  stages: Stage[]
}

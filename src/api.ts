// All that a file in `transforms` may use of the engine. Start with `Transform`, `Library` and `Signal`.

// What a transform is, and the code that it writes.
export {
  array,
  beforeParams,
  block,
  dot,
  joined,
  js,
  Name,
  object,
  optionalDot,
  pair,
  quoted,
  slice,
  sliceOf,
  statement,
  type Code,
  type Edit,
} from './plan/code.js'
export { FilePlan } from './plan/file-plan.js'
export { asCallback, asDeclaration, namesItself } from './plan/function-forms.js'
export type { Accessor } from './plan/items.js'
export { replacement } from './plan/replacement.js'
export { isParameterOf } from './plan/rewrite.js'
export { Reader, type Chain, type Idiom, type Library, type SetupBuilder, type Transform } from './plan/transform.js'

// Printing, for the class components that are first written as options.
export { existingImport, ImportEditor, removeStatement } from './print/imports.js'
export { FIXED_BREAK, Output, Renderer } from './print/renderer.js'
export { startWithComments } from './print/comments.js'
export { styleOf } from './print/style.js'

// What was decided, and what a library may ask about it.
export type { Decision } from './decide/decision.js'
export { isConstantGlobal, soleDefinition } from './decide/globals/constant-globals.js'
export { keepsFieldsToItself, unusedName } from './decide/instance-names.js'
export { isCreationHook, outranks } from './decide/mixins/merged-component.js'
export { mayRegister, mayRegisterHook } from './decide/setup-hooks.js'
export { isAutoImported } from './decide/tools/build-tools.js'
export { Tracer } from './decide/tracer.js'

// What specs depend on.
export { hasSpecs, isMockedModule } from './specs/risks/component-specs.js'
export { isMockedForAll, mocksOf } from './specs/risks/mocks.js'

// The model of a component.
export { isTableChanged, usersOfDefinition } from './component/definition-users.js'
export { hasOption, type Definition } from './component/definitions.js'
export { asIndirect, impliedUse } from './component/implied-uses.js'
export { canLoadEarly } from './component/load-order.js'
export { looseMemberReads } from './component/loose-this.js'
export type { Member, MixinReference, Model, Option, ThisUse, Unit, View, ViewRead } from './component/model.js'
export { pipesOf } from './component/pipes.js'
export type { Environment } from './component/environment.js'
export { Clock, latest } from './component/timing.js'
export { refuseUnknownSyntax } from './component/unknown-syntax.js'
export { scanInstance, scanUses, usesInFunction } from './component/uses.js'
export { readsOfTemplate } from './component/view.js'

// Questions about other files.
export { providersIn } from './graph/access-index.js'
export { hasEffects, PURE_GLOBALS } from './graph/effects.js'
export type { GlobalForm } from './graph/globals-file.js'
export { followEdge, importersOf, usersOf, type IncomingEdge } from './graph/modules.js'
export { loadsBefore } from './graph/module-order.js'
export { publishedAt } from './graph/published.js'
export { mayBeRef } from './graph/ref-values.js'
export { rootsWithout } from './graph/roots.js'
export { findSignal, signalNodes, signalsIn } from './graph/signals.js'
export { configuredPath, configuredSpecifier, specifierTo } from './graph/specifiers.js'
export { findSpelled, findWord, isReadSo, nodesSpelling, spellingIn, unparsedSpelling } from './graph/spellings.js'
export { exportedValue, resolveString, resolveValue, type Value } from './graph/values.js'
export { CAPTURES_ERRORS, GLOBAL_MIXIN, KEEP_ALIVE } from './graph/vue-signals.js'

// Packages, versions and plugins.
export { compilerOptionsFor } from './workspace/compiler-options.js'
export { Package } from './workspace/packages/packages.js'
export {
  isKnownMixin,
  listed,
  pluginOption,
  type GlobalSource,
  type MixinSource,
  type Plugin,
  type PluginOption,
} from './workspace/plugin-entry.js'
export { Project } from './workspace/project.js'
export { isAtLeast } from './workspace/versions/capabilities.js'

// Signals, and what one file shows.
export { provenEffectOf, MAKES_VNODE } from './facts/callees.js'
export { AS_TYPE, edgesOfVariable } from './facts/definition-edges.js'
export { isCurrentInstance, isOwnInstance } from './facts/own-instance.js'
export { injectionKey, providedShape, valueKind, type ValueKind } from './facts/providers.js'
export type { Signal } from './facts/signal.js'
export { lastName } from './facts/subjects/vue-objects.js'
export { findInCode, spells, wordOf, wordsIn } from './facts/words.js'

// Files, blocks and templates.
export { findBlock, findMacro, parseFile, scriptsOf, type SourceFile } from './source/file.js'
export { HOOK_OPTIONS } from './source/hooks.js'
export { LIBRARY_PROPERTIES } from './source/instance-properties.js'
export { DECLARATIVE_OPTIONS, STATEFUL_OPTIONS } from './source/option-names.js'
export { isNativeTag } from './source/tags.js'
export type { Element } from './source/template.js'

// Trees and scopes.
export {
  accessOn,
  calleeName,
  callOf,
  callTaking,
  closest,
  consumerOf,
  contains,
  end,
  entryHolding,
  findEntry,
  findValue,
  isBoolean,
  isCall,
  isConstCast,
  isDiscarded,
  isEntry,
  isFunction,
  isIdentifier,
  isMember,
  isTested,
  isWriteTarget,
  keyName,
  keysOf,
  namedEntries,
  parentOf,
  propertyName,
  rangeOf,
  some,
  start,
  stringValue,
  textOf,
  topStatement,
  unwrap,
  valueOf,
  walk,
  wrapped,
  type CallNode,
  type Entry,
  type FunctionNode,
  type Maybe,
  type MemberNode,
  type Node,
  type Range,
} from './syntax/ast.js'
export { getOrAdd, append } from './syntax/collections.js'

export {
  awaitsIn,
  enclosingFunction,
  holdsJsx,
  ownsThis,
  ownThisNodes,
  realParams,
  returnedValues,
  returnStatements,
  soleResult,
  straightBody,
  usesArguments,
  type StraightBody,
} from './syntax/functions.js'
export {
  camelCase,
  camelize,
  capitalize,
  hasReservedPrefix,
  isPropertyName,
  isVariableName,
  pascalCase,
  words,
} from './syntax/names.js'
export type { Binding } from './syntax/place.js'
export { startingIn, startsLine } from './syntax/ranges.js'
export { bindingOf, importOf, initialiserOf, libraryExport, patternNames, type ImportedName } from './syntax/scopes.js'
export { createsRef, followConstants, isInert, isPrimitive, isPure, literalType } from './syntax/values.js'

// Findings.
export { diagnosticAt, type Diagnostic } from './findings/diagnostic.js'
export { pathsOf, type Evidence, type Loc } from './findings/evidence.js'
export { isSameEachTime } from './component/at-load.js'
export { type Phase } from './plan/items.js'
export { namesOnParameters, usesThroughCurrentInstance } from './component/through-current-instance.js'
export { refsInCode } from './decide/rules/template-refs.js'
export { readersOfRef } from './decide/external-access.js'
export { ancestorsOf } from './source/template.js'
export { isInGetter, givesValue } from './facts/getters.js'
export { flowsInto, flowsOf } from './facts/flow.js'
export { restBehind } from './plan/rests.js'
export { packageExports } from './graph/package-exports.js'
export { asyncSetupOf } from './component/async-setup.js'
export { mixinEntryHint } from './decide/mixins/config-entry.js'
export { hostsOf, relativesOf } from './graph/hosts.js'
export { addedComputeds, piecesOfText, rawPropName } from './source/added-computeds.js'
export { ownComposableFor } from './graph/own-composables.js'
export { stemOf } from './workspace/paths.js'
export { sourcesImportedBy, usersOfPackages } from './graph/package-users.js'

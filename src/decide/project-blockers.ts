// Reasons to leave a component that lie outside its code.
import type { Batch, Candidate } from '../component/batch.js'
import type { Model } from '../component/model.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { backedBy, where, type Evidence } from '../findings/evidence.js'
import { findSpelled } from '../graph/spellings.js'
import { findBlock } from '../source/file.js'
import { isModule } from '../source/script.js'
import {
  calleeName,
  closest,
  isCall,
  isFunction,
  isMember,
  keyName,
  propertyName,
  some,
  start,
  unwrap,
  type Node,
} from '../syntax/ast.js'
import { enclosingFunction } from '../syntax/functions.js'
import { importOf } from '../syntax/scopes.js'
import { isAtLeast } from '../workspace/versions/capabilities.js'
import type { Decision } from './decision.js'
import type { RunContext } from './run-context.js'

const importsVueByUrl = (node: Node): boolean =>
  node.type === 'ImportDeclaration' &&
  /(^|\/)vue(@[^/]*)?(\/|$|\.(esm|runtime|global|min|js))/.test(node.source.value) &&
  /^(https?:|\/|\.)/.test(node.source.value) &&
  node.specifiers.some(({ local }) => local.name === 'Vue' || local.name === 'createApp')

function isMadeBeforePlugin({ definition: { wrapper, outer, script }, users }: Candidate): boolean {
  const installs = (node: Node): boolean =>
    isCall(node) &&
    calleeName(node) === 'use' &&
    start(node) < start(outer) &&
    importOf(node.arguments[0])?.source === '@vue/composition-api'
  return (
    users.some(({ isAtLoad, hasState }) => isAtLoad && hasState !== undefined) ||
    (wrapper === 'root' && !enclosingFunction(outer) && !some(script.program, installs))
  )
}

/** Why a component cannot do without what its class had. */
function classObstacles({ facts, isOpen, openings }: Decision, run: RunContext): Diagnostic[] {
  const { merged, view, reach, names } = facts
  const readersOf = (name: string): Evidence[] => {
    const strings = where(isOpen, names.find('string', name))
    // The class's own `$refs.name` is no read of the member.
    const isRead = (node: Node): boolean =>
      (propertyName(node) === name && isMember(node) && propertyName(unwrap(node.object)) !== '$refs') ||
      keyName(node) === name
    const isSpelled = names.find('string', name).length > 0 || findSpelled(facts, name, isRead).length > 0
    return [...(isSpelled ? reach.reads(name) : reach.seen(name)), ...strings, ...backedBy(openings, strings)]
  }
  const isOverridden = (name: string): boolean =>
    merged.parts.filter(
      ({ definition, separateSetup }) => !separateSetup && run.classBehind(definition)?.refNames.includes(name),
    ).length > 1
  return merged.parts.flatMap(({ definition, file, separateSetup }) => {
    const former = run.classBehind(definition)
    const name = former?.refNames.find(
      (other) =>
        merged.uses.has(other) ||
        merged.members.has(other) ||
        isOverridden(other) ||
        view.readsByName.has(other) ||
        view.isOpaque ||
        readersOf(other).length,
    )
    const message = name
      ? `Other code may read the \`@Ref\` member \`${name}\`. Let it read \`$refs\`, or a method.`
      : former && merged.unreadable.length
        ? 'The class is built on something that cannot be converted with it.'
        : former && separateSetup
          ? 'This class has a `setup`, which its library may run for the classes that are built on it.'
          : undefined
    return message
      ? [{ ...diagnosticAt('class-component', file, definition.object, message), related: name ? readersOf(name) : [] }]
      : []
  })
}

/** Reasons that lie in how the component stands in the project, not in its code. */
export function projectBlockers(candidate: Candidate, decision: Decision, batch: Batch, run: RunContext): Diagnostic[] {
  const { definition, viewFile } = candidate
  const { file, object } = definition
  const { merged, caps } = decision.facts
  const diagnostics = classObstacles(decision, run)
  const refuse = (code: Diagnostic['code'], message: string, model: Model = candidate.model): void =>
    void diagnostics.push(diagnosticAt(code, model.file, model.definition.object, message))
  if (run.lacksPlugin(decision.facts)) refuse('missing-plugin', 'This is Vue 2.6 without @vue/composition-api.')
  if (!isAtLeast(caps.version, 2, 7) && isMadeBeforePlugin(candidate))
    refuse(
      'missing-plugin',
      'The instance is made when its module loads, which may be before `Vue.use()` has installed @vue/composition-api.',
    )
  for (const part of merged.parts) {
    const { script } = part.definition
    if (!isModule(script) && !part.file.setupScript) refuse('not-a-module', 'This script is not an ES module.', part)
    else if (script.scopes.free.has('Vue') || script.program.body.some(importsVueByUrl))
      refuse('not-a-module', 'This script takes Vue from a global or from a URL.', part)
  }
  if (candidate.isGlobalMixin) refuse('mixin-shape', 'This component is also registered as a global mixin.')
  const isInsideCode = batch.byPath
    .get(file.path)
    ?.some(
      ({ definition: other }) =>
        !!closest(object, (up) => isFunction(up) && !!closest(up, (outer) => outer === other.object)),
    )
  if (isInsideCode) refuse('nested-component', "This component is defined inside another component's code.")
  if (
    closest(object, isFunction) &&
    (merged.parts.length > 1 ||
      merged.units.some(({ uses }) => uses.some(({ isIndirect, kind }) => isIndirect && kind === 'escape')))
  ) {
    refuse(
      'nested-component',
      'This component is built inside a function, so what it shares between instances cannot move to module level.',
    )
  }
  for (const part of merged.parts.slice(0, -1).filter((other) => other !== candidate.model)) {
    const base = batch.candidates.of(part.definition)
    if (base.isGlobalMixin)
      refuse('mixin-shape', 'This mixin is also registered globally, and Vue runs its hooks only once.', part)
    if (!base.viewFile || !findBlock(base.viewFile, 'template')) continue
    const hasOwnMarkup =
      (viewFile && findBlock(viewFile, 'template')) ||
      candidate.model.options.has('render') ||
      candidate.model.options.has('template')
    const passesOnBlocks = base.viewFile.blocks.some(({ tag, attributes }) =>
      tag === 'style'
        ? attributes.has('module') || (attributes.has('scoped') && caps.inheritsScopeId)
        : tag !== 'script' && tag !== 'template',
    )
    if (!hasOwnMarkup || passesOnBlocks)
      refuse(
        'inherited-template',
        `This component inherits ${hasOwnMarkup ? 'scoped styles or custom blocks' : 'its template'} from its base.`,
      )
  }
  return diagnostics
}

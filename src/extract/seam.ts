// What passes between a feature and the rest of its component.

import { wordsIn } from '../facts/words.js'
import { isServiceLookup } from '../idioms/idle-code.js'
import { findMacro, findSetupBlock, macroValue, type SourceFile } from '../source/file.js'
import { calleeName, closest, contains, isCall, parentOf, topStatement, type Node } from '../syntax/ast.js'
import { initialiserOf, type Binding } from '../syntax/scopes.js'
import { isInert } from '../syntax/values.js'
import { mentionsIn, type Mention, type SetupBody } from './body.js'
import { typeOfInput, type TypeText } from './input-types.js'
import { namesOfParts, ownersIn, waitsIn, type Part } from './parts.js'

export interface Input {
  binding: Binding
  /** A prop that is taken out of `defineProps()`. It is handed over as a computed, so that it stays reactive. */
  isProp: boolean
  /** In TypeScript. Missing where the code does not say. */
  type?: TypeText
}

export interface Seam {
  inputs: Input[]
  outputs: Binding[]
  /** Lookups such as `useStore()`, which the composable makes itself. */
  services: Part[]
  /** Those of them that the component no longer needs. */
  freedServices: Part[]
  imports: Binding[]
  /** The constants of the module that only the feature uses. They move along, and stay outside the function. */
  constants: Node[]
  /** The declarations of types that move along. */
  types: { binding: Binding; isStillUsed: boolean }[]
}

const bindingsIn = (mentions: readonly Mention[]): Binding[] => [
  ...new Set(mentions.flatMap(({ binding }) => binding ?? [])),
]

function isDestructuredProp({ file }: SetupBody, { declaration, id }: Binding): boolean {
  const call = findMacro(file, 'defineProps')
  const isRest = parentOf(id)?.type === 'RestElement'
  return (
    !!call &&
    declaration.type === 'VariableDeclarator' &&
    declaration.init === macroValue(call) &&
    declaration.id !== id &&
    !isRest
  )
}

function isService(body: SetupBody, part: Part | undefined): part is Part {
  const call = part?.bindings.length === 1 ? initialiserOf(part.bindings[0]?.id) : undefined
  return (
    isCall(call) &&
    isServiceLookup(body.env, body.file, call) &&
    // A second `useI18n()` makes a second scope, and no lookup works after an `await`.
    calleeName(call) !== 'useI18n' &&
    !body.statements.some((statement) => waitsIn(body, statement))
  )
}

/** A literal at the top of a module with `setup()`. */
function isPrivateConstant(
  { file, fn }: SetupBody,
  { id, kind, references }: Binding,
  moved: readonly Part[],
): boolean {
  const statement = topStatement(id)
  return (
    !!fn &&
    kind === 'const' &&
    statement.type === 'VariableDeclaration' &&
    statement.declarations.length === 1 &&
    !!initialiserOf(id) &&
    isInert(initialiserOf(id)) &&
    !mentionsIn(file, statement).length &&
    references.every((reference) => moved.some((part) => contains(part.statement, reference)))
  )
}

/** The names that `<script setup generic>` declares, and those that it mentions. */
const typeParametersOf = (file: SourceFile): string[] => [
  ...wordsIn(findSetupBlock(file)?.attributes.get('generic') ?? ''),
]

const isInMacro = (id: Node): boolean =>
  !!closest(id, (up) => /^(define(Props|Emits|Options|Slots|Model)|withDefaults)$/.test(calleeName(up) ?? ''))

/** `isNamedBySpec` tells which variables a spec may read on the instance. Gives the reason where there is no such seam. */
export function seamOf(
  body: SetupBody,
  all: readonly Part[],
  moved: readonly Part[],
  isNamedBySpec: (name: string) => boolean,
): Seam | string {
  const { file, script, shown } = body
  const owners = ownersIn(all)
  const own = new Set(moved.flatMap(({ bindings }) => bindings))
  const mentions = moved.flatMap((part) => part.mentions)
  const needed = bindingsIn(mentions).filter((binding) => !own.has(binding))
  const services = [...new Set(needed.map((binding) => owners.get(binding)))].filter((part) => isService(body, part))
  const constants = needed.filter((binding) => !owners.has(binding) && isPrivateConstant(body, binding, moved))
  const inputs = needed
    .filter(
      (binding) =>
        !constants.includes(binding) &&
        binding.kind !== 'import' &&
        binding.kind !== 'type' &&
        !services.some((part) => part.bindings.includes(binding)),
    )
    .map((binding): Input => {
      const isProp = isDestructuredProp(body, binding)
      const uses = mentions.filter((mention) => mention.binding === binding).map(({ id }) => id)
      return { binding, isProp, type: script.isTypeScript ? typeOfInput(body, binding, uses, isProp) : undefined }
    })
  const reached = new Set([
    ...needed,
    ...bindingsIn(services.flatMap((part) => part.mentions)),
    ...inputs.flatMap(({ type }) => bindingsIn(type?.sources.flatMap((node) => mentionsIn(file, node)) ?? [])),
  ])
  for (const { kind, declaration } of reached)
    if (kind === 'type') for (const next of bindingsIn(mentionsIn(file, declaration))) reached.add(next)
  const types = [...reached].filter((binding) => binding.kind === 'type' && !own.has(binding))
  const leaving: Node[] = [...moved.map(({ statement }) => statement), ...types.map(({ declaration }) => declaration)]
  const usesLeft = (binding: Binding): Node[] =>
    [
      ...binding.references,
      ...(binding.scope.outer
        ? []
        : [file.script, file.setupScript].flatMap((other) => other?.scopes.free.get(binding.name) ?? [])),
    ].filter((id) => !leaving.some((statement) => contains(statement, id)))
  const isStillUsed = (binding: Binding): boolean =>
    usesLeft(binding).length > 0 || shown.has(binding.name) || (!body.fn && isNamedBySpec(binding.name))
  const outputs = [...own].filter(isStillUsed)

  const mayChange = ({ kind, isReassigned, name }: Binding): boolean =>
    isReassigned || (kind !== 'const' && kind !== 'function' && shown.has(name))
  const quoted = [...leaving, ...inputs.flatMap(({ type }) => type?.sources ?? [])]
  const generic = quoted
    .flatMap((node) => mentionsIn(file, node))
    .find(({ id, binding }) => !binding && typeParametersOf(file).includes(id.name))
  if (generic) return `\`${generic.id.name}\` is a type parameter of the component.`
  const changing = inputs.find(({ binding }) => mayChange(binding))?.binding
  if (changing)
    return `\`${changing.name}\` is assigned to, and a parameter would keep its first value.${owners.get(changing)?.pinned || !owners.has(changing) ? '' : ` Add ${changing.name}.`}`
  const variable = outputs.find(mayChange)
  if (variable) {
    const users = namesOfParts(
      all.filter((part) => !moved.includes(part) && part.mentions.some(({ binding }) => binding === variable)),
    )
    return `\`${variable.name}\` is a \`let\` that the component still uses, which would only get its first value.${users.length ? ` Add ${users.join(', ')}.` : ''}`
  }
  const inMacro = [...outputs, ...types].find((binding) => usesLeft(binding).some(isInMacro))
  if (inMacro) return `\`${inMacro.name}\` is used by a compiler macro, which needs it in the component.`
  const stuck = types.find(
    ({ declaration, references }) =>
      !/^TS(Interface|TypeAlias)Declaration$/.test(declaration.type) ||
      parentOf(declaration)?.type.startsWith('Export') ||
      references.some((id) => parentOf(id)?.type === declaration.type),
  )
  if (stuck)
    return `the type \`${stuck.name}\` is exported or declared twice, and cannot move. Put it into a module first.`
  const isInType = (id: Node): boolean => /^TS(TypeQuery|TypeReference|QualifiedName)$/.test(parentOf(id)?.type ?? '')
  const asType =
    [...reached].find((binding) => !needed.includes(binding) && binding.kind !== 'import' && binding.kind !== 'type') ??
    types
      .flatMap(({ declaration }) => bindingsIn(mentionsIn(file, declaration)))
      .find(({ kind }) => kind !== 'import' && kind !== 'type') ??
    inputs.find(
      ({ binding, isProp }) =>
        (isProp || binding.kind === 'class') &&
        mentions.some((mention) => mention.binding === binding && isInType(mention.id)),
    )?.binding ??
    outputs.find(({ kind }) => kind === 'type')
  if (asType) return `a type needs \`${asType.name}\`, which cannot be handed over.`
  return {
    inputs,
    outputs,
    services,
    constants: constants.map(({ id }) => topStatement(id)),
    freedServices: services.filter(({ bindings }) => !bindings.some(isStillUsed)),
    imports: [...reached].filter(({ kind }) => kind === 'import'),
    types: types.map((binding) => ({ binding, isStillUsed: usesLeft(binding).length > 0 || shown.has(binding.name) })),
  }
}

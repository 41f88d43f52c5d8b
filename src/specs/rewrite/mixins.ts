// Specs that mock or mount a mixin which has become a composable.
import j from 'jscodeshift'
import { isFunction, isIdentifier, parentOf, stringValue, unwrap, type Node } from '../../syntax/ast.js'
import { groupBy } from '../../syntax/collections.js'
import { soleResult } from '../../syntax/functions.js'
import { lookUp } from '../../syntax/scopes.js'
import { manualMockIn } from '../facts/manual-mock.js'
import { carrierAt } from '../facts/sites.js'
import type { CarriedComposable, ComposableShape } from '../risks/remedies.js'
import type { SpecFile, SpecTransform } from './spec-file.js'

const strings = (names: readonly string[]): j.ArrayExpression =>
  j.arrayExpression(names.map((name) => j.stringLiteral(name)))

function describe({ name, refs, functions, constants }: ComposableShape): j.ObjectExpression {
  const entry = (key: string, value: j.ArrayExpression | j.StringLiteral | j.ObjectExpression): j.ObjectProperty =>
    j.objectProperty(j.identifier(key), value)
  return j.objectExpression([
    entry('name', j.stringLiteral(name)),
    entry('refs', strings(refs)),
    entry('functions', strings(functions)),
    ...(constants.length
      ? [
          entry(
            'constants',
            j.objectExpression(constants.map(([option, constant]) => entry(option, j.stringLiteral(constant)))),
          ),
        ]
      : []),
  ])
}

/** The mock gains a composable that is made of its members. A factory is hoisted above the imports, so it loads the helper itself. */
export const rewriteMixinMock: SpecTransform<'mixin-mock'> = (spec, { at, composable }) => {
  const callee = spec.memberNamedAt(at)
  const [path, factory] = spec.call((call) => call.callee === callee).arguments
  if (!path || !composable) throw new Error('the mock of a mixin is not there')
  const isJest = isIdentifier(callee.object, 'jest')
  const source = [j.stringLiteral(spec.specifierOf(spec.helpersPath))]
  const helpers = isJest
    ? j.callExpression(j.memberExpression(j.identifier('jest'), j.identifier('requireActual')), source)
    : j.awaitExpression(j.callExpression(j.identifier('import'), source))
  const factoryOf = (mock: j.CallExpression | j.Identifier): j.ArrowFunctionExpression =>
    j.arrowFunctionExpression.from({
      params: [],
      async: !isJest,
      body: j.callExpression(j.memberExpression(helpers, j.identifier('withComposable')), [mock, describe(composable)]),
    })
  spec.helpers.add('withComposable')
  const result = isFunction(factory) ? unwrap(soleResult(factory)) : undefined
  if (factory && result) return spec.replace(factory, (keep) => factoryOf(keep(result)))
  const automatic = j.memberExpression(j.identifier('jest'), j.identifier('createMockFromModule'))
  spec.insertAfter(path, factoryOf(j.callExpression(automatic, [j.stringLiteral(stringValue(path) ?? '')])))
}

const shorthand = (name: string): j.ObjectProperty =>
  j.objectProperty.from({ key: j.identifier(name), value: j.identifier(name), shorthand: true })

/** A file in `__mocks__` also exports the composable, and the constants beside it. */
export const rewriteManualMock: SpecTransform<'manual-mock'> = (spec, { variable, composable }) => {
  const mock = manualMockIn(spec.file, variable)
  if (!mock || !composable) throw new Error('the mock of a mixin is not there')
  const { statement } = mock
  const { top, free } = spec.script.scopes
  const holder = mock.variable ?? ['mixin', 'mockedMixin'].find((name) => !top.bindings.has(name) && !free.has(name))
  if (!holder) throw new Error('it has no name left for its mock')
  if (!mock.variable && statement.type === 'ExportDefaultDeclaration') {
    spec.declareAs(statement, holder)
    spec.append(j.exportDefaultDeclaration(j.identifier(holder)))
  }
  const names = [composable.name, ...composable.constants.map(([, name]) => name)]
  const made = j.callExpression(spec.helper('composableExports'), [j.identifier(holder), describe(composable)])
  spec.append(
    j.exportNamedDeclaration(
      j.variableDeclaration('const', [j.variableDeclarator(j.objectPattern(names.map(shorthand)), made)]),
    ),
  )
}

/** `setup: (props, { emit }) => usePaging({ props, emit })`, after the options that the mixin's constants hold. */
function carryingEntries({ name, context, constants }: CarriedComposable): j.ObjectProperty[] {
  const fromContext = context.filter((key) => key !== 'props')
  const params = [
    ...(context.length ? [j.identifier(context.includes('props') ? 'props' : '_')] : []),
    ...(fromContext.length ? [j.objectPattern(fromContext.map(shorthand))] : []),
  ]
  const args = context.length ? [j.objectExpression(context.map(shorthand))] : []
  return [
    ...constants.map(([option, constant]) => j.objectProperty(j.identifier(option), j.identifier(constant))),
    ...(name
      ? [
          j.objectProperty(
            j.identifier('setup'),
            j.arrowFunctionExpression(params, j.callExpression(j.identifier(name), args)),
          ),
        ]
      : []),
  ]
}

/** `mixins: [paging]` becomes `setup: () => usePaging()`, and the import follows. */
export function rewriteCarriers(
  spec: SpecFile,
  carriers: readonly { at: number; composable: CarriedComposable | undefined }[],
): void {
  const imports = new Map<Node, string[]>()
  for (const { at, composable } of carriers) {
    const site = carrierAt(spec.file, at)
    if (!site) throw new Error('the component that carries a mixin is not there')
    if (!composable) throw new Error("the mixin's composable needs more of its host than the spec gives")
    const names = [...composable.constants.map(([, name]) => name), ...(composable.name ? [composable.name] : [])]
    const taken = names.find((name) => lookUp(name, site.entry))
    if (taken) throw new Error(`\`${taken}\` means something else there`)
    spec.replaceEntry(site.entry, carryingEntries(composable))
    imports.set(site.specifier, names)
  }
  for (const [declaration, replaced] of groupBy([...imports], ([specifier]) => parentOf(specifier)))
    if (declaration?.type === 'ImportDeclaration') spec.replaceSpecifiers(declaration, new Map(replaced))
}

// Specs that mock or mount a mixin which has become a composable.
import j from 'jscodeshift'
import { isFunction, isIdentifier, stringValue, unwrap, type Node } from '../../syntax/ast.js'
import { soleResult } from '../../syntax/functions.js'
import { carrierAt } from '../facts/sites.js'
import type { ComposableShape } from '../risks/remedies.js'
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

/** `mixins: [paging]` becomes `setup: () => usePaging()`, and the import follows. */
export function rewriteCarriers(spec: SpecFile, carriers: readonly { at: number; composable: string }[]): void {
  const imports = new Map<Node, string>()
  for (const { at, composable } of carriers) {
    const site = carrierAt(spec.file, at)
    if (!site) throw new Error('the component that carries a mixin is not there')
    spec.replace(site.entry, () =>
      j.objectProperty(
        j.identifier('setup'),
        j.arrowFunctionExpression([], j.callExpression(j.identifier(composable), [])),
      ),
    )
    imports.set(site.specifier, composable)
  }
  for (const [specifier, name] of imports)
    spec.replace(specifier, () =>
      specifier.type === 'ImportSpecifier'
        ? j.identifier(name)
        : j.objectPattern([
            j.objectProperty.from({ key: j.identifier(name), value: j.identifier(name), shorthand: true }),
          ]),
    )
}

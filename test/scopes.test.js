import { parse } from '@babel/parser'
import babelTraverse from '@babel/traverse'
import { expect, test } from 'vitest'
import { parseFile } from '../dist/src/source/file.js'
import { bindingOf } from '../dist/src/syntax/scopes.js'
import { fixtures } from './support/files.js'

const traverse = babelTraverse.default ?? babelTraverse

const TRICKY = `
import a, { b as c } from 'x'
label: for (let i = 0; i < a; i++) { var hoisted = i; continue label }
function f(p = hoisted, { q, [c]: r, ...rest } = {}) { const hoisted = q; return [p, r, rest, hoisted, later] }
const later = class Named extends f { [c] = Named; static { let c = 1; c++ } method(a) { return a } }
try { f() } catch ({ message }) { message } finally { message }
switch (a) { case 1: let a = 2; a }
const view = <later.Part><Free /><free /></later.Part>, g = function self() { return self }
export { later as sooner, view, g }`

const scripts = fixtures('behaviour').flatMap(({ name, files }) =>
  Object.entries(files)
    .filter(([path]) => /\.(vue|js)$/.test(path))
    .flatMap(([path, text]) => {
      const { script } = parseFile(path, text)
      return script && !script.isTypeScript
        ? [[`${name}/${path}`, text.slice(script.range.start, script.range.end)]]
        : []
    }),
)

test('references resolve as they do with @babel/traverse', () => {
  for (const [name, code] of [['tricky', TRICKY], ...scripts]) {
    const ours = new Map(
      parseFile('a.js', code).script.scopes.references.map((id) => [id.start, bindingOf(id)?.id.start]),
    )
    const theirs = []
    traverse(parse(code, { sourceType: 'module', plugins: ['jsx'] }), {
      ReferencedIdentifier({ node, scope }) {
        if (node.name !== 'this') theirs.push([node.name, node.start, scope.getBinding(node.name)?.identifier.start])
      },
    })
    expect(
      theirs.map(([id, at]) => [id, at, ours.has(at) ? ours.get(at) : 'not a reference']),
      name,
    ).toEqual(theirs)
  }
})

test('enums and types are bindings too', () => {
  const { scopes } = parseFile(
    'a.ts',
    'enum Size { S }\ninterface Row { id: Id }\ntype Id = number\nconst row: Row = { id: Size.S + other }',
  ).script
  expect([...scopes.free.keys()]).toEqual(['other'])
})

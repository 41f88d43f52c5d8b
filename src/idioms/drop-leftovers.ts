// The part of `--idiom drop-unused` that is about statements which declare no member.
import { findMacro, scriptsOf, type SourceFile } from '../source/file.js'
import { isCall, parentOf, start, type Node } from '../syntax/ast.js'
import { importOf } from '../syntax/scopes.js'
import { holdsComment, removeTopStatement, replace } from './edits.js'
import type { Rewrite, Step, Subject } from './idiom.js'
import { declarationBehind, isIdle } from './idle-code.js'
import { actsOnLoad } from './orphans.js'
import { usedNames } from './uses.js'

function dropped(file: SourceFile, statement: Node, message: string): Rewrite {
  return {
    edits: [removeTopStatement(file, statement, false)],
    notes: [{ code: 'member-dropped', at: start(statement), message }],
  }
}

/** `useThing()`, where nothing is taken from it and it does nothing else. */
function idleCalls({ file, setup, env }: Subject): Rewrite[] {
  return setup.program.body.flatMap((statement) => {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined
    if (!isCall(call) || call.callee.type !== 'Identifier' || !importOf(declarationBehind(file, call.callee))) return []
    return isIdle(env, file, call)
      ? [dropped(file, statement, `The call of \`${call.callee.name}\` is deleted, since it does nothing.`)]
      : []
  })
}

function emptyMacros({ file }: Subject): Rewrite[] {
  return ['defineProps', 'defineEmits'].flatMap((macro) => {
    const call = findMacro(file, macro)
    const [statement, list] = [parentOf(call), call?.arguments[0]]
    const isEmpty =
      (list?.type === 'ObjectExpression' && !list.properties.length) ||
      (list?.type === 'ArrayExpression' && !list.elements.length)
    return isEmpty && statement?.type === 'ExpressionStatement' && !holdsComment(file, statement)
      ? [dropped(file, statement, `\`${macro}\` is deleted, since it declares nothing.`)]
      : []
  })
}

/** A component that the template does not render. Its file stays loaded where that does something. */
function unusedComponents({ file, env: { project } }: Subject): Rewrite[] {
  const used = usedNames(file)
  return scriptsOf(file)
    .flatMap(({ program }) => program.body)
    .flatMap((statement) => {
      const [only, another] = statement.type === 'ImportDeclaration' ? statement.specifiers : []
      if (
        statement.type !== 'ImportDeclaration' ||
        only?.type !== 'ImportDefaultSpecifier' ||
        another ||
        used.has(only.local.name)
      )
        return []
      const path = project.resolver.resolve(statement.source.value, file.path)
      const component = project.file(path)
      if (!component?.isSfc) return []
      const hasGlobalStyle = component.blocks.some(
        ({ tag, attributes }) => tag === 'style' && !attributes.has('scoped') && !attributes.has('module'),
      )
      const rewrite = dropped(file, statement, `\`${only.local.name}\` is deleted, since nothing renders it.`)
      const bare = { ...replace(statement, 'import '), end: start(statement.source) }
      return [hasGlobalStyle || actsOnLoad(project, path) ? { ...rewrite, edits: [bare] } : rewrite]
    })
}

export const dropLeftovers: Step = (subject) => {
  const all = [idleCalls, emptyMacros, unusedComponents].flatMap((find) => find(subject))
  return { edits: all.flatMap(({ edits }) => edits), notes: all.flatMap(({ notes }) => notes) }
}

// The style in which a converted component ends up. It is read from the result, which several steps may have made.
import { mayHaveSetupBlock, parseFile, scriptsOf, type SourceFile } from '../source/file.js'
import { calleeName, isCall, walk } from '../syntax/ast.js'
import type { Form } from './file-report.js'

function countCalls(file: SourceFile, ...names: string[]): number {
  let count = 0
  for (const { program } of scriptsOf(file))
    walk(program, (node) => void (count += Number(isCall(node) && names.includes(calleeName(node) ?? ''))))
  return count
}

export function formOf(path: string, before: string, after: string): Form {
  const file = path.endsWith('.vue') && mayHaveSetupBlock(after) ? parseFile(path, after, true) : undefined
  if (!file?.setupScript) return 'setup'
  const unrefs = countCalls(file, 'unref')
  const hasScaffolding =
    !!file.script ||
    countCalls(file, 'getCurrentInstance', 'defineExpose') > 0 ||
    (unrefs > 0 && unrefs > countCalls(parseFile(path, before, true), 'unref'))
  return hasScaffolding ? 'script-setup' : 'plain'
}

import { TODO_MARK, withTodos } from '../output/todos.js'
import { whyNoUndo } from '../output/undo.js'
import { parseFile } from '../source/file.js'
import type { Worklist } from './worklist.js'

/** Puts a comment at each blocker under `--todo`, and always takes those of vanished blockers out of a converted file. */
export function updateTodos({ results, standing, session }: Worklist): void {
  const { options, source, selection, notices } = session
  const adds = !!options.todo
  for (const result of results.all) {
    const { path, after, status, kind } = result
    const text = after ?? source.read(path).text
    const isWanted =
      text.includes(TODO_MARK) || (adds && kind === 'component' && (status === 'partial' || status === 'skipped'))
    if (!isWanted || (after === undefined && (!adds || status === 'failed' || selection.obstacleFor(path)))) continue
    const file = after === undefined ? source.file(path) : parseFile(path, after, true)
    const marked = file && withTodos(file, standing.get(path) ?? [], adds)
    if (marked === undefined || marked === text) continue
    const obstacle = after === undefined && options.write && !options.force ? whyNoUndo(source, path) : undefined
    if (obstacle) selection.withheld.set(path, obstacle)
    else results.replace({ ...result, after: marked })
    if (adds && !obstacle) notices.add(`Each blocker has a \`${TODO_MARK}\` comment.`)
  }
}

// `--extract`: which features of a component are worth a composable.
import { parseFile } from '../source/file.js'
import { isIdentifier, some } from '../syntax/ast.js'
import { setupBodyOf, type SetupBody } from './body.js'
import { carryOut, cutOut, linesOf, proposedName, type Cut, type Extracted, type Surroundings } from './extract.js'
import { findFeatures } from './features.js'
import { partsOf, type Action, type Part } from './parts.js'
import type { Input } from './seam.js'

const MAX_INPUTS = 4
const MAX_OUTPUTS = 12
/** A long feature that is most of its component would only move the length to another file. */
const [LONG, MAX_SHARE] = [150, 2 / 3]

/** Whether a reader is better off with this feature in a file of its own. */
function isWorthIt(
  body: SetupBody,
  all: readonly Part[],
  { moved, seam: { inputs, outputs }, placement }: Cut,
): boolean {
  const lines = linesOf(body, moved)
  const isMostOfIt = lines > LONG && lines > linesOf(body, all) * MAX_SHARE
  const isInstance = ({ binding }: Input): boolean =>
    some(binding.declaration, (node) => isIdentifier(node, 'getCurrentInstance'))
  return (
    placement.isTidy &&
    !isMostOfIt &&
    moved.some(({ role }) => role === 'state') &&
    inputs.length <= MAX_INPUTS &&
    outputs.length <= MAX_OUTPUTS &&
    (outputs.length > 0 || moved.some(({ role }) => role === 'reaction')) &&
    !inputs.some(isInstance) &&
    (!body.script.isTypeScript || inputs.every(({ type }) => type))
  )
}

/** Goes on until nothing is left, since one move can free the next. */
export function extractFeatures(first: SetupBody, minLines: number, around: Surroundings): Extracted[] {
  const done: Extracted[] = []
  const actions = new Map<string, readonly Action[]>()
  for (let body: SetupBody | string = first; typeof body !== 'string';) {
    const [current, all]: [SetupBody, Part[]] = [body, partsOf(body, actions)]
    const features = findFeatures(all, body.shown)
    let next: Extracted | undefined
    for (const moved of done.length || features.length > 1 ? features : []) {
      const cut = linesOf(current, moved) < minLines ? '' : cutOut(current, all, moved, around)
      const name = typeof cut !== 'string' && isWorthIt(current, all, cut) && proposedName(current, cut, around)
      const result = name && carryOut(current, all, cut, name, around)
      if (typeof result !== 'object') continue
      next = result
      actions.set(
        result.name,
        moved.flatMap((part) => part.actions),
      )
      break
    }
    if (!next) break
    done.push(next)
    body = setupBodyOf(parseFile(current.file.path, next.component.after), current.env)
  }
  return done
}

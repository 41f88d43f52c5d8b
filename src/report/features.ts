// The features of one component, as `extract` lists them.
import { plural, printable } from './summary.js'

export interface Feature {
  /** The proposed name of its composable. */
  name: string
  members: string[]
  /** Its watchers and hooks, in words. */
  reactions: string[]
  lines: number
  /** What it takes from the rest of the component. */
  needs: string[]
  /** Why it cannot move as it is. */
  obstacle?: string
}

export function formatFeatures(path: string, features: readonly Feature[]): string {
  if (!features.length) return `${printable(path)} has no members that belong together.\n`
  const blocks = features.map(({ name, members, reactions, lines, needs, obstacle }) =>
    [
      `${name} (${plural(lines, 'line')})`,
      `  members: ${members.join(', ')}`,
      ...(reactions.length ? [`  with:    ${reactions.join(', ')}`] : []),
      `  needs:   ${needs.join(', ') || 'nothing'}`,
      obstacle
        ? `  stays:   ${obstacle}`
        : `  run:     vue-setupify extract ${path} --members ${members.join(',')} --name ${name}`,
    ]
      .map(printable)
      .join('\n'),
  )
  return `${blocks.join('\n\n')}\n`
}

import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import { where } from '../findings/evidence.js'
import { start } from '../syntax/ast.js'
import type { Plan } from './plan.js'

export function instanceNote({ instanceReasons, file, host }: Plan): Diagnostic[] {
  const [first] = instanceReasons.values()
  const related = [
    ...[...instanceReasons].map(([reason, node]) => ({
      path: file.path,
      at: start(node),
      note: `needs the instance for ${reason}`,
    })),
    ...[...host.replaceable].flatMap((name) =>
      where(instanceReasons.has(`\`${name}\``), host.facts.reach.assigns(name)),
    ),
  ]
  return first
    ? [
        {
          ...diagnosticAt(
            'uses-instance',
            file,
            first,
            `The instance is used for ${[...instanceReasons.keys()].join(', ')}.`,
          ),
          related,
        },
      ]
    : []
}

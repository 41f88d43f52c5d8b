import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import type { Plan } from './plan.js'

export function instanceNote({ instanceReasons, file }: Plan): Diagnostic[] {
  const [first] = instanceReasons.values()
  return first
    ? [
        diagnosticAt(
          'uses-instance',
          file,
          first,
          `The instance is used for ${[...instanceReasons.keys()].join(', ')}.`,
        ),
      ]
    : []
}

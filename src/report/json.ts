import { printable, type Presentation } from './summary.js'

/** JSON lets some control characters through, and a terminal would act on them. */
export const toJson = (value: unknown): string =>
  `${JSON.stringify(value, undefined, 2).split('\n').map(printable).join('\n')}\n`

export const formatJson = ({ report }: Presentation): string => toJson(report)

export const IDIOMS = ['typed-props', 'model', 'drop-name', 'drop-unused'] as const
export type Idiom = (typeof IDIOMS)[number]

export const IDIOM_CHOICES: readonly string[] = [...IDIOMS, 'all']

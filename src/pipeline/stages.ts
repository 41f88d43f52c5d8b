/** The stages that `--debug` can show, in the order in which they run. */
export const STAGES = ['files', 'facts', 'graph', 'models', 'decide', 'plan', 'print', 'gate', 'work'] as const

export type DebugStage = (typeof STAGES)[number]

import { createRequire } from 'node:module'

/**
 * Loads a CommonJS dependency at the moment it is needed. An `import` would load it at start-up
 * and scan its whole text for export names first.
 */
export const load = createRequire(import.meta.url)

import { writeFileSync } from 'node:fs'
import { findingsPage } from '../dist/src/report/explain.js'

writeFileSync(new URL('../docs/findings.md', import.meta.url), findingsPage())

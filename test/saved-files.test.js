import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { convertSource } from '../dist/src/index.js'
import { cli, component, COUNTER, fixtures, project, readTree, ROOT, withFault } from './support/files.js'
import { traces } from './support/trace.js'

const CLEAN = readFileSync(join(ROOT, 'fixtures/demo/src/components/ClickCounter.vue'), 'utf8').replace(
  'toolbar',
  'Werkzeugleiste für 日本語 🎉',
)
const [template, script] = CLEAN.split(/(?=<script>)/)

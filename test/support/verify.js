import { mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { cli, commitAll, manifest, project, ROOT, writeTree } from './files.js'

const PACKAGES = {
  3: { vue: 'vue' },
  2.7: { vue: 'vue2' },
  2.6: { vue: 'vue26', '@vue/composition-api': '@vue/composition-api' },
}

/** A committed project with its Vue installed. `more` are further packages, each with the name that it has here. */
export function committed(files, vue = '3', more = {}) {
  const cwd = project({ 'package.json': manifest(vue), '.gitignore': 'node_modules\n', ...files })
  for (const [name, source] of Object.entries({ ...PACKAGES[vue], ...more })) {
    const link = join(cwd, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', source), link, 'junction')
  }
  commitAll(cwd)
  return cwd
}

/** Changes the files, and verifies. Gives each file's entry by its path. */
export function verifyAfter(cwd, changes = {}, args = [], options = {}) {
  writeTree(cwd, changes)
  const { status, stdout, stderr } = cli(cwd, ['verify', '--format', 'json', '--jobs', '1', ...args], options)
  if (status === 2) throw new Error(stderr)
  const report = JSON.parse(stdout)
  const files = Object.fromEntries(report.files.map((file) => [file.path, file]))
  const verdicts = Object.fromEntries(report.files.map(({ path, verdict }) => [path, verdict]))
  return { status, report, files, verdicts }
}

export const sfc = (template, script, attributes = '') =>
  `<template>${template}</template>\n<script${attributes}>\n${script}\n</script>\n`

export const setupSfc = (template, script) => sfc(template, script, ' setup')

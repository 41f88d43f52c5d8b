import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const BIN = join(ROOT, 'bin/vue-setupify.js')

export const DEPENDENCIES = {
  3: { vue: '3.5.0', 'vue-router': '4.6.0', vuex: '4.1.0', pinia: '3.0.0', 'vue-i18n': '11.0.0' },
  2.7: { vue: '2.7.16', 'vue-router': '3.6.5', vuex: '3.6.2', 'vue-i18n': '8.28.2' },
  2.6: { vue: '2.6.14', '@vue/composition-api': '1.7.2', 'vue-router': '3.6.5', vuex: '3.6.2', 'vue-i18n': '8.28.2' },
}

/** `packages` are further dependencies, each with its range. */
export const manifest = (vue = '3', { packages, ...more } = {}) =>
  JSON.stringify({ private: true, dependencies: { ...DEPENDENCIES[vue], ...packages }, ...more })

export function readTree(folder, encoding = 'utf8') {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
  return Object.fromEntries(
    paths
      .filter((path) => !path.startsWith('.git/'))
      .sort()
      .map((path) => [path, readFileSync(join(folder, path), encoding)]),
  )
}

export function writeTree(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    if (content !== undefined) writeFileSync(join(folder, path), content)
  }
}

/** A Vue 3 project in a folder that is removed when the test ends. */
export function project(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'vue-setupify-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  writeTree(folder, { 'package.json': manifest(), ...files })
  return folder
}

/** The folders of one kind of fixture, each with its settings and its files. */
export function fixtures(kind) {
  return readdirSync(join(ROOT, 'fixtures', kind)).map((name) => {
    const { 'case.json': settings = '{}', ...files } = readTree(join(ROOT, 'fixtures', kind, name))
    return { name, ...JSON.parse(settings), files }
  })
}

export function cli(cwd, args = [], options = {}) {
  const env = { ...process.env, FORCE_COLOR: '', NO_COLOR: '', ...options.env }
  return spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: 'utf8', maxBuffer: 1 << 28, ...options, env })
}

export function git(cwd, ...args) {
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'core.autocrlf=false',
    '-c',
    'commit.gpgsign=false',
  ]
  const { status, stdout, stderr } = spawnSync('git', [...identity, ...args], { cwd, encoding: 'utf8' })
  if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stderr}`)
  return stdout
}

export function commitAll(cwd) {
  git(cwd, 'init', '-q')
  git(cwd, 'add', '-A')
  git(cwd, 'commit', '-qm', 'Add files')
}

export const component = (options, template = '<p>{{ n }}</p>', head = '') =>
  `<template>${template}</template>\n<script>\n${head}export default {\n  ${options},\n}\n</script>\n`

export const COUNTER = component('data: () => ({ n: 0 })')

/** A component that cannot be converted. */
export const RESETTING = component(
  'data: () => ({ n: 0 }),\n  methods: { reset() { Object.assign(this.$data, { n: 0 }) } }',
)

import { dirname, relative, resolve } from 'node:path'
import { saveFile } from '../output/save.js'
import type { FileReport } from '../report/file-report.js'
import type { Report } from '../report/report.js'
import type { CheckResult } from '../report/summary.js'
import type { FileText } from '../source/encoding.js'
import { UsageError } from '../source/errors.js'
import { readJson } from '../workspace/data-files.js'
import { readText } from '../workspace/files.js'
import { isInside, statOf, toPosix } from '../workspace/paths.js'

const BASELINE_VERSION = 1

/** One that cannot be read may use them. */
const usesOptions = ({ kind, status }: FileReport): boolean => kind === 'component' && status !== 'unchanged'

/** The components that `--check` lets pass. On disk their paths are relative to the baseline's own folder. */
export class Baseline {
  readonly #components: Set<string>
  readonly #stored: FileText | 'absent'

  constructor(
    readonly path: string | undefined,
    readonly cwd: string,
    mayBeMissing: boolean,
  ) {
    this.#stored = path !== undefined && statOf(path) ? readText(path, Infinity) : 'absent'
    this.#components = new Set(
      path === undefined || (mayBeMissing && this.#stored === 'absent') ? [] : this.#read(path),
    )
  }

  #read(path: string): string[] {
    if (!statOf(path)) throw new UsageError(`The baseline ${path} does not exist. Create it with --update-baseline.`)
    const { version, components } = (readJson(path) ?? {}) as { version?: unknown; components?: unknown }
    if (typeof version === 'number' && version > BASELINE_VERSION)
      throw new UsageError(`${path} was written by a newer vue-setupify (format ${version}).`)
    if (
      version !== BASELINE_VERSION ||
      !Array.isArray(components) ||
      !components.every((entry) => typeof entry === 'string')
    ) {
      throw new UsageError(
        `${path} is not a baseline: it needs "version": ${BASELINE_VERSION} and a list of paths in "components".`,
      )
    }
    return components.map((entry) => resolve(dirname(path), entry))
  }

  /** An entry is only obsolete if its file is gone, or was looked at and no longer needs it. */
  #obsolete({ files }: Pick<Report, 'files'>, roots: readonly string[]): string[] {
    const listed = new Map(files.map((file) => [resolve(this.cwd, file.path), file]))
    return [...this.#components].filter((path) => {
      const file = listed.get(path)
      return file
        ? !usesOptions(file) && file.status !== 'failed'
        : !statOf(path) || (!path.endsWith('.vue') && roots.some((root) => isInside(root, path)))
    })
  }

  lists(path: string): boolean {
    return this.#components.has(resolve(this.cwd, path))
  }

  check(report: Pick<Report, 'files'>, roots: readonly string[]): CheckResult {
    const isExcused = ({ path }: FileReport): boolean => this.lists(path)
    const failing = report.files.filter((file) => usesOptions(file) && !isExcused(file))
    return {
      passed: !failing.length && report.files.every((file) => file.status !== 'failed' || isExcused(file)),
      convertible: failing.filter(({ status }) => status === 'converted').map(({ path }) => path),
      manual: failing.filter(({ status }) => status !== 'converted').map(({ path }) => path),
      excused: report.files.filter((file) => usesOptions(file) && isExcused(file)).map(({ path }) => path),
      obsolete: this.#obsolete(report, roots)
        .map((path) => toPosix(relative(this.cwd, path)))
        .sort(),
    }
  }

  /** Takes in the run's result. */
  update(report: Report, roots: readonly string[]): void {
    for (const path of this.#obsolete(report, roots)) this.#components.delete(path)
    for (const { path } of report.files.filter((file) => usesOptions(file) || file.status === 'failed'))
      this.#components.add(resolve(this.cwd, path))
  }

  /** One sorted path a line, so that branches merge. */
  save(path: string): void {
    const components = [...this.#components].map((entry) => toPosix(relative(dirname(path), entry))).sort()
    saveFile(path, `${JSON.stringify({ version: BASELINE_VERSION, components }, undefined, 2)}\n`, this.#stored)
  }
}

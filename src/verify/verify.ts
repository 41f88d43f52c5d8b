// Runs a project's components as they were in a commit and as they are now. It shares no judgement with the converter.
import { availableParallelism } from 'node:os'
import { resolve } from 'node:path'
import type { VerifyReport } from '../report/verify-report.js'
import { UsageError } from '../source/errors.js'
import { createIgnoreTest, findTargets } from '../workspace/discovery.js'
import { isSource, realPath, statOf } from '../workspace/paths.js'
import { Project } from '../workspace/project.js'
import type { Alias } from '../workspace/resolve/aliases.js'
import { Compiler } from './code/compile.js'
import { isInstalled, isLoaded, Modules } from './code/modules.js'
import { vueFor } from './code/vue-install.js'
import { runInSandboxes, type Queue } from './sandboxes.js'
import { Sides } from './sides.js'
import { Verdicts } from './verdicts.js'

const MAX_DEFAULT_JOBS = 8

export interface VerifyOptions {
  cwd: string
  paths: readonly string[]
  against: string
  ignore: readonly string[]
  aliases: readonly Alias[]
  jobs?: number
  onProgress?(done: number, total: number): void
}

export async function verify({
  cwd,
  paths,
  against,
  ignore,
  aliases,
  jobs,
  onProgress,
}: VerifyOptions): Promise<VerifyReport> {
  const sides = new Sides(cwd, against, (path) => isLoaded(path) && !isInstalled(path))
  const project = new Project({ cwd, aliases })
  for (const path of paths)
    if (statOf(resolve(cwd, path))?.isDirectory()) project.treatAsRoot(realPath(resolve(cwd, path)))
  const isIgnored = createIgnoreTest(ignore, cwd)
  const targets = new Set(findTargets(paths, cwd, project.lister).filter((path) => !isIgnored(path)))
  project.include([...targets])
  if (![...targets].some((path) => vueFor(project, path)))
    throw new UsageError(
      "verify runs components on the project's own Vue, which is not installed. Install the dependencies first.",
    )

  const modules = new Modules(project, sides)
  const reached = modules
    .reached()
    .filter((path) => sides.has(path, 'after') && isSource(path) && !project.isSpec(path))
  const named = reached.filter((path) => targets.has(path))
  // A mixin or a child that is named alone still shows in its users.
  const users = new Set(modules.usersOf(named.filter((path) => sides.changed.has(path))))
  const components = reached.filter(
    (path) => (targets.has(path) || users.has(path)) && !isIgnored(path) && modules.isComponent(path),
  )
  const tasks = components.flatMap((path) => {
    const vue = sides.has(path, 'before') ? vueFor(project, path) : undefined
    return vue ? [{ path, vue, globals: modules.globals }] : []
  })

  const verdicts = new Verdicts(modules)
  let [taken, done] = [0, 0]
  const queue: Queue = {
    next() {
      const task = tasks[taken++]
      return task && { ...task, culprits: verdicts.culprits.filter((path) => path !== task.path) }
    },
    finish({ path }, outcome) {
      verdicts.add(path, outcome)
      onProgress?.(++done, tasks.length)
    },
  }
  const processes = Math.min(jobs ?? Math.min(availableParallelism(), MAX_DEFAULT_JOBS), tasks.length)
  await runInSandboxes(queue, new Compiler(modules), processes)
  const hasFunctions = (path: string): boolean =>
    modules.outline(path, 'after').marked.marks.some(({ isFunction }) => isFunction)
  const scripts = named.filter((path) => sides.changed.has(path) && hasFunctions(path))
  return verdicts.report([...components, ...scripts], sides.commit)
}

// The snapshots that show a stub whose markup the conversion changes.
import { basename, dirname, join } from 'node:path'
import type { Member } from '../../component/model.js'
import type { Decision } from '../../decide/decision.js'
import { tagsOf } from '../../decide/subjects-of.js'
import { spellingIn } from '../../graph/spellings.js'
import { tagKey } from '../../source/tags.js'
import { callOf, keysOf } from '../../syntax/ast.js'
import { pascalCase } from '../../syntax/names.js'
import type { Project } from '../../workspace/project.js'
import type { PlacedAction, Specs } from './component-specs.js'
import type { SpecRisk } from './remedies.js'

const storedSnapshots = (spec: string): string => join(dirname(spec), '__snapshots__', `${basename(spec)}.snap`)

/** All that a spec's snapshots hold. Gives nothing where they are not in the usual places. */
function snapshotText(project: Project, spec: string): string | undefined {
  const stored = project.read(storedSnapshots(spec))
  const { text } = project.read(spec)
  return stored.refusal || spellingIn(project, spec, 'toMatchFileSnapshot').length ? undefined : stored.text + text
}

/** Whether a snapshot may show the name. Only a stub does so in markup, so one that is not in sight needs a stub. */
export function mayShowName(project: Project, { path }: PlacedAction, name: string, isStubbed: boolean): boolean {
  const stored = project.read(storedSnapshots(path))
  return stored.refusal
    ? isStubbed
    : tagKey(stored.text).includes(`${tagKey(name)}stub`) ||
        stored.text.includes(`"${name}"`) ||
        tagKey(project.read(path).text).includes(`${tagKey(name)}stub`)
}

const outdatedSnapshots = (actions: PlacedAction[], message: string): SpecRisk[] =>
  actions.map(({ path, at }) => ({ path, at, message, advice: 'Update the snapshot.' }))

/** The snapshots of parents that may show the component's stub. A stored one says whether it does. */
function snapshotsOfStub({ facts: { project, specs, merged, view, reach } }: Decision): PlacedAction[] {
  const names = ['anonymous', ...tagsOf({ merged, view }, reach.users)].map((tag) => `${tag}stub`)
  return specs.stubSnapshots().filter(({ path }) => {
    const text = snapshotText(project, path)
    return text === undefined || names.some((name) => tagKey(text).includes(name))
  })
}

function snapshotsWithStubs({ direct }: Specs): PlacedAction[] {
  const hasStubs = (path: string): boolean =>
    direct.some((action) => action.path === path && (action.kind === 'shallow-mount' || action.kind === 'stub'))
  return direct.filter(({ kind, path }) => kind === 'snapshot' && hasStubs(path))
}

/** Test-utils knows an unnamed component by its key in `components`. `<script setup>` has no such list, and gets a name from its file. */
export function namesAtRisk(decision: Decision): SpecRisk[] {
  const {
    optionNames,
    facts: { merged, specs },
  } = decision
  const registered = merged.parts.flatMap(({ options }) => keysOf(options.get('components')?.value)).map(pascalCase)
  const findsChild = ({ kind, name }: PlacedAction): boolean =>
    kind === 'find-by-name' && (name === undefined || registered.includes(pascalCase(name)))
  const finds = registered.length ? [...specs.direct, ...specs.indirect()].filter(findsChild) : []
  const snapshots = [
    ...(registered.length ? snapshotsWithStubs(specs) : []),
    ...(optionNames.has('name') ? [] : snapshotsOfStub(decision)),
  ]
  return [
    ...finds.map(({ path, at }) => ({
      path,
      at,
      message: 'A spec finds a child by name, which `<script setup>` no longer registers.',
      advice: 'Pass the imported component to `findComponent`, or give the child a `name`.',
    })),
    ...outdatedSnapshots(snapshots, 'A snapshot shows a stub whose tag may change with `<script setup>`.'),
  ]
}

/** The markup of a stub shows things that the real component's does not. */
export function snapshotsAtRisk(decision: Decision, moved: Member[]): SpecRisk[] {
  const { merged, specs, view, caps } = decision.facts
  if (caps.stubsLackMixinProps) {
    const gainsProps =
      !merged.unreadable.length &&
      merged.parts.some((part) => part !== merged.host && part.options.has('props')) &&
      !merged.host.mixins.every(({ option }) => option === 'spread')
    return gainsProps
      ? outdatedSnapshots(
          snapshotsOfStub(decision),
          "A snapshot shows this component's stub, which now has the props of its mixins.",
        )
      : []
  }
  const passesMethod = view.reads.some(
    ({ name, node, expression }) =>
      expression.directive === 'bind' &&
      !callOf(node) &&
      moved.some((member) => member.name === name && member.kind === 'method'),
  )
  // A bound method prints as native code, by whatever way it gets to the stub.
  const showsMethod = ({ path }: PlacedAction): boolean =>
    snapshotText(decision.facts.project, path)?.includes('[native code]') ?? passesMethod
  const snapshots = moved.some(({ kind }) => kind === 'method') ? snapshotsWithStubs(specs).filter(showsMethod) : []
  return outdatedSnapshots(
    snapshots,
    'A snapshot shows a method that is passed to a stub, which now prints as its source.',
  )
}

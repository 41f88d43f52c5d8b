import {
  asDeclaration,
  end,
  HOOK_OPTIONS,
  isFunction,
  js,
  mayRegisterHook,
  namesItself,
  ownThisNodes,
  returnStatements,
  start,
  statement,
  unwrap,
  usesArguments,
  type Node,
  type Option,
  type Phase,
  type Reader,
  type SetupBuilder,
  type Transform,
} from '../../src/api.js'
import { readCallback, type Callback } from './callbacks.js'

const hasOwnThis = (statement: Node): boolean =>
  statement.type === 'FunctionDeclaration' && ownThisNodes(statement).length > 0

/** `beforeCreate` and `created` have no function of their own: their code runs in setup. */
function runInSetup(plan: SetupBuilder, option: Option, { fn, code }: Callback): void {
  const phase = option.name === 'created' ? 'created' : 'beforeCreate'
  if (!fn || namesItself(fn))
    return void plan.add(phase, statement(fn ? js`(${code(plan)})()` : js`${code(plan)}()`), option.entry)
  if (
    fn.body.type === 'BlockStatement' &&
    !fn.async &&
    !fn.generator &&
    !returnStatements(fn).length &&
    !usesArguments(fn) &&
    !fn.params.length &&
    !fn.body.body.some(hasOwnThis)
  ) {
    return plan.inline(phase, fn, fn.body.body, option.entry)
  }
  // In a function of its own, `return` and `await` end or pause the hook and not all of setup.
  const name = phase === 'created' ? plan.name('init', 'initialize', 'onCreated') : plan.name('prepare', 'beforeCreate')
  plan.add(phase, asDeclaration(fn, name, plan.file), option.entry)
  plan.add(phase, statement(js`${name}()`))
}

const TWINS: Record<string, string> = {
  beforeDestroy: 'beforeUnmount',
  destroyed: 'unmounted',
  beforeUnmount: 'beforeDestroy',
  unmounted: 'destroyed',
}

/** Code for both majors gives the same hook under both names. Its counterpart in setup runs on both. */
function repeatsLiveTwin({ name, value }: Option, { env: { caps }, model, file }: Reader): boolean {
  const twin = caps.hooks[name] || caps.isCompat ? undefined : model.options.get(TWINS[name] ?? '')?.value
  const codeOf = (fn: Node | undefined): string | undefined =>
    isFunction(fn) ? `${fn.async} ${file.text.slice(start(fn.body), end(fn.body))}` : undefined
  return !!twin && !!codeOf(value) && codeOf(value) === codeOf(twin)
}

function phaseOfHook({ caps, env, model, host, hosts }: SetupBuilder, name: string): Phase {
  // On Vue 2 the hooks of an existing setup ran after the options' hooks.
  if (!caps.setupHooksRunFirst && mayRegisterHook(env, model, name)) return 'earlyHook'
  const isHost = model === host.facts.merged.host
  if (isHost && host.hooksFollowCreated) return 'hookAfterCreated'
  if (isHost && host.mayLoseInstance === 'in-data') return 'hookBeforeData'
  return hosts.some(({ mayLoseInstance }) => mayLoseInstance) ? 'hookBeforeWatch' : 'hook'
}

function readHook(option: Option, reader: Reader, value: Node): void {
  const { caps } = reader.env
  const { name, entry } = option
  if (repeatsLiveTwin(option, reader)) {
    reader.note(
      'twin-hook',
      entry,
      `\`${name}\` never runs on Vue ${caps.version.major} and repeats \`${TWINS[name]}\`, so the two become one hook.`,
    )
    return void reader.addUnit(option, { kind: 'hook', entry, label: `${name}()`, isDropped: true, emit: () => {} })
  }
  const callback = readCallback(reader, value)
  const register = caps.hooks[name]
  const unit = reader.addUnit(option, {
    kind: 'hook',
    entry,
    label: `${name}()`,
    uses: callback.uses,
    emit(plan) {
      if (register)
        plan.add(phaseOfHook(plan, name), statement(js`${plan.vue(register)}(${callback.code(plan)})`), entry)
      else runInSetup(plan, option, callback)
    },
  })
  if (name === 'serverPrefetch' && !caps.onServerPrefetch) {
    unit.blocker = reader.diagnostic(
      'unknown-version',
      entry,
      'The package allows Vue 3.0, which has no `onServerPrefetch`.',
    )
  } else if (!register && name !== 'beforeCreate' && name !== 'created') {
    unit.blocker = caps.isCompat
      ? reader.diagnostic('compat-behaviour', entry, `Whether @vue/compat calls \`${name}\` depends on its settings.`)
      : reader.diagnostic(
          'dead-hook',
          entry,
          `Vue ${caps.version.major} never calls \`${name}\`, and converting it would make it run.`,
        )
  }
}

export const lifecycle: Transform = {
  options: ['beforeCreate', 'created', ...HOOK_OPTIONS],
  read(option, reader) {
    const values =
      option.value.type === 'ArrayExpression'
        ? option.value.elements.flatMap((element) => unwrap(element) ?? [])
        : [option.value]
    for (const value of values) readHook(option, reader, value)
  },
}

// What the members are called: plainly, or like something else that the converted file has in scope.

const ROLES = ['count', 'items', 'size', 'label', 'twice', 'bump', 'describe', 'note', 'box', 'kid']
const naming = (names, more) => ({
  names: { ...Object.fromEntries(ROLES.map((role) => [role, role])), ...names },
  ...more,
})

export const NAMINGS = {
  plain: naming({}),
  imports: naming(
    {},
    {
      finish(target) {
        const names = ['count', 'size', 'label', 'bump', 'describe', 'note', 'box']
        for (const name of names) target.useHelper(name, `export const ${name} = 'imported ${name}'`)
        target.run('mounted', { text: `log(${names.join(', ')})` })
      },
    },
  ),
  'data and method like refs': naming({ box: 'count', kid: 'bump' }, { needs: ['box'] }),
  'prop and computed like refs': naming({ box: 'size', kid: 'label' }, { needs: ['box'] }),
  'field and data like refs': naming({ box: 'note', kid: 'count' }, { needs: ['box'] }),
  'data like a tag': naming({ count: 'child', bump: 'transition' }, { finish: ({ app }) => useKebabTag(app) }),
  'prop like a tag': naming({ size: 'child', label: 'component' }, { finish: ({ app }) => useKebabTag(app) }),
  'method like a tag or a directive': naming(
    { bump: 'Child', count: 'vProbe1' },
    { finish: ({ app }) => app.needChild() },
  ),
  'globals of templates': naming({ describe: 'parseFloat', bump: 'isNaN' }),
  'globals of the browser': naming({ count: 'status', size: 'name', label: 'location', bump: 'open', note: 'event' }),
  'functions of Vue': naming({ count: 'ref', label: 'computed', bump: 'watch', describe: 'nextTick', items: 'inject' }),
  'variables of the output': naming({ count: 'state', size: 'props', label: 'vm', bump: 'emit', note: 'instance' }),
}

function useKebabTag(app) {
  app.needChild().tag = 'child'
}

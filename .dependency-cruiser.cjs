// A folder may import those on the lines below its own, and no other.
const LAYERS = [
  ['src/cli'],
  ['src/pipeline'],
  ['src/verify'],
  ['src/extract', 'src/draft'],
  ['src/output', 'src/idioms'],
  ['transforms', 'src/report', 'src/specs/rewrite'],
  ['src/api'],
  ['src/print', 'src/gate'],
  ['src/plan'],
  ['src/(decide|specs/risks)'],
  ['src/component'],
  ['src/graph'],
  ['src/workspace'],
  ['src/facts'],
  ['src/specs/facts'],
  ['src/source'],
  ['src/syntax', 'src/findings'],
]

const oneWay = LAYERS.flatMap((layer, index) =>
  layer.map((folder) => {
    const closed = LAYERS.slice(0, index + 1)
      .flat()
      .filter((other) => other !== folder)
    return {
      name: 'imports-point-down',
      severity: 'error',
      from: { path: `^${folder}[/.]` },
      to: { path: `^(${[...closed.map((other) => `${other}[/.]`), 'src/index'].join('|')})` },
    }
  }),
)

module.exports = {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    { name: 'resolvable', severity: 'error', from: {}, to: { couldNotResolve: true, path: '^\\.' } },
    {
      name: 'installed-for-users',
      comment: 'A clone has every package. An installed copy has only those in `dependencies`.',
      severity: 'error',
      from: {},
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg', 'npm-unknown', 'unknown'], dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'transforms-use-the-api',
      severity: 'error',
      from: { path: '^transforms/' },
      to: { path: '^src/', pathNot: '^src/api\\.ts$' },
    },
    {
      name: 'only-the-workspace-reads-files',
      severity: 'error',
      from: { pathNot: '^src/(workspace|output|cli|verify/sandbox)/|^src/report/html\\.ts$' },
      to: { path: '^(node:)?fs(/promises)?$' },
    },
    {
      name: 'verify-shares-no-judgement',
      severity: 'error',
      from: { path: '^src/verify/' },
      to: { path: '^(transforms|src/(api|facts|graph|component|decide|plan|print|gate|specs))[/.]' },
    },
    {
      name: 'only-its-command-loads-verify',
      severity: 'error',
      from: { pathNot: '^src/(verify/|cli/verify\\.ts$)' },
      to: { path: '^src/verify/' },
    },
    ...oneWay,
  ],
  options: {
    tsPreCompilationDeps: true,
    exoticRequireStrings: ['load'],
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['node', 'import', 'require'] },
    doNotFollow: 'node_modules',
    exclude: '^transforms/.*\\.cjs$',
  },
}

import { info, warning } from './entry.js'

export const EXTRACTION_NOTES = {
  'feature-extracted': info({
    title: 'A feature moved into a composable',
    why: '`--extract`, or the command `extract`, asked for it.',
    fix: 'Nothing needs to be done. A name that says more may be worth a rename.',
    before: "const query = ref('')\nconst found = computed(() => search(props.files, query.value))",
    after: 'const { query, found } = useQuery(props)',
  }),
  'untyped-parameter': warning({
    title: 'A parameter of a new composable has no type',
    why: 'TypeScript inferred the type of this variable, and the tool does not run the type checker.',
    fix: 'Replace `unknown` in the composable with the type.',
    before: 'export function useTotal(rows: unknown) {}',
    after: 'export function useTotal(rows: ComputedRef<Row[]>) {}',
  }),
}

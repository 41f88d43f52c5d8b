import { info, warning } from './entry.js'

export const IDIOM_NOTES = {
  'idiom-applied': info({
    title: 'An idiom was applied',
    why: '`--idiom` asked for it. Each idiom changes behaviour in the ways that the page on idioms lists.',
    fix: 'Nothing needs to be done.',
    before: "defineOptions({ name: 'TextField' })\nconst count = ref(0)",
    after: 'const count = ref(0)',
  }),
  'idiom-skipped': info({
    title: 'An idiom was not applied',
    why: 'It would change more here than the page on idioms lists, or a doubt stands in its way.',
    fix: 'Answer the doubt, or make the change by hand.',
    before: 'defineProps({ size: { type: Number, validator: isSize } })',
    after: 'defineProps<{ size?: Size }>()',
  }),
  'member-dropped': warning({
    title: 'An unused member was deleted',
    why: '`--idiom drop-unused` deletes what no template, no code and no other file of the workspace can use.',
    fix: 'Restore it from git if code outside the workspace needs it.',
    before: 'const count = ref(0)\nconst legacy = ref(null)',
    after: 'const count = ref(0)',
  }),
}

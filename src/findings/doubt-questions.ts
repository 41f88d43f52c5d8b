import type { Doubt } from './doubts.js'

/** The words for the components that a doubt holds back. */
interface Held {
  them: string
  their: string
}

type Ask = (held: Held) => string

const reaches: Ask = ({ them }) => `Does it ever reach ${them}?`
const membersUsedBy =
  (who: string): Ask =>
  ({ their }) =>
    `Does ${who} use ${their} members?`
const looksInside =
  (who: string): Ask =>
  ({ them }) =>
    `Does ${who} do more with ${them} than render?`

/** Each is put so that "no" is the answer that dismisses the doubt. */
const QUESTIONS: Partial<Record<Doubt, Ask>> = {
  'passed-to-package': membersUsedBy('that function'),
  'given-to-package': looksInside('that package'),
  stored: membersUsedBy('code that takes it from there'),
  returned: membersUsedBy('a caller'),
  exported: membersUsedBy('an importer'),
  copied: ({ their }) => `Does the result need ${their} members?`,
  'handed-on': membersUsedBy('the code that gets it'),
  'lost-definition': looksInside('the code that gets it'),
  constructed: membersUsedBy('the code that holds that instance'),
  glob: looksInside('the code that gets those files'),
  'public-entry': ({ their }) => `Do users of the package rely on ${their} members or options?`,
  'unparsed-file': ({ them }) => `Does that file use ${them}?`,
  'unread-file': ({ them }) => `Does that file use ${them}?`,
  'named-in-text': ({ them }) => `Does anything load ${them} by that name?`,
  'unreadable-template': membersUsedBy('that markup'),
  'runtime-template': ({ their }) => `Does that markup use ${their} members or local components?`,
  'unknown-ref-holder': ({ their }) => `Are ${their} members used through that ref?`,
  'unknown-directive': membersUsedBy('that directive'),
  'unknown-function': membersUsedBy('that function'),
  'unreadable-mixin': membersUsedBy('that mixin'),
  'guessed-by-name': ({ them }) => `Does that object ever stand for ${them}?`,
  'unknown-option': ({ their }) => `Do those functions, or the plugin, use ${their} members?`,
  'unknown-name': ({ their }) => `Does it depend on ${their} \`name\`?`,
  'computed-filter': ({ them }) => `Does the filter ever name ${them}?`,
  'computed-tag': ({ them }) => `Does that value ever name ${them}?`,
  'unknown-base': ({ them }) => `Does it ever build on ${them}?`,
}

export const questionFor = (doubt: Doubt, components: number): string =>
  (QUESTIONS[doubt] ?? reaches)(
    components === 1 ? { them: 'that component', their: "that component's" } : { them: 'them', their: 'their' },
  )

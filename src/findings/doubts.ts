/** Every reason why the analysis cannot tell what a line does. Each text continues "This line ...". */
export const DOUBTS = {
  'computed-key': 'looks something up on an instance by a computed key',
  'passed-to-package': 'passes an instance to a function that cannot be read',
  'given-to-package': "gives the component to a package's code",
  stored: 'keeps an instance where it cannot be followed',
  returned: 'returns an instance',
  exported: 'exports an instance',
  copied: 'copies or lists all that an instance has',
  'handed-on': 'hands an instance on',
  'lost-definition': 'takes the component where it cannot be followed',
  constructed: 'makes an instance by hand',
  glob: 'imports files by a pattern',
  'public-entry': 'hands the component to the users of the package',
  'unparsed-file': 'is in a file that cannot be parsed',
  'unread-file': 'is in a file that was not read',
  'named-in-text': 'names the file or its export, with no import that can be followed',
  'unreadable-template': 'holds markup that cannot be read',
  'runtime-template': 'compiles markup at run time',
  'unknown-ref-holder': 'has a template ref whose holder cannot be followed',
  'unknown-directive': 'uses a directive that may read any member',
  'unknown-function': 'calls what may be a function of the project that reads any member',
  'unreadable-mixin': 'adds a mixin that cannot be read',
  'guessed-by-name': 'reads what is named like a part of a component, on an object that may be one',
  'unknown-base': 'builds on a component that it does not name',
} as const

export type Doubt = keyof typeof DOUBTS

import js from '@eslint/js'
import globals from 'globals'
import typescript from 'typescript-eslint'

export default [
  { ignores: ['dist', 'fixtures'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/{component,decide,plan,print,gate,report}/**', 'transforms/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `MemberExpression[property.name=/^(facts|links|parse|sources|filesContaining|otherFiles|paths|lister)$/]:matches([object.name='project'], [object.property.name='project'])`,
          message: 'Ask src/graph about other files.',
        },
      ],
    },
  },
  {
    files: ['src/decide/**', 'transforms/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'project', property: 'read', message: 'No text decides output.' },
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['src/report/html/page.ts', 'test/**'], languageOptions: { globals: globals.browser } },
]

import { blocker } from './entry.js'

/** What keeps a file from being read or written. */
export const FILE_BLOCKERS = {
  'file-too-large': blocker({
    title: 'The file is too large or nested too deeply',
    why: 'Files above 5 MiB, scripts above 1 MiB, templates above 2 MiB, and code nested more than 500 levels deep, are not analysed.',
    fix: 'Split the file, or exclude it with `--ignore` if it is generated.',
    before: 'vue-setupify src',
    after: 'vue-setupify src --ignore src/generated',
  }),
  'internal-error': blocker({
    title: 'The result failed the final check',
    why: 'Each result is parsed and checked before it is written. This one failed, which is a bug in the tool. The file is as it was.',
    fix: 'Report it with the component, and convert the component by hand.',
    before: '// the component, unchanged',
    after: '// the component, converted by hand',
  }),
  'transform-failed': blocker({
    title: 'A transform of your own failed',
    why: 'A transform that `--transform` names threw an error, or gave code that does not compile. The file is as it was.',
    fix: 'Correct the transform, or have it return nothing for this file.',
    before: 'return root',
    after: 'return root.toSource()',
  }),
  'missing-plugin': blocker({
    title: 'Vue 2.6 needs @vue/composition-api',
    why: 'Vue 2.6 has no Composition API of its own, and an instance that is made before `Vue.use()` has installed one gets no setup.',
    fix: 'Run `npm install vue@2.7`, or install `@vue/composition-api` and call `Vue.use()` with it.',
    before: '"vue": "2.6.14"',
    after: '"vue": "2.7.16"',
  }),
  'not-a-module': blocker({
    title: 'The script cannot import the Composition API',
    why: 'A classic script and a CommonJS module cannot hold an `import`, and a page that loads Vue as a global would get a second copy.',
    fix: 'Make the file an ES module that imports Vue.',
    before: 'module.exports = { data: () => ({ n: 0 }) }',
    after: 'export default { data: () => ({ n: 0 }) }',
  }),
  'outside-repository': blocker({
    title: 'The file is outside the repository',
    why: 'A link or an alias leads to it, and git could not undo its conversion here.',
    fix: 'Run the tool where the file is, or pass `--force`.',
    before: 'vue-setupify src',
    after: 'vue-setupify src --force',
  }),
  'syntax-error': blocker({
    title: 'The file does not parse',
    why: 'The file has a syntax error, or a script in a language other than JavaScript and TypeScript.',
    fix: 'Fix the error, or exclude the file with `--ignore`.',
    before: 'export default { data() { }',
    after: 'export default { data() { return {} } }',
  }),
  'uncommitted-changes': blocker({
    title: 'The file has uncommitted changes',
    why: 'Git could not undo the conversion without also losing those changes.',
    fix: 'Commit or stash the changes, or pass `--force`.',
    before: 'vue-setupify src',
    after: "git commit -am 'Save work' && vue-setupify src",
  }),
  'unknown-version': blocker({
    title: 'The conversion depends on the Vue version',
    why: 'Nothing says which Vue the package runs on, and this component converts differently for Vue 2.7 and Vue 3.',
    fix: 'Give the version with `--vue`, or add Vue to the dependencies.',
    before: 'vue-setupify src',
    after: 'vue-setupify src --vue 2.7',
  }),
  'unreadable-file': blocker({
    title: 'The file cannot be read',
    why: 'The operating system refused to open it.',
    fix: "Check the file's permissions.",
    before: '--w------- Form.vue',
    after: '-rw-r--r-- Form.vue',
  }),
  'unsupported-encoding': blocker({
    title: 'The file is neither UTF-8 nor UTF-16',
    why: 'A legacy encoding cannot be told from the bytes, and guessing could garble the text.',
    fix: 'Save the file as UTF-8.',
    before: 'iconv -f WINDOWS-1252 -t UTF-8 Form.vue > Form.utf8',
    after: 'mv Form.utf8 Form.vue',
  }),
  'write-failed': blocker({
    title: 'The file cannot be written',
    why: 'It is read-only, the disk is full, or it changed during the run. The files that depend on it are left as they were too.',
    fix: 'Fix the cause that the message names, and run again.',
    before: '-r--r--r-- Form.vue',
    after: '-rw-r--r-- Form.vue',
  }),
}

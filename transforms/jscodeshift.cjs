// The stock runner loads transforms with require(), so this imports the ESM build.
const transform = import('../dist/src/cli/jscodeshift.js').then(({ createTransform }) => createTransform())

module.exports = async (file, api, options) => (await transform)(file, api, options)

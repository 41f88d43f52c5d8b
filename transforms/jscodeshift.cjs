// The stock runner loads transforms with require(), so this imports the ESM build.
module.exports = async (file, api, options) => {
  const { transform } = await import('../dist/src/run/jscodeshift.js')
  return transform(file, api, options)
}

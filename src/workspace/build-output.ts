// Tells build output and copied libraries from the project's own source.
import { relative, sep } from 'node:path'

const OUTPUT_FOLDERS = ['dist', 'coverage', 'storybook-static', 'bower_components']
const LONG_LINE = 1000

function isMinified(text: string): boolean {
  for (let at = 0; at < text.length;) {
    const next = text.indexOf('\n', at) + 1 || text.length
    // A long line of data, such as an inline image, has no code in it.
    if (
      next - at > LONG_LINE &&
      (text.slice(at, next).match(/function\s*\w*\(|\)=>|\breturn[ (!"{[]/g)?.length ?? 0) > 20
    )
      return true
    at = next
  }
  return false
}

export function isInOutputFolder(path: string, packageFolder: string): boolean {
  const [folder = '', ...rest] = relative(packageFolder, path).split(sep)
  return rest.length > 0 && OUTPUT_FOLDERS.includes(folder)
}

/** Why the file is not written by the project's authors, if it shows that. */
export function generatedBy(path: string, text: string, packageFolder: string): string | undefined {
  if (path.endsWith('.vue')) return undefined
  const head = text.slice(0, 2000)
  if (isInOutputFolder(path, packageFolder)) return "it is in one of the package's output folders"
  if (/^\/\/# sourceMappingURL=/m.test(text.slice(-300)) || /\bfunction __webpack_require__\(/.test(text))
    return 'it is the output of a bundler'
  if (/\btypeof exports\b/.test(head) && /\bdefine\.amd\b/.test(head)) return 'it is a UMD build'
  if (/^\s*\/\*[!*][^]{0,300}?\bv?\d+\.\d+\.\d+[^]{0,300}?licen[sc]e/i.test(head) && text.length > 50_000)
    return 'it is a copy of a released library'
  return isMinified(text) ? 'it is minified' : undefined
}

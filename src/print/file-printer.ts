import type { Diagnostic } from '../findings/diagnostic.js'
import type { Edit } from '../plan/code.js'
import type { FilePlan } from '../plan/file-plan.js'
import { typesInTemplate } from '../source/template-types.js'
import { end, parentOf, rangeOf, start, type Node } from '../syntax/ast.js'
import { startingIn } from '../syntax/ranges.js'
import { bindingOf, libraryExport, patternNames } from '../syntax/scopes.js'
import { editExports } from './exports.js'
import { ImportEditor, removeStatement } from './imports.js'
import { assignNames } from './naming.js'
import { Output, Renderer } from './renderer.js'
import type { Section } from './section.js'
import { styleOf } from './style.js'

/** `const { mapState } = createNamespacedHelpers('cart')` has no effect of its own. */
const isHelperDeclaration = (node: Node): boolean =>
  node.type === 'VariableDeclaration' &&
  parentOf(node)?.type === 'Program' &&
  node.declarations.every(
    ({ init }) => init?.type === 'CallExpression' && libraryExport(init.callee)?.imported === 'createNamespacedHelpers',
  )

/** Prints one file from its sections. */
export class FilePrinter {
  readonly #renames: Edit[]
  readonly #sections: Section[]

  constructor(
    readonly filePlan: FilePlan,
    sections: readonly Section[],
  ) {
    const size = ({ plan }: Section): number => end(plan.model.definition.object) - start(plan.model.definition.object)
    // Composables first, in the order in which they build on each other; then inner components before those around them.
    this.#sections = [
      ...sections.filter(({ plan }) => plan.composable),
      ...sections.filter(({ plan }) => !plan.composable).sort((a, b) => size(a) - size(b)),
    ]
    this.#renames = assignNames(filePlan, this.#sections)
  }

  rejected(): { section: Section; diagnostic: Diagnostic } | undefined {
    for (const section of this.#sections) {
      const diagnostic = section.reject?.()
      if (diagnostic) return { section, diagnostic }
    }
    return undefined
  }

  print(keepsMixins = false): string {
    const { filePlan } = this
    const { file } = filePlan
    const output = new Output(file, styleOf(file))
    const edits = [...filePlan.edits, ...this.#renames, ...editExports(filePlan, keepsMixins)]
    const structural: Edit[] = []
    for (const section of this.#sections) {
      const { plan } = section
      const isInPlace = !plan.composable
      const printed = section.print(new Renderer(output, [...plan.edits, ...edits]), keepsMixins)
      ;(isInPlace ? edits : structural).push(...printed)
      if (isInPlace) edits.push(...plan.edits)
    }
    const keptImports = [
      ...this.#sections.flatMap((section) => section.keptImports ?? []),
      ...typesInTemplate(file).flatMap(({ binding }) => binding ?? []),
    ]
    const all = [...structural, ...edits]
    // What the imports have to be shows only when all else is printed.
    const copiedBefore = output.copied.length
    new Renderer(output, all).printFile()
    const orphans = this.#orphanedHelpers(output, new ImportEditor(filePlan, output, keptImports))
    if (orphans.length) {
      output.copied.length = copiedBefore
      all.push(...orphans)
      new Renderer(output, all).printFile()
    }
    const target = file.setupScript && this.#sections.some(({ reserved }) => reserved) ? file.setupScript : file.script
    return new Renderer(output, [
      ...(target ? new ImportEditor(filePlan, output, keptImports).edits(target) : []),
      ...all,
    ]).printFile()
  }

  #orphanedHelpers(output: Output, imports: ImportEditor): Edit[] {
    return (this.filePlan.file.script?.program.body ?? []).flatMap((node) => {
      const ids =
        node.type === 'VariableDeclaration' && isHelperDeclaration(node)
          ? node.declarations.flatMap(({ id }) => patternNames(id))
          : []
      const isOrphan =
        ids.length > 0 &&
        ids.every((id) => imports.isOrphan(bindingOf(id))) &&
        !startingIn(output.comments, rangeOf(node)).length
      return isOrphan ? [removeStatement(output.text, rangeOf(node))] : []
    })
  }
}

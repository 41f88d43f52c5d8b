// Each type that the template names has to be the declaration that it was.
import type { SourceFile } from '../source/file.js'
import { typesInTemplate } from '../source/template-types.js'
import type { Expectation } from './expectation.js'

export function findTypeFault(original: SourceFile, file: SourceFile, { renamed }: Expectation): string | undefined {
  const after = typesInTemplate(file)
  const lost = typesInTemplate(original).find(({ binding }) => {
    const name = binding && (renamed.get(binding) ?? binding.name)
    return binding && !after.some((type) => type.reference.name === name && type.binding?.kind === binding.kind)
  })
  return lost && `the template's type \`${lost.reference.name}\` would no longer be the one that it was`
}

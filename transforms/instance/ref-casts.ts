// What TypeScript knew of a template ref besides the `as` that follows it.
import {
  accessOn,
  bindingOf,
  contains,
  isIdentifier,
  js,
  parentOf,
  propertyName,
  quoted,
  slice,
  some,
  textOf,
  type Code,
  type Node,
  type SetupBuilder,
  type ThisUse,
} from '../../src/api.js'

const castOn = (node: Node): Node | undefined => {
  const cast = parentOf(node)
  return cast?.type === 'TSAsExpression' || cast?.type === 'TSTypeAssertion'
    ? (castOn(cast) ?? cast.typeAnnotation)
    : undefined
}

/** Whether the type can stand at the top of setup. `ref()` would drop the private members of a class. */
export const suitsRef = (type: Node): boolean =>
  !some(type, (node) => {
    const binding = bindingOf(node)
    return (
      !!binding &&
      !contains(type, binding.id) &&
      (!!binding.scope.outer || (binding.kind === 'class' && parentOf(node)?.type !== 'TSTypeQuery'))
    )
  })

/** The type that a cast of `$refs` itself gives the table. */
export const tableType = ({ node }: ThisUse): Node | undefined => castOn(node)

/** The type of a ref whose reads were checked in a way that its element's type would change. */
export function typeAsChecked(plan: SetupBuilder, ref: string): Code | undefined {
  const uses = plan.model.units
    .flatMap((unit) => unit.uses)
    .filter(({ name, node }) => name === '$refs' && propertyName(accessOn(node)) === ref)
  const tables = uses.flatMap((use) => tableType(use) ?? [])
  const [table] = tables
  if (
    table &&
    tables.length === uses.length &&
    table.type !== 'TSAnyKeyword' &&
    suitsRef(table) &&
    tables.every((other) => textOf(plan.file, other) === textOf(plan.file, table))
  ) {
    const written =
      table.type === 'TSTypeLiteral'
        ? table.members.find((field) => field.type === 'TSPropertySignature' && isIdentifier(field.key, ref))
            ?.typeAnnotation
        : undefined
    if (written) return slice(written.typeAnnotation)
    if (table.type === 'TSTypeReference') return js`${slice(table)}[${quoted(ref)}]`
  }
  const reads = uses.flatMap(({ node }) => accessOn(node) ?? [])
  const isUnchecked = ({ self, node }: ThisUse): boolean => !!castOn(self) && !castOn(accessOn(node) ?? node)
  if (table || uses.some(isUnchecked)) return 'any'
  const expectsError = plan.model.definition.script.comments.some(({ start, end }) =>
    plan.file.text.slice(start, end).includes('@ts-expect-error'),
  )
  return reads.some(
    (read) => parentOf(read)?.type === 'TSTypeAssertion' || (expectsError && !castOn(read) && !!accessOn(read)),
  )
    ? 'unknown'
    : undefined
}

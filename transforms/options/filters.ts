import {
  asDeclaration,
  camelCase,
  camelize,
  isFunction,
  joined,
  js,
  keyName,
  namedEntries,
  namesItself,
  ownThisNodes,
  pipesOf,
  slice,
  statement,
  unusedName,
  valueOf,
  type Code,
  type Name,
  type SetupBuilder,
  type Transform,
} from '../../src/api.js'
import { asAtLoad } from './callbacks.js'

/** A filter has names of its own. As a function it shares them with members, loop variables and global properties. */
function freeName(plan: SetupBuilder, preferred: string): string {
  const [host] = plan.hosts
  const spellings = new Set(
    (plan.view?.template?.expressions ?? [])
      .flatMap((expression) => pipesOf(expression) ?? [])
      .flatMap(({ spelling }) => spelling),
  )
  const isOnlyFilter =
    plan.view?.readsByName.get(preferred)?.every(({ node }) => spellings.has(node)) &&
    !host?.neededOnThis.has(preferred)
  return host ? unusedName(host, [preferred, `${preferred}Filter`], isOnlyFilter ? preferred : undefined) : preferred
}

function rewritePipes(plan: SetupBuilder, filterName: string, name: Name): void {
  const pipes = (plan.view?.template?.expressions ?? []).flatMap((expression) => pipesOf(expression) ?? [])
  for (const { node, input, args } of pipes.filter((pipe) => pipe.name === filterName)) {
    const values: Code[] = [input.type === 'ParenthesizedExpression' ? input.expression : input, ...args].map((value) =>
      slice(value),
    )
    plan.editView(node, js`${name}(${joined(values, ', ')})`)
  }
}

export const filters: Transform = {
  options: ['filters'],
  read(option, reader) {
    const { value: table } = option
    if (
      !reader.env.caps.filters ||
      table.type !== 'ObjectExpression' ||
      !table.properties.every((entry) => keyName(entry) !== undefined)
    )
      return
    for (const [key, entry] of namedEntries(table)) {
      const filterName = camelize(key)
      const value = valueOf(entry)
      const unit = reader.addUnit(option, { kind: 'filter', entry: option.entry, label: filterName })
      if (ownThisNodes(value).length)
        unit.blocker = reader.diagnostic('filter-kept', entry, `The filter \`${filterName}\` reads \`this\`.`)
      reader.onEmit(unit, (plan) => {
        const name = plan.templateName(freeName(plan, camelCase(filterName)))
        const isDeclaration = isFunction(value) && !namesItself(value)
        plan.add(
          'method',
          isDeclaration
            ? asDeclaration(value, name, reader.file)
            : statement(js`const ${name} = ${asAtLoad(plan, value)}`),
          entry,
        )
        rewritePipes(plan, filterName, name)
      })
    }
  },
}

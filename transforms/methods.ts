import type { Transform } from '../src/component/reader.js'
import { isCall, isFunction, unwrap } from '../src/syntax/ast.js'
import { ownThisNodes } from '../src/syntax/functions.js'
import { bindingOf } from '../src/syntax/scopes.js'
import { asDeclaration, debouncedFunction, namesItself, readCallback } from './functions.js'

export const methods: Transform = {
  options: ['methods'],
  read(option, reader) {
    reader.eachEntry(option, (name, entry, value) => {
      const callback = readCallback(reader, value)
      const unit = reader.addUnit(option, { kind: 'method', entry, label: name, uses: callback.uses, fn: callback.fn })
      const isAlias = value.type === 'Identifier' && !callback.uses.length && bindingOf(value)?.isReassigned === false
      const member = reader.addMember(unit, {
        name,
        kind: 'method',
        shape: 'plain',
        node: entry,
        value,
        variable: isAlias ? value : undefined,
      })
      const wrapsInstanceCode =
        isCall(value) &&
        !debouncedFunction(value) &&
        value.arguments.some((argument) => isFunction(unwrap(argument)) && ownThisNodes(unwrap(argument)).length)
      if (wrapsInstanceCode) {
        unit.blocker = reader.problem(
          'wrapped-method',
          entry,
          `\`${name}\` is made by a wrapper whose state all instances share.`,
        )
      }
      unit.emit = (plan) => {
        if (isFunction(value) && !namesItself(value))
          plan.declareFunction(member, (id) => asDeclaration(value, id, reader.file))
        else if (!plan.usesExistingVariable(member)) plan.declare(member, callback.code(plan))
      }
    })
  },
}

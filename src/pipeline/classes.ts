// Class components are converted through the options objects that they stand for. Only a class that converts is written so.

import { classesAsOptions } from '../../transforms/classes/as-options.js'
import type { ClassFile, RewrittenClass } from '../../transforms/classes/class-file.js'
import { CLASS_PACKAGES } from '../../transforms/classes/libraries.js'
import { originalOffset } from '../../transforms/classes/restore.js'
import type { Decision } from '../decide/decision.js'
import type { Definition } from '../component/definitions.js'
import { diagnosticAt, type Diagnostic } from '../findings/diagnostic.js'
import type { Loc } from '../graph/arguments.js'
import type { FileResult } from '../report/report.js'
import { findValue, stringValue, textOf, topStatement } from '../syntax/ast.js'
import { verifyRewrite } from '../gate/gate.js'
import { Session } from './session.js'

/** The same run, on a project in which each class component is an options object. */
export function withClassesAsOptions(session: Session): Session {
  const { project, options, selection } = session
  const workspaces = new Set([...selection.targets].map((path) => project.packageOf(path).root))
  const classes = new Map<string, ClassFile>()
  for (const path of [...workspaces].flatMap((root) => project.mentioning(root, CLASS_PACKAGES))) {
    const file = project.read(path).refusal ? undefined : project.file(path)
    const classFile = file && classesAsOptions(file, session.environmentOf(path))
    const fault = classFile?.classes.length ? verifyRewrite(classFile.original, classFile.text) : undefined
    if (classFile)
      classes.set(
        path,
        fault
          ? {
              ...classFile,
              text: classFile.original.text,
              classes: [],
              refusals: [
                { code: 'internal-error', path, at: 0, message: `The conversion was withheld, because ${fault}.` },
              ],
            }
          : classFile,
      )
  }
  if (!classes.size) return session
  const rewritten = project.withTexts(new Map([...classes].map(([path, { text }]) => [path, text])))
  session.releaseTrees()
  return new Session(rewritten, options, selection, 3, { source: project, classes })
}

/** The class that a definition was written as. */
export function classBehind({ classes }: Session, { file, object }: Definition): RewrittenClass | undefined {
  const all = classes.get(file.path)?.classes ?? []
  const name = stringValue(findValue(object, 'name'))
  const top = topStatement(object)
  return all.find(
    ({ node, statements }) =>
      (node.id && node.id.name === name) ||
      statements[0]?.text.replace(/\s/g, '').startsWith(textOf(file, top).replace(/\s/g, '')),
  )
}

/** Why a component cannot do without what its class had. */
export function classObstacles(
  { facts: { merged, view, outsiders }, isOpen }: Decision,
  session: Session,
): Diagnostic[] {
  return merged.parts.flatMap(({ definition, file }) => {
    const rewritten = classBehind(session, definition)
    const name = rewritten?.refNames.find(
      (other) =>
        merged.uses.has(other) ||
        view.readsByName.has(other) ||
        outsiders.reads(other) ||
        view.isOpaque ||
        (isOpen && outsiders.survey.mentions.strings.has(other)),
    )
    const message = name
      ? `Other code may read the \`@Ref\` member \`${name}\`. Let it read \`$refs\`, or a method.`
      : rewritten && merged.unreadable.length
        ? 'The class is built on something that cannot be converted with it.'
        : undefined
    return message ? [diagnosticAt('class-component', file, definition.object, message)] : []
  })
}

/** Moves the findings of a result to where their causes are in the user's text. */
export function withOriginalOffsets(result: FileResult, { classes }: Session): FileResult {
  const place = <Place extends Loc>(spot: Place): Place => {
    const classFile = classes.get(spot.path)
    return classFile?.classes.length ? { ...spot, at: originalOffset(classFile, spot.at) } : spot
  }
  return classes.size
    ? {
        ...result,
        diagnostics: result.diagnostics.map((diagnostic) => ({
          ...place(diagnostic),
          related: diagnostic.related?.map(place),
        })),
      }
    : result
}

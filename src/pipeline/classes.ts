// Class components are converted through the options objects that they stand for. Only a class that converts is written so.

import { classesAsOptions } from '../../transforms/classes/as-options.js'
import type { ClassFile } from '../../transforms/classes/class-file.js'
import { classFilesOf } from '../../transforms/classes/libraries.js'
import { originalOffset } from '../../transforms/classes/restore.js'
import type { Diagnostic } from '../findings/diagnostic.js'
import { verifyRewrite } from '../gate/gate.js'
import { remembered, type WayBack } from './lowering.js'
import { Session } from './session.js'

function lowerClasses(session: Session, path: string): ClassFile | undefined {
  const { project } = session
  const file = project.read(path).refusal ? undefined : project.file(path)
  const classFile = file && classesAsOptions(file, session.environmentOf(path))
  const fault = classFile?.classes.length ? verifyRewrite(classFile.original, classFile.text) : undefined
  if (!classFile || !fault) return classFile
  const refusal: Diagnostic = {
    code: 'internal-error',
    path,
    at: 0,
    message: `The conversion was withheld, because ${fault}.`,
  }
  return { ...classFile, text: classFile.original.text, classes: [], refusals: [refusal] }
}

/** The same run, on a project in which each class component is an options object. */
export function withClassesAsOptions(session: Session): Session {
  const { project, run } = session
  const classes = new Map<string, ClassFile>()
  for (const root of new Set([...run.selection.targets].map((path) => project.packageOf(path).root))) {
    for (const path of classFilesOf(project, root)) {
      const classFile = lowerClasses(session, path)
      if (classFile) classes.set(path, classFile)
    }
  }
  if (!classes.size) return session
  const lowered = project.withTexts(
    new Map([...classes].map(([path, { text }]) => [path, text])),
    wayBackToClasses({ classes }),
  )
  session.releaseTrees()
  return new Session(run, lowered, 3, { source: project, classes })
}

export const wayBackToClasses = ({ classes }: Pick<Session, 'classes'>): WayBack =>
  remembered(({ path, at }) => {
    const classFile = classes.get(path)
    return classFile?.classes.length ? originalOffset(classFile, at) : at
  })

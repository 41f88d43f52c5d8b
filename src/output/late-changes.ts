import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { readText, stampOf } from '../workspace/files.js'
import { filesAt, isNeverListed } from '../workspace/lister.js'
import { statOf } from '../workspace/paths.js'
import type { Project } from '../workspace/project.js'

/** Finds the files that something else has added or edited since the run read the project. */
export class LateChanges {
  readonly #written = new Map<string, string>()

  constructor(readonly project: Project) {}

  /** The text that the run has read in a file, or has since put there. */
  knownText(path: string): string {
    return this.#written.get(path) ?? this.project.read(path).text
  }

  noteWritten(path: string, text: string): void {
    this.#written.set(path, text)
  }

  /** The first such file whose text holds one of the words, or cannot be read. */
  findNaming(words: readonly string[]): string | undefined {
    return [...this.#edited(), ...this.#added()].find((path) => {
      const { text, refusal } = readText(path)
      const known = this.#written.get(path) ?? this.project.texts.get(path)?.text
      return text !== known && ((!text && !!refusal) || words.some((word) => text.includes(word)))
    })
  }

  #edited(): string[] {
    return [...this.project.texts].flatMap(([path, { stamp }]) => {
      const stats = statOf(path)
      return stats?.isFile() && stampOf(stats) !== stamp ? [path] : []
    })
  }

  #added(): string[] {
    return [...this.project.lister.folders].flatMap(([folder, known]) =>
      (statOf(folder) ? readdirSync(folder) : [])
        .filter((name) => !known.has(name) && !isNeverListed(name))
        .flatMap((name) => filesAt(join(folder, name))),
    )
  }
}

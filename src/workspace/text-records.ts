// What has been read out of each text. It is plain data, so it outlives the tree, serves every round, and can be stored.
import type { FileFacts } from '../facts/read-facts.js'
import { getOrAdd } from '../syntax/collections.js'

export interface TextRecord {
  isNamedAsSpec: boolean
  /** Each specifier that a reader asked about, and whether it led to a file of the project. */
  ownModules: Map<string, boolean>
  /** `null` says that the text does not parse. */
  facts?: FileFacts | null
  /** The answers to questions that only come up later, by a key that spells the question. */
  answers: Map<string, unknown>
}

export interface RecordedText {
  text: string
  record: TextRecord
  /** It holds more than the store does. */
  hasGrown: boolean
}

/** Gives the record that an earlier run made of a text. */
export type RecordStore = (path: string, text: string) => TextRecord | undefined

/** What a record rests on besides its text. */
interface Surroundings {
  isNamedAsSpec(path: string): boolean
  isOwnModule(specifier: string, from: string): boolean
}

export class TextRecords {
  readonly byPath = new Map<string, RecordedText[]>()

  constructor(readonly store?: RecordStore) {}

  of(path: string, text: string, project: Surroundings): RecordedText {
    const versions = getOrAdd(this.byPath, path, () => [])
    const known = versions.find((version) => version.text === text)
    if (known) return known
    const [stored, isNamedAsSpec] = [this.store?.(path, text), project.isNamedAsSpec(path)]
    const stillHolds =
      stored?.isNamedAsSpec === isNamedAsSpec &&
      [...stored.ownModules].every(([specifier, isOwn]) => project.isOwnModule(specifier, path) === isOwn)
    const record: TextRecord = stillHolds ? stored : { isNamedAsSpec, ownModules: new Map(), answers: new Map() }
    const version = { text, record, hasGrown: false }
    versions.push(version)
    return version
  }
}

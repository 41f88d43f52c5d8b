// `--cache`: keeps the records of texts between runs. Whatever is wrong with the file, it counts as empty.
import { createHash } from 'node:crypto'
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { load } from '../syntax/load.js'
import { foldersUpFrom, statOf } from './paths.js'
import type { RecordStore, TextRecord, TextRecords } from './text-records.js'

/** For each path, the serialised records by the digests of their texts. */
type Entries = Map<string, Map<string, Uint8Array>>

const DIGEST_LENGTH = 40
const PARSERS = ['@babel/parser', '@vue/compiler-dom', 'pug-lexer']

const digestOf = (...parts: (string | Uint8Array)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex')

/** Differs with any change to the code that makes records. The build writes a digest of its own. */
const toolVersion = (): string =>
  [
    readFileSync(new URL('../../build-id.txt', import.meta.url), 'utf8'),
    process.version,
    ...PARSERS.map((name) => (load(`${name}/package.json`) as { version: string }).version),
  ].join(' ')

function folderFor(cwd: string): string {
  const home = [...foldersUpFrom(cwd)].find((folder) => statOf(join(folder, 'package.json'))) ?? cwd
  return join(home, 'node_modules', '.cache', 'vue-setupify')
}

/** The file starts with a digest of the tool's version and of all that follows. */
function readEntries(file: string): Entries | undefined {
  try {
    const bytes = readFileSync(file)
    const body = bytes.subarray(DIGEST_LENGTH)
    const isSound = bytes.toString('latin1', 0, DIGEST_LENGTH) === digestOf(toolVersion(), body)
    return isSound ? (deserialize(body) as Entries) : undefined
  } catch {
    return undefined
  }
}

/** Two runs may save at once, so each writes a file of its own and moves it into place. */
function writeEntries(file: string, entries: Entries): void {
  const [body, draft] = [serialize(entries), `${file}.${process.pid}`]
  mkdirSync(dirname(file), { recursive: true })
  try {
    // The project need not ignore `node_modules` yet.
    writeFileSync(join(dirname(file), '.gitignore'), '*\n')
    writeFileSync(draft, Buffer.concat([Buffer.from(digestOf(toolVersion(), body)), body]))
    renameSync(draft, file)
  } finally {
    rmSync(draft, { force: true })
  }
}

export class RecordCache {
  readonly #file: string
  readonly #entries: Entries

  constructor(cwd: string) {
    this.#file = join(folderFor(cwd), 'facts')
    this.#entries = readEntries(this.#file) ?? new Map<string, never>()
  }

  get isEmpty(): boolean {
    return !this.#entries.size
  }

  readonly find: RecordStore = (path, text) => {
    const bytes = this.#entries.get(path)?.get(digestOf(text))
    return bytes && (deserialize(bytes) as TextRecord)
  }

  /** Each file that the run looked at keeps the texts that it had in this run. */
  save({ byPath }: TextRecords): void {
    const grown = [...byPath].filter(([, versions]) => versions.some(({ hasGrown }) => hasGrown))
    if (!grown.length) return
    try {
      for (const path of this.#entries.keys()) if (!byPath.has(path) && !statOf(path)) this.#entries.delete(path)
      for (const [path, versions] of grown)
        this.#entries.set(path, new Map(versions.map(({ text, record }) => [digestOf(text), serialize(record)])))
      writeEntries(this.#file, this.#entries)
    } catch {
      // A cache that cannot be written only costs the next run time.
    }
  }
}

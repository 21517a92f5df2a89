/** The two JSON files of a case: settings.json and import.json. */
import { z } from 'zod'
import { accepts, expectationIn } from '../../model/accepts'
import { mappingSchema, mergeMappings, TABLE_NAMES, type Mapping, type TableName } from '../../model/import-mapping'
import { LIMITS, refusal } from '../../model/limits'
import { listOf, msg, type Message } from '../../model/message'
import { InputError } from '../../model/problems'
import { quoted } from '../../model/sheet-text'
import { didYouMean } from '../problem-log'
import { decoderFor, detectEncoding } from '../sheets/encoding'
import { openBytes, readAll } from '../sheets/source'

/** Some files of one table, and how to read them. */
interface ImportEntry {
  /** Left out where the files have the table's own name. */
  readonly files?: readonly string[]
  readonly mapping: Mapping
}

type ImportEntries = Partial<Record<TableName, readonly ImportEntry[]>>

/** In any encoding that Notepad saves. An empty file is an empty object. */
export async function readJson(path: string, maxBytes: number = LIMITS.jsonBytes): Promise<unknown> {
  const source = await openBytes({ path })
  const bytes = await readAll(source, maxBytes)
  const text = decoderFor(source.name, (await detectEncoding(source)).name).write(bytes)
  try {
    return text.trim() === '' ? {} : JSON.parse(text)
  } catch (error) {
    const cause = (error as Error).message.replace(/\s+/g, ' ')
    const position = /position (\d+)/.exec(cause)?.[1]
    const row = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length
    throw refusal(source.name, msg('case-file.bad-json', { cause }), row)
  }
}

const FILE = 'import.json'
const files = z.union(
  [z.string().transform((name) => [name]), z.array(z.string()).min(1)],
  accepts(msg('case-file.accepts-files')),
)
const entrySchema = mappingSchema.extend({ files: files.optional() })

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** A table has one entry or a list of them. Options outside any table serve them all. */
export function parseImportJson(json: unknown): ImportEntries {
  if (!isObject(json))
    throw refusal(FILE, msg('case-file.not-entries', { example: '{"history": {"files": ["export.csv"]}}' }))
  const isTable = (key: string): key is TableName => TABLE_NAMES.some((name) => name === key)
  const shared = Object.fromEntries(Object.entries(json).filter(([key]) => !isTable(key)))
  const defaults = parseEntry(mappingSchema.omit({ map: true, shape: true }), shared, '', TABLE_NAMES)
  return Object.fromEntries(
    TABLE_NAMES.map((name) => [
      name,
      [json[name] ?? {}].flat().map((entry) => {
        const { files: names, ...mapping } = parseEntry(entrySchema, entry, `${name}.`)
        return { files: names, mapping: mergeMappings(defaults, mapping) }
      }),
    ]),
  )
}

function parseEntry<Schema extends z.ZodObject>(
  schema: Schema,
  entry: unknown,
  path: string,
  otherKeys: readonly string[] = [],
): z.output<Schema> {
  if (!isObject(entry)) throw refusal(FILE, msg('case-file.not-an-entry', { key: quoted(path.slice(0, -1)) }))
  const parsed = schema.safeParse(isObject(entry.aliases) ? { ...entry, aliases: bySpelling(entry.aliases) } : entry, {
    reportInput: true,
  })
  if (parsed.success) return parsed.data
  const keys = [...otherKeys, ...Object.keys(schema.shape)]
  const unknown = (key: string): Message => {
    const help = didYouMean(key, keys) ?? msg('case-file.keys-are', { keys: listOf(keys) })
    return msg('case-file.unknown-key', { key: quoted(path + key), help })
  }
  const messages = parsed.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map(unknown)
      : msg('case-file.bad-value', {
          key: quoted(path + issue.path.join('.')),
          found: JSON.stringify(issue.input)?.slice(0, 80),
          wanted: expectationIn(issue),
        }),
  )
  throw new InputError(messages.map((message) => ({ severity: 'error', file: FILE, message })))
}

/** Aliases may also be written as a list of spellings under each id. */
function bySpelling(aliases: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(aliases).flatMap(([key, value]): unknown[][] =>
      Array.isArray(value) ? value.map((spelling) => [spelling, key]) : [[key, value]],
    ),
  )
}

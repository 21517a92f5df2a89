/** Importing a file: upload it, preview it as often as the mapping is corrected, then commit. */
import { z } from 'zod'
import type { IsoDate } from '../model/calendar'
import type { Position } from '../model/geography'
import type { Problem } from '../model/problems'
import { handle, id, takes, type Handle, type Timestamp } from './call'

export const IMPORT_KINDS = [
  'history',
  'hubs',
  'depots',
  'cells',
  'roster',
  'rules',
  'distances',
  'events',
  'scenarios',
] as const
export type ImportKind = (typeof IMPORT_KINDS)[number]

const text = z.string().max(5000)
/** Pairs, not an object, since a file's words may be anything, `__proto__` included. */
function pairs<Value extends z.ZodType>(
  value: Value,
): z.ZodOptional<z.ZodArray<z.ZodTuple<[z.ZodString, Value], null>>> {
  return z
    .array(z.tuple([text, value]))
    .max(20_000)
    .optional()
}

/** The planner's corrections. What is left out comes from the mapping saved for such files, or is guessed. */
export const mappingSchema = z.strictObject({
  sheet: text.optional(),
  /** [field, heading]. A null heading means that the file has no such column. */
  columns: pairs(text.nullable()),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  /** Such as `EPSG:25832`. */
  crs: text.optional(),
  encoding: text.optional(),
  /** [the file's spelling, a hub's id] */
  aliases: pairs(text),
  /** [the file's word, what it means] */
  directions: pairs(z.enum(['pickup', 'delivery'])),
})

export type Mapping = z.infer<typeof mappingSchema>

export interface MappedField {
  /** A column of the clean form, such as `hub_id` or `arrived`. */
  readonly field: string
  readonly isRequired: boolean
  readonly heading: string | null
}

export interface HistoryChanges {
  readonly kind: 'history'
  readonly from: IsoDate
  readonly to: IsoDate
  readonly hubCount: number
  /** Of the days from `from` to `to`, those that earlier imports also cover. No parcel counts twice. */
  readonly overlapDays: number
  /** Days between the end of the history so far and `from`. */
  readonly gapDays: number
}

/** Hubs, depots and cells are merged by id; other tables are replaced. */
export interface TableChanges {
  readonly kind: 'table'
  readonly added: number
  readonly changed: number
  readonly unchanged: number
  /** Rows of a replaced table that go. */
  readonly removed: number
  /** Sites that the file does not list. They are kept. */
  readonly missing: readonly string[]
  /** Each changed value of a merged table, up to 500. */
  readonly edits: readonly { id: string; column: string; before: string | null; after: string | null }[]
  /** Where the file's `modules` differ from the records. They are taken only if `commitImport` says `takeStock`. */
  readonly stock: readonly { siteId: string; recorded: number; inFile: number }[]
}

export interface ScenarioChanges {
  readonly kind: 'scenarios'
  readonly scenarioCount: number
  readonly from: IsoDate
  readonly weeks: number
}

export interface ImportPreview {
  /** For `commitImport` or `createNetwork`. Null while there is an error or an open question. */
  readonly preview: Handle | null
  readonly file: string
  readonly kind: ImportKind
  /** For history: stays, scans, counts or wide. */
  readonly shape: string | null
  readonly sheets: readonly string[]
  /** The mapping in force, guesses included. Change it and send it back. */
  readonly mapping: Mapping
  /** True if an earlier import had these headings, so that its mapping was used. */
  readonly isRecognised: boolean
  /** Every field that this kind of file can have, and the heading that was taken for it. */
  readonly fields: readonly MappedField[]
  readonly headings: readonly string[]
  /** The first rows as the file has them, under `headings`. */
  readonly fileRows: readonly (readonly string[])[]
  /** The first rows as they were understood. */
  readonly understood: { readonly columns: readonly string[]; readonly rows: readonly (readonly string[])[] }
  readonly rowsRead: number
  readonly rowsSkipped: number
  /** Like problems are grouped into one. */
  readonly problems: readonly Problem[]
  /** The parts of the mapping that an open question asks for. */
  readonly asks: readonly (keyof Mapping)[]
  /** Names that match no hub. An alias answers one. */
  readonly unknownHubs: readonly { name: string; rows: number; suggestion: string | null }[]
  readonly changes: HistoryChanges | TableChanges | ScenarioChanges | null
  /** For a hub list: what the questions about a new network start from. */
  readonly hubList: { readonly count: number; readonly hasStock: boolean; readonly centre: Position } | null
}

export interface ImportRecord {
  readonly importId: number
  readonly file: string
  readonly kind: ImportKind
  readonly importedAt: Timestamp
  /** Such as "1,204 rows, 2027-01-04 to 2027-01-08". */
  readonly summary: string
  readonly isUndone: boolean
  /** Why it cannot be undone now, or null if it can. */
  readonly whyNotUndo: string | null
}

export const importCalls = {
  /**
   * A job. Reads and checks a file, and stores nothing. A file that is hard to read still gives a preview, with its
   * problems. For a new network leave out `networkId`, and give the history the `hubsPreview` of its hub list.
   */
  previewImport: takes({
    upload: handle,
    networkId: id.optional(),
    hubsPreview: handle.optional(),
    /** Guessed from the headings if left out. */
    kind: z.enum(IMPORT_KINDS).optional(),
    mapping: mappingSchema.default({}),
  }).gives<ImportPreview>(),
  /** Stores what the preview showed, and saves its mapping. `stale` if the network has changed since. */
  commitImport: takes({ preview: handle, takeStock: z.boolean().default(false) }).gives<ImportRecord>(),
  /** The latest first. */
  listImports: takes({ networkId: id }).gives<readonly ImportRecord[]>(),
  undoImport: takes({ importId: id }).gives(),
}

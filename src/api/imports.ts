/** Importing a file: upload it, preview it as often as the mapping is corrected, then commit. */
import { z } from 'zod'
import type { IsoDate } from '../model/calendar'
import type { Position } from '../model/geography'
import { mappingSchema, TABLE_NAMES, type FilePreview, type TableName } from '../model/import-mapping'
import type { Message } from '../model/message'
import { handle, id, takes, type Handle, type Timestamp } from './call'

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
  /** The ids of sites that the file does not list. They are kept. */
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

/** To correct it, preview again with the planner's answers as `mapping`; `mergeMappings` adds one to the others. */
export interface ImportPreview extends Omit<FilePreview, 'toSave'> {
  /** For `commitImport` or `createNetwork`. Null while there is an error or an open question. */
  readonly preview: Handle | null
  /** The first rows as they were understood. */
  readonly understood: { readonly columns: readonly string[]; readonly rows: readonly (readonly string[])[] }
  readonly changes: HistoryChanges | TableChanges | ScenarioChanges | null
  /** For a hub list: what the questions about a new network start from. */
  readonly hubList: {
    readonly hubs: readonly (Position & { readonly id: string; readonly name: string })[]
    readonly hasStock: boolean
    readonly centre: Position
  } | null
}

export interface ImportRecord {
  readonly importId: number
  readonly file: string
  readonly table: TableName
  readonly importedAt: Timestamp
  /** Such as "1,204 rows, 2027-01-04 to 2027-01-08". */
  readonly summary: Message
  readonly isUndone: boolean
  /** Why it cannot be undone now, or null if it can. */
  readonly whyNotUndo: Message | null
}

export const importCalls = {
  /**
   * A job. Reads and checks a file, and stores nothing. Whatever can be opened as a table gives a preview, with its
   * problems. For a new network leave out `networkId`, and give the history the `hubsPreview` of its hub list.
   */
  previewImport: takes({
    upload: handle,
    networkId: id.optional(),
    hubsPreview: handle.optional(),
    /** Guessed from the headings if left out. */
    table: z.enum(TABLE_NAMES).optional(),
    /** What is left out comes from the mapping saved for such files, or is guessed. */
    mapping: mappingSchema.default({}),
  }).gives<ImportPreview>(),
  /** Stores what the preview showed, and saves its mapping. `stale` if the network has changed since. */
  commitImport: takes({ preview: handle, takeStock: z.boolean().default(false) }).gives<ImportRecord>(),
  /** The latest first. */
  listImports: takes({ networkId: id }).gives<readonly ImportRecord[]>(),
  undoImport: takes({ importId: id }).gives(),
}

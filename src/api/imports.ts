/** Importing a file: upload it, preview it as often as the mapping is corrected, then commit. */
import { z } from 'zod'
import type { IsoDate } from '../model/calendar'
import type { Position } from '../model/geography'
import { mappingSchema, TABLE_NAMES, type FilePreview, type TableName } from '../model/import-mapping'
import type { Message } from '../model/message'
import { kinds } from '../model/settings'
import { hubRowSchema } from '../model/tables'
import { handle, id, siteId, takes, type Handle, type Timestamp } from './call'
import type { CountPreview } from './stock'

/** One source's part of a file of history. */
export interface ExportView {
  readonly exportId: string
  /** Empty if it names none. */
  readonly source: string
  /** The whole days that it covers, if any. */
  readonly from: IsoDate | null
  readonly to: IsoDate | null
  /** Each end that was stated, and not worked out from its rows. */
  readonly coversFrom: IsoDate | null
  readonly coversTo: IsoDate | null
  readonly records: number
  readonly isRefusals: boolean
}

export interface StoredExportView extends ExportView {
  readonly importId: number
  readonly file: string
}

export interface HistoryChanges {
  readonly kind: 'history'
  /** Null for a list of refusals. */
  readonly from: IsoDate | null
  readonly to: IsoDate | null
  readonly hubCount: number
  /** Of the days from `from` to `to`, those that earlier imports from the same source also cover. They count once. */
  readonly overlapDays: number
  /** Days between the end of that source's history so far and `from`. */
  readonly gapDays: number
  /** Whether other sources have parcels on these days. */
  readonly addsToOthers: boolean
  readonly exports: readonly ExportView[]
  readonly knownSources: readonly string[]
  /** The name that the earlier exports without a source will get. */
  readonly earlierSource: string | null
}

/** What the question with the option `source` needs for an answer. */
export interface SourceQuestion {
  readonly known: readonly string[]
  /** Whether the file's own source is open. If not, only the earlier exports need a name. */
  readonly asksOwn: boolean
  /** Whether some earlier exports name no source. */
  readonly hasUnnamed: boolean
}

/** A row of a hub list that is, or may be, one of the network's hubs under another name or id. */
export interface HubMatch {
  readonly rowId: string
  readonly name: string
  /** Null for a new hub, or while the question `isOpen`. */
  readonly hubId: string | null
  readonly isOpen: boolean
  readonly candidates: readonly { readonly id: string; readonly name: string; readonly km: number }[]
}

/** A site that is `gone` from the list is kept in the network. */
export interface SiteChange {
  readonly id: string
  readonly name: string
  readonly change: 'added' | 'gone' | 'renamed' | 'moved'
  readonly modules: number
  /** The name that it had. */
  readonly was?: string
  /** How far it moves. */
  readonly km?: number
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
  readonly sites: readonly SiteChange[]
  /** The modules at all sites, for a list of hubs or depots. `afterCount` is with `takeStock`. */
  readonly fleet: { readonly before: number; readonly after: number; readonly afterCount: number } | null
  /** What else `takeStock` does, as for a pasted count. `orders` are the open ones that it shows to have got further. */
  readonly count?: Pick<CountPreview, 'alsoChanged' | 'takenAsEmpty' | 'whyNot'> & {
    readonly orders: readonly { readonly number: number; readonly modules: number; readonly moved: number }[]
  }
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
  readonly sourceQuestion: SourceQuestion | null
  readonly hubMatches: readonly HubMatch[]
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

export interface RememberedAnswer {
  /** An option of the mapping, and the word or field that it is about, if it has many. */
  readonly option: string
  readonly word: string | null
  readonly value: string | number | null
  /** An alias that is not used, because another hub has that name now. */
  readonly isOverruled: boolean
}

/** What is remembered for files with the same headings. */
export interface RememberedAnswers {
  /** Names them in other calls. */
  readonly kind: string
  readonly table: TableName
  readonly headings: readonly string[]
  /** The latest such file, unless it came with a case. */
  readonly file: string | null
  /** Those that such files have come from, the empty one being no name. With several, the review asks. */
  readonly sources: readonly string[]
  readonly answers: readonly RememberedAnswer[]
}

const source = z.string().trim().max(200)
const stretch = { coversFrom: kinds.date.optional(), coversTo: kinds.date.optional() }
const answerName = { option: z.string(), word: z.string().optional() }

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
    /** To the file's exports, each by its place among them. An empty `source` is that of the exports that name none. */
    corrections: z.array(z.strictObject({ place: z.int().min(0), source: source.optional(), ...stretch })).default([]),
    /** A name for the network's earlier exports that have none. Empty leaves them so. */
    earlierSource: source.optional(),
    /** The answers to `hubMatches`. Null is a new hub. */
    sameHubs: z.array(z.strictObject({ rowId: siteId, hubId: siteId.nullable() })).default([]),
    /** For a new network's hub list: hubs that only its history names. */
    addedHubs: z.array(hubRowSchema).default([]),
  }).gives<ImportPreview>(),
  /** Stores what the preview showed, and saves its mapping. `stale` if the network has changed since. */
  commitImport: takes({ preview: handle, takeStock: z.boolean().default(false) }).gives<ImportRecord>(),
  /** The latest first. */
  listImports: takes({ networkId: id }).gives<readonly ImportRecord[]>(),
  /** Also forgets the answers that it brought. */
  undoImport: takes({ importId: id }).gives(),
  /** The exports that plans are made from, the latest first. */
  listExports: takes({ networkId: id }).gives<readonly StoredExportView[]>(),
  /** An end that is left out is worked out. `renamesSource` gives the new source to every export that had the old one. */
  correctExport: takes({
    networkId: id,
    exportId: z.string(),
    source,
    ...stretch,
    renamesSource: z.boolean().default(false),
  }).gives(),
  listAnswers: takes({ networkId: id }).gives<readonly RememberedAnswers[]>(),
  /** For later files. Those already imported stay as they were read. */
  changeAnswer: takes({
    networkId: id,
    kind: z.string(),
    ...answerName,
    value: z.union([z.string().max(2000), z.number(), z.null()]),
  }).gives(),
  /** All for one kind of file, or `only` one. */
  forgetAnswers: takes({ networkId: id, kind: z.string(), only: z.strictObject(answerName).optional() }).gives(),
}

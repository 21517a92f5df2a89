import type { Mapping, SavedMapping, TableName } from '../../model/import-mapping'
import type { NetworkTables } from '../../model/tables'
import type { ProblemLog } from '../problem-log'
import type { HubFinder } from '../tables/hub-finder'
import type { DateOrder } from '../values/times'
import type { SheetLayout } from './guess'
import type { Note } from './hidden'
import type { SheetTable } from './table'

export interface MappingOptions {
  /** Guessed if left out. */
  readonly table?: TableName
  /** What the planner gave, which overrules a saved mapping and any guess. */
  readonly mapping?: Mapping
  /** The latest first. */
  readonly saved?: readonly SavedMapping[]
  /** What the file is checked against. Without it, a history may name any hub. */
  readonly network?: NetworkTables
}

export interface MappedSheet {
  readonly layout: SheetLayout
  /** The table before any of its columns were joined. */
  readonly asWritten: SheetTable
  /** What there is to say of the sheet's outline and of what it hides. The log has these too. */
  readonly structure: readonly Note[]
  /** What the planner gave, laid over any saved mapping. */
  readonly mapping: Mapping
  readonly isRecognised: boolean
  /** The order of dates in earlier files like this one. */
  readonly usualOrder?: DateOrder
  readonly hubs: HubFinder
  readonly network?: NetworkTables
  /** Problems of the file as a whole. */
  readonly log: ProblemLog
}

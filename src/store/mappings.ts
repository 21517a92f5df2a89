import type { SavedMapping } from '../model/import-mapping'
import type { Database } from './database'

/** One value of a mapping: an option, or one `word` of an option that has many. Without a value it is forgotten. */
export interface AnswerChange {
  readonly option: string
  readonly word?: string
  readonly value?: string | number | null
  /** The earlier import that brought it, where it was taken over from files with other headings. */
  readonly broughtBy?: number
}

/** What tells one kind of file from another. A list of refusals may have the very headings of a list of scans. */
export interface KindOfFile extends Pick<SavedMapping, 'table' | 'headings'> {
  readonly isRefusals: boolean
}

export function kindOf({ table, headings, mapping }: SavedMapping): KindOfFile {
  return { table, headings, isRefusals: mapping.shape === 'refusals' }
}

export function kindKey({ table, headings, isRefusals }: KindOfFile): string {
  return JSON.stringify([table, headings, isRefusals])
}

/** What an import, or the planner, changed in the answers for files with these headings. */
export interface MappingChange extends KindOfFile {
  readonly importId?: number
  readonly answers: readonly AnswerChange[]
}

/** The mappings that a network started with, and a log of changes to them, so that any import's can be left out. */
export class Mappings {
  constructor(private readonly db: Database) {}

  /** The latest saved comes last. */
  starting(networkId: number): SavedMapping[] {
    return this.read('mappings', networkId)
  }

  addStarting(networkId: number, saved: SavedMapping): void {
    this.db.run('REPLACE INTO mappings VALUES (?, ?, ?)', networkId, kindKey(kindOf(saved)), JSON.stringify(saved))
  }

  /** The earliest first. */
  changes(networkId: number): MappingChange[] {
    return this.read('mapping_changes', networkId)
  }

  addChange(networkId: number, change: MappingChange): void {
    this.db.run('INSERT INTO mapping_changes (network_id, json) VALUES (?, ?)', networkId, JSON.stringify(change))
  }

  private read<Row>(table: 'mappings' | 'mapping_changes', networkId: number): Row[] {
    return this.db
      .all<{ json: string }>(`SELECT json FROM ${table} WHERE network_id = ? ORDER BY rowid`, networkId)
      .map(({ json }) => JSON.parse(json) as Row)
  }
}

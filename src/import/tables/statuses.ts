/** Watches a column of statuses that is not imported, for hubs that say they are closed. */
import { msg, someOf } from '../../model/message'
import { quoted, tidy, type SheetValue } from '../../model/sheet-text'
import { isWrittenTime, type SheetColumn } from '../mapping/column'
import type { SheetLayout } from '../mapping/guess'
import { senseOf } from '../mapping/headings'
import type { ProblemLog } from '../problem-log'

/** A column with more different values than this holds no statuses, and is watched no further. */
const MAX_STATUSES = 10_000

export class StatusWatch {
  /** Each word, with the first row that has it. */
  private readonly words = new Map<string, number>()
  private last: SheetValue = ''

  constructor(private readonly column: SheetColumn) {}

  see(values: readonly SheetValue[], row: number): void {
    const value = values[this.column.index]
    if (value === this.last || typeof value !== 'string' || this.words.size >= MAX_STATUSES) return
    this.last = value
    // A copy, as a slice of text keeps alive the whole chunk that it was cut from.
    if (!this.words.has(value)) this.words.set(Buffer.from(value).toString(), row)
  }

  report(log: ProblemLog): void {
    const suspect = [...this.words].filter(([word]) => saysClosed(tidy(word)))
    if (suspect.length === 0) return
    const words = someOf([...new Set(suspect.map(([word]) => quoted(word)))])
    log.note('warning', msg('row.closed-hubs', { words }), { row: suspect[0][1], column: this.column.heading })
  }
}

export function watchStatuses({ name, found }: SheetLayout): StatusWatch[] {
  if (name !== 'hubs' || found.has('closes')) return []
  return found.free
    .filter((column) => column.means('status') && !column.mostly(isWrittenTime))
    .map((column) => new StatusWatch(column))
}

function saysClosed(word: string): boolean {
  return senseOf(word).meanings.some((meaning) => meaning === 'void' || meaning === 'closes')
}

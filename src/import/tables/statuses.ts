/** Watches columns of statuses and events that are not imported, for rows that say they should not count. */
import { msg, someOf, type Message } from '../../model/message'
import { quoted, tidy, type SheetValue } from '../../model/sheet-text'
import { isNumber, isWrittenTime, type SheetColumn } from '../mapping/column'
import { isNoArrival } from '../mapping/directions'
import type { SheetLayout } from '../mapping/guess'
import { senseOf } from '../mapping/headings'
import type { Meaning } from '../mapping/vocabulary'
import type { Finding, ProblemLog } from '../problem-log'

/** A column with more different values than this holds no statuses, and is watched no further. */
const MAX_STATUSES = 10_000

export class StatusWatch {
  /** Each word, with the first row that has it. */
  private readonly words = new Map<string, number>()
  private last: SheetValue = ''

  constructor(
    private readonly column: SheetColumn,
    private readonly isSuspect: (word: string) => boolean,
    private readonly describe: (words: Message) => Finding,
  ) {}

  see(values: readonly SheetValue[], row: number): void {
    const value = values[this.column.index]
    if (value === this.last || typeof value !== 'string' || this.words.size >= MAX_STATUSES) return
    this.last = value
    // A copy, as a slice of text keeps alive the whole chunk that it was cut from.
    if (!this.words.has(value)) this.words.set(Buffer.from(value).toString(), row)
  }

  report(log: ProblemLog): void {
    const suspect = [...this.words].filter(([word]) => this.isSuspect(tidy(word)))
    if (suspect.length === 0) return
    const words = someOf([...new Set(suspect.map(([word]) => quoted(word)))])
    log.note('warning', this.describe(words), { row: suspect[0][1], column: this.column.heading })
  }
}

export function watchStatuses({ name, shape, found }: SheetLayout): StatusWatch[] {
  const headed = (...meanings: Meaning[]): SheetColumn[] =>
    found.free.filter((column) => column.means(...meanings) && !column.mostly(isWrittenTime))
  if (name === 'hubs' && !found.has('closes')) {
    const describe = (words: Message): Finding => msg('row.closed-hubs', { words })
    return headed('status').map((column) => new StatusWatch(column, meaning('void', 'closes'), describe))
  }
  if (shape !== 'scans' && shape !== 'stays') return []
  // A column of directions has its own question about steps, but a status beside it may still mark a row as cancelled.
  const hasDirection = found.has('direction')
  if (!hasDirection && !found.isOpen('direction')) return []
  return headed('status', 'scan', 'type')
    .filter((column) => column.means('status') || !(column.mostly(isNumber) || column.means('id', 'number')))
    .map(
      (column) =>
        new StatusWatch(column, shape === 'scans' && !hasDirection ? isNoArrival : meaning('void'), (words) => ({
          text: msg('history-file.void-status', { words }),
          option: 'map',
          example: `direction=${quoted(column.heading)}`,
        })),
    )
}

function meaning(...wanted: Meaning[]): (word: string) => boolean {
  return (word) => senseOf(word).meanings.some((one) => wanted.includes(one))
}

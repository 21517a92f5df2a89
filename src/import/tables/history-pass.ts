import { HistoryBuilder, type HistoryColumn } from '../../demand/history/history-builder'
import type { Minute } from '../../model/calendar'
import type { HistoryRecord } from '../../model/history-blocks'
import { LIMITS, refusal } from '../../model/limits'
import { msg, sentences } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { Measure } from '../../model/table-fields'
import type { SheetColumn } from '../mapping/column'
import type { SheetLayout } from '../mapping/guess'
import type { TimeColumns } from '../mapping/guess-times'
import { MAX_WORDS, type HistoryWords } from './history-words'
import { hasMoreRows } from './row-count'
import type { RowReader } from './row-reader'

export type When = Pick<TimeColumns, 'dated' | 'clock'>

export const [EARLIEST, LATEST] = [LIMITS.firstYear, LIMITS.lastYear + 1].map((year) => Date.UTC(year, 0) / 60_000)
/** More parcels or m³ than this in one row is an id or a typing error. */
const MAX_AMOUNT = 1e7
const COLUMNS: Record<string, HistoryColumn> = {
  left: 'left',
  direction: 'isPickup',
  size: 'size',
  parcels: 'parcels',
  pickups: 'pickups',
  deliveries: 'deliveries',
  volume_m3: 'volumeM3',
}

/** One pass over a history's rows, into blocks of a week. A row that cannot be read is skipped, with a warning. */
export abstract class HistoryPass {
  readonly builder: HistoryBuilder
  private records = 0

  constructor(
    protected readonly layout: SheetLayout,
    protected readonly reader: RowReader,
    readonly words: HistoryWords,
  ) {
    const { shape = 'scans', found, table } = layout
    const source = table.sheet.file
    const columns = [...found.choices.keys()].flatMap((field) => COLUMNS[field] ?? [])
    this.builder =
      shape === 'wide' ? new HistoryBuilder(source, 'counts', ['parcels']) : new HistoryBuilder(source, shape, columns)
  }

  abstract readRow(): void

  /** Refuses a file that is past the limit before any of it is read. */
  async checkSize(): Promise<void> {
    if (await hasMoreRows(this.layout.table, LIMITS.historyRecords / this.recordsPerRow)) throw this.tooMany()
  }

  protected get recordsPerRow(): number {
    return 1
  }

  private tooMany(): Error {
    return refusal(this.layout.table.sheet.file, msg('history-file.too-many-records', { limit: LIMITS.historyRecords }))
  }

  protected add(hub: string, record: HistoryRecord): void {
    if (++this.records > LIMITS.historyRecords) throw this.tooMany()
    this.builder.add(hub, record)
  }

  /** Undefined if the row is skipped. */
  protected arrival(when: When): Minute | undefined {
    const time = this.reader.time(when)
    if (time !== undefined && time >= EARLIEST && time < LATEST) return time
    if (time === undefined || Number.isNaN(time)) this.reader.rejectTime(when)
    else {
      const years = msg('row.wanted-year', { first: LIMITS.firstYear, last: LIMITS.lastYear })
      this.reader.reject('bad time', when.dated, () => this.reader.askFor(years, when.dated))
    }
    return undefined
  }

  /** Undefined if the row is skipped. */
  protected hub(column: SheetColumn): string | undefined {
    const { reader, words } = this
    const spelling = reader.written(column)
    if (spelling === '') return void reader.reject('no hub', column, () => msg('row.no-hub'))
    const hub = words.hubs.meaningOf(spelling, reader.row)
    if (hub === undefined) reader.rowsSkipped++
    if (Math.max(words.hubs.entries.size, words.sizes.entries.size, words.directions.entries.size) > MAX_WORDS) {
      const message = msg('history-file.too-many-words', { limit: MAX_WORDS })
      throw refusal(this.layout.table.sheet.file, message, reader.row)
    }
    return hub
  }

  /** Undefined if blank, and NaN for no reading. */
  protected amount(column: SheetColumn | undefined, measure: Measure): number | undefined {
    const { reader } = this
    if (!column) return undefined
    const amount = reader.number(column, measure)
    if (amount === undefined) return reader.written(column) === '' ? undefined : this.noReading(column)
    if (amount >= 0 && amount <= MAX_AMOUNT) return amount
    if (amount === -1 || reader.written(column) === '-1') return this.noReading(column)
    reader.report('warning', 'bad amount', column, () =>
      sentences(reader.askFor(msg('row.wanted-amount', { max: MAX_AMOUNT }), column), msg('row.counts-as-no-reading')),
    )
    return NaN
  }

  private noReading(column: SheetColumn): number {
    const { reader } = this
    reader.report('warning', 'no reading', undefined, () =>
      msg('row.no-reading', { value: quoted(reader.written(column)), heading: quoted(column.heading) }),
    )
    return NaN
  }
}

/** Reads a history of any shape into blocks of a week. A row that cannot be read is skipped, with a warning. */
import { MINUTES_PER_DAY, timeOf, type Minute } from '../../model/calendar'
import { HistoryBuilder, type HistoryBlock, type HistoryRecord } from '../../model/history'
import type { HistoryColumn } from '../../model/history-builder'
import type { Mapping } from '../../model/import-mapping'
import { LIMITS, refusal } from '../limits'
import { isNumber, type Column } from '../mapping/column'
import type { Layout } from '../mapping/guess'
import { describesRow, isTimeHeading } from '../mapping/guess-history'
import { timeColumns, type TimeColumns } from '../mapping/guess-times'
import type { Measure } from '../values/numbers'
import { quoted } from '../values/text'
import { parseTime } from '../values/times'
import { HistoryWords, MOST_WORDS } from './history-words'
import type { HubFinder } from './hub-finder'
import type { RowReader } from './row-reader'

type When = Pick<TimeColumns, 'dated' | 'clock'>

const [EARLIEST, LATEST] = [LIMITS.firstYear, LIMITS.lastYear + 1].map((year) => Date.UTC(year, 0) / 60_000)
/** More parcels or m³ than this in one row is an id or a slip. */
const MOST_AMOUNT = 1e7
const COLUMNS: Record<string, HistoryColumn> = {
  left: 'left',
  direction: 'isPickup',
  size: 'size',
  parcels: 'parcels',
  pickups: 'pickups',
  deliveries: 'deliveries',
  volume_m3: 'volumeM3',
}

export async function readHistory(
  layout: Layout,
  reader: RowReader,
  hubs: HubFinder,
  mapping: Mapping,
): Promise<{ blocks: HistoryBlock[]; words: HistoryWords }> {
  const { builder, words } = await reader.readAll(
    () => new (layout.shape === 'wide' ? WideReading : LongReading)(layout, reader, new HistoryWords(hubs, mapping)),
    (reading) => reading.readRow(),
  )
  return { blocks: builder.finish(), words }
}

/** One pass over a history's rows. */
abstract class Reading {
  readonly builder: HistoryBuilder
  private records = 0

  constructor(
    protected readonly layout: Layout,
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

  protected add(hub: string, record: HistoryRecord): void {
    if (++this.records > LIMITS.historyRecords) {
      const limit = LIMITS.historyRecords.toLocaleString('en-US')
      throw refusal(
        this.layout.table.sheet.file,
        `there are more than ${limit} records, which is the limit for one file. Split it by year.`,
      )
    }
    this.builder.add(hub, record)
  }

  /** Undefined if the row is skipped. */
  protected arrival(when: When): Minute | undefined {
    const time = this.reader.time(when)
    if (time !== undefined && time >= EARLIEST && time < LATEST) return time
    this.reader.rejectTime(when)
    return undefined
  }

  /** Undefined if the row is skipped. */
  protected hub(column: Column): string | undefined {
    const { reader, words } = this
    const spelling = reader.written(column)
    if (spelling === '') return void reader.reject('no hub', column, () => "it is blank; enter a hub's id.")
    const hub = words.hubs.meaningOf(spelling, reader.row)
    if (hub === undefined) reader.rowsSkipped++
    if (Math.max(words.hubs.entries.size, words.sizes.entries.size, words.directions.entries.size) > MOST_WORDS) {
      const message = `there are more than ${MOST_WORDS.toLocaleString('en-US')} different hubs, sizes or directions. Check the mapping of those columns.`
      throw refusal(this.layout.table.sheet.file, message, reader.row)
    }
    return hub
  }

  /** Undefined if blank, and NaN for no reading. */
  protected amount(column: Column | undefined, measure: Measure): number | undefined {
    const { reader } = this
    if (!column) return undefined
    const amount = reader.number(column, measure)
    if (amount === undefined) return reader.written(column) === '' ? undefined : this.noReading(column)
    if (amount >= 0 && amount <= MOST_AMOUNT) return amount
    if (amount === -1 || reader.written(column) === '-1') return this.noReading(column)
    reader.report(
      'warning',
      'bad amount',
      column,
      () => `${reader.found(column)}; enter a number from 0 to 10,000,000. It counts as no reading.`,
    )
    return NaN
  }

  private noReading(column: Column): number {
    const { reader } = this
    const describe = (): string =>
      `${quoted(reader.written(column))} under ${quoted(column.heading)} is no reading: unknown, not zero.`
    reader.report('warning', 'no reading', undefined, describe)
    return NaN
  }
}

/** Stays, scans and counts: a record in each row. */
class LongReading extends Reading {
  private readonly columns = Object.fromEntries(
    [...this.layout.found.choices].map(([field, { column }]) => [field, column]),
  ) as Partial<Record<string, Column>>
  private readonly start = timeColumns(
    this.layout.found,
    ['arrived', 'time'].find((field) => this.columns[field]) ?? 'hour',
  )
  private readonly end = this.columns.left && timeColumns(this.layout.found, 'left')
  /** With only a date to go by, a parcel is held through the day that it left. */
  private readonly lastDayMinutes = this.end && hasOnlyDates(this.end) && hasOnlyDates(this.start) ? MINUTES_PER_DAY : 0

  readRow(): void {
    const { reader, words, columns } = this
    const time = this.arrival(this.start)
    if (time === undefined) return
    const left = this.end && this.leaving(this.end, time)
    if (Number.isNaN(left)) return
    const hub = this.hub(columns.hub_id as Column)
    if (hub === undefined) return
    const volumeM3 = this.amount(columns.volume_m3, 'm3')
    let parcels = this.amount(columns.parcels, 'count')
    if (this.layout.shape === 'counts') {
      const [pickups, deliveries] = [this.amount(columns.pickups, 'count'), this.amount(columns.deliveries, 'count')]
      // Beside a count, a blank is none. Where all are blank, there was no reading.
      const blank = (pickups ?? deliveries ?? parcels ?? volumeM3) === undefined ? NaN : 0
      return this.add(hub, { time, parcels, pickups: pickups ?? blank, deliveries: deliveries ?? blank, volumeM3 })
    }
    if (parcels === undefined || (this.end && Number.isNaN(parcels))) parcels = 1
    const [size, direction] = [reader.text(columns.size), reader.text(columns.direction)]
    this.add(hub, {
      time,
      left,
      isPickup: direction !== undefined && words.directions.meaningOf(direction, reader.row) === 'pickup',
      size: size && words.sizes.meaningOf(size, reader.row),
      parcels,
      volumeM3,
    })
  }

  /** Undefined for a parcel still inside, and NaN if the row is skipped. */
  private leaving(end: When, arrived: Minute): Minute | undefined {
    const { reader } = this
    const left = reader.time(end)
    // 1900-01-01 and 9999-12-31 are how some systems write a blank.
    if (left === undefined || left < EARLIEST || left >= LATEST) return undefined
    if (left >= arrived) return left + this.lastDayMinutes
    if (Number.isNaN(left)) reader.rejectTime(end)
    else if (isInRepeatedHour(arrived, left)) return arrived + Math.max(1, left + 60 - arrived)
    else if (hasOnlyDates(end) && arrived - left < MINUTES_PER_DAY) return left + MINUTES_PER_DAY
    else
      reader.reject(
        'left first',
        end.dated,
        () => `the parcel left at ${timeOf(left)}, before it arrived at ${timeOf(arrived)}.`,
      )
    return NaN
  }
}

const withClocks = new WeakMap<Column, boolean>()

function hasOnlyDates({ dated, clock }: When): boolean {
  if (!withClocks.has(dated))
    withClocks.set(
      dated,
      dated.values.some((value) => parseTime(value)?.minutes !== undefined),
    )
  return !clock && !withClocks.get(dated)
}

/** When the clocks go back, in the small hours, a parcel can leave at 02:10 that came at 02:50. */
function isInRepeatedHour(arrived: Minute, left: Minute): boolean {
  return arrived - left <= 60 && arrived % MINUTES_PER_DAY < 4 * 60
}

/** A count in each column: for a hub, or for a time where the hubs run down the side. */
class WideReading extends Reading {
  private readonly hubColumn = this.layout.found.get('hub_id')
  private readonly start = this.layout.found.has('hour') ? timeColumns(this.layout.found, 'hour') : undefined
  private readonly counts = this.findCounts()
  /** Pivot tables leave a blank for none. A table that writes its zeros means something else by a blank. */
  private readonly blank = this.counts.some(({ column }) => column.values.some((value) => Number(value) === 0))
    ? NaN
    : 0

  readRow(): void {
    const { reader, start, hubColumn } = this
    if (!start && reader.skipIfAside()) return
    const rowTime = start && this.arrival(start)
    if (start && rowTime === undefined) return
    const rowHub = hubColumn && this.hub(hubColumn)
    if (hubColumn && rowHub === undefined) return
    const isEmpty = this.counts.every(({ column }) => reader.written(column) === '')
    for (const { column, hub } of this.counts) {
      const time = hubColumn ? this.timeAcross(column) : rowTime
      let parcels = this.amount(column, 'count')
      if (parcels === undefined) {
        parcels = isEmpty ? NaN : this.blank
        const meaning = parcels === 0 ? 'no parcels, as the table has no zeros' : 'no reading'
        reader.report(
          'warning',
          meaning,
          undefined,
          () => `the blank under ${quoted(column.heading)} is taken for ${meaning}.`,
        )
      }
      if (time !== undefined && time >= EARLIEST && time < LATEST)
        this.add((rowHub ?? hub) as string, { time, parcels })
      else
        reader.report(
          'warning',
          'bad heading',
          column,
          () => 'the heading is not a time that can be used, so the column is skipped.',
        )
    }
  }

  private timeAcross(column: Column): Minute | undefined {
    const { reader, start } = this
    return start
      ? reader.timeFrom(reader.value(start.dated) ?? '', start.dated, column.written)
      : reader.timeFrom(column.written, column)
  }

  private findCounts(): { column: Column; hub?: string }[] {
    const { layout, reader, words } = this
    const seen = new Set<string>()
    return layout.found.free.flatMap((column) => {
      const skip = (why: string): [] => {
        if (column.values.length > 0)
          reader.log.note('warning', `${why}, so it is not imported.`, { column: column.heading })
        return []
      }
      if (this.hubColumn) return isTimeHeading(column) ? [{ column }] : skip('it is not headed by a time')
      const isListed = words.isListed(column.written)
      if (!isListed && describesRow(column)) return skip('it is not headed by a hub')
      if (!isListed && column.values.length > 0 && !column.values.some(isNumber)) return skip('it holds no counts')
      const hub = words.hubs.meaningOf(column.written, layout.table.headerRow)
      if (hub === undefined) return []
      if (seen.has(hub))
        reader.log.note('warning', `an earlier column is also for ${quoted(hub)}; the two are added.`, {
          column: column.heading,
        })
      seen.add(hub)
      return [{ column, hub }]
    })
  }
}

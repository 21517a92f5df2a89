import type { Minute } from '../../model/calendar'
import { msg, type Message } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import { isNumber, type SheetColumn } from '../mapping/column'
import { timeColumns } from '../mapping/guess-times'
import { describesRow, isTimeHeading } from '../mapping/wide-tables'
import { EARLIEST, HistoryPass, LATEST } from './history-pass'

/** A count in each column: for a hub, or for a time where the hubs run down the side. */
export class WideHistory extends HistoryPass {
  private readonly hubColumn = this.layout.found.get('hub_id')
  private readonly start = this.layout.found.has('hour') ? timeColumns(this.layout.found, 'hour') : undefined
  private readonly counts = this.findCounts()
  /** Pivot tables leave a blank for none. A table that writes its zeros means something else by a blank. */
  private readonly blank = this.counts.some(({ column }) => column.values.some((value) => Number(value) === 0))
    ? NaN
    : 0

  protected override get recordsPerRow(): number {
    return this.counts.length
  }

  readRow(): void {
    const { reader, start, hubColumn } = this
    if (!start && reader.skipIfNotData()) return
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
        const code = parcels === 0 ? 'history-file.blank-is-zero' : 'history-file.blank-is-unknown'
        reader.report('warning', parcels === 0 ? 'no parcels' : 'no reading', undefined, () =>
          msg(code, { heading: quoted(column.heading) }),
        )
      }
      if (time !== undefined && time >= EARLIEST && time < LATEST)
        this.add((rowHub ?? hub) as string, { time, parcels })
      else reader.report('warning', 'bad heading', column, () => msg('history-file.bad-time-heading'))
    }
  }

  private timeAcross(column: SheetColumn): Minute | undefined {
    const { reader, start } = this
    return start
      ? reader.timeFrom(reader.value(start.dated) ?? '', start.dated, column.written)
      : reader.timeFrom(column.written, column)
  }

  private findCounts(): { column: SheetColumn; hub?: string }[] {
    const { layout, reader, words } = this
    const seen = new Set<string>()
    return layout.found.free.flatMap((column) => {
      const skip = (why: Message): [] => {
        if (column.values.length > 0) reader.log.note('warning', why, { column: column.heading })
        return []
      }
      if (this.hubColumn) return isTimeHeading(column) ? [{ column }] : skip(msg('history-file.not-a-time'))
      const isListed = words.isListed(column.written)
      if (!isListed && describesRow(column)) return skip(msg('history-file.not-a-hub'))
      if (!isListed && column.values.length > 0 && !column.values.some(isNumber))
        return skip(msg('history-file.no-counts'))
      const hub = words.hubs.meaningOf(column.written, layout.table.headerRow)
      if (hub === undefined) return []
      if (seen.has(hub))
        reader.log.note('warning', msg('history-file.repeated-hub', { hub: quoted(hub) }), { column: column.heading })
      seen.add(hub)
      return [{ column, hub }]
    })
  }
}

import { dateOf, MINUTES_PER_DAY, type Day, type Minute } from '../../model/calendar'
import type { Mapping } from '../../model/import-mapping'
import type { Column } from '../mapping/column'
import type { Place, ProblemLog } from '../problem-log'
import type { Sheet } from '../sheets/sheet'
import { quoted, type Value } from '../../model/sheet-text'
import { DAYS_FROM_1900_TO_1904, wallClockIn, type DateOrder, type WrittenTime } from '../values/times'

interface Example extends Place {
  readonly value: Value
  readonly time: WrittenTime
}

const IN_WORDS = { dmy: 'day first', mdy: 'month first' }

/** How one file writes its dates. A single 25/12/2025 anywhere in it settles every 03/04/2025. */
export class DateConventions {
  /** Set when a date shows that those before it were read in the wrong order. */
  mustReread = false
  private readonly proofs: Partial<Record<DateOrder, Example>> = {}
  private order?: DateOrder
  private doubt?: Example
  private serial?: Example
  private mayBeConverted: boolean
  private converted?: Example
  private readonly offsets = new Set<number>()
  private readonly toWallClock?: (utc: Minute) => Minute
  private readonly dateSystem?: 1900 | 1904

  /** `usual` is the order of earlier files like this one. Unlike the mapping's, it gives way to what the dates show. */
  constructor(
    private readonly mapping: Mapping,
    sheet: Sheet,
    private readonly usual?: DateOrder,
  ) {
    this.order = mapping.date_order
    this.mayBeConverted = !sheet.text
    this.dateSystem = mapping.date_system ?? sheet.dateSystem
    if (mapping.time_zone !== undefined) this.toWallClock = wallClockIn(mapping.time_zone)
  }

  /** The order to remember, if any date depended on it. */
  get settledOrder(): DateOrder | undefined {
    return this.order ?? this.usual
  }

  dayOf(time: WrittenTime, value: Value, row: number, { heading: column }: Column): Day {
    const { dmy, mdy } = time
    if (time.form === 'serial') {
      this.serial ??= { value, time, row, column }
      return dmy + (this.dateSystem === 1904 ? DAYS_FROM_1900_TO_1904 : 0)
    }
    if (dmy === mdy) {
      if (this.mayBeConverted) this.noteConverted({ value, time, row, column })
      return dmy
    }
    const assumed = this.order ?? this.usual ?? 'dmy'
    if (!Number.isNaN(dmy + mdy)) {
      this.mayBeConverted = false
      if (!this.order) this.doubt ??= { value, time, row, column }
      return time[assumed]
    }
    const shown = Number.isNaN(dmy) ? 'mdy' : 'dmy'
    this.proofs[shown] ??= { value, time, row, column }
    if (!this.order) {
      this.mustReread = this.doubt !== undefined && shown !== assumed
      this.order = shown
    }
    return time[shown]
  }

  /**
   * A spreadsheet that opens a CSV in the other order turns 03/04/2025 into the wrong date, and leaves 13/04/2025 as
   * text. Its sign is that no real date is past the 12th, and that every date in text is.
   */
  private noteConverted(example: Example): void {
    const [, month, day] = /^\d{4}-(\d\d)-(\d\d)/.exec(String(example.value)) ?? []
    if (Number(day) > 12) this.mayBeConverted = false
    else if (day !== month) this.converted ??= example
  }

  /** With no zone to move it to, a time stands as it was written. */
  onWallClock(minute: Minute, offset: number | undefined): Minute {
    if (offset === undefined) return minute
    this.offsets.add(offset)
    return this.toWallClock ? this.toWallClock(minute - offset) : minute
  }

  report(log: ProblemLog): void {
    this.reportOrder(log)
    const asText = this.proofs.dmy ?? this.proofs.mdy
    if (this.mayBeConverted && this.converted && asText && asText.column === this.converted.column) {
      const { value, row, column } = this.converted
      const message =
        `dates up to the 12th, such as ${quoted(value)}, are real dates, but later ones, such as ${quoted(asText.value)}, are text. ` +
        'A spreadsheet has most likely swapped their days and months on opening a CSV. Import that CSV itself.'
      log.note('error', message, { row, column })
    }
    if (this.serial && this.dateSystem === undefined) {
      const { value, time, row, column } = this.serial
      const text = `${quoted(value)} is read as a spreadsheet's serial date, counting from 1900: ${dateOf(time.dmy)}.`
      log.note('warning', { text, option: 'date_system', example: '1904' }, { row, column })
    }
    const [least, most] = [Math.min(...this.offsets), Math.max(...this.offsets)]
    if (!this.toWallClock && ((least === 0 && most === 0) || most - least > 60)) {
      const zones = most === least ? 'in UTC' : 'in several time zones'
      const text = `the times are ${zones}, and are taken as they stand for the depot's wall clock.`
      log.note('warning', { text, option: 'time_zone', example: 'ZONE, such as Europe/Paris' })
    }
  }

  private reportOrder(log: ProblemLog): void {
    const { order, doubt, proofs } = this
    const contrary = order && proofs[order === 'dmy' ? 'mdy' : 'dmy']
    const option = { option: 'date_order', example: 'dmy or mdy' } as const
    if (contrary) {
      const proof = proofs[order]
      const found = `the date ${quoted(contrary.value)} cannot be ${IN_WORDS[order]}`
      const finding = proof
        ? `${found}, but ${quoted(proof.value)} in row ${proof.row} must be. Write all dates in one order.`
        : { text: `${found}, as the date order says.`, ...option }
      log.note('error', finding, { row: contrary.row, column: contrary.column })
    } else if (doubt && !order && !this.usual) {
      const { value, time, row, column } = doubt
      const choices = (['dmy', 'mdy'] as const).map((date_order) => ({
        label: `${dateInWords(time[date_order])} (${IN_WORDS[date_order]})`,
        answer: { date_order },
      }))
      // Nobody who writes dates with dots puts the month first.
      const isDotted = time.form === 'dotted'
      const text = isDotted
        ? `the date ${quoted(value)} is read as ${choices[0].label}, as dates with dots are.`
        : `the date ${quoted(value)} could be ${choices[0].label} or ${choices[1].label}, and no date in the file settles it.`
      log.note(isDotted ? 'warning' : 'question', { text, ...option, choices }, { row, column })
    } else if (order && this.usual && order !== this.usual && !this.mapping.date_order) {
      log.note(
        'warning',
        `the dates are ${IN_WORDS[order]}, though earlier files like this one had them ${IN_WORDS[this.usual]}.`,
      )
    }
  }
}

function dateInWords(day: Day): string {
  return new Date(day * MINUTES_PER_DAY * 60_000).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' })
}

/** What to ask, or to point out, about a guess at a history's columns. */
import type { FileShape, Mapping } from '../../model/import-mapping'
import { listSome } from '../../model/problems'
import type { ProblemLog } from '../problem-log'
import { quoted } from '../../model/sheet-text'
import { parseTimeOfDay } from '../values/times'
import type { Assignment } from './assignment'
import { isNumber, isWrittenTime, type Column } from './column'
import { START_FIELD } from './fields'
import { holdsDates, isKey, type TimeColumns } from './guess-times'
import type { Table } from './table'
import { numberColumns } from './wide-tables'

export function reportHoursFromOne({ values, heading }: Column, log: ProblemLog): void {
  const minutes = values.map((value) => parseTimeOfDay(value)?.minutes)
  if (!minutes.includes(24 * 60) || minutes.includes(0)) return
  const message = 'the hours run from 1 to 24. Each is taken as the start of its hour, and 24 as the next midnight.'
  log.note('warning', message, { column: heading })
}

/** Carriers say "volume" for the number of parcels as often as for their bulk. */
export function askIfVolume(found: Assignment, log: ProblemLog): void {
  const { column, by } = found.choices.get('volume_m3') ?? {}
  if (by !== 'heading' || !column || column.unit || column.values.length === 0) return
  if (['parcels', 'pickups', 'deliveries'].some((field) => found.has(field))) return
  if (!column.values.every((value) => /^-?\d+$/.test(String(value)))) return
  const { heading } = column
  const choices: { label: string; answer: Mapping }[] = [
    { label: 'Parcels', answer: { map: { parcels: heading } } },
    { label: 'Cubic metres', answer: { map: { volume_m3: heading } } },
  ]
  const text = 'it has whole numbers and no unit, so it could be parcels or m³.'
  const example = `parcels=${quoted(heading)} or volume_m3=${quoted(heading)}`
  log.note('question', { text, option: 'map', example, choices }, { column: heading })
}

/** One row for each hub and hour, with a number that nothing explains, is unlikely to be one parcel each. */
export function askIfCounts(found: Assignment, table: Table, start: TimeColumns, log: ProblemLog): void {
  const numbers = numberColumns(found).filter(
    (column) => !column.means('id', 'number', 'lat', 'lon', 'postcode', 'other'),
  )
  if (!found.isOpen('parcels') || found.has('volume_m3')) return
  const readings = found.free.find((column) => column.means('occupancy') && column.mostly(isNumber))
  if (readings) return askOfReadings(readings, log)
  if (numbers.length === 0 || !isKey(table, start, found.get('hub_id'), found.get('direction'), found.get('size')))
    return
  const headings = numbers.slice(0, 5).map(({ heading }) => heading)
  log.note('question', {
    text: `the rows look like counts, but no heading says which column has the parcels: it could be ${listSome(headings.map(quoted))}.`,
    option: 'map',
    example: 'parcels=HEADING (or a bare parcels= if each row is one parcel)',
    choices: [
      ...headings.map((heading) => ({
        label: `${quoted(heading)} counts parcels`,
        answer: { map: { parcels: heading } },
      })),
      { label: 'Each row is one parcel', answer: { map: { parcels: null } } },
    ],
  })
}

function askOfReadings({ heading }: Column, log: ProblemLog): void {
  const finding = {
    text: 'the rows look like readings of how full a hub was, not like parcels arriving. They can serve as counts if there is one for each hub and period, as the rows of a period are added up.',
    option: 'map',
    example: `parcels=${quoted(heading)} (or a bare parcels= if each row is one parcel)`,
    choices: [
      { label: `${quoted(heading)} counts parcels`, answer: { map: { parcels: heading } } },
      { label: 'Each row is one parcel', answer: { map: { parcels: null } } },
    ],
  } as const
  log.note('question', finding, { column: heading })
}

/** Says which of several columns of times were taken, or asks, if their headings do not tell. */
export function reportOtherTimes(
  found: Assignment,
  { start, end }: { start?: TimeColumns; end?: TimeColumns },
  shape: FileShape,
  log: ProblemLog,
): void {
  if (!start) return
  const others = found.free
    .filter((column) => holdsDates(column) && column.mostly(isWrittenTime))
    .map(({ heading }) => heading)
  const field = START_FIELD[shape]
  const first = start.dated.heading
  if (others.length === 0) {
    if (shape !== 'scans' || !start.dated.isNamed('arrived')) return
    const text = 'there is no column "left" for when parcels left, so each is taken to stay for dwell_periods.'
    log.note('warning', { text, option: 'map', example: 'left=HEADING' })
  } else if (start.by === 'values' && !end) {
    const all = [first, ...others]
    const stays = (arrived: string, left: string): { label: string; answer: Mapping } => ({
      label: `Parcels arrive at ${quoted(arrived)} and leave at ${quoted(left)}`,
      answer: { map: { arrived, left } },
    })
    log.note('question', {
      text: `the columns ${listSome(all.map(quoted))} hold times, but their headings do not say which is the arrival.`,
      option: 'map',
      example: 'arrived=HEADING --map left=HEADING (or time=HEADING alone)',
      choices: [
        stays(first, others[0]),
        stays(others[0], first),
        ...all.map((time) => ({ label: `Parcels arrive at ${quoted(time)}`, answer: { map: { time } } })),
      ],
    })
  } else if (!start.dated.isNamed(field)) {
    const leaving = end ? ` and to leave at ${quoted(end.dated.heading)}` : ''
    const text = `parcels are taken to arrive at ${quoted(first)}${leaving}. The times in ${listSome(others.map(quoted))} are not used.`
    log.note('warning', { text, option: 'map', example: 'arrived=HEADING --map left=HEADING' })
  }
}

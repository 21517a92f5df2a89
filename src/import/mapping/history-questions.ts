/** Questions and warnings about the columns that were guessed for a history. */
import type { FileShape, ImportProblem } from '../../model/import-mapping'
import { msg, someOf } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import { START_FIELD } from '../../model/table-fields'
import type { ProblemLog } from '../problem-log'
import type { Assignment } from './assignment'
import { isNumber, isWrittenTime, type SheetColumn } from './column'
import { answerFor } from './further-columns'
import { isKey, type TimeColumns } from './guess-times'
import { holdsDates } from './time-kinds'
import type { SheetTable } from './table'
import { numberColumns } from './wide-tables'

type Choices = NonNullable<ImportProblem['choices']>

/** Carriers say "volume" for the number of parcels as often as for their bulk. */
export function askIfVolume(found: Assignment, log: ProblemLog): void {
  const { column, by } = found.choices.get('volume_m3') ?? {}
  if (by !== 'heading' || !column || column.unit || column.values.length === 0) return
  if (['parcels', 'pickups', 'deliveries'].some((field) => found.has(field))) return
  if (!column.values.every((value) => /^-?\d+$/.test(String(value)))) return
  const { heading } = column
  const choices: Choices = [
    { label: msg('mapping.as-parcels'), answer: { map: { parcels: heading } } },
    { label: msg('mapping.as-cubic-metres'), answer: { map: { volume_m3: heading } } },
  ]
  const text = msg('mapping.parcels-or-volume')
  const example = msg('mapping.example-parcels-or-volume', { heading: quoted(heading) })
  log.note('question', { text, option: 'map', example, choices }, { column: heading })
}

/** One row for each hub and hour, with a number that nothing explains, is unlikely to be one parcel each. */
export function askIfCounts(found: Assignment, table: SheetTable, start: TimeColumns, log: ProblemLog): void {
  const numbers = numberColumns(found).filter(
    (column) => !column.means('id', 'number', 'lat', 'lon', 'postcode', 'other', 'void'),
  )
  if (!found.isOpen('parcels') || found.has('volume_m3')) return
  const readings = found.free.find((column) => column.means('occupancy') && column.mostly(isNumber))
  if (readings) return askAboutOccupancy(readings, log)
  if (
    numbers.length === 0 ||
    !isKey(table, start, ...['hub_id', 'direction', 'size', 'source'].map((field) => found.get(field)))
  )
    return
  const headings = numbers.slice(0, 5).map(({ heading }) => heading)
  const addUp = {
    label: msg('column-use.add-all'),
    answer: { map: { parcels: headings[0] }, ...answerFor(numbers.slice(1), 'add') },
  }
  log.note('question', {
    text: msg('mapping.which-counts', { headings: headings.map(quoted) }),
    option: 'map',
    example: msg('mapping.example-any-parcels'),
    choices: [...parcelChoices(headings), ...(numbers.length > 1 ? [addUp] : [])],
  })
}

function askAboutOccupancy({ heading }: SheetColumn, log: ProblemLog): void {
  const text = msg('mapping.occupancy')
  const example = msg('mapping.example-parcels', { heading: quoted(heading) })
  log.note('question', { text, option: 'map', example, choices: parcelChoices([heading]) }, { column: heading })
}

function parcelChoices(headings: readonly string[]): Choices {
  return [
    ...headings.map((parcels) => ({
      label: msg('mapping.counts-parcels', { heading: quoted(parcels) }),
      answer: { map: { parcels } },
    })),
    { label: msg('mapping.row-is-parcel'), answer: { map: { parcels: null } } },
  ]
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
    const text = msg('mapping.no-leaving')
    log.note('warning', { text, option: 'map', example: msg('mapping.example-field', { field: 'left' }) })
  } else if (start.by === 'values' && !end) {
    const all = [first, ...others]
    const stays = (arrived: string, left: string): Choices[number] => ({
      label: msg('mapping.arrive-and-leave-at', { arrived: quoted(arrived), left: quoted(left) }),
      answer: { map: { arrived, left } },
    })
    log.note('question', {
      text: msg('mapping.which-arrival', { headings: someOf(all.map(quoted)) }),
      option: 'map',
      example: msg('mapping.example-stay-or-time'),
      choices: [
        stays(first, others[0]),
        stays(others[0], first),
        ...all.map((time) => ({ label: msg('mapping.arrive-at', { time: quoted(time) }), answer: { map: { time } } })),
      ],
    })
  } else if (!start.dated.isNamed(field)) {
    const text = msg('mapping.unused-times', {
      arrived: quoted(first),
      left: end && quoted(end.dated.heading),
      others: someOf(others.map(quoted)),
    })
    log.note('warning', { text, option: 'map', example: msg('mapping.example-stay') })
  }
}

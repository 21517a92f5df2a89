/** Points out columns that are not imported, where ignoring them would change the demand or the network. */
import type { FileShape, Mapping, TableName } from '../../model/import-mapping'
import { msg, someOf, type Message } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { ProblemLog } from '../problem-log'
import type { Assignment } from './assignment'
import { isNumber, type SheetColumn } from './column'
import { numberColumns } from './wide-tables'

/** In a log with a row for each step of a parcel's way, its number is distinct in half the rows or fewer. */
const REPEATED_SHARE = 0.75

export function reportLeftOutOfHistory(found: Assignment, shape: FileShape, mapping: Mapping, log: ProblemLog): void {
  if (shape === 'wide') return
  reportAmounts(found, shape, log)
  if (shape === 'scans' && !Object.values(mapping.directions ?? {}).includes('skip')) reportRepeatedParcels(found, log)
}

function reportRepeatedParcels(found: Assignment, log: ProblemLog): void {
  const isParcelNumber = (column: SheetColumn): boolean =>
    column.means('tracking') ||
    (column.means('parcel') &&
      column.sense.unknownWords === 0 &&
      !column.means('hub', 'size', 'type', 'count', 'other'))
  const column = found.free.find(
    (other) =>
      isParcelNumber(other) &&
      other.mostly((value) => /\d/.test(String(value))) &&
      other.shareDistinct <= REPEATED_SHARE,
  )
  const repeated = column?.values.find((value, at) => column.values.indexOf(value) < at)
  if (repeated === undefined) return
  const message = msg('mapping.repeated-parcels', { parcel: quoted(repeated) })
  log.note('warning', message, { column: column?.heading })
}

/** Numbers of modules that no field took, and the hubs of events that would otherwise apply to all. */
export function reportLeftOutOfNetwork(found: Assignment, table: TableName, log: ProblemLog): void {
  for (const column of found.free.filter(({ values }) => values.length > 0)) {
    const note = (text: Message, field: string): void => {
      if (!found.isOpen(field)) return
      const example = `${field}=${quoted(column.heading)}`
      log.note('warning', { text, option: 'map', example }, { column: column.heading })
    }
    if (table === 'events' && column.means('hub', 'cell') && !found.has('hub_id') && !found.has('cell')) {
      note(msg('mapping.events-everywhere'), column.means('cell') ? 'cell' : 'hub_id')
    } else if (
      table === 'hubs' &&
      column.means('modules') &&
      column.mostly(isNumber) &&
      !column.means('holding', 'cost')
    ) {
      note(
        msg('mapping.not-imported'),
        column.means('min') ? 'min_modules' : column.means('max') ? 'max_modules' : 'modules',
      )
    }
  }
}

/** Beside a table's counts, any further numbers may be parcels too. Beside single parcels, only a quantity is. */
function reportAmounts(found: Assignment, shape: FileShape, log: ProblemLog): void {
  const isAmount = (column: SheetColumn): boolean =>
    shape === 'counts'
      ? !column.means('id', 'number', 'lat', 'lon', 'postcode', 'other')
      : column.means('count', 'parcels') && column.values.some((value) => Number(value) > 1 && Number(value) < 1e6)
  if (log.isBlocked || (shape !== 'counts' && !found.isOpen('parcels'))) return
  const headings = numberColumns(found)
    .filter(isAmount)
    .map(({ heading }) => quoted(heading))
  if (headings.length === 0) return
  const [text, example] =
    shape === 'counts'
      ? [msg('mapping.unused-numbers', { headings: someOf(headings) }), msg('mapping.example-counts')]
      : [msg('mapping.unused-quantity', { headings: someOf(headings) }), `parcels=${headings[0]}`]
  log.note('warning', { text, option: 'map', example })
}

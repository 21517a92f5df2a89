/** Points out columns that are not imported, where ignoring them would change the demand or the network. */
import type { FileShape, Mapping, TableName } from '../../model/import-mapping'
import { msg, someOf, type Message } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { ProblemLog } from '../problem-log'
import type { Assignment } from './assignment'
import { isNumber, type SheetColumn } from './column'
import { usesIn } from './further-columns'
import { parcelNumbers, repeats } from './guess-steps'
import { phraseTest } from './step-words'
import { numberColumns } from './wide-tables'

const saysSent = phraseTest('return*, retour*, sent, outbound, drop*, devoluc*, resi, zwrot*')

export function reportLeftOutOfHistory(found: Assignment, shape: FileShape, mapping: Mapping, log: ProblemLog): void {
  if (shape === 'wide') return
  reportAmounts(found, shape, mapping, log)
  if (shape === 'scans' && !Object.values(mapping.directions ?? {}).includes('skip'))
    askAboutRepeats(found, mapping, log)
}

/** Rows of one parcel that no column of steps tells apart. */
function askAboutRepeats(found: Assignment, mapping: Mapping, log: ProblemLog): void {
  const column = mapping.shape ? undefined : parcelNumbers(found)
  const repeated =
    column && repeats(column) ? column.values.find((value, at) => column.values.indexOf(value) < at) : undefined
  if (!column || repeated === undefined) return
  const choices = [
    { label: msg('mapping.each-parcel-once'), answer: { shape: 'steps', map: { parcel_id: column.heading } } },
    { label: msg('mapping.row-is-parcel'), answer: { shape: 'scans' } },
  ] as const
  const text = msg('mapping.which-of-repeats', { parcel: quoted(repeated) })
  log.note('question', { text, option: 'shape', example: 'steps|scans', choices }, { column: column.heading })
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
function reportAmounts(found: Assignment, shape: FileShape, mapping: Mapping, log: ProblemLog): void {
  const useOf = usesIn(mapping)
  const isAmount = (column: SheetColumn): boolean =>
    shape === 'counts'
      ? !column.means('id', 'number', 'lat', 'lon', 'postcode', 'other')
      : column.means('count', 'parcels') && column.values.some((value) => Number(value) > 1 && Number(value) < 1e6)
  if (log.isBlocked || (shape !== 'counts' && !found.isOpen('parcels'))) return
  const columns = numberColumns(found).filter((column) => isAmount(column) && !useOf(column))
  if (columns.length === 0) return
  if (shape !== 'counts') return askWhatItCounts(columns[0], ['parcels'], log)
  // Beside a count of all parcels, a further one is most likely a part of it.
  const open = found.has('parcels') ? [] : (['pickups', 'deliveries'] as const).filter((field) => found.isOpen(field))
  const stops = columns.find((column) => saysSent(column.written) || column.means('pickup', 'delivery', 'arrived'))
  if (stops && open.length > 0) return askWhatItCounts(stops, open, log)
  const text = msg('mapping.unused-numbers', { headings: someOf(columns.map(({ heading }) => quoted(heading))) })
  log.note('warning', { text, option: 'map', example: msg('mapping.example-counts') })
}

function askWhatItCounts(
  { heading }: SheetColumn,
  fields: readonly ('parcels' | 'pickups' | 'deliveries')[],
  log: ProblemLog,
): void {
  const choices = [
    ...fields.map((field) => ({ label: msg('mapping.counts-as', { field }), answer: { map: { [field]: heading } } })),
    { label: msg('history-file.leave-out'), answer: { map: Object.fromEntries(fields.map((field) => [field, null])) } },
  ]
  const example = msg('mapping.example-or-none', { field: fields[0], heading: quoted(heading) })
  log.note('question', { text: msg('mapping.may-count-parcels'), option: 'map', example, choices }, { column: heading })
}

import type { Layout } from '../../api/networks'
import type { EventRow } from '../../model/tables'
import { formatChange, formatDate, formatDayAndMonth } from '../ui'

/** "+25%", "−40%" or "Closed". */
export function effectOf({ factor }: EventRow): string {
  return factor === 0 ? 'Closed' : `${formatChange(100 * (factor - 1))}%`
}

export function placeOf({ hub_id, cell }: EventRow, { hubs }: Layout): string {
  if (hub_id !== undefined) return hubs.find(({ id }) => id === hub_id)?.name ?? hub_id
  return cell === undefined ? 'All hubs' : `Cell ${cell}`
}

export function datesOf({ from, to }: EventRow): string {
  if (from === to) return formatDate(from)
  return `${from.slice(0, 4) === to.slice(0, 4) ? formatDayAndMonth(from) : formatDate(from)} to ${formatDate(to)}`
}

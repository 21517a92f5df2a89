import { range } from 'd3-array'
import { msg } from '../../model/message'
import type { NetworkTables, RosterRow } from '../../model/tables'
import { badField } from '../service/failures'

/** The same staff at every hour, in periods of another length. Refuses a period within which the staff would change. */
export function rosterInPeriods({ roster, hubs }: NetworkTables, before: number, hours: number): RosterRow[] {
  if (hours === before) return roster
  const startOf = (hour: number, length: number): number => hour - (hour % length)
  const keyOf = ({ place, weekday }: RosterRow, hour: number): string => `${weekday} ${hour} ${place}`
  const staffAt = new Map(roster.map((row) => [keyOf(row, row.hour), row.staff]))
  const rows = new Map<string, RosterRow>()
  for (const row of roster) {
    for (const hour of range(startOf(row.hour, hours), row.hour + before, hours)) {
      if (range(hour, hour + hours).some((each) => staffAt.get(keyOf(row, startOf(each, before))) !== row.staff)) {
        const place = hubs.find(({ hub_id }) => hub_id === row.place)?.name ?? row.place
        throw badField('set.period_hours', msg('network.roster-split', { place, from: hour, to: hour + hours }))
      }
      rows.set(keyOf(row, hour), { ...row, hour })
    }
  }
  return [...rows.values()]
}

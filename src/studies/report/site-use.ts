/** How full each hub was. A day with no reading is unknown, and is in none of these figures. */
import { range, sum } from 'd3-array'
import { inParcels } from '../../demand/forecast/daily-peaks'
import { openingsOf } from '../../demand/forecast/openings'
import { isKnown } from '../../demand/forecast/statistics'
import type { DemandHistory } from '../../demand/history/demand-history'
import { dateOf, type Day } from '../../model/calendar'
import { parcelsHeld } from '../../model/doors'
import { isOpenOn, type Hub } from '../../model/network'
import type { Past } from './past'
import type { HubOverflow } from './period-bills'

export interface HubDay {
  readonly day: Day
  readonly modules: number
  /** In parcels: its room, the most that it held, and the most that it was wanted for. */
  readonly room: number
  readonly held: number
  readonly wanted: number
  readonly isFull: boolean
}

export interface SiteUse {
  readonly hub: Hub
  readonly firstModules: number
  readonly lastModules: number
  /** The days on which it was open and has a reading, and how many more it was open on. */
  readonly days: readonly HubDay[]
  readonly unknownDays: number
  /** Parcels, once for each period in which they did not fit. */
  readonly diverted: number
  readonly overflow: number
  /** Parcels that came while it was full: those on lists of refusals, and an estimate for days that have none. */
  readonly refused: number
  readonly estimated: number
}

/** The share of the room that was taken at the days' peaks. Null where there was no room. */
export function useOn(days: readonly HubDay[]): number | null {
  const room = sum(days, (day) => day.room)
  return room > 0 ? sum(days, (day) => Math.min(day.held, day.room)) / room : null
}

/** Of the hubs that were open, or had modules, at some time in the period. */
export function siteUse(past: Past, overflow: readonly HubOverflow[]): SiteUse[] {
  const { network, recorded, demand, firstStock, stockOn } = past
  const { isOpen } = openingsOf(network)
  const seenFull = new Set(demand.fullDays.map(({ hub, day }) => `${hub} ${day}`))
  const dates = past.days.map(dateOf)
  return network.hubs.flatMap((hub, at) => {
    const open = past.days.filter((day, index) => isOpen(at, day) && isOpenOn(hub, dates[index]))
    if (open.length === 0 && past.days.every((day) => stockOn(day)[at] === 0)) return []
    const days = open
      .filter((day) => isKnown(past.held(at, day)))
      .map((day): HubDay => {
        const [modules, held] = [stockOn(day)[at], past.held(at, day)]
        const room = parcelsHeld(modules, network.settings, hub)
        const isFull = (held > 0 && held >= room) || overflow[at].days.has(day) || seenFull.has(`${at} ${day}`)
        return { day, modules, room, held, wanted: past.wanted(at, day), isFull }
      })
    const total = (values: ArrayLike<number> | undefined): number => totalOn(recorded, values, at, days)
    const refused = total(recorded.refusedParcels)
    return {
      hub,
      firstModules: firstStock[at],
      lastModules: stockOn(past.days.at(-1)!)[at],
      days,
      unknownDays: open.length - days.length,
      // Volume that only passes through a hub on its way to another is not that hub's.
      diverted: inParcels(Math.max(0, overflow[at].excessM3 - overflow[at].consignedM3), network),
      overflow: inParcels(overflow[at].consignedM3, network),
      refused,
      estimated: Math.max(0, total(demand.deliveries) - total(recorded.deliveries) - refused),
    }
  })
}

function totalOn(
  { firstDay, periodHours, hubCount }: DemandHistory,
  values: ArrayLike<number> | undefined,
  hub: number,
  days: readonly HubDay[],
): number {
  const periods = range(24 / periodHours)
  return sum(days, ({ day }) =>
    sum(periods, (period) => values?.[((day - firstDay) * periods.length + period) * hubCount + hub]),
  )
}

/** The modules that the crews will take away, and when the carrier must stop loading them. */
import { group, min, sum } from 'd3-array'
import type { IsoDate, Minute, Week } from './calendar'
import { dateAt, stopsIn, type OrderSite } from './crew-days'
import type { WorkOrders } from './work-orders'

/** The share of a day's parcels that must have left. A module holds a dozen or so, and one is enough to keep it. */
export const SHARE_COLLECTED = 0.99
/** Whatever stays longer has been forgotten, and will not leave by waiting. */
export const MAX_DAYS_TO_EMPTY = 14

export interface TimeToEmpty {
  /** From the midnight at which loading stops. */
  readonly minutes: number
  /** Whether the history has enough stays for this figure to stand alone. */
  readonly isSure: boolean
}

/** By hub, for those whose history shows when parcels left. */
export type TimesToEmpty = ReadonlyMap<string, TimeToEmpty>

export interface Removal {
  readonly week: Week
  readonly isProvisional: boolean
  readonly site: OrderSite
  readonly modules: number
  /** The modules that stay in use. */
  readonly left: number
  readonly at: Minute
  /** The first day on which nothing may be put into them. */
  readonly stopLoading: IsoDate
  readonly basis: 'history' | 'settings'
  readonly isPast: boolean
}

/** One for each hub and date, the soonest to act on first. Modules that were fitted earlier that day hold no parcels. */
export function removalsOf({ weeks, stayMinutes }: WorkOrders, times: TimesToEmpty, today: IsoDate): Removal[] {
  const removals = weeks.flatMap(({ week, isProvisional, days = [] }) => {
    const open = days.flatMap(stopsIn).filter(({ site, status }) => !site.isDepot && status === undefined)
    const visits = group(
      open.sort((a, b) => a.at - b.at),
      ({ site, at }) => `${dateAt(at)} ${site.id}`,
    )
    return [...visits.values()].flatMap((stops): Removal[] => {
      const [{ site, before }] = stops
      const left = Math.max(
        0,
        min(stops, ({ after }) => after)!,
      )
      if (left >= before) return []
      const { at } = stops.find(({ after }) => after < before)!
      const seen = times.get(site.id)
      const isSeen = seen !== undefined && (seen.isSure || seen.minutes > stayMinutes)
      const stopLoading = dateAt(at - (isSeen ? seen.minutes : stayMinutes))
      const [basis, isPast] = [isSeen ? 'history' : 'settings', stopLoading < today] as const
      return [{ week, isProvisional, site, modules: before - left, left, at, stopLoading, basis, isPast }]
    })
  })
  return removals.sort(
    (a, b) =>
      Number(a.isProvisional) - Number(b.isProvisional) || a.stopLoading.localeCompare(b.stopLoading) || a.at - b.at,
  )
}

export function modulesRemoved(removals: readonly Removal[]): number {
  return sum(removals, ({ modules }) => modules)
}

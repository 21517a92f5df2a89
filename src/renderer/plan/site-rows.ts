/** One week of a plan, site by site and in parcels: what the map, the table and a hub's details all show. */
import type { Layout } from '../../api/networks'
import { parcelsHeld } from '../../model/doors'
import type { Position } from '../../model/geography'
import { isOpenIn, type Hub, type Site } from '../../model/network'
import type { Plan } from '../../model/plan'
import type { HubRule } from '../../model/rules'
import { matchesSearch } from '../ui/typed-text'

export interface SiteRow extends Position {
  readonly id: string
  readonly name: string
  readonly address?: string
  /** Depots have none. */
  readonly cell?: string
  readonly isClosed: boolean
  /** The hub's rules in the week, if it has any. */
  readonly rules?: readonly HubRule[]
  /** After the week's moves. */
  readonly modules: number
  readonly change: number
  /** The parcels that those modules hold. */
  readonly capacity: number
  /** For an open hub in a plan. */
  readonly outlook?: {
    readonly risk: number
    /** Parcels held at the week's busiest time: on average, and the level that 19 weeks in 20 stay under. */
    readonly peak: number
    readonly highPeak: number
  }
}

/** Ids are the planner's text, so `constructor` must not find what every object inherits. */
export function entryOf<Value>(record: Readonly<Record<string, Value>>, id: string): Value | undefined {
  return Object.hasOwn(record, id) ? record[id] : undefined
}

function rowOf({ settings }: Layout, site: Site & Partial<Hub>, modules: number): SiteRow {
  const { id, name, address, cell, lat, lon } = site
  const capacity = parcelsHeld(modules, settings, site)
  return { id, name, address, cell, lat, lon, modules, capacity, change: 0, isClosed: false }
}

/** The current stock, before any plan. */
export function stockRows(layout: Layout): SiteRow[] {
  return [...layout.hubs, ...layout.depots].map((site) => rowOf(layout, site, site.modules))
}

export function weekRows(layout: Layout, plan: Plan, weekIndex: number): SiteRow[] {
  const { week, modules, hubs } = plan.weeks[weekIndex]
  const before = weekIndex === 0 ? plan.starting_modules : plan.weeks[weekIndex - 1].modules
  const { parcel_m3 } = layout.settings
  return [...layout.hubs, ...layout.depots].map((site: Site & Partial<Hub>) => {
    const row = rowOf(layout, site, entryOf(modules, site.id) ?? 0)
    const isClosed = !isOpenIn(site, week)
    const outlook = isClosed || site.cell === undefined ? undefined : entryOf(hubs, site.id)
    return {
      ...row,
      isClosed,
      change: row.modules - (entryOf(before, site.id) ?? 0),
      outlook: outlook && {
        risk: outlook.overflow_risk,
        peak: outlook.peak_m3 / parcel_m3,
        highPeak: outlook.peak_95_m3 / parcel_m3,
      },
    }
  })
}

export function findSites(rows: readonly SiteRow[], search: string): readonly SiteRow[] {
  if (search.trim() === '') return rows
  return rows.filter(({ id, name, cell, address }) => matchesSearch(search, id, name, cell, address))
}

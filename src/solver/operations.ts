/** What detours cost couriers and riders, and how much time they have for them. See docs/reference/model.md. */
import { HOURS_PER_WEEK } from '../model/calendar'
import { roadKm } from '../model/distances'
import { greatCircleKm } from '../model/geography'
import type { Cell, Network } from '../model/network'
import type { Scenarios } from '../model/scenarios'
import type { Settings } from '../model/settings'
import { sum } from '../model/statistics'

/** An arc along which volume can be pooled. `from` and `to` index the cell's hubs. */
export interface PoolingArc {
  readonly from: number
  readonly to: number
  readonly km: number
  /** For one courier's detour, there and back. */
  readonly courierHours: number
  readonly courierCost: number
}

/** Staff by the hour of the week at which a period starts, NaN where the roster has no row. */
export type Roster = Float64Array | undefined

export interface CellOperations {
  readonly id: string
  /** Indices into the network's hubs. */
  readonly hubs: readonly number[]
  /** By sender, nearest first. */
  readonly arcs: readonly PoolingArc[]
  /** A courier's ordinary work for one stop, by hub. */
  readonly hoursPerStop: readonly number[]
  readonly courierRosters: readonly Roster[]
  /** For one rider's detour. */
  readonly legKm: number
  readonly riderHours: number
  readonly riderCost: number
  /** What a rider's shift leaves for the tour. */
  readonly riderShift: number
  readonly riderRoster: Roster
}

/** `stopDensity` has stops per km² for each of the network's hubs. */
export function describeOperations(network: Network, stopDensity: readonly number[]): CellOperations[] {
  const { settings, hubs } = network
  const km = roadKm(network)
  const rosters = new Map<string, Float64Array>()
  for (const { place, weekday, hour, staff } of network.roster) {
    const roster = rosters.get(place) ?? new Float64Array(HOURS_PER_WEEK).fill(NaN)
    roster[(weekday - 1) * 24 + hour] = staff
    rosters.set(place, roster)
  }
  return network.cells.map((cell) => {
    const count = cell.hubs.length
    const legKm = settings.rider_tour_factor / Math.sqrt(count / cell.area_km2)
    const riderHours = legKm / settings.rider_tour_kmh + settings.rider_stop_min / 60
    const linehaulKm = (settings.road_factor * sum(cell.hubs.map((hub) => greatCircleKm(cell, hubs[hub])))) / count
    return {
      id: cell.id,
      hubs: cell.hubs,
      arcs: poolingArcs(cell, km, settings),
      hoursPerStop: cell.hubs.map(
        (hub) =>
          settings.courier_tour_factor / Math.sqrt(stopDensity[hub]) / settings.courier_tour_kmh +
          (settings.courier_stop_min + settings.courier_handling_min) / 60,
      ),
      courierRosters: cell.hubs.map((hub) => rosters.get(hubs[hub].id)),
      legKm,
      riderHours,
      riderCost: legKm * settings.rider_tour_cost_per_km + riderHours * settings.rider_wage,
      riderShift: settings.shift_hours - settings.rider_setup_min / 60 - (2 * linehaulKm) / settings.rider_linehaul_kmh,
      riderRoster: rosters.get(cell.id),
    }
  })
}

function poolingArcs(cell: Cell, kmBetween: (from: number, to: number) => number, settings: Settings): PoolingArc[] {
  if (settings.pooling_km === 0) return []
  return cell.hubs.flatMap((sender, from) => {
    const arcs: PoolingArc[] = []
    cell.hubs.forEach((receiver, to) => {
      const km = kmBetween(sender, receiver)
      if (from === to || km > settings.pooling_km) return
      const courierHours = (2 * km) / settings.courier_detour_kmh + settings.courier_stop_min / 60
      const courierCost = 2 * km * settings.courier_detour_cost_per_km + courierHours * settings.courier_wage
      arcs.push({ from, to, km, courierHours, courierCost })
    })
    return arcs.sort((a, b) => a.km - b.km)
  })
}

/** Each hub's own, or else its mean stops per period ÷ an equal share of its cell's area, and at least 1. */
export function stopDensities(network: Network, scenarios: Scenarios, probabilities: readonly number[]): number[] {
  const { hubs, cells } = network
  const stops = new Float64Array(hubs.length)
  if (hubs.some((hub) => hub.stop_density === undefined)) {
    for (const { periodStarts, pickups, deliveries } of scenarios.weeks) {
      for (let at = 0, slot = 0; at < pickups.length; slot++) {
        const probability = probabilities[Math.floor(slot / periodStarts.length)]
        for (let hub = 0; hub < hubs.length; hub++, at++) stops[hub] += probability * (pickups[at] + deliveries[at])
      }
    }
  }
  const periods = Math.max(1, sum(scenarios.weeks.map((week) => week.periodStarts.length)))
  const zoneKm2 = new Map(cells.map((cell) => [cell.id, cell.area_km2 / cell.hubs.length]))
  return hubs.map((hub, index) => hub.stop_density ?? Math.max(1, stops[index] / periods / zoneKm2.get(hub.cell)!))
}

export function rosteredStaff(roster: Roster, periodStart: number): number {
  return roster === undefined ? NaN : roster[periodStart]
}

export type Staffing = Pick<Settings, 'staffing_buffer' | 'min_slack_min' | 'rider_handling_min'>

/**
 * Hours left for detours once `work` hours are done by people who each have `shift` hours. Without a roster (`staff` is
 * NaN), staff = max(1, ⌈work·(1 + staffing_buffer)/shift⌉) and the slack is at least `min_slack_min`.
 */
export function slackHours(work: number, shift: number, staff: number, settings: Staffing): number {
  if (shift <= 0) return 0
  if (!Number.isNaN(staff)) return Math.max(0, staff * shift - work)
  // This runs for every hub in every period, and Math.max is slow on numbers that might be NaN.
  const needed = Math.ceil((work * (1 + settings.staffing_buffer)) / shift - 1e-9)
  const slack = (needed > 1 ? needed : 1) * shift - work
  const least = settings.min_slack_min / 60
  return slack > least ? slack : least
}

/** The riders' ordinary work in a period with this many stops in the cell, in hours. */
export function riderWork(cell: CellOperations, stops: number, settings: Staffing): number {
  return cell.hubs.length * cell.riderHours + (stops * settings.rider_handling_min) / 60
}

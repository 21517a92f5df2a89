/** How many scenarios a plan needs, where `scenario_count` does not say. */
import { typicalMovePrices } from '../../model/depot-trip'
import type { Network } from '../../model/network'
import { median } from '../../model/statistics'

/** A module is justified by the rare days that need it. A hub's scenarios for a week should have so many of them. */
const DECIDING_DAYS = 8
/** Hubs' errors cancel in the total cost, so a small network needs more scenarios than a large one. */
const HUB_WEEKS = 7500
const COUNT = { least: 100, most: 1000, step: 50 }
/** Hub-periods in a week of scenarios: about 100 MB. */
const MAX_HUB_PERIODS = 6_000_000

/**
 * A module pays where it would be needed on (its holding cost ÷ the price of overflow) days a week. The dearer overflow
 * is, the rarer those days are, and the more scenarios it takes to see enough of them. `periods` are a week's.
 */
export function scenarioCount({ hubs, depots, settings }: Network, periods: number): number {
  if (settings.scenario_count !== undefined) return settings.scenario_count
  const atDepot = Math.min(...depots.map((depot) => depot.holding_cost))
  // A module that costs no more at a hub than at the depot still costs its move.
  const ofMove = typicalMovePrices(settings).fixed / (2 + settings.tail_weeks)
  const weeksPerDecidingDay = median(
    hubs.map((hub) => hub.consignment_cost / Math.max(hub.holding_cost - atDepot, ofMove) || 0),
  )
  const needed = Math.max(DECIDING_DAYS * weeksPerDecidingDay, HUB_WEEKS / hubs.length)
  const fitting = Math.min(COUNT.most, MAX_HUB_PERIODS / (hubs.length * periods))
  const steps = Math.min(Math.ceil(needed / COUNT.step), Math.floor(fitting / COUNT.step))
  return Math.max(COUNT.least, COUNT.step * steps)
}

/** What a planner should know about the input before trusting a plan. */
import { typicalDepotTrip } from '../model/depot-trip'
import { isOpenIn } from '../model/network'
import { counted, listSome } from '../model/problems'
import type { ScenarioWeek } from '../model/scenarios'
import { DEFAULT_SETTINGS } from '../model/settings'
import { riderWork, rosteredStaff, type CellOperations } from './operations'
import type { Instance } from './window'

/** `weeks` are all that the plan looks at, and `windowWeeks` is the length of its first window. */
export function warningsAbout(instance: Instance, weeks: readonly ScenarioWeek[], windowWeeks: number): string[] {
  return [
    stockAssumed(instance),
    papersPenalty(instance),
    movesCannotRepay(instance, windowWeeks),
    ridersHaveNoShift(instance),
    rosterTooSmall(instance, weeks),
    demandWhileClosed(instance, weeks),
  ].filter((warning) => warning !== undefined)
}

function stockAssumed({ network }: Instance): string | undefined {
  if (network.isStockKnown) return undefined
  return (
    'The hub list does not say how many modules each hub holds, so the starting stock is assumed: the best one for ' +
    'the first week. Add the real stock before giving these orders to a crew.'
  )
}

function papersPenalty({ network }: Instance): string | undefined {
  if (!network.hubs.some((hub) => hub.consignment_cost === DEFAULT_SETTINGS.consignment_cost)) return undefined
  return (
    "consignment_cost is the paper's 100,000, so this plan fits its own scenarios rather than fresh ones. " +
    "Set it to what a module's worth of parcels really costs for each period that it does not fit."
  )
}

function movesCannotRepay({ network }: Instance, windowWeeks: number): string | undefined {
  const { cost, weeklySaving } = typicalDepotTrip(network)
  const weeks = windowWeeks + network.settings.tail_weeks
  if (cost <= weeklySaving * weeks) return undefined
  if (weeklySaving === 0) {
    return 'A module costs no less at a depot than at a typical hub, so idle modules will stay where they are until another hub needs them.'
  }
  return (
    `A typical move to a depot costs ${cost.toFixed(2)}, more than it saves in holding over the ${counted(weeks, 'week')} ` +
    `that the plan weighs (${(weeklySaving * weeks).toFixed(2)}), so idle modules will stay where they are. ` +
    `Set tail_weeks to ${Math.floor(cost / weeklySaving) + 1 - windowWeeks} or more.`
  )
}

function ridersHaveNoShift({ cells }: Instance): string | undefined {
  const ids = cells.filter((cell) => cell.riderShift <= 0).map((cell) => cell.id)
  if (ids.length === 0) return undefined
  return (
    `Set-up and the drive from the local hub take the riders' whole shift in ${ids.length > 1 ? 'cells' : 'cell'} ` +
    `${listSome(ids)}, so nothing can be pooled there. Check shift_hours and the position of the local hub.`
  )
}

function rosterTooSmall(instance: Instance, weeks: readonly ScenarioWeek[]): string | undefined {
  if (instance.network.roster.length === 0) return undefined
  const places = new Set(instance.cells.flatMap((cell) => weeks.flatMap((week) => understaffed(instance, cell, week))))
  if (places.size === 0) return undefined
  return (
    `The roster has too few staff for the ordinary work at ${listSome([...places], 20)} in some periods, ` +
    'which leaves no time for detours then.'
  )
}

function understaffed({ network, probabilities }: Instance, cell: CellOperations, week: ScenarioWeek): string[] {
  const { hubs, settings } = network
  const places = new Set<string>()
  for (let slot = 0; slot < probabilities.length * week.periodStarts.length; slot++) {
    const periodStart = week.periodStarts[slot % week.periodStarts.length]
    let cellStops = 0
    cell.hubs.forEach((hub, at) => {
      const stops = week.pickups[slot * hubs.length + hub] + week.deliveries[slot * hubs.length + hub]
      const staff = rosteredStaff(cell.courierRosters[at], periodStart)
      if (staff * settings.shift_hours < stops * cell.hoursPerStop[at]) places.add(hubs[hub].id)
      cellStops += stops
    })
    const riders = rosteredStaff(cell.riderRoster, periodStart)
    if (riders * cell.riderShift < riderWork(cell, cellStops, settings)) places.add(`cell ${cell.id}`)
  }
  return [...places]
}

function demandWhileClosed({ network: { hubs } }: Instance, weeks: readonly ScenarioWeek[]): string | undefined {
  const hasDemand = ({ volumeM3 }: ScenarioWeek, hub: number): boolean => {
    for (let at = hub; at < volumeM3.length; at += hubs.length) if (volumeM3[at] > 0) return true
    return false
  }
  const closed = hubs.filter((hub, index) => weeks.some((week) => !isOpenIn(hub, week.week) && hasDemand(week, index)))
  if (closed.length === 0) return undefined
  return (
    `The scenarios have demand at ${listSome(closed.map(({ id }) => id))} in weeks outside the opening dates. ` +
    'All of it is pooled or consigned.'
  )
}

/** The rules of thumb that a replay compares our plans with, followed as a careful planner would follow them. */
import { max, range, sum } from 'd3-array'
import { dailyPeaks } from '../../demand/forecast/daily-peaks'
import { eventFactors } from '../../demand/forecast/events'
import { openingsOf } from '../../demand/forecast/openings'
import { clamp, isKnown } from '../../demand/forecast/statistics'
import { addWeeks, dayOf, type Week } from '../../model/calendar'
import type { DemandHistory } from '../../demand/history/demand-history'
import { DoorExcess, hubDoorsOf } from '../../model/door-excess'
import { isOpenIn, type Network } from '../../model/network'
import type { StockLimits } from '../../solver/stock-limits'
import { fleetSize, type Stock } from '../../solver/window'

const STATIC_WEEKS = 52
const RECENT_WEEKS = 4

/** What a rule asks for, before the limits, the fleet and the cap on moves are applied. */
export interface TargetStock {
  /** By hub. */
  readonly modules: readonly number[]
  /** What a hub's nth module saves by the rule's own measure. It decides which hubs get fewer than they ask for. */
  marginalSaving(hub: number, nth: number): number
}

/** Where a hub's parcels go by the end of the week, if not to itself. */
export function successorIn(network: Network, hub: number, week: Week): number | undefined {
  if (network.hubs[hub].demand_to === undefined) return undefined
  const successor = openingsOf(network).receiver(hub, dayOf(week) + 6)
  return successor === hub ? undefined : successor
}

/** What the rules know before a week begins: the past, and the same dates and events as our forecast. */
export class PeakRules {
  /** By hub, then by day up to the week: its peak in modules. NaN is no reading. */
  private readonly peaks: Float64Array[]
  private readonly firstDay: number

  constructor(
    private readonly network: Network,
    history: DemandHistory,
    private readonly week: Week,
  ) {
    const { parcel_m3, module_m3 } = network.settings
    const { firstDay, parcels } = dailyPeaks(network, history, dayOf(week))
    this.firstDay = firstDay
    const doors = hubDoorsOf(network.settings, network.hubs)
    const excess = doors && new DoorExcess(doors, history)
    const perDay = 24 / history.periodHours
    const modulesOn = (hub: number, day: number, count: number): number => {
      if (!excess || !isKnown(count)) return (count * parcel_m3) / module_m3
      const first = (firstDay + day - history.firstDay) * perDay
      const used = (period: number): number => excess.read(period * history.hubCount + hub, hub).modulesUsed()
      return max(range(first, first + perDay), used) ?? 0
    }
    const own = parcels.map((days, hub) => days.map((count, day) => modulesOn(hub, day, count)))
    this.peaks = own.map((days) => days.slice())
    own.forEach((days, hub) => {
      const successor = successorIn(this.network, hub, this.week)
      if (successor === undefined) return
      const inherited = this.peaks[successor]
      days.forEach((peak, day) => isKnown(peak) && (inherited[day] = (inherited[day] || 0) + peak))
    })
  }

  /** Each hub's peak over the last year. */
  staticSizing(stock: Stock): TargetStock {
    return this.peakOf(this.peaks, STATIC_WEEKS, stock)
  }

  /** Each hub's peak over the last four weeks, with past events taken out and the coming week's put in. */
  recentPeak(stock: Stock): TargetStock {
    const past = eventFactors(this.network, this.firstDay, this.peaks[0].length)
    const coming = eventFactors(this.network, dayOf(this.week), 7).map((factors) => Math.max(...factors))
    const expected = this.peaks.map((days, hub) =>
      days.map((peak, day) => (past[hub][day] > 0 ? (peak / past[hub][day]) * coming[hub] : NaN)),
    )
    return this.peakOf(expected, RECENT_WEEKS, stock)
  }

  /** Keeps the first stock. Only a hub that opens is stocked, and a closed one's modules go to its successor. */
  neverMoving(first: Stock, stock: Stock): TargetStock {
    const { hubs } = this.network
    const sized = this.staticSizing(stock)
    const isNew = (hub: number): boolean => !isOpenIn(hubs[hub], addWeeks(this.week, -1))
    const modules = hubs.map((_, hub) => (isNew(hub) ? sized.modules[hub] : Math.max(first[hub], stock[hub])))
    hubs.forEach((closed, hub) => {
      const successor = successorIn(this.network, hub, this.week)
      if (successor !== undefined && !isNew(successor) && !isOpenIn(closed, this.week)) modules[successor] += stock[hub]
    })
    return { ...sized, modules }
  }

  /** A hub with no reading keeps what it has. An empty one gets what its `like` needs, or its cell's quietest hub. */
  private peakOf(peaks: readonly Float64Array[], weeks: number, stock: Stock): TargetStock {
    const { hubs } = this.network
    const needs = peaks.map((days) =>
      Array.from(days.subarray(-7 * weeks).filter(isKnown), (peak) => Math.max(0, Math.ceil(peak - 1e-6))),
    )
    const most = needs.map((days) => (days.length > 0 ? Math.max(...days) : undefined))
    const guess = ({ like, cell }: Network['hubs'][number]): number => {
      const neighbours = most.flatMap((need, hub) => (hubs[hub].cell === cell ? (need ?? []) : []))
      const quietest = neighbours.length > 0 ? Math.min(...neighbours) : 0
      return most[hubs.findIndex(({ id }) => id === like)] ?? Math.max(1, quietest)
    }
    return {
      modules: most.map((need, hub) => need ?? (stock[hub] || guess(hubs[hub]))),
      // The consignment that it would have saved on the days that the rule looks at.
      marginalSaving: (hub, nth) => hubs[hub].consignment_cost * needs[hub].filter((need) => need >= nth).length,
    }
  }
}

/** The hubs' stocks nearest to a target. If the fleet or the cap is short, the modules that save least are left out. */
export function withinLimits(
  target: TargetStock,
  { start, least, most, moveCap }: StockLimits & { start: Stock; moveCap: number },
): number[] {
  const stock = target.modules.map((modules, hub) => clamp(modules, least[hub], most[hub]))
  // Between equals, a module that is already in place stays.
  const marginalSaving = (hub: number, nth: number): number =>
    target.marginalSaving(hub, nth) + (nth <= start[hub] ? 1e-6 : 0)
  const change = (step: 1 | -1, times: number, limit: (hub: number) => number): void => {
    const loss = (hub: number): number =>
      step * (limit(hub) - stock[hub]) <= 0 ? Infinity : -step * marginalSaving(hub, stock[hub] + Math.max(0, step))
    const losses = times > 0 ? stock.map((_, hub) => loss(hub)) : []
    for (let done = 0; done < times; done++) {
      const hub = losses.indexOf(Math.min(...losses))
      if (losses[hub] === Infinity) return
      stock[hub] += step
      losses[hub] = loss(hub)
    }
  }
  const moved = (sign: 1 | -1): number => sum(stock.map((modules, hub) => Math.max(0, sign * (modules - start[hub]))))
  change(-1, sum(stock) - fleetSize(start), (hub) => least[hub])
  change(-1, moved(1) - moveCap, (hub) => Math.max(least[hub], start[hub]))
  change(1, moved(-1) - moveCap, (hub) => Math.min(most[hub], start[hub]))
  return stock
}

/** What the recorded stock cost under the real demand, and what the first stock would have, at a replay's prices. */
import { groups, sum } from 'd3-array'
import { dateOf, dayOf, mondayOf, type Day, type Week } from '../../model/calendar'
import type { Engine } from '../../solver/engine/highs'
import type { OverflowListener } from '../../solver/recourse/by-scenario'
import type { Stock } from '../../solver/window'
import { evenlyWeighted, realWeekOf, runningCosts } from '../replay/replay-bill'
import { numbered } from '../sample'
import type { Past } from './past'
import type { Payment } from './work-done'

export interface Spend {
  readonly holding: number
  readonly moves: number
  readonly trips: number
  readonly callOuts: number
  readonly pooling: number
  readonly consignment: number
}

export interface WeekSpend {
  readonly week: Week
  /** Those of its days that lie in the period. */
  readonly days: readonly Day[]
  readonly spent: Spend
  readonly kept: Spend
}

/** A hub's own volume that did not fit, the days on which there was any, and the volume consigned there. */
export interface HubOverflow {
  excessM3: number
  consignedM3: number
  readonly days: Set<Day>
}

export const totalOf = (spend: Spend): number => sum(Object.values(spend))
export const movingCostOf = ({ moves, trips, callOuts }: Spend): number => moves + trips + callOuts

export function addUp(parts: readonly Partial<Spend>[]): Spend {
  const total = (kind: keyof Spend): number => sum(parts, (part) => part[kind])
  return {
    holding: total('holding'),
    moves: total('moves'),
    trips: total('trips'),
    callOuts: total('callOuts'),
    pooling: total('pooling'),
    consignment: total('consignment'),
  }
}

export function periodBills(
  past: Past,
  payments: readonly Payment[],
  engine: Engine,
): { weeks: WeekSpend[]; overflow: HubOverflow[] } {
  const { network, demand: history, firstStock, stockOn } = past
  const byWeek = groups(past.days, (day) => dateOf(mondayOf(day)))
  const demands = byWeek.map(([week]) => realWeekOf(network, history, week).demand)
  const pricing = { instance: evenlyWeighted(network, numbered(demands, 1)), engine }
  const overflow = network.hubs.map((): HubOverflow => ({ excessM3: 0, consignedM3: 0, days: new Set() }))

  const weeks = byWeek.map(([week, days], at): WeekSpend => {
    const priced = (own: readonly Day[], stock: Stock, listener?: OverflowListener): Partial<Spend> => {
      const demand = own.length === 7 ? demands[at] : realWeekOf(network, history, week, own).demand
      const [{ holding, pooling, consignment }] = runningCosts(pricing, demand, [stock], listener)
      return { holding: (holding * own.length) / 7, pooling, consignment }
    }
    const record: OverflowListener = (kind, hub, hour, m3) => {
      overflow[hub][`${kind}M3`] += m3
      if (kind === 'excess') overflow[hub].days.add(dayOf(week) + Math.floor(hour / 24))
    }
    // A count or a breakage can change the stock within a week.
    const running = groups(days, (day) => stockOn(day).join()).map(([, own]) => priced(own, stockOn(own[0]), record))
    const spent = addUp([...running, ...payments.filter((payment) => payment.week === week)])
    return { week, days, spent, kept: addUp([priced(days, firstStock)]) }
  })
  return { weeks, overflow }
}

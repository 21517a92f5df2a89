/** What a change of stock costs that was decided without the solver, as a simple rule's is. */
import { sum } from 'd3-array'
import type { Week } from '../model/calendar'
import { crewOf } from '../model/crew'
import { typicalMovePrices } from '../model/depot-trip'
import type { Network } from '../model/network'
import { crewDaysOf, type Trip } from '../model/trips'
import type { Engine } from '../solver/engine/highs'
import type { MoveCosts } from '../solver/moves/move-costs'
import { routeMoves } from '../solver/moves/route'
import { routeWeek } from '../solver/trips/route-week'
import type { Stock } from '../solver/window'

export interface Relocation {
  /** The hubs' as they were wanted. With a van, the depots' are as the trips leave them. */
  readonly stock: Stock
  readonly cost: number
  readonly crewDays: number
}

/** A study routes hundreds of weeks, each with this share of a plan's search. */
const ROUTING_EFFORT = 0.3

export function relocationBy(trips: readonly Trip[], stock: Stock): Relocation {
  return { stock, cost: sum(trips, ({ cost }) => cost), crewDays: crewDaysOf(trips).length }
}

export function relocationOf(
  { network, engine, moveCosts }: { network: Network; engine: Engine; moveCosts: MoveCosts },
  week: Week,
  before: Stock,
  after: Stock,
): Relocation {
  if (!crewOf(network.settings))
    return { stock: after, cost: routeMoves(engine, moveCosts, before, after).cost, crewDays: 0 }
  const { trips, stock } = routeWeek(network, { week, before, after, seed: 1, effort: ROUTING_EFFORT })
  return relocationBy(trips, stock)
}

/** The network with the prices that a spreadsheet would put on a van's work. */
export function pricedByTheModule(network: Network): Network {
  const { fixed, perKm } = typicalMovePrices(network.settings)
  const prices = { relocation_fixed_cost: fixed, relocation_cost_per_km: perKm }
  return { ...network, settings: { ...network.settings, ...prices, van_modules: undefined } }
}

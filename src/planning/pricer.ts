import type { Network } from '../model/network'
import type { Engine } from '../solver/engine/highs'
import type { Stock, Transfer, Window, WindowPlan, WindowWeek } from '../solver/window'
import type { PreparedCase } from './prepared-case'

/** A prepared case that can also price stocks and moves that were decided elsewhere. */
export interface Pricer extends PreparedCase {
  /** A week of the plan, counting from 0, as the solver prices it. */
  weekOf(week: number, network?: Network): WindowWeek
  /** The exact cost of a window with these stocks and first moves. Later weeks take the cheapest moves. */
  priceWindow(window: Window, stocks: readonly Stock[], firstTransfers: readonly Transfer[]): Promise<WindowPlan>
  costOfMoves(transfers: readonly Transfer[]): number
  engine(): Promise<Engine>
}

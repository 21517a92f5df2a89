/** The rolling horizon: solve a window, keep its first week, and start the next window from that week's stock. */
import type { Network } from '../model/network'
import type { PlanOptions } from '../model/plan'
import type { LaterDemand, Scenarios, ScenarioWeek } from '../model/scenarios'
import { windowOf } from '../solver/horizon'
import { laterDemandOf } from '../solver/later-demand'
import type { Stock, Window } from '../solver/window'

export interface RollingHorizon extends Pick<PlanOptions, 'weeks' | 'lookahead'> {
  readonly network: Network
  /** From the first week. It is read only as far as the current window, so a forecast can draw it as it goes. */
  readonly demand: Iterable<ScenarioWeek>
  readonly later?: LaterDemand
}

/**
 * Decides each week from `first.week` on, counting from 0. `first.stock` is the stock before that week, and `decide`
 * returns the stock of its window's first week.
 */
export async function rollHorizon(
  { network, demand, later, weeks, lookahead }: RollingHorizon,
  first: { readonly week: number; readonly stock: Stock },
  decide: (window: Window, week: number) => Promise<Stock>,
): Promise<void> {
  if (first.week >= weeks) return
  let [week, stock] = [0, first.stock]
  for (const inView of slidingWindows(demand, 1 + lookahead)) {
    if (week >= first.week) stock = await decide(windowOf(network, inView, stock, later), week)
    if (++week === weeks) return
  }
}

/** Each week with those that follow it, `length` in all. The last windows are shorter, where the demand ends. */
export function* slidingWindows(demand: Iterable<ScenarioWeek>, length: number): Generator<ScenarioWeek[]> {
  let inView: ScenarioWeek[] = []
  for (const week of demand) {
    if (inView.push(week) < length) continue
    yield inView
    inView = inView.slice(1)
  }
  for (; inView.length > 0; inView = inView.slice(1)) yield inView
}

/** The window that decides a week of a plan, counting from 0. Without `scenarios`, it has no stages. */
export function windowAt(
  {
    network,
    options,
    scenarios,
  }: { readonly network: Network; readonly options: PlanOptions; readonly scenarios?: Scenarios },
  weeks: readonly ScenarioWeek[],
  week: number,
  before: Stock,
): Window {
  return windowOf(
    network,
    weeks.slice(week, week + 1 + options.lookahead),
    before,
    scenarios && laterDemandOf(scenarios, network.hubs.length),
  )
}

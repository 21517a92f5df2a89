/** A replay's floor, or lower bound: the cheapest sequence of stocks if every day's demand were known beforehand. */
import { msg } from '../../model/message'
import type { Network } from '../../model/network'
import type { ScenarioWeek } from '../../model/scenarios'
import { clockMs } from '../../solver/engine/program'
import { windowOf } from '../../solver/horizon'
import type { Stock, Window, WindowProgress } from '../../solver/window'
import type { ReportDetail } from '../study-interface'
import { withSolver, type SolveOptions } from '../solving'
import { billsFor, type Bill, type Pricing } from './replay-bill'

export interface Foresight {
  /** Proven: no sequence of stocks costs less, however the search ended. */
  readonly floor: number
  /** The solver's own cost for the cheapest sequence, which with a van leaves the trips out. */
  readonly solvedCost: number
  /** By week, for the cheapest sequence that was found. */
  readonly bills: readonly Bill[]
}

/** The solver's bound is valid at any gap, so unlike a week's plan this always stops at the time limit. */
export async function solveWithForesight(
  pricing: Pricing,
  weeks: readonly ScenarioWeek[],
  first: Stock,
  solving: SolveOptions,
  report: ReportDetail,
): Promise<Foresight> {
  const deadline = clockMs() + 1000 * solving.timeLimitSeconds
  const { network } = pricing.instance
  const window = wholeReplay(network, weeks, first)
  const { best, bound } = await withSolver(pricing.instance, solving, async (solver) => {
    await solver.prepare(window)
    // The bound is what takes the time, so it is what progress shows.
    const onProgress = ({ bound: least }: WindowProgress): Promise<void> =>
      report(msg('replay.progress.bound', { least, currency: network.settings.currency }))
    return solver.solve(window, { gap: solving.gap, deadline, onProgress })
  })
  const bills: Bill[] = []
  for (const [at, stock] of best.stocks.entries()) {
    bills.push(...billsFor(pricing, weeks[at], [{ before: Int32Array.from(bills.at(-1)?.stock ?? first), stock }]))
  }
  return { floor: bound, solvedCost: best.cost, bills }
}

/** One window with no tail, which allows every sequence of stocks that a policy could choose week by week. */
function wholeReplay(network: Network, weeks: readonly ScenarioWeek[], first: Stock): Window {
  // Under `no_removals_until`, a policy need not bring back what a lower maximum once took from a hub.
  let kept = first
  return {
    ...windowOf(network, [], first),
    isRelaxed: true,
    weeks: weeks.map((demand) => {
      const [week] = windowOf(network, [demand], kept).weeks
      kept = kept.map((modules, site) => Math.min(modules, week.most[site] ?? modules))
      return { ...week, repeats: 1 }
    }),
  }
}

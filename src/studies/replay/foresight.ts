/** The floor under a replay: the cheapest course of stocks for one who knew every day of its weeks. */
import { formatMoney } from '../../text/format'
import type { Network } from '../../model/network'
import type { ScenarioWeek } from '../../model/scenarios'
import { now } from '../../solver/engine/program'
import { windowOf } from '../../solver/horizon'
import type { Stock, Window, WindowProgress } from '../../solver/window'
import type { Tell } from '../study'
import { withSolver, type Effort } from '../planning'
import { billsFor, type Bill, type Tariff } from './replay-bill'

export interface Foresight {
  /** Proven: no course of stocks costs less, however the search ended. */
  readonly floor: number
  /** By week, the cheapest course that was found. */
  readonly bills: readonly Bill[]
}

/** A bound is a floor at any gap, so unlike a week's plan this never runs on past the time limit. */
export async function foresee(
  tariff: Tariff,
  weeks: readonly ScenarioWeek[],
  first: Stock,
  effort: Effort,
  tell: Tell,
): Promise<Foresight> {
  const deadline = now() + 1000 * effort.timeLimitSeconds
  const { network } = tariff.instance
  const window = wholeReplay(network, weeks, first)
  const { best, bound } = await withSolver(tariff.instance, effort, async (solver) => {
    await solver.prepare(window)
    // The bound is what takes the time, so it is what progress shows.
    const onProgress = ({ bound: least }: WindowProgress): Promise<void> =>
      tell(`at least ${formatMoney(least, network.settings.currency)}`)
    return solver.solve(window, { gap: effort.gap, deadline, onProgress })
  })
  const bills = best.stocks.flatMap((stock, at) =>
    billsFor(tariff, weeks[at], [{ before: best.stocks[at - 1] ?? first, stock }]),
  )
  return { floor: bound, bills }
}

/** One window with no tail, which allows every course that a policy could take week by week. */
function wholeReplay(network: Network, weeks: readonly ScenarioWeek[], first: Stock): Window {
  // Under `no_removals_until`, a policy need not bring back what a lower maximum once took from a hub.
  let kept = first
  return {
    ...windowOf(network, [], first),
    weeks: weeks.map((demand) => {
      const [week] = windowOf(network, [demand], kept).weeks
      kept = kept.map((modules, site) => Math.min(modules, week.most[site] ?? modules))
      return { ...week, repeats: 1 }
    }),
  }
}

import type { Stock } from '../window'
import { recourseBound, recourseBoundsAfter } from './block'
import type { WindowProblem } from './master'

/** The cuts overstate a module's saving and ignore its move, so the saving must be this many times its holding cost. */
const MIN_RETURN = 3

/**
 * A first plan tends to miss a few rare and costly overflows, which show in the cuts from its evaluation. This adds
 * modules where those cuts say that they clearly pay. Undefined if there is no such hub.
 */
export function topUp({ instance, window, blocks }: WindowProblem, stocks: readonly Stock[]): Stock[] | undefined {
  let added = 0
  const toppedUp = stocks.map((given, week) => {
    const stock = given.slice()
    instance.cells.forEach(({ hubs }, cell) => {
      for (let tries = 0; tries < hubs.length; tries++, added++) {
        const before = Float64Array.from(hubs, (hub) => stock[hub])
        const recourse = recourseBound(blocks[week][cell], before)
        const gains = recourseBoundsAfter(blocks[week][cell], before, 1).map((after, at) =>
          before[at] < window.weeks[week].most[hubs[at]]
            ? recourse - after - MIN_RETURN * instance.network.hubs[hubs[at]].holding_cost
            : 0,
        )
        const best = Math.max(...gains)
        if (best <= 1e-6) break
        stock[hubs[gains.indexOf(best)]]++
      }
    })
    return stock
  })
  return added > 0 ? toppedUp : undefined
}

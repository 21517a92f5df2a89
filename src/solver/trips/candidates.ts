/** The hubs whose stocks the search may change. */
import { range, sum } from 'd3-array'
import { recourseBound, recourseBoundsAfter } from '../tuned/block'
import type { WindowProblem } from '../tuned/master'
import type { Stock } from '../window'

/** A visit on the van's way can cost less than the solver charged for it, so this many near misses are weighed too. */
const RUNNERS_UP = 8

/** Those that any of these plans changes, and those that came nearest to a change in the first. In the network's order. */
export function candidateHubs(
  { instance, window, blocks }: WindowProblem,
  plans: readonly (readonly Stock[])[],
): number[] {
  const { hubs, depots } = instance.network
  const isChanged = (hub: number): boolean =>
    plans.some((stocks) => stocks.some((stock) => stock[hub] !== window.start[hub]))
  const gains = new Float64Array(hubs.length).fill(-Infinity)
  instance.cells.forEach((cell, index) => {
    const stocks = plans[0].map((stock) => Float64Array.from(cell.hubs, (hub) => stock[hub]))
    const now = stocks.map((stock, week) => recourseBound(blocks[week][index], stock))
    for (const step of [-1, 1]) {
      const after = stocks.map((stock, week) => recourseBoundsAfter(blocks[week][index], stock, step))
      cell.hubs.forEach((hub, at) => {
        const stock = window.start[hub] + step
        if (window.weeks.some(({ least, most }) => stock < least[hub] || stock > most[hub])) return
        const holding = step * (hubs[hub].holding_cost - depots[0].holding_cost)
        const gain = sum(window.weeks, ({ repeats }, week) => repeats * (now[week] - after[week][at] - holding))
        gains[hub] = Math.max(gains[hub], gain)
      })
    }
  })
  const all = range(hubs.length)
  const runnersUp = all.filter((hub) => !isChanged(hub) && gains[hub] > -Infinity).sort((a, b) => gains[b] - gains[a])
  return [...all.filter(isChanged), ...runnersUp.slice(0, RUNNERS_UP)].sort((a, b) => a - b)
}

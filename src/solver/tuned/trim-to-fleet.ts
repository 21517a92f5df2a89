/** A repair heuristic: where the hubs' stocks exceed the fleet, it greedily removes the modules that save least. */
import { minIndex } from 'd3-array'
import { fleetSize, type Stock } from '../window'
import { recourseBound, recourseBoundsAfter, stockKey } from './block'
import type { WindowPricer } from './window-pricer'

/** How many of a week's removals are evaluated exactly before they are made. The rest are estimated from the cuts. */
const MAX_TRIALS = 24

interface Removal {
  readonly hub: number
  readonly loss: number
  /** The cell's stock after it. */
  readonly stock: Float64Array
}

export async function trimToFleet(pricer: WindowPricer, wanted: readonly Stock[]): Promise<Stock[]> {
  const stocks: Stock[] = []
  for (const [week, stock] of wanted.entries()) stocks.push(await trimWeek(pricer, week, stock.slice()))
  return stocks
}

async function trimWeek({ problem, store }: WindowPricer, week: number, stock: Stock): Promise<Stock> {
  const { instance, window, blocks } = problem
  let excess = fleetSize(stock.subarray(0, instance.network.hubs.length)) - fleetSize(window.start)
  if (excess <= 0) return stock
  const cheapestIn = (cell: number): Removal => {
    const { hubs } = instance.cells[cell]
    const before = Float64Array.from(hubs, (hub) => stock[hub])
    const recourse = recourseBound(blocks[week][cell], before)
    const losses = recourseBoundsAfter(blocks[week][cell], before, -1).map((after, at) =>
      before[at] > window.weeks[week].least[hubs[at]]
        ? after - recourse - instance.network.hubs[hubs[at]].holding_cost
        : Infinity,
    )
    const at = minIndex(losses)
    return { hub: hubs[at], loss: losses[at], stock: before.with(at, before[at] - 1) }
  }
  const removals = instance.cells.map((_, cell) => cheapestIn(cell))
  for (let trials = 0; excess > 0;) {
    const cell = minIndex(removals, ({ loss }) => loss)
    const { hub, loss, stock: after } = removals[cell]
    const block = blocks[week][cell]
    if (loss === Infinity) break
    if (!block.priced.has(stockKey(after)) && trials++ < MAX_TRIALS) await store.evaluate([{ block, stock: after }])
    else {
      stock[hub]--
      excess--
    }
    removals[cell] = cheapestIn(cell)
  }
  return stock
}

/** Where the hubs want more modules than there are, takes away those that would be missed least. */
import { fleetSize, type Stock } from '../window'
import { leastRecourse, leastRecourseWith, stockKey } from './block'
import type { WindowPricer } from './window-pricer'

/** How many of a week's removals are priced exactly before they are made. The cuts judge the rest. */
const MAX_TRIALS = 24

interface Removal {
  readonly hub: number
  readonly loss: number
  /** The cell's stock after it. */
  readonly stock: Float64Array
}

export async function thinOut(pricer: WindowPricer, wanted: readonly Stock[]): Promise<Stock[]> {
  const stocks: Stock[] = []
  for (const [week, stock] of wanted.entries()) stocks.push(await thinOutWeek(pricer, week, stock.slice()))
  return stocks
}

async function thinOutWeek({ problem, store }: WindowPricer, week: number, stock: Stock): Promise<Stock> {
  const { instance, window, blocks } = problem
  let excess = fleetSize(stock.subarray(0, instance.network.hubs.length)) - fleetSize(window.start)
  if (excess <= 0) return stock
  const cheapestIn = (cell: number): Removal => {
    const { hubs } = instance.cells[cell]
    const before = Float64Array.from(hubs, (hub) => stock[hub])
    const recourse = leastRecourse(blocks[week][cell], before)
    const losses = leastRecourseWith(blocks[week][cell], before, -1).map((after, at) =>
      before[at] > window.weeks[week].least[hubs[at]]
        ? after - recourse - instance.network.hubs[hubs[at]].holding_cost
        : Infinity,
    )
    const at = losses.indexOf(Math.min(...losses))
    return { hub: hubs[at], loss: losses[at], stock: before.with(at, before[at] - 1) }
  }
  const removals = instance.cells.map((_, cell) => cheapestIn(cell))
  for (let trials = 0; excess > 0;) {
    const cell = removals.reduce((best, { loss }, at) => (loss < removals[best].loss ? at : best), 0)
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

/** Many plans lie within the gap. This finds one of them that differs little from an earlier plan. */
import { sum } from 'd3-array'
import { feasibleStocksNear } from '../feasibility'
import type { Stock, WindowPlan } from '../window'
import { recourseBound } from './block'
import type { WindowProblem } from './master'
import type { RoutedStocks, WindowPricer } from './window-pricer'

/**
 * How many single hubs, or pairs of them, are evaluated exactly to see whether they can revert to their earlier stock.
 */
const MAX_TRIALS = 8
/** Pairs are only tried in a cell with so few hubs changed. */
const MAX_HUBS_FOR_PAIRS = 8
/** How strongly earlier moves are preferred, in the order in which to try. */
const DISCOUNTS = [0.5, 0.1, 1e-6]

/** The earlier plan's stocks, within the window's limits. A week that it lacks is `otherwise`'s, or like the week before. */
export function nearStocks(problem: WindowProblem, otherwise?: readonly Stock[]): Stock[] {
  const { weeks, start, near = [] } = problem.window
  let earlier = start
  return weeks.map(({ least, most }, week) => {
    earlier = near[week] ?? otherwise?.[week] ?? earlier
    const stock = earlier.slice()
    most.forEach((limit, hub) => setStock(problem, stock, hub, Math.max(least[hub], Math.min(limit, stock[hub]))))
    return stock
  })
}

/** The nearest depots take what the hub gives up, and give what it gains as far as they can. */
function setStock({ instance: { network }, costs }: WindowProblem, stock: Stock, hub: number, modules: number): void {
  let needed = modules - stock[hub]
  if (needed === 0) return
  stock[hub] = modules
  const depots = network.depots.map((_, depot) => network.hubs.length + depot)
  for (const depot of depots.sort((a, b) => costs.between(a, hub) - costs.between(b, hub))) {
    const given = Math.min(needed, stock[depot])
    stock[depot] -= given
    needed -= given
  }
}

/** A plan that costs at most `cutoff`, and is as near to `window.near` as a short greedy search can bring it. */
export async function nearestWithinGap(pricer: WindowPricer, best: WindowPlan, cutoff: number): Promise<WindowPlan> {
  const { problem, engine } = pricer
  const near = feasibleStocksNear(engine, problem.window, nearStocks(problem, best.stocks))!
  const distance = (stocks: readonly Stock[]): number => distanceBetween(problem, stocks, near)
  const within = async (wanted: readonly Stock[]): Promise<RoutedStocks | undefined> => {
    const stocks = feasibleStocksNear(engine, problem.window, wanted)!
    return distance(stocks) < distance(best.stocks) ? pricer.price(stocks, cutoff) : undefined
  }
  let routed = await within(near)
  if (!routed && distance(best.stocks) > 0) {
    // The steps' costs are estimates, so the last step that is really within the cutoff is found by bisection.
    const steps = await new RevertSearch(pricer, best.stocks, near, cutoff - best.cost).find()
    let [fits, tooFar] = [-1, steps.length]
    for (let tried = tooFar - 1; tried > fits; tried = (fits + tooFar) >> 1) {
      const found = await within(steps[tried])
      if (found) [routed, fits] = [found, tried]
      else tooFar = tried
    }
  }
  return withEarlierMoves(pricer, routed ? await pricer.planOf(routed) : best, cutoff)
}

function distanceBetween({ instance }: WindowProblem, stocks: readonly Stock[], others: readonly Stock[]): number {
  return sum(stocks, (stock, week) => sum(instance.network.hubs, (_, hub) => Math.abs(stock[hub] - others[week][hub])))
}

/** Keeps the earlier moves where the gap allows, since one hub's change could reroute many for a tiny saving. */
function withEarlierMoves(pricer: WindowPricer, plan: WindowPlan, cutoff: number): WindowPlan {
  const { window, costs } = pricer.problem
  if (!window.nearMoves) return plan
  const rest = plan.cost - sum(plan.firstTransfers.map(({ from, to, modules }) => modules * costs.between(from, to)))
  for (const discount of DISCOUNTS) {
    const { cost, transfers } = pricer.route(plan.stocks, 0, plan.firstTransfers, { moves: window.nearMoves, discount })
    if (rest + cost <= Math.max(cutoff, plan.cost)) return { ...plan, cost: rest + cost, firstTransfers: transfers }
  }
  return plan
}

/** Hubs of one cell that revert to their earlier stocks together. */
interface Reversion {
  readonly cell: number
  readonly hubs: readonly number[]
}

/** Steps from the best plan towards the earlier one, the cheapest first: whole cells, and then hubs within the rest. */
class RevertSearch {
  private readonly problem: WindowProblem
  private readonly steps: (readonly Stock[])[] = []

  constructor(
    private readonly pricer: WindowPricer,
    private stocks: readonly Stock[],
    private readonly near: readonly Stock[],
    private gapBudget: number,
  ) {
    this.problem = pricer.problem
  }

  async find(): Promise<(readonly Stock[])[]> {
    for (const cell of this.cheapestFirst(this.changedCells())) await this.attempt(cell)
    let trials = 0
    for (const part of this.cheapestFirst(this.changedCells().flatMap(partsOf))) {
      if (part.hubs.every((hub) => this.differs(hub)) && (await this.attempt(part)) && ++trials === MAX_TRIALS) break
    }
    return this.steps
  }

  private differs(hub: number): boolean {
    return this.stocks.some((stock, week) => stock[hub] !== this.near[week][hub])
  }

  private changedCells(): Reversion[] {
    return this.problem.instance.cells
      .map(({ hubs }, cell) => ({ cell, hubs: hubs.filter((hub) => this.differs(hub)) }))
      .filter(({ hubs }) => hubs.length > 0)
  }

  private cheapestFirst(reversions: readonly Reversion[]): Reversion[] {
    const costs = new Map(reversions.map((step) => [step, this.costOf(step, this.after(step)) / step.hubs.length]))
    return reversions.toSorted((a, b) => costs.get(a)! - costs.get(b)!)
  }

  /** Takes the step if the budget covers it. Returns false if the cuts ruled it out without an evaluation. */
  private async attempt(step: Reversion): Promise<boolean> {
    const { store } = this.pricer
    const after = this.after(step)
    if (this.costOf(step, after) > this.gapBudget) return false
    await store.evaluate(after.map((stock, week) => store.trialsAt(this.problem.blocks[week], stock)[step.cell]))
    const cost = this.costOf(step, after)
    if (cost <= this.gapBudget) {
      this.gapBudget -= cost
      this.steps.push((this.stocks = after))
    }
    return true
  }

  private after({ hubs }: Reversion): Stock[] {
    return this.stocks.map((before, week) => {
      const stock = before.slice()
      for (const hub of hubs) setStock(this.problem, stock, hub, this.near[week][hub])
      return stock
    })
  }

  /** Recourse is exact where it has been priced, and otherwise a lower bound. Moves count as if to or from a depot. */
  private costOf({ cell, hubs }: Reversion, after: readonly Stock[]): number {
    const { instance, window, costs, blocks } = this.problem
    const { sites, depots } = instance.network
    const depotMove = (hub: number): number =>
      Math.min(...depots.map((_, depot) => costs.between(hub, sites.length - 1 - depot)))
    const costAt = (stocks: readonly Stock[]): number =>
      sum(window.weeks, ({ repeats }, week) => {
        const [before, stock] = [stocks[week - 1] ?? window.start, stocks[week]]
        const inCell = Float64Array.from(instance.cells[cell].hubs, (hub) => stock[hub])
        const holding = sum(hubs, (hub) => sites[hub].holding_cost * stock[hub])
        const moves = sum(hubs, (hub) => depotMove(hub) * Math.abs(stock[hub] - before[hub]))
        return repeats * (recourseBound(blocks[week][cell], inCell) + holding) + moves
      })
    return costAt(after) - costAt(this.stocks)
  }
}

/** Neighbours are substitutes, so two hubs can often revert together where neither could alone. */
function partsOf({ cell, hubs }: Reversion): Reversion[] {
  const pairs =
    hubs.length > MAX_HUBS_FOR_PAIRS ? [] : hubs.flatMap((hub, at) => hubs.slice(0, at).map((other) => [other, hub]))
  return [...hubs.map((hub) => [hub]), ...pairs]
    .filter((part) => part.length < hubs.length)
    .map((part) => ({ cell, hubs: part }))
}

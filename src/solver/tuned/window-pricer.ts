import type { Engine } from '../engine/highs'
import type { MoveArc } from '../moves/move-columns'
import { routeMoves, type Preference, type Routing } from '../moves/route'
import { holdingCost, type Stock, type WindowPlan } from '../window'
import type { WindowProblem } from './master'
import type { RecourseStore } from './recourse-store'

/** Feasible stocks with their moves, by week, and their exact cost. */
export interface RoutedStocks {
  readonly cost: number
  readonly stocks: readonly Stock[]
  readonly routings: readonly Routing[]
}

/** Prices stocks for one window exactly, over all scenarios and all moves. */
export class WindowPricer {
  /** By week: the moves of the last routing, which is likely to resemble the next. */
  private readonly lastMoves: (readonly MoveArc[])[]

  constructor(
    readonly problem: WindowProblem,
    readonly store: RecourseStore,
    readonly engine: Engine,
  ) {
    this.lastMoves = [problem.window.nearMoves ?? []]
  }

  /** Undefined unless they cost less than `cutoff`. `hints` are moves that are likely to be used, by week. */
  async price(
    stocks: readonly Stock[],
    cutoff: number,
    hints: readonly (readonly MoveArc[])[] = [],
  ): Promise<RoutedStocks | undefined> {
    const { instance, window, blocks } = this.problem
    const priced = await this.store.evaluate(stocks.flatMap((stock, week) => this.store.trialsAt(blocks[week], stock)))
    let cost = 0
    window.weeks.forEach(({ repeats }, week) => {
      const recourse = priced.splice(0, instance.cells.length).reduce((sum, cell) => sum + cell.cost, 0)
      cost += repeats * (holdingCost(instance.network, stocks[week]) + recourse)
    })
    if (cost >= cutoff) return undefined
    const routings = stocks.map((_, week) => this.route(stocks, week, hints[week]))
    cost += routings.reduce((sum, routing) => sum + routing.cost, 0)
    return cost < cutoff ? { cost, stocks, routings } : undefined
  }

  route(stocks: readonly Stock[], week: number, hints: readonly MoveArc[] = [], preference?: Preference): Routing {
    const { window, costs } = this.problem
    const likely = [...hints, ...(this.lastMoves[week] ?? [])]
    const routing = routeMoves(this.engine, costs, stocks[week - 1] ?? window.start, stocks[week], likely, preference)
    this.lastMoves[week] = routing.arcs
    return routing
  }

  async planOf({ cost, stocks, routings }: RoutedStocks): Promise<WindowPlan> {
    const firstRecourse = await this.store.weekRecourse(this.problem.blocks[0], stocks[0])
    return { cost, stocks, firstTransfers: routings[0].transfers, firstRecourse }
  }
}

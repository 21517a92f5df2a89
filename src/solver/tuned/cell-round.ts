import type { Deadline } from '../engine/program'
import { spreadPrices } from '../moves/trade-prices'
import type { Pool } from '../threads/pool'
import type { Stock } from '../window'
import type { CellProblem } from './cell-search'
import { fullRange, type WindowProblem } from './master'
import type { Relaxation } from './relaxation'

export interface CellRound {
  /** For the whole window, over all moves. */
  readonly bound: number
  /** Each cell's best, by week. Together they may break the fleet or the cap on moves. */
  readonly stocks: Stock[]
}

/**
 * Cells meet only through moves. Trading modules at the relaxation's prices instead, and paying the relaxation's price
 * for the cap on moves, each cell is a small search of its own. Their bounds add up to a bound for the window, and one
 * that knows stocks are whole.
 */
export async function searchCells(
  problem: WindowProblem,
  relaxation: Relaxation,
  pool: Pool,
  effort: { readonly tolerance: number; readonly mostNodes: number; readonly deadline: Deadline },
): Promise<CellRound> {
  const { scene, window, costs, blocks } = problem
  const { sites, hubs } = scene.network
  const { master, solution } = relaxation
  const prices = master.moves.map((moves) => spreadPrices(costs, moves.sitePrices(solution.rowDuals)))
  const capPrices = master.capRows.map((row) => Math.max(0, -solution.rowDuals[row]))
  const range = fullRange(window)
  const groups = [...scene.cells.map((cell) => cell.hubs), [...sites.keys()].slice(hubs.length)]
  const problems = groups.map((members, cell): CellProblem => ({
    ...effort,
    tolerance: (effort.tolerance * members.length) / sites.length,
    start: members.map((site) => window.start[site]),
    holding: members.map((site) => sites[site].holding_cost),
    weeks: window.weeks.map(({ repeats }, week) => ({
      repeats,
      block: blocks[week][cell],
      least: members.map((site) => range(week, site)[0]),
      most: members.map((site) => range(week, site)[1]),
      buy: members.map((site) => prices[week].buy[site] + (capPrices[week] ?? 0)),
      sell: members.map((site) => prices[week].sell[site]),
    })),
  }))
  const answers = await pool.run('searchCell', problems)

  const stocks = master.roundedStocks(solution.values)
  const round = { stocks, bound: -capPrices.reduce((sum, price) => sum + price * window.moveCap, 0) }
  answers.forEach((answer, cell) => {
    round.bound += answer.bound
    answer.learnt.forEach(({ cuts, priced }, week) => {
      blocks[week][cell].cuts.push(...cuts)
      priced.forEach((recourse, key) => blocks[week][cell].priced.set(key, recourse))
    })
    if (cell === scene.cells.length) return
    answer.stocks?.forEach((stock, week) => stock.forEach((modules, at) => (stocks[week][groups[cell][at]] = modules)))
  })
  return round
}

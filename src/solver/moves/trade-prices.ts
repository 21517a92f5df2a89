import type { MoveCosts } from './move-costs'

/**
 * What each site pays for a module that comes in, and earns for one that goes out, such that no move is overcharged:
 * buy[to] − sell[from] ≤ cost(from, to). Charging these in place of moves therefore gives a lower bound, in which sites
 * no longer depend on one another.
 */
export interface TradePrices {
  readonly buy: Float64Array
  readonly sell: Float64Array
}

/**
 * Widens dual-feasible site prices into buying and selling prices that lie as far apart as moves allow, so that the
 * bound keeps a move's fixed cost. It averages two extremes: buying prices raised first, and selling prices lowered
 * first.
 */
export function spreadPrices(costs: MoveCosts, prices: Float64Array): TradePrices {
  const highBuy = dearestBuying(costs, prices)
  const highSell = cheapestSelling(costs, highBuy)
  const lowSell = cheapestSelling(costs, prices)
  const lowBuy = dearestBuying(costs, lowSell)
  const sell = highSell.map((price, site) => (price + lowSell[site]) / 2)
  return { sell, buy: highBuy.map((price, site) => (price + lowBuy[site]) / 2) }
}

function dearestBuying(costs: MoveCosts, sell: Float64Array): Float64Array {
  return costs.bestMoves('in', sell).total
}

function cheapestSelling(costs: MoveCosts, buy: Float64Array): Float64Array {
  const negated = (prices: Float64Array): Float64Array => prices.map((price) => -price)
  return negated(costs.bestMoves('out', negated(buy)).total)
}

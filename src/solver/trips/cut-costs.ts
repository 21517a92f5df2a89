/** Holding and recourse as the solver's cuts see them: never too high, and exact at every stock that has been priced. */
import { range } from 'd3-array'
import { randomLcg } from 'd3-random'
import { tableAt } from '../recourse/base-tables'
import type { RecourseBlock } from '../tuned/block'
import type { WindowProblem } from '../tuned/master'
import type { StockCosts } from './schedule'
import type { TripProblem } from './trip-problem'

/** One block, as a function of the stocks of those of its hubs that the trips may visit. */
class BlockCosts {
  /** The base table and then each cut, in order of group. */
  private readonly tables: Float64Array[]
  private readonly endsGroup: boolean[]
  /** By table: its sum over the other hubs. */
  private readonly rest: Float64Array
  private readonly sums: Float64Array
  /** By member and stock: every table's value, and a random number whose sums tell the block's stocks apart. */
  private readonly columns: Map<number, { values: Float64Array; key: number }>[]
  private readonly known = new Map<number, number>()
  private readonly random = randomLcg(0.5)

  /** A member has its place in the block's cell, and that of its stock in the schedule's. */
  constructor(
    private readonly block: RecourseBlock,
    readonly members: readonly { readonly inCell: number; readonly at: number; readonly holding: number }[],
    start: readonly number[],
    private readonly repeats: number,
  ) {
    const cuts = block.cuts.toSorted((a, b) => a.group - b.group)
    this.tables = [block.base.cost, ...cuts.map(({ table }) => table)]
    this.endsGroup = [true, ...cuts.map(({ group }, at) => group !== cuts[at + 1]?.group)]
    const others = range(start.length).filter((hub) => !members.some(({ inCell }) => inCell === hub))
    this.rest = Float64Array.from(this.tables, (table) =>
      others.reduce((sum, hub) => sum + tableAt(block.base, table, hub, start[hub]), 0),
    )
    this.sums = this.rest.slice()
    this.columns = members.map(() => new Map())
  }

  costAt(stocks: Int32Array): number {
    const { members, sums, endsGroup } = this
    let key = 0
    for (let member = 0; member < members.length; member++) key += this.columnOf(member, stocks[members[member].at]).key
    const known = this.known.get(key)
    if (known !== undefined) return known
    sums.set(this.rest)
    let cost = 0
    for (let member = 0; member < members.length; member++) {
      const { at, holding } = members[member]
      const { values } = this.columnOf(member, stocks[at])
      for (let table = 0; table < sums.length; table++) sums[table] += values[table]
      cost += holding * stocks[at]
    }
    for (let table = 0, highest = 0; table < sums.length; table++) {
      if (sums[table] > highest) highest = sums[table]
      if (!endsGroup[table]) continue
      cost += highest
      highest = 0
    }
    this.known.set(key, this.repeats * cost)
    return this.repeats * cost
  }

  private columnOf(member: number, stock: number): { values: Float64Array; key: number } {
    let column = this.columns[member].get(stock)
    if (column) return column
    const { inCell } = this.members[member]
    const values = Float64Array.from(this.tables, (table) =>
      tableAt(this.block.base, table, inCell, Math.max(0, stock)),
    )
    column = { values, key: Math.floor(this.random() * 2 ** 22) * 2 ** 22 + Math.floor(this.random() * 2 ** 22) }
    this.columns[member].set(stock, column)
    return column
  }
}

/** Leaves out what no visit can change. Holding counts only beyond the first depot's. */
export class CutCosts implements StockCosts {
  private blocks: BlockCosts[] = []
  /** By `hub × weeks + week`: its block, and the stock at which `costs` were last worked out. */
  private readonly blockOf: number[] = []
  private readonly seen: Int32Array
  private costs: number[] = []

  constructor(
    private readonly solved: WindowProblem,
    private readonly problem: TripProblem,
  ) {
    this.seen = new Int32Array(problem.hubCount * problem.weeks.length)
    this.refresh()
  }

  /** Takes in the cuts that have been added since. */
  refresh(): void {
    const { instance, window, blocks } = this.solved
    const { hubs, depots } = instance.network
    const placeOf = new Map(this.problem.sites.map((site, at) => [site, at]))
    this.blocks = window.weeks.flatMap(({ repeats }, week) =>
      instance.cells.flatMap((cell, index) => {
        const members = cell.hubs.flatMap((hub, inCell) => {
          const holding = hubs[hub].holding_cost - depots[0].holding_cost
          return placeOf.has(hub) ? { inCell, at: placeOf.get(hub)! * window.weeks.length + week, holding } : []
        })
        const start = cell.hubs.map((hub) => window.start[hub])
        return members.length > 0 ? new BlockCosts(blocks[week][index], members, start, repeats) : []
      }),
    )
    this.blocks.forEach(({ members }, block) => members.forEach(({ at }) => (this.blockOf[at] = block)))
    this.seen.fill(-(2 ** 31))
    this.costs = this.blocks.map(() => 0)
  }

  total(stocks: Int32Array): number {
    const { seen, costs, blocks, blockOf } = this
    for (let at = 0; at < stocks.length; at++) {
      if (stocks[at] === seen[at]) continue
      const block = blocks[blockOf[at]]
      costs[blockOf[at]] = block.costAt(stocks)
      for (const member of block.members) seen[member.at] = stocks[member.at]
    }
    let total = 0
    for (let block = 0; block < costs.length; block++) total += costs[block]
    return total
  }

  withStock(stocks: Int32Array, hub: number, week: number, modules: number): number {
    const at = hub * this.problem.weeks.length + week
    const held = stocks[at]
    stocks[at] = modules
    const cost = this.blocks[this.blockOf[at]].costAt(stocks)
    stocks[at] = held
    return cost
  }
}

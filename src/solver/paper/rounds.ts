/** Rounds of subproblems: every period of every scenario of some cell-weeks, spread over the pool's threads. */
import { sum } from 'd3-array'
import type { Deadline } from '../engine/program'
import { describeCellWeek, type CellWeek } from '../recourse/cell-week'
import { sumWeekRecourse, type CellVolumes } from '../recourse/week-recourse'
import type { Pool } from '../threads/pool'
import type { Instance, Stock, WeekRecourse, WindowWeek } from '../window'
import type { Chunk, ChunkResult, SlotCut } from './chunk'
import { cutAt } from './subproblem'

/** Enough to repay a cold start, and few enough that small networks still fill the threads. */
const SLOTS_PER_CHUNK = 280

/** One cell in one week, with its cuts and evaluations so far. */
export interface CutBlock {
  readonly key: number
  readonly cellWeek: CellWeek
  readonly cuts: SlotCut[]
  /** By the cell's stock. One that comes up again needs no LP, as its cuts are all there. */
  readonly priced: Map<string, CellVolumes>
}

export interface RoundOptions {
  readonly makesCuts: boolean
  /** By week and hub, for Pareto-optimal cuts. */
  readonly core?: readonly Float64Array[]
  readonly deadline: Deadline
}

export class Rounds {
  /** By week and cell. */
  readonly blocks: readonly (readonly CutBlock[])[]

  /** Release it when done. */
  constructor(
    instance: Instance,
    weeks: readonly WindowWeek[],
    private readonly pool: Pool,
    fleet: number,
  ) {
    this.blocks = weeks.map((week) =>
      instance.cells.map((cell) => {
        const cellWeek = describeCellWeek(instance, cell, week, fleet)
        return { key: pool.share(cellWeek), cellWeek, cuts: [], priced: new Map() }
      }),
    )
  }

  /** The exact recourse of each week's stock. Adds the violated cuts to the blocks. Undefined if time ran out. */
  async run(stocks: readonly Stock[], options: RoundOptions): Promise<WeekRecourse[] | undefined> {
    const trials = this.blocks.map((blocks, week) =>
      blocks.map((block) => {
        const { hubs } = block.cellWeek.cell
        const stock = Int32Array.from(hubs, (hub) => stocks[week][hub])
        const core = options.core && Float64Array.from(hubs, (hub) => options.core![week][hub])
        const name = stock.join()
        const estimates = options.makesCuts && !block.priced.has(name) ? estimatesAt(block, stock) : undefined
        const chunks = block.priced.has(name)
          ? []
          : chunksOf(block, { stock, core, estimates, deadline: options.deadline })
        return { block, name, chunks }
      }),
    )
    const fresh = trials.flat().filter(({ chunks }) => chunks.length > 0)
    const tasks = fresh.flatMap(({ chunks }) => chunks)
    const results = await this.pool.run('solveChunk', tasks)
    if (!results.every((result): result is ChunkResult => result !== undefined)) return undefined
    for (const { block, name, chunks } of fresh) {
      const own = results.splice(0, chunks.length)
      for (const { cuts } of own) block.cuts.push(...cuts)
      block.priced.set(name, {
        columnM3: own.map(({ columnM3 }) => columnM3).reduce(add),
        overflowDays: own.map(({ overflowDays }) => overflowDays).reduce(add),
      })
    }
    return trials.map((week) =>
      sumWeekRecourse(
        week.map(({ block }) => block.cellWeek),
        week.map(({ block, name }) => block.priced.get(name)!),
      ),
    )
  }

  get cutCount(): number {
    return sum(this.blocks.flat(), ({ cuts }) => cuts.length)
  }

  release(): void {
    for (const { key } of this.blocks.flat()) this.pool.forget(key)
  }
}

/** By slot: the highest of its cuts at this stock, and at least 0. */
function estimatesAt({ cellWeek, cuts }: CutBlock, stock: Int32Array): Float64Array {
  const estimates = new Float64Array(cellWeek.probabilities.length * cellWeek.demand.periodStarts.length)
  for (const cut of cuts) estimates[cut.slot] = Math.max(estimates[cut.slot], cutAt(cut, stock))
  return estimates
}

/** Whole scenarios, split the same way whatever the thread count. */
function chunksOf(
  { key, cellWeek }: CutBlock,
  trial: Pick<Chunk, 'stock' | 'core' | 'estimates' | 'deadline'>,
): Chunk[] {
  const scenarios = cellWeek.probabilities.length
  const periods = cellWeek.demand.periodStarts.length
  const step = Math.ceil(SLOTS_PER_CHUNK / Math.max(1, periods))
  return Array.from({ length: Math.ceil(scenarios / step) }, (_, at) => {
    const [firstScenario, endScenario] = [at * step, Math.min(scenarios, (at + 1) * step)]
    const estimates = trial.estimates?.slice(firstScenario * periods, endScenario * periods)
    return { ...trial, key, firstScenario, endScenario, estimates }
  })
}

function add(total: Float64Array, part: Float64Array): Float64Array {
  return total.map((value, at) => value + part[at])
}

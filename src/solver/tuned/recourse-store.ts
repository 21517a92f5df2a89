import { describeCellWeek, hubPeriodsIn, type CellWeek } from '../recourse/cell-week'
import { addEvaluation } from '../recourse/evaluate'
import { sumWeekRecourse } from '../recourse/week-recourse'
import type { Pool } from '../threads/pool'
import type { Scene, Stock, WeekRecourse, WindowWeek } from '../window'
import { learn, stockKey, type Block, type Priced } from './block'

export interface BlockTrial {
  readonly block: Block
  readonly stock: Float64Array
}

/** A batch is cut into about this many tasks, whatever the thread count, so that sums keep their order. */
const TASKS_PER_BATCH = 16
/** Fewer hub-periods than this are not worth a task of their own. */
const LEAST_TASK_SIZE = 20_000

/** Keeps the blocks of the weeks in view, so that tables and cuts carry over from one window to the next. */
export class RecourseStore {
  private readonly weeks = new Map<WindowWeek['demand'], Block[]>()

  constructor(
    private readonly scene: Scene,
    private readonly pool: Pool,
    private readonly fleet: number,
  ) {}

  /** The blocks of each of these weeks, by cell. Earlier weeks are forgotten. */
  async blocksFor(weeks: readonly WindowWeek[]): Promise<Block[][]> {
    for (const [demand, blocks] of this.weeks) {
      if (demand.week >= weeks[0].demand.week) continue
      for (const { key } of blocks) this.pool.forget(key)
      this.weeks.delete(demand)
    }
    const fresh = weeks.filter(({ demand }) => !this.weeks.has(demand))
    const { cells } = this.scene
    const keys = fresh.flatMap((week) =>
      cells.map((cell) => this.pool.share(describeCellWeek(this.scene, cell, week, this.fleet))),
    )
    const bases = await this.pool.run('tabulate', keys)
    const blocks = keys.map((key, at): Block => ({ key, base: bases[at], cuts: [], priced: new Map() }))
    for (const { demand } of fresh) this.weeks.set(demand, blocks.splice(0, cells.length))
    return weeks.map(({ demand }) => this.weeks.get(demand)!)
  }

  /** Evaluates the trials that are new, which teaches their blocks cuts, and returns the recourse of every one. */
  async evaluate(trials: readonly BlockTrial[]): Promise<Priced[]> {
    const fresh = trials.filter(({ block, stock }) => !block.priced.has(stockKey(stock)))
    const scenarios = this.scene.probabilities.length
    const tasks = fresh.map(({ block: { key, base }, stock }) => {
      const size = hubPeriodsIn(this.cellWeek(key))
      const parts = Math.ceil(Math.min(TASKS_PER_BATCH / fresh.length, scenarios, size / LEAST_TASK_SIZE)) || 1
      const edge = (part: number): number => Math.floor((part * scenarios) / parts)
      return Array.from({ length: parts }, (_, part) => ({
        key,
        layout: { top: base.top, start: base.start },
        trial: { stock, firstScenario: edge(part), endScenario: edge(part + 1) },
      }))
    })
    const outputs = await this.pool.run('evaluate', tasks.flat())
    fresh.forEach(({ block, stock }, at) => {
      const evaluation = outputs.splice(0, tasks[at].length).reduce(addEvaluation)
      learn(block, stock, evaluation)
    })
    return trials.map(({ block, stock }) => block.priced.get(stockKey(stock))!)
  }

  /** One week's blocks at a whole stock of the network. */
  trialsAt(blocks: readonly Block[], stock: Stock): BlockTrial[] {
    return blocks.map((block, cell) => ({
      block,
      stock: Float64Array.from(this.scene.cells[cell].hubs, (hub) => stock[hub]),
    }))
  }

  async weekRecourse(blocks: readonly Block[], stock: Stock): Promise<WeekRecourse> {
    const priced = await this.evaluate(this.trialsAt(blocks, stock))
    return sumWeekRecourse(
      blocks.map(({ key }) => this.cellWeek(key)),
      priced,
    )
  }

  private cellWeek(key: number): CellWeek {
    return this.pool.shared.get(key) as CellWeek
  }
}

/** The paper's restricted master problem: stocks, every move, and a recourse column for each slot that has cuts. */
import type { Engine } from '../engine/highs'
import { EXACT_MIP, clockMs, PLAIN_SEARCH, Program, withProgram, type Deadline } from '../engine/program'
import { writeWeeklyDecisions, type ExtensiveForm } from '../extensive/extensive-form'
import type { Instance, Stock, Window } from '../window'
import type { CutBlock } from './rounds'

const MS_BETWEEN_BOUNDS = 200

export interface MasterSearch {
  /** Only solutions that cost less are of interest. */
  readonly cutoff: number
  /** The search ends once its best solution is within this share of the master's optimum… */
  readonly gap: number
  /** …or once it has proved this bound. */
  readonly enough: number
  readonly deadline: Deadline
  onBound(bound: number): void
}

export interface MasterResult {
  /** No plan costs less. It is the cutoff where the master has no solution under that. */
  readonly bound: number
  readonly stocks?: readonly Stock[]
}

export class RestrictedMaster {
  private readonly form: ExtensiveForm
  /** The recourse columns by slot, and how many of the block's cuts are rows by now. */
  private readonly written = new Map<CutBlock, { columns: Map<number, number>; cuts: number }>()

  constructor(
    instance: Instance,
    private readonly window: Window,
    private readonly engine: Engine,
  ) {
    this.form = writeWeeklyDecisions(instance, window)
    for (const columns of this.form.stockColumns) {
      for (const { hubs } of instance.cells) this.form.model.integerTotal(hubs.map((hub) => columns[hub]))
    }
  }

  get entryCount(): number {
    return this.form.model.entryValue.length
  }

  /** Adds the cuts that are new in these blocks, which are by week and cell. */
  addCuts(blocks: readonly (readonly CutBlock[])[]): void {
    const { model, stockColumns } = this.form
    this.window.weeks.forEach(({ repeats, demand }, week) => {
      for (const block of blocks[week]) {
        const { cell, probabilities } = block.cellWeek
        const { columns, cuts } = this.written.get(block) ?? { columns: new Map<number, number>(), cuts: 0 }
        for (const { slot, intercept, nodes, slopes } of block.cuts.slice(cuts)) {
          const scenario = Math.floor(slot / demand.periodStarts.length)
          if (!columns.has(slot)) columns.set(slot, model.column(repeats * probabilities[scenario]))
          const row = model.row(intercept, Infinity)
          model.entry(row, columns.get(slot)!, 1)
          nodes.forEach((node, at) => model.entry(row, stockColumns[week][cell.hubs[node]], slopes[at]))
        }
        this.written.set(block, { columns, cuts: block.cuts.length })
      }
    })
  }

  /** The cutoff stands for the paper's constraint on the objective, and spares the LPs a row with every column in it. */
  solve({ cutoff, gap, enough, deadline, onBound }: MasterSearch): MasterResult {
    const { model, stockColumns } = this.form
    let lastReport = clockMs()
    const watcher = {
      onBound(bound: number): boolean {
        if (clockMs() > lastReport + MS_BETWEEN_BOUNDS) {
          lastReport = clockMs()
          onBound(Math.min(bound, cutoff))
        }
        return bound >= enough || clockMs() >= deadline
      },
    }
    const options = { ...PLAIN_SEARCH, ...EXACT_MIP, objective_bound: cutoff, mip_rel_gap: gap }
    const program = new Program(this.engine, model, 'the restricted master', options)
    const { bound, values } = withProgram(program, () => program.solveMip(deadline, { watcher }))
    // HiGHS may hand back a solution that it met on the way, even above the cutoff.
    const isUnderCutoff = values && model.cost.reduce((sum, cost, column) => sum + cost * values[column], 0) < cutoff
    return {
      bound: Math.min(bound, cutoff),
      stocks: isUnderCutoff
        ? stockColumns.map((columns) => Int32Array.from(columns, (column) => Math.round(values[column])))
        : undefined,
    }
  }
}

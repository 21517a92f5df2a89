/** The master as one MIP, for the gap that the cells' searches leave: with scarce modules, a cap, or a tiny target. */
import { sum } from 'd3-array'
import type { Engine } from '../engine/highs'
import { EXACT_MIP, clockMs, PLAIN_SEARCH, Program, withProgram, type MipResult } from '../engine/program'
import type { Stock } from '../window'
import { Exchange } from './exchange'
import type { Incumbent } from './incumbent'
import { Master, type StockRange, type WindowProblem } from './master'
import type { Relaxation } from './relaxation'

export interface MipStage {
  readonly problem: WindowProblem
  readonly relaxation: Relaxation
  readonly incumbent: Incumbent
  readonly engine: Engine
}

const POLISH_ROUNDS = 4
const POLISH_NODES = 200
const MIN_MIP_GAP = 1e-11
const SECONDS_BETWEEN_BOUNDS = 0.2

/** Like RINS: a MIP with each hub's stock confined between the relaxation's, its cell's own and the best plan's. */
export async function polish(stage: MipStage, cellStocks: readonly Stock[]): Promise<void> {
  const { problem, relaxation, incumbent, engine } = stage
  const { values } = relaxation.solution
  const guides = [
    relaxation.master.roundedStocks(values, 1 - 1e-6),
    relaxation.master.roundedStocks(values, 1e-6),
    cellStocks,
    incumbent.best?.stocks ?? cellStocks,
  ]
  const range: StockRange = (week, site) => {
    if (site >= problem.instance.network.hubs.length) return [0, Infinity]
    const stocks = guides.map((guide) => guide[week][site])
    return [Math.min(...stocks), Math.max(...stocks)]
  }
  for (let round = 0; round < POLISH_ROUNDS && !incumbent.isDone; round++) {
    const master = masterWithAllCuts(stage, range)
    const cutoff = incumbent.cost * (1 - incumbent.targetGap / 20)
    const mipGap = incumbent.targetGap / 5
    const options = { ...EXACT_MIP, objective_bound: cutoff, mip_rel_gap: mipGap, mip_max_nodes: POLISH_NODES }
    const { values } = withProgram(new Program(engine, master.model, 'the polishing MIP', options), (program) =>
      program.solveMip(incumbent.deadline),
    )
    if (!values) return
    const cutsBefore = countCuts(problem)
    await incumbent.offer(master.roundedStocks(values), relaxation.arcs)
    if (countCuts(problem) === cutsBefore) return
  }
}

/**
 * Solves the master over all moves, again and again with the cuts of each answer, until the gap is reached. Its own gap
 * tightens as the bounds close.
 */
export async function closeGap(stage: MipStage): Promise<void> {
  const { problem, relaxation, incumbent } = stage
  const exchange = new Exchange(problem, relaxation)
  let mipGap = Infinity
  while (!incumbent.isDone && mipGap >= MIN_MIP_GAP) {
    mipGap = Math.min(mipGap, Math.max(incumbent.targetGap / 2, incumbent.gap / 4))
    const master = masterWithAllCuts(stage)
    for (const { stockColumns } of master.blocks) master.model.integerTotal(stockColumns)
    const columns = exchange.addTo(master, incumbent.cost)
    const { bound, values } = solveBelowIncumbent(stage, master, mipGap)
    await incumbent.raiseBound(bound)
    if (incumbent.isGapReached) return
    const cutsBefore = countCuts(problem)
    if (values) await incumbent.offer(master.roundedStocks(values), relaxation.arcs)
    const isExact = !(values && exchange.replaceUsed(columns, values)) && countCuts(problem) === cutsBefore
    if (isExact) mipGap /= 4
  }
}

/** Only plans that would leave the gap open are of interest, so the search may cut off all others. */
function solveBelowIncumbent({ incumbent, engine }: MipStage, master: Master, mipGap: number): MipResult {
  const cutoff = incumbent.cost * (1 - 0.999 * incumbent.targetGap)
  let lastReport = clockMs()
  const onBound = (bound: number): boolean => {
    if (clockMs() > lastReport + 1000 * SECONDS_BETWEEN_BOUNDS) {
      lastReport = clockMs()
      incumbent.reportBound(Math.min(bound, cutoff))
    }
    return lastReport >= incumbent.deadline
  }
  const options = { ...EXACT_MIP, ...PLAIN_SEARCH, objective_bound: cutoff, mip_rel_gap: mipGap }
  const result = withProgram(new Program(engine, master.model, 'the master MIP', options), (program) =>
    program.solveMip(incumbent.deadline, { watcher: { onBound } }),
  )
  return { ...result, bound: Math.min(result.bound, cutoff) }
}

function masterWithAllCuts({ problem, relaxation, incumbent }: MipStage, range?: StockRange): Master {
  const master = new Master(problem, range)
  for (const columns of master.blocks) for (const cut of columns.block.cuts) columns.addCut(cut)
  master.moves.forEach((moves, week) => {
    for (const { from, to } of [...relaxation.arcs[week], ...(incumbent.routings[week]?.arcs ?? [])])
      moves.add(from, to)
  })
  return master
}

function countCuts({ blocks }: WindowProblem): number {
  return sum(blocks.flat(), ({ cuts }) => cuts.length)
}

import type { Engine } from '../engine/highs'
import { LinearModel } from '../engine/linear-model'
import { Program, withProgram } from '../engine/program'
import type { Stock, Transfer } from '../window'
import { MoveColumns, type MoveArc } from './move-columns'
import type { MoveCosts } from './move-costs'

export interface Routing {
  readonly transfers: readonly Transfer[]
  readonly cost: number
  /** The moves that were considered, which include the best. */
  readonly arcs: readonly MoveArc[]
}

/** Earlier moves to prefer: their cost is discounted by a small share, so that near ties go to them. */
export interface Preference {
  readonly moves: readonly Transfer[]
  readonly discount: number
}

/**
 * The cheapest moves from one stock to another, over all pairs of sites. It is a transshipment problem, so the simplex
 * method gives integer moves. `hints` are arcs that are likely to be used.
 */
export function routeMoves(
  engine: Engine,
  costs: MoveCosts,
  before: Stock,
  after: Stock,
  hints: readonly MoveArc[] = [],
  preference?: Preference,
): Routing {
  const change = after.map((modules, site) => modules - before[site])
  const busiest = change.reduce((best, gain, site) => (Math.abs(gain) > Math.abs(change[best]) ? site : best), 0)
  if (change[busiest] === 0) return { transfers: [], cost: 0, arcs: [] }
  const model = new LinearModel()
  const rowOf = change.map((gain) => (gain === 0 && costs.isDirectBest ? -1 : model.row(gain, gain)))
  const moves = new MoveColumns(model, costs, rowOf)
  rowOf.forEach((row, site) => row >= 0 && (change[site] > 0 ? moves.add(busiest, site) : moves.add(site, busiest)))
  for (const { from, to } of hints) if (change[from] < 0 && change[to] > 0) moves.add(from, to)
  for (const { from, to, modules } of preference?.moves ?? []) {
    const most = Math.min(modules, -change[from], change[to])
    if (most > 0 && costs.between(from, to) > 0) moves.addDiscounted(from, to, most, preference!.discount)
  }
  return withProgram(new Program(engine, model, 'the routing of moves', { presolve: 'off' }), (program) => {
    for (;;) {
      if (program.solveLp() !== 'optimal') throw new Error('No moves lead to a stock that should be within reach')
      const { values, rowDuals } = program.solution()
      if (moves.addImprovingArcs(rowDuals) > 0) continue
      const transfers = moves.transfers(values)
      const cost = transfers.reduce((sum, { from, to, modules }) => sum + modules * costs.between(from, to), 0)
      return { transfers, cost, arcs: moves.arcs }
    }
  })
}

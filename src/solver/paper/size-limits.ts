/** The largest masters that the paper's methods take on. Past these, HiGHS needs more memory than a laptop has. */
import { sum } from 'd3-array'
import { gapBetween, type EngineName, type PaperMethod } from '../../model/plan'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import type { Instance, Window } from '../window'

/** WebAssembly has 2 GB in all. */
const MAX_COLUMNS = { native: 1_000_000, wasm: 250_000 }
const MAX_ENTRIES = { native: 10_000_000, wasm: 2_500_000 }

/** The master has a column for each pair of sites in each week, and one for each subproblem. */
export function refuseLargeWindow(
  method: PaperMethod,
  engine: EngineName,
  instance: Instance,
  { weeks }: Window,
): void {
  const moves = weeks.length * instance.network.sites.length ** 2
  const periods = sum(weeks, ({ demand }) => demand.periodStarts.length)
  const subproblems = instance.cells.length * periods * instance.probabilities.length
  const [columns, limit] = [moves + subproblems, MAX_COLUMNS[engine]]
  if (columns > limit)
    throw new InputError(msg('solver.master-too-large', { method, columns, moves, subproblems, limit }))
}

/** How many cuts a window needs shows only as it is solved. */
export function refuseLargeMaster(
  method: PaperMethod,
  engine: EngineName,
  entries: number,
  { cost, bound }: { cost: number; bound: number },
): void {
  const limit = MAX_ENTRIES[engine]
  if (entries <= limit) return
  throw new InputError(msg('solver.too-many-cuts', { method, entries, limit, gap: gapBetween(cost, bound) }))
}

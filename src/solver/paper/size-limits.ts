/** The largest masters that the paper's methods take on. Past these, HiGHS needs more memory than a laptop has. */
import { gapBetween, type EngineName, type PaperMethod } from '../../model/plan'
import { InputError } from '../../model/problems'
import type { Instance, Window } from '../window'

/** WebAssembly has 2 GB in all. */
const MAX_COLUMNS = { native: 1_000_000, wasm: 250_000 }
const MAX_ENTRIES = { native: 10_000_000, wasm: 2_500_000 }

const figure = (count: number): string => count.toLocaleString('en-US')

/** The master has a column for each pair of sites in each week, and one for each subproblem. */
export function refuseLargeWindow(
  method: PaperMethod,
  engine: EngineName,
  instance: Instance,
  { weeks }: Window,
): void {
  const moves = weeks.length * instance.network.sites.length ** 2
  const periods = weeks.reduce((count, { demand }) => count + demand.periodStarts.length, 0)
  const subproblems = instance.cells.length * periods * instance.probabilities.length
  if (moves + subproblems <= MAX_COLUMNS[engine]) return
  throw new InputError(
    `The master problem of method ${method} would have ${figure(moves + subproblems)} columns in this window ` +
      `(${figure(moves)} for stocks and moves, ${figure(subproblems)} for subproblems), and the limit is ` +
      `${figure(MAX_COLUMNS[engine])}. Use less lookahead or fewer scenarios, or plan with the tuned method.`,
  )
}

/** How many cuts a window needs shows only as it is solved. */
export function refuseLargeMaster(
  method: PaperMethod,
  engine: EngineName,
  entries: number,
  { cost, bound }: { cost: number; bound: number },
): void {
  if (entries <= MAX_ENTRIES[engine]) return
  throw new InputError(
    `The cuts of method ${method} have grown its master problem to ${figure(entries)} entries, and the limit is ` +
      `${figure(MAX_ENTRIES[engine])}. The gap was still ${(100 * gapBetween(cost, bound)).toPrecision(3)}%. ` +
      'Use less lookahead or fewer scenarios, or plan with the tuned method.',
  )
}

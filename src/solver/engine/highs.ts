/** The part of HiGHS's C API that we use. Native and WebAssembly HiGHS both stand behind it. */
import type { EngineName } from '../../model/plan'
import type { SparseLines } from './linear-model'

export interface Solution {
  readonly values: Float64Array
  readonly reducedCosts: Float64Array
  readonly rowValues: Float64Array
  readonly rowDuals: Float64Array
}

/** Called on the solving thread while a MIP runs. It must not touch the instance that is running. */
export interface MipWatcher {
  onSolution?(values: Float64Array, objective: number): void
  /** Returns true to end the solve. */
  onBound?(bound: number): boolean
}

/** HiGHS's `kHighsModelStatus…` codes. */
export const MODEL_STATUS = {
  empty: 6,
  optimal: 7,
  infeasible: 8,
  unboundedOrInfeasible: 9,
  timeLimit: 13,
  solutionLimit: 16,
  interrupt: 17,
} as const

/** HiGHS's `kHighsSolutionStatusFeasible`. */
export const SOLUTION_FEASIBLE = 2

/** Methods throw where HiGHS reports an error, except `run`, which returns the model status. */
export interface Highs {
  /** Forgets the model and the options. */
  clear(): void
  /** Forgets the basis. */
  clearSolver(): void
  setOption(name: string, value: string | number | boolean): void
  addColumns(cost: Float64Array, lower: Float64Array, upper: Float64Array, entries: SparseLines): void
  addRows(lower: Float64Array, upper: Float64Array, entries: SparseLines): void
  setColumnBounds(columns: Int32Array, lower: Float64Array, upper: Float64Array): void
  setRowBounds(rows: Int32Array, lower: Float64Array, upper: Float64Array): void
  setCost(column: number, cost: number): void
  setEntry(row: number, column: number, value: number): void
  setOffset(offset: number): void
  /** `columns` ascend. */
  setInteger(columns: Int32Array): void
  setStart(values: Float64Array): void
  /** Zeroes the clocks first, since time limits would otherwise add up across runs. Returns the model status. */
  run(watcher?: MipWatcher): number
  objective(): number
  mipBound(): number
  hasFeasibleSolution(): boolean
  solution(): Solution
}

export interface Engine {
  readonly name: EngineName
  /** An empty instance. Hand it back with `release`. */
  acquire(): Highs
  release(highs: Highs): void
}

/** Instances are reused and never destroyed: `Highs_destroy` resets a scheduler that others may be using. */
export function recyclingEngine(name: EngineName, create: () => Highs): Engine {
  const idle: Highs[] = []
  return {
    name,
    acquire() {
      const highs = idle.pop() ?? create()
      highs.setOption('output_flag', false)
      // One thread keeps solves repeatable, and keeps callbacks on the thread that can run them.
      // WebAssembly has only one.
      if (name === 'native') highs.setOption('threads', 1)
      return highs
    },
    release(highs) {
      highs.clear()
      idle.push(highs)
    },
  }
}

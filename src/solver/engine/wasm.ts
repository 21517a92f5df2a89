/** HiGHS as WebAssembly, from the `highs` package. */
import type { HighsCallbackMap } from 'highs'
import { guarded } from './guards'
import { recyclingEngine, SOLUTION_FEASIBLE, type Engine, type Highs, type MipWatcher } from './highs'

type Runtime = Awaited<ReturnType<(typeof import('highs'))['default']>>

export async function loadWasmEngine(): Promise<Engine> {
  const imported = await import('highs')
  const runtime = await (imported.default ?? imported)()
  return recyclingEngine('wasm', () => guarded(createHighs(runtime)))
}

function callbacksFor(runtime: Runtime, watcher: MipWatcher): HighsCallbackMap {
  const { mipImprovingSolution, mipInterrupt } = runtime.constants.callbackType
  return {
    [mipImprovingSolution]({ data }): undefined {
      if (data.mip_solution) watcher.onSolution?.(data.mip_solution, data.objective_function_value ?? Infinity)
    },
    [mipInterrupt](event): undefined {
      if (watcher.onBound?.(event.data.mip_dual_bound ?? -Infinity)) event.interrupt()
    },
  }
}

function createHighs(runtime: Runtime): Highs {
  const model = runtime.createModel()

  /**
   * Only the package's throwing `run` takes callbacks. A failed solve is reported by its model status, as in the C API.
   */
  function runWatched(watcher: MipWatcher): void {
    try {
      model.run(callbacksFor(runtime, watcher))
    } catch (error) {
      if (!(error instanceof runtime.errors.HighsError && error.operation === 'run')) throw error
    }
  }

  return {
    clear: () => void model.clear(),
    clearSolver: () => void model.clearSolver(),
    // The package takes only finite numbers as options.
    setOption: (name, value) => void model.options.set(name, value === Infinity ? 1e30 : value),
    addColumns(cost, lower, upper, entries) {
      const { numRows } = model.getDimensions()
      model.addCols({ cost, lower, upper, matrix: { format: 'csc', numRows, numCols: cost.length, ...entries } })
    },
    addRows(lower, upper, entries) {
      const { numCols } = model.getDimensions()
      model.addRows({ lower, upper, matrix: { format: 'csr', numRows: lower.length, numCols, ...entries } })
    },
    setColumnBounds: (indices, lower, upper) => void model.changeColsBounds({ kind: 'set', indices }, lower, upper),
    setRowBounds: (indices, lower, upper) => void model.changeRowsBounds({ kind: 'set', indices }, lower, upper),
    setCost: (column, cost) => void model.changeColCost(column, cost),
    setEntry: (row, column, value) => void model.changeCoefficient(row, column, value),
    setOffset: (offset) => void model.changeObjectiveOffset(offset),
    setInteger: (indices) =>
      void model.changeColsIntegrality({ kind: 'set', indices }, new Int32Array(indices.length).fill(1)),
    setStart: (colValue) => void model.setSolution({ colValue }),
    run(watcher) {
      model.zeroAllClocks()
      if (watcher) runWatched(watcher)
      else model.raw.run()
      return model.getModelStatus()
    },
    objective: () => model.getObjectiveValue(),
    mipBound: () => Number(model.info.get('mip_dual_bound')),
    hasFeasibleSolution: () => Number(model.info.get('primal_solution_status')) === SOLUTION_FEASIBLE,
    solution() {
      const { colValue, colDual, rowValue, rowDual } = model.getSolution()
      return { values: colValue, reducedCosts: colDual, rowValues: rowValue, rowDuals: rowDual }
    },
  }
}

/** The whole window as one MIP. It is a check on the tuned method, and shares none of its shortcuts. */
import type { Engine } from '../engine/highs'
import { EXACT_MIP, clockMs, Program, withProgram } from '../engine/program'
import { unchangedStocks } from '../feasibility'
import type { Instance, SolveMethod, Stock, WindowPlan, WindowResult } from '../window'
import { MAX_COLUMNS, refuseIfTooLarge, writeExtensiveForm } from './extensive-form'
import { priceWeekPlainly, priceWindowPlainly } from './plain-pricing'

/** WebAssembly has 2 GB in all. */
const MAX_WASM_COLUMNS = 400_000
const SECONDS_BETWEEN_BOUNDS = 0.2

/** `pricer` is a second engine: WebAssembly HiGHS cannot be called while it is solving, which is when plans turn up. */
export function extensiveMethod(instance: Instance, engine: Engine, pricer: Engine): SolveMethod {
  return {
    prepare: async (window) =>
      refuseIfTooLarge(instance, window, engine.name === 'wasm' ? MAX_WASM_COLUMNS : MAX_COLUMNS),
    price: async (week, stock) => priceWeekPlainly(pricer, instance, week, stock),
    async solve(window, { gap, deadline, onProgress }): Promise<WindowResult> {
      let best: WindowPlan | undefined
      let bound = 0
      let lastReport = clockMs()
      const report = (): Promise<void> => onProgress({ best, bound: Math.min(bound, best?.cost ?? Infinity) })
      const offer = (stocks: readonly Stock[]): Promise<void> => {
        if (stocks.join(' ') === best?.stocks.join(' ')) return Promise.resolve()
        const plan = priceWindowPlainly(pricer, instance, window, stocks)
        if (!best || plan.cost < best.cost) best = plan
        return report()
      }
      // A plan to stop with, since HiGHS may take long to find its first.
      const unchanged = unchangedStocks(pricer, window)
      if (unchanged) await offer(unchanged)

      const { model, stockColumns } = writeExtensiveForm(instance, window)
      const stocksIn = (values: Float64Array): Stock[] =>
        stockColumns.map((columns) => Int32Array.from(columns, (column) => Math.round(values[column])))
      const watcher = {
        onSolution: (values: Float64Array): void => void offer(stocksIn(values)),
        onBound(proven: number): boolean {
          if (proven > bound && clockMs() > lastReport + 1000 * SECONDS_BETWEEN_BOUNDS) {
            bound = proven
            lastReport = clockMs()
            void report()
          }
          return clockMs() >= deadline
        },
      }
      const options = { ...EXACT_MIP, mip_rel_gap: gap }
      const result = withProgram(new Program(engine, model, 'the extensive form', options), (program) =>
        program.solveMip(deadline, { watcher }),
      )
      if (result.outcome === 'infeasible') return { stop: 'infeasible' }
      if (result.values) await offer(stocksIn(result.values))
      if (!best) return { stop: 'infeasible' }
      bound = Math.min(best.cost, Math.max(bound, result.bound))
      return { stop: result.outcome === 'optimal' ? 'gap-reached' : 'time-limit', best, bound }
    },
  }
}

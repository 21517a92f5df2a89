/** The four methods of Faugère, Klibi, White and Montreuil. They are the baseline, and use none of the tuned method's ideas. */
import type { PaperMethod } from '../../model/plan'
import { unchangedStocks } from '../feasibility'
import type { Pool } from '../threads/pool'
import type { Instance, SolveMethod, WindowResult, WindowWeek } from '../window'
import { Benders } from './benders'
import { Rounds } from './rounds'
import { refuseLargeWindow } from './size-limits'

export function paperMethod(method: PaperMethod, instance: Instance, pool: Pool, fleet: number): SolveMethod {
  const { engine } = pool
  async function withRounds<Result>(
    weeks: readonly WindowWeek[],
    work: (rounds: Rounds) => Promise<Result>,
  ): Promise<Result> {
    const rounds = new Rounds(instance, weeks, pool, fleet)
    try {
      return await work(rounds)
    } finally {
      rounds.release()
    }
  }
  return {
    prepare: async (window) => refuseLargeWindow(method, engine.name, instance, window),
    price: (week, stock) =>
      withRounds([week], async (rounds) => (await rounds.run([stock], { makesCuts: false, deadline: Infinity }))![0]),
    async solve(window, control): Promise<WindowResult> {
      const unchanged = unchangedStocks(engine, window)
      if (!unchanged) return { stop: 'infeasible' }
      return withRounds(window.weeks, (rounds) =>
        new Benders({ method, instance, window, rounds, engine }, control).solve(unchanged),
      )
    },
  }
}

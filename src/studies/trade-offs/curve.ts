/** What the two trade-offs share. */
import { formatShare } from '../../text/format'
import { gapBetween, type Plan, type PlanOptions, type SolveProgress } from '../../model/plan'
import { sum } from '../../model/statistics'
import type { StudyColumn, StudyProgress, StudyResult } from '../../model/study'
import type { SolverPaths } from '../../solver/solver'
import type { PlanInput } from '../../planning/rolling-plan'

export interface CurveHost {
  readonly paths: SolverPaths
  readonly networkName: string
  report(progress: StudyProgress): Promise<void>
}

/** A curve tries settings that nobody has chosen, and some are far harder to solve than the network's own. */
const SECONDS_FOR_A_WINDOW = 30

export const GAP_COLUMN: StudyColumn = { key: 'gap', label: 'Gap', unit: 'share', decimals: 2 }
export const GAP_NOTE = 'The gap is proven: no plan on the same terms is cheaper by more than that share.'

export function pointOptions(options: PlanOptions): PlanOptions {
  return { ...options, method: 'tuned', timeLimitSeconds: options.timeLimitSeconds ?? SECONDS_FOR_A_WINDOW }
}

export function solveDetail({ weekNumber, weekCount, cost, bound }: SolveProgress): string | undefined {
  const week = weekNumber > 0 && weekCount > 1 && `week ${weekNumber} of ${weekCount}`
  return (
    [week, cost !== null && `gap ${formatShare(gapBetween(cost, bound), 2)}`].filter(Boolean).join(', ') || undefined
  )
}

/** As `max_moved_per_week` counts them: a module that is passed on counts once. */
export function modulesMovedIn({ weeks, starting_modules }: Plan, index: number): number {
  const before = index === 0 ? starting_modules : weeks[index - 1].modules
  return sum(Object.entries(weeks[index].modules).map(([site, modules]) => Math.max(0, modules - before[site])))
}

export function headerOf(
  { network, options }: PlanInput,
  networkName: string,
  plan: Plan,
): Pick<StudyResult, 'format' | 'network' | 'currency' | 'seed' | 'from' | 'weeks'> {
  const { currency } = network.settings
  return {
    format: 1,
    network: networkName,
    currency,
    seed: options.seed,
    from: plan.weeks[0].week,
    weeks: plan.weeks.length,
  }
}

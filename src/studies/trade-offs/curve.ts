/** What the two trade-offs share. */
import { sum } from 'd3-array'
import type { Message } from '../../model/message'
import type { Plan, PlanOptions, SolveProgress } from '../../model/plan'
import type { StudyProgress, StudyResult } from '../../model/study'
import type { PlanInput } from '../../planning/prepared-case'
import type { SolverPaths } from '../../solver/solver'
import { solveDetail } from '../variants'

export interface CurveHost {
  readonly paths: SolverPaths
  readonly networkName: string
  report(progress: StudyProgress): Promise<void>
}

/** A curve tries settings that nobody has chosen, and some are far harder to solve than the network's own. */
const SECONDS_FOR_A_WINDOW = 30

export function pointOptions(options: PlanOptions): PlanOptions {
  return { ...options, method: 'tuned', timeLimitSeconds: options.timeLimitSeconds ?? SECONDS_FOR_A_WINDOW }
}

/** It names the week only in a plan of several. */
export function pointDetail(progress: SolveProgress): Message | undefined {
  const showsWeek = progress.weekNumber > 0 && progress.weekCount > 1
  return showsWeek || progress.cost !== null ? solveDetail(progress, showsWeek) : undefined
}

/** As `max_moved_per_week` counts them: a module that is passed on counts once. */
export function modulesMovedIn({ weeks, starting_modules }: Plan, index: number): number {
  const before = index === 0 ? starting_modules : weeks[index - 1].modules
  return sum(Object.entries(weeks[index].modules), ([site, modules]) => Math.max(0, modules - before[site]))
}

export function tradeOffHeader(
  { network, options: { seed } }: PlanInput,
  name: string,
  { weeks }: Plan,
): Pick<StudyResult, 'format' | 'network' | 'currency' | 'seed' | 'from' | 'weeks'> {
  const { currency } = network.settings
  return { format: 1, network: name, currency, seed, from: weeks[0].week, weeks: weeks.length }
}

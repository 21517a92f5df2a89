/** Plans one variant of a network over a study's sample. */
import { listOf, msg, someOf, type Message } from '../model/message'
import type { Network } from '../model/network'
import { gapBetween, type Plan, type SolveProgress } from '../model/plan'
import type { Settings } from '../model/settings'
import type { StudyParameter } from '../model/study'
import { clockMs } from '../solver/engine/program'
import { buildInstance, startingStock } from '../solver/horizon'
import { makePlan } from '../planning/rolling-plan'
import type { StudySample } from './sample'
import { withSolver } from './solving'
import type { ResolvedOptions, StudyContext, ReportDetail } from './study-interface'

/** For a study that tries settings which nobody has chosen, some of which may be far harder to solve than the case's own. */
export const WEEK_TIME_LIMIT: StudyParameter = {
  name: 'time-limit',
  label: msg('study.parameter.week-time-limit'),
  unit: 'seconds',
  least: 1,
  most: 1e6,
  default: 30,
}

/** A warning if the time limit left any of these plans short of the gap. */
export function shortfallWarnings(plans: readonly { label: Message; gap: number }[], askedGap: number): Message[] {
  const short = plans.filter(({ gap }) => gap > askedGap + 1e-6).map((plan) => msg('study.plan-with-gap', plan))
  return short.length === 0 ? [] : [msg('study.time-ran-out', { plans: someOf(short, 6) })]
}

export function largestGap({ weeks }: Plan): number {
  return Math.max(
    ...weeks.map(({ window: { relaxed_cost, bound, gap } }) =>
      relaxed_cost === undefined ? gap : gapBetween(relaxed_cost, bound),
    ),
  )
}

/** "week 2 of 8, gap 0.52%", with the gap only once there is a plan. */
export function solveDetail({ weekNumber, weekCount, cost, bound }: SolveProgress, showsWeek = true): Message {
  return listOf([
    showsWeek && msg('study.progress.week', { week: weekNumber, weeks: weekCount }),
    cost !== null && msg('study.progress.gap', { gap: gapBetween(cost, bound) }),
  ])
}

/** Only for settings that the solver reads. Those that are defaults for a hub's fields have been applied already. */
export function withSettings(network: Network, changes: Partial<Settings>): Network {
  return { ...network, settings: { ...network.settings, ...changes } }
}

export function withSites(network: Network, hubs: Network['hubs'], depots = network.depots): Network {
  return { ...network, hubs, depots, sites: [...hubs, ...depots] }
}

export function withStartingStock(network: Network, stock: ArrayLike<number>): Network {
  const hubs = network.hubs.map((hub, at) => ({ ...hub, modules: stock[at] }))
  const depots = network.depots.map((depot, at) => ({ ...depot, modules: stock[hubs.length + at] }))
  return { ...withSites(network, hubs, depots), isStockKnown: true }
}

/** The network before the sample's first week: with its own stock, or else the best for the opening week. */
export async function deployed(
  network: Network,
  { opening }: Pick<StudySample, 'opening'>,
  { gap, threads }: ResolvedOptions,
  { paths }: StudyContext,
  timeLimitSeconds = Infinity,
): Promise<Network> {
  if (network.isStockKnown) return network
  return withSolver(buildInstance(network, opening), { threads, paths }, async (solver) => {
    const control = { gap, deadline: clockMs() + 1000 * timeLimitSeconds, onProgress: async (): Promise<void> => {} }
    return withStartingStock(network, await startingStock(network, opening.weeks[0], solver, control))
  })
}

/** Rolls the horizon over the sample's weeks, from the first deployment, within any `WEEK_TIME_LIMIT`. */
export async function planVariant(
  { network, lookahead }: { network: Network; lookahead: number },
  sample: StudySample,
  options: ResolvedOptions,
  context: StudyContext,
  report: ReportDetail,
): Promise<Plan> {
  const { gap, threads, seed } = options
  const { from, weeks, scenarios, warnings } = sample
  const timeLimitSeconds: number | undefined = options.parameters[WEEK_TIME_LIMIT.name]
  const input = {
    network: await deployed(network, sample, options, context, timeLimitSeconds),
    scenarios,
    warnings,
    options: { from, weeks, lookahead, gap, threads, seed, timeLimitSeconds, method: 'tuned' as const },
  }
  return makePlan(input, context.paths, ({ progress }) => report(solveDetail(progress)))
}

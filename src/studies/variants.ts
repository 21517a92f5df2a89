/** Plans one variant of a network over a study's sample. */
import { formatShare } from '../text/format'
import type { Network } from '../model/network'
import { gapBetween, type Plan } from '../model/plan'
import { listSome } from '../model/problems'
import type { Settings } from '../model/settings'
import type { StudyParameter } from '../model/study'
import { now } from '../solver/engine/program'
import { buildInstance, startingStock } from '../solver/horizon'
import { startSolver } from '../solver/solver'
import { makePlan } from '../planning/rolling-plan'
import type { Sample } from './sample'
import type { SettledOptions, StudyContext, Tell } from './study'

/** For a study that tries settings which nobody has chosen, some of which may be far harder to solve than the case's own. */
export const WEEK_TIME_LIMIT: StudyParameter = {
  name: 'time-limit',
  label: 'Time limit for each week of each plan',
  unit: 'seconds',
  least: 1,
  most: 1e6,
  default: 30,
}

/** A warning if the time limit left any of these plans short of the gap. */
export function shortfallWarnings(plans: readonly { label: string; gap: number }[], options: SettledOptions): string[] {
  const short = plans.filter(({ gap }) => gap > options.gap + 1e-6)
  if (short.length === 0) return []
  const list = listSome(
    short.map(({ label, gap }) => `"${label}" (${formatShare(gap, 1)})`),
    6,
  )
  return [
    `Time ran out for ${list}. The best plan for a week may be cheaper by up to the share shown. Raise the time limit to be sure.`,
  ]
}

/** Only for settings that the solver reads itself. Those that fill in a hub's blanks have done so already. */
export function withSettings(network: Network, changes: Partial<Settings>): Network {
  return { ...network, settings: { ...network.settings, ...changes } }
}

export function withStock(network: Network, stock: ArrayLike<number>): Network {
  const hubs = network.hubs.map((hub, at) => ({ ...hub, modules: stock[at] }))
  const depots = network.depots.map((depot, at) => ({ ...depot, modules: stock[hubs.length + at] }))
  return { ...network, hubs, depots, sites: [...hubs, ...depots], isStockKnown: true }
}

/** The network as it stands before the sample's first week: with its own stock, or else the best for the opening week. */
export async function deployed(
  network: Network,
  { opening }: Pick<Sample, 'opening'>,
  { gap, threads }: SettledOptions,
  { paths }: StudyContext,
  timeLimitSeconds = Infinity,
): Promise<Network> {
  if (network.isStockKnown) return network
  const solver = await startSolver(buildInstance(network, opening), { method: 'tuned', threads }, paths)
  try {
    const control = { gap, deadline: now() + 1000 * timeLimitSeconds, onProgress: async (): Promise<void> => {} }
    return withStock(network, await startingStock(network, opening.weeks[0], solver, control))
  } finally {
    solver.close()
  }
}

/** Rolls the horizon over the sample's weeks, from the first deployment, within any `WEEK_TIME_LIMIT`. */
export async function planVariant(
  { network, lookahead }: { network: Network; lookahead: number },
  sample: Sample,
  options: SettledOptions,
  context: StudyContext,
  tell: Tell,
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
  return makePlan(input, context.paths, ({ progress: { weekNumber, cost, bound } }) =>
    tell(`week ${weekNumber} of ${weeks}${cost === null ? '' : `, gap ${formatShare(gapBetween(cost, bound), 2)}`}`),
  )
}

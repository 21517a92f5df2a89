/** Plans one variant of a network over a study's sample. */
import type { Network } from '../model/network'
import type { Plan } from '../model/plan'
import type { Settings } from '../model/settings'
import { describeScene, startingStock } from '../solver/horizon'
import { startSolver } from '../solver/solver'
import type { Stock } from '../solver/window'
import { makePlan } from './rolling-plan'
import type { Sample } from './sample'
import type { SettledOptions, StudyContext, Tell } from './study'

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
): Promise<Network> {
  if (network.isStockKnown) return network
  const solver = await startSolver(describeScene(network, opening), { method: 'tuned', threads }, paths)
  try {
    const control = { gap, deadline: Infinity, onProgress: async (): Promise<void> => {} }
    const stock: Stock = await startingStock(network, opening.weeks[0], solver, control)
    return withStock(network, stock)
  } finally {
    solver.close()
  }
}

/** Rolls the horizon over the sample's weeks, from the first deployment. */
export async function planVariant(
  { network, lookahead }: { network: Network; lookahead: number },
  sample: Sample,
  options: SettledOptions,
  context: StudyContext,
  tell: Tell,
): Promise<Plan> {
  const { gap, threads, seed } = options
  const { from, weeks, scenarios, warnings } = sample
  const input = {
    network: await deployed(network, sample, options, context),
    scenarios,
    warnings,
    options: { from, weeks, lookahead, gap, threads, seed, method: 'tuned' as const },
  }
  return makePlan(input, context.paths, ({ progress }) => tell(`week ${progress.weekNumber} of ${weeks}`))
}

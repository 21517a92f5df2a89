/** Once a what-if is adopted, its plan is a plan of the real network. */
import type { Week } from '../../model/calendar'
import { digestOf } from '../../planning/digest'
import type { SavedRun } from '../runs/staleness'
import type { Context } from '../service/context'

/** Whether the run is of a what-if that was adopted with the very changes that the run has. */
export function isAdopted({ store }: Context, { inputs: { whatIf } }: SavedRun): boolean {
  const stored = whatIf && store.whatIfs.get(whatIf.whatIfId)
  return Boolean(stored?.adoption && digestOf(stored.whatIf.changes) === whatIf?.changesDigest)
}

/** Whether `other` was made once the network had taken on the changes of the what-if that `tried` is a plan of. */
export function followsAdoption(context: Context, tried: SavedRun, other: SavedRun): boolean {
  if (other.id < tried.id || other.networkId !== tried.networkId || !isAdopted(context, tried)) return false
  // Adopting changes the tables or the stock, so a run that has those which the what-if was laid over is from before.
  const { whatIf, realHubs, stockDigest } = other.inputs
  const real = whatIf?.realTables ?? { ...other.tables, hubs: realHubs ?? other.tables.hubs }
  const before = Object.entries(tried.inputs.whatIf!.realTables) as [keyof typeof real, string][]
  return stockDigest !== tried.inputs.stockDigest || before.some(([name, digest]) => real[name] !== digest)
}

/** The plan that was shown for a what-if which has been adopted since the real run `earlier` was made. */
export function adoptedSince(context: Context, earlier: SavedRun, from: Week): SavedRun | undefined {
  return context.store.runs
    .list(earlier.networkId)
    .find(
      (run) =>
        run.outcome?.result &&
        run.inputs.options.from === from &&
        isAdopted(context, run) &&
        !followsAdoption(context, run, earlier),
    )
}

/** What a re-plan takes over from the run that it is asked to stay near. */
import type { CheckedRequest } from '../../api/contract'
import type { Week } from '../../model/calendar'
import type { Context } from '../service/context'
import { adoptedSince, isAdopted } from '../what-ifs/adopted-runs'
import { runOf } from './run-calls'
import type { SavedRun } from './staleness'

type Asked = Pick<CheckedRequest<'startPlan'>, 'near' | 'keepEdits' | 'whatIfId' | 'mostMoved'>

export function runToFollow(context: Context, asked: Asked, from: Week): SavedRun | undefined {
  if (asked.near === undefined) return undefined
  const earlier = runOf(context, asked.near)
  const { whatIf, edited, options } = earlier.inputs
  const isReal = asked.whatIfId === undefined
  // Until it is adopted, a what-if's moves and edits must not find their way into a real plan, or another what-if's.
  if (whatIf) return whatIf.whatIfId === asked.whatIfId || (isReal && isAdopted(context, earlier)) ? earlier : undefined
  const keepsOwn = (asked.keepEdits && edited) || (asked.mostMoved !== null && options.mostMoved !== undefined)
  return (isReal && !keepsOwn && adoptedSince(context, earlier, from)) || earlier
}

/** A run's own cap stays with its week. It gives way to a tighter one that the network has been given since. */
export function capToKeep(
  { store }: Context,
  asked: Asked,
  earlier: SavedRun | undefined,
  from: Week,
): number | undefined {
  if (asked.mostMoved !== undefined) return asked.mostMoved ?? undefined
  const cap = earlier?.inputs.options.mostMoved
  if (cap === undefined || earlier?.inputs.options.from !== from) return undefined
  const then = store.documents.get<'settings'>(earlier.tables.settings).max_moved_per_week
  const now = store.networks.tables(earlier.networkId).settings.max_moved_per_week
  return now === undefined || now === then ? cap : Math.min(cap, now)
}

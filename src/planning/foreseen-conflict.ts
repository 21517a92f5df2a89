import type { Week } from '../model/calendar'
import type { Conflict } from '../model/conflict'
import type { Network } from '../model/network'
import { withoutRequirements } from '../solver/conflicts/find-conflict'
import { conflictAhead } from '../solver/conflicts/over-time'

/** The rules and limits that no plan from this week and stock can all keep, if any. It needs no solve. */
export function foreseenConflict(
  network: Network,
  week: Week,
  stock: { expected: ReadonlyMap<string, number>; isKnown: boolean },
): Conflict | null {
  const start = Int32Array.from(network.sites, ({ id }) => stock.expected.get(id) ?? 0)
  const conflict = conflictAhead(network, week, start, !stock.isKnown)
  return conflict ? withoutRequirements(conflict) : null
}

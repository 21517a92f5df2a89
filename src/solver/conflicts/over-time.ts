/** Conflicts that lie beyond one window: in a rolling plan, after its end, or in the weeks to come. */
import { addWeeks, weekOf, weeksBetween, type Week } from '../../model/calendar'
import type { Network } from '../../model/network'
import type { InputError } from '../../model/problems'
import { isInForce, rulesOf } from '../../model/rules'
import type { Stock } from '../window'
import { conflictError, conflictOf, summaryOf, withLookahead } from './conflict-error'
import { findConflict, type FoundConflict } from './find-conflict'

/** The cap and the fleet are checked this far. */
const MOST_WEEKS_AHEAD = 53

function weeksUpTo(first: Week, last: Week): Week[] {
  return Array.from({ length: 1 + weeksBetween(first, last) }, (_, ahead) => addWeeks(first, ahead))
}

/**
 * A later window of a rolling plan has no solution. Either no plan from `start` has one, and that conflict is the one to
 * name, or the earlier weeks did not see this one coming. Any other error is returned as it is.
 */
export function inRollingPlan(error: unknown, network: Network, first: Week, start: Stock): unknown {
  const conflict = conflictOf(error)
  if (!conflict || conflict.constraints.some(({ kind }) => kind === 'held')) return error
  const moveCap = conflict.constraints.find((constraint) => constraint.kind === 'cap')?.modules
  const stretch = { weeks: weeksUpTo(first, conflict.week), start, moveCap }
  const certain = findConflict(network, { ...stretch, isRolling: true })
  if (certain) return conflictError(network, certain)
  if (findConflict(network, stretch)) return error
  return withLookahead(error as InputError, conflict, stretch.weeks.length - 1)
}

/** A conflict that no plan from this week and stock can avoid, however far it looks ahead. */
export function conflictAhead(
  network: Network,
  first: Week,
  start: Stock,
  isDeployment = false,
): FoundConflict | undefined {
  const changes = [
    ...network.rules.map(({ from }) => weekOf(from)),
    // A limit of the hub's own comes back when a rule ends.
    ...network.rules.map(({ to }) => to < addWeeks(first, MOST_WEEKS_AHEAD) && addWeeks(weekOf(to), 1)),
    ...network.hubs.flatMap(({ opens, closes }) => [opens && weekOf(opens), closes && addWeeks(weekOf(closes), 1)]),
  ].filter((week): week is Week => typeof week === 'string' && week > first)
  const horizon = addWeeks(first, MOST_WEEKS_AHEAD)
  const last = changes.reduce((latest, week) => (week > latest && week < horizon ? week : latest), first)
  let conflict = findConflict(network, { weeks: weeksUpTo(first, last), start, isDeployment, isRolling: true })
  for (const week of new Set(changes.filter((change) => change >= horizon).sort())) {
    conflict ??= findConflict(network, { weeks: [week], start, isDeployment: true })
  }
  return conflict
}

/** A warning, if the weeks after a plan's last cannot be planned from the stock that it leaves. */
export function warningsAfter(network: Network, lastWeek: Week, stock: Stock): string[] {
  const next = addWeeks(lastWeek, 1)
  if (!rulesOf(network).some((rule) => isInForce(rule, next))) return []
  const conflict = conflictAhead(network, next, stock)
  if (!conflict) return []
  return [`After this plan, the week of ${conflict.week} cannot be planned. ${summaryOf(network, conflict)}`]
}

/** Conflicts that lie beyond one window: in a rolling plan, after its end, or in the weeks to come. */
import { group } from 'd3-array'
import { msg, type Message } from '../../model/message'
import { addWeeks, weekOf, weeksBetween, type IsoDate, type Week } from '../../model/calendar'
import type { Network } from '../../model/network'
import type { InputError } from '../../model/problems'
import { isInForce, rulesOf } from '../../model/rules'
import type { Stock } from '../window'
import { conflictError, conflictOf, summaryOf, withLookahead } from './conflict-error'
import { findClash, findConflict, type FoundConflict } from './find-conflict'

/** The cap and the fleet are checked for a year, or for less where so many rules would make that slow. */
const WEEKS_AHEAD = { least: 6, most: 53 }
const MAX_RULE_WEEKS = 4000

function weeksUpTo(first: Week, last: Week): Week[] {
  return Array.from({ length: 1 + weeksBetween(first, last) }, (_, ahead) => addWeeks(first, ahead))
}

/**
 * Explains why a later window of a rolling plan is infeasible. Either every plan from `start` is, and that conflict is
 * named, or the look-ahead was too short. Any other error is returned as it is.
 */
export function inRollingPlan(error: unknown, network: Network, first: Week, start: Stock): unknown {
  const conflict = conflictOf(error)
  if (!conflict || conflict.constraints.some(({ kind }) => kind === 'held')) return error
  const moveCap = conflict.constraints.find((constraint) => constraint.kind === 'cap')?.modules
  const span = { weeks: weeksUpTo(first, conflict.week), start, moveCap }
  const certain = findConflict(network, { ...span, isRolling: true })
  if (certain) return conflictError(network, certain)
  if (findConflict(network, span)) return error
  return withLookahead(error as InputError, conflict, span.weeks.length - 1)
}

/** A conflict that no plan from this week and stock can avoid, however far it looks ahead. */
export function conflictAhead(
  network: Network,
  first: Week,
  start: Stock,
  isDeployment = false,
): FoundConflict | undefined {
  const rules = network.rules.filter(({ to }) => to >= first)
  const affordable = Math.max(WEEKS_AHEAD.least, Math.floor(MAX_RULE_WEEKS / rules.length))
  const horizon = addWeeks(first, Math.min(WEEKS_AHEAD.most, affordable))
  const weekAfter = (date?: IsoDate): Week | false => date !== undefined && date < horizon && addWeeks(weekOf(date), 1)
  const last = [
    // A limit of the hub's own comes back when a rule ends.
    ...rules.flatMap(({ from, to }) => [weekOf(from), weekAfter(to)]),
    ...network.hubs.flatMap(({ opens, closes }) => [opens !== undefined && weekOf(opens), weekAfter(closes)]),
    ...network.hubs.flatMap(({ closures = [] }) =>
      closures.flatMap(({ from, to }) => [weekAfter(from), weekAfter(to)]),
    ),
  ].reduce<Week>((latest, week) => (week && week > latest && week < horizon ? week : latest), first)
  const near = { ...network, rules: rules.filter(({ from }) => weekOf(from) <= last) }
  const span = { weeks: weeksUpTo(first, last), start, isDeployment, isRolling: true }
  return findConflict(near, span) ?? clashFrom({ ...network, rules }, horizon)
}

/** Two rules for one hub that contradict each other, in any week from `first` on. */
function clashFrom(network: Network, first: Week): FoundConflict | undefined {
  const rulesOfHub = group(network.rules, (rule) => rule.hub_id)
  for (const hub of network.hubs) {
    const rules = rulesOfHub.get(hub.id) ?? []
    for (const asking of rules) {
      for (const allowing of rules) {
        if ((asking.min_modules ?? 0) <= (allowing.max_modules ?? Infinity)) continue
        const week = weekOf([first, asking.from, allowing.from, hub.opens ?? first].sort().at(-1)!)
        const clash = week <= asking.to && week <= allowing.to && findClash(network, hub, week)
        if (clash) return clash
      }
    }
  }
  return undefined
}

/** A warning, if the weeks after a plan's last cannot be planned from the stock that it leaves. */
export function warningsAfter(network: Network, lastWeek: Week, stock: Stock): Message[] {
  const next = addWeeks(lastWeek, 1)
  if (!rulesOf(network).some((rule) => isInForce(rule, next))) return []
  const conflict = conflictAhead(network, next, stock)
  if (!conflict) return []
  return [msg('infeasible.after-plan', { week: conflict.week, summary: summaryOf(network, conflict) })]
}

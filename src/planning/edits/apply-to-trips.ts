/** A plan's trips with a planner's changes made. Each change is to the plan as the one before it left it. */
import { weeksThatDiffer } from '../../model/edit-draft'
import { editsOf, type Change } from '../../model/edits'
import { msg } from '../../model/message'
import type { Plan } from '../../model/plan'
import { InputError } from '../../model/problems'
import { transfersOfTrips } from '../../solver/trips/trip-planner'
import { isSameStock } from '../earlier-plan'
import { stockFromIds } from '../plan-report'
import { afterTrips } from '../trips/timed-trips'
import { noSuchWeek, refuseCircles, type ChangedMoves } from './apply-changes'
import { arrangeTrips } from './arrange-trips'
import type { Terms } from './mark-edits'
import { reloadTrips } from './reload-trips'
import { cutToStock, type TripWeek } from './trip-week'

/** Throws an `InputError` for a change that cannot be made. */
export function applyToTrips(terms: Terms, plan: Plan, changes: readonly Change[]): ChangedMoves {
  const { network } = terms
  const saved = plan.weeks.map(({ week, trips }, at): TripWeek => {
    const before = stockFromIds(network, plan.weeks[at - 1]?.modules ?? plan.starting_modules)
    const edits = editsOf(plan).filter((edit) => edit.week === week)
    return { week, before, trips: trips!, edits, faults: [], cuts: [] }
  })
  const latest = [...saved]

  /** The first weeks, each from the stock that the one before leaves. `latest` stays uncut, so that a cut can heal. */
  function inTurn(count: number): TripWeek[] {
    let stock = saved[0].before
    return latest.slice(0, count).map((own) => {
      const week = isSameStock(own.before, stock) ? own : cutToStock(network, own, stock)
      stock = afterTrips(network, stock, week.trips)
      return week
    })
  }

  for (const change of changes) {
    const at = saved.findIndex(({ week }) => week === change.week)
    if (at < 0) throw noSuchWeek(plan, change.week)
    const old = inTurn(at + 1)[at]
    const isArranging = change.kind === 'trip' || change.kind === 'stop-order'
    const made = isArranging ? arrangeTrips(network, old, change) : reloadTrips(terms, old, change)
    // Once its edits are taken back, a week is just as it was, whatever routing did on the way.
    latest[at] = weeksThatDiffer(saved[at].edits, made.edits).length > 0 ? made : saved[at]
  }

  const made = inTurn(latest.length)
  const weeks = made.map(({ week, before, trips, faults }) => {
    const [stock, transfers] = [afterTrips(network, before, trips), transfersOfTrips(network, trips)]
    if (stock.some((modules) => modules < 0))
      throw new InputError(msg('trip-edit.cannot-be-driven', { fault: faults.at(-1)!.message }))
    refuseCircles(network, week, before, transfers)
    return { before, stock, transfers, trips }
  })
  return {
    weeks,
    edits: made.flatMap(({ edits }) => edits),
    cuts: made.flatMap(({ cuts }) => cuts),
    faults: made.flatMap(({ faults }) => faults),
  }
}

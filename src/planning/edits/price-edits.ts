/** The exact cost and risk of a plan whose moves were changed by hand. Only the cells that they touch are priced anew. */
import { isDeepStrictEqual } from 'node:util'
import { sum } from 'd3-array'
import type { Change } from '../../model/edits'
import { msg, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import type { Plan, PlanWeek } from '../../model/plan'
import { InputError } from '../../model/problems'
import { clockMs } from '../../solver/engine/program'
import { holdingCost, type Stock } from '../../solver/window'
import { isPlanFor, isSameCost, isSameStock, isSameTransfer, startsAlike, transfersOf } from '../earlier-plan'
import { assemblePlan, describeWeek, stockFromIds, type DecidedWeek } from '../plan-report'
import type { Planner } from '../planner'
import { afterTrips, timeTrips } from '../trips/timed-trips'
import { applyChanges, type ChangedWeek } from './apply-changes'
import { applyToTrips } from './apply-to-trips'
import { markEdits, type Terms } from './mark-edits'

/** `plan` must be one for the planner's case. Weeks that the changes do not reach are returned as they are. */
export async function priceEditedPlan(
  planner: Planner,
  terms: Terms,
  plan: Plan,
  changes: readonly Change[],
): Promise<Plan> {
  const started = clockMs()
  const { network } = terms
  const changed = plan.weeks[0].trips ? applyToTrips(terms, plan, changes) : applyChanges(network, plan, changes)
  const weeks: DecidedWeek[] = []
  for (const [at, week] of changed.weeks.entries()) {
    weeks[at] = isAsPlanned(network, plan, at, week)
      ? plan.weeks[at]
      : await priceWeek(planner, network, at, plan.weeks[at], week)
  }
  const peaks = weeks.map((_, at) => planner.peaksOf(at))
  const about = { start: changed.weeks[0].before, weeks, peaks, seconds: (clockMs() - started) / 1000 }
  const { edits, cuts, faults = [] } = changed
  const edited = markEdits(planner, terms, assemblePlan(network, planner.headerOf(terms), about), edits, cuts)
  return faults.length > 0 ? { ...edited, trip_faults: faults } : edited
}

function isAsPlanned(network: Network, plan: Plan, at: number, { stock, transfers, trips }: ChangedWeek): boolean {
  const { modules, moves } = plan.weeks[at]
  return (
    isDeepStrictEqual(trips, plan.weeks[at].trips) &&
    isSameStock(stock, stockFromIds(network, modules)) &&
    transfers.length === moves.length &&
    transfersOf(network, moves).every((move) =>
      transfers.some((one) => isSameTransfer(one, move) && one.modules === move.modules),
    )
  )
}

async function priceWeek(
  planner: Planner,
  network: Network,
  at: number,
  old: PlanWeek,
  week: ChangedWeek,
): Promise<DecidedWeek> {
  const { before, stock, transfers, trips: first } = week
  const firstRecourse = await planner.solver.price(planner.weekOf(at, network), stock)
  // What waits was worked out for the solver's stock.
  const waiting = isSameStock(stock, stockFromIds(network, old.modules)) ? old.waiting : undefined
  const trips = first && { first, cost: sum(first, (trip) => trip.cost), waiting }
  const cost =
    (trips?.cost ?? planner.costOfMoves(transfers)) +
    holdingCost(network, stock) +
    firstRecourse.pooling +
    firstRecourse.consignment
  const window = { weeks: 1, cost, bound: 0, gap: 1, stop: 'edited' } as const
  const about = { before, peaks: planner.peaksOf(at), window, noMovesCost: old.no_moves_cost }
  return describeWeek(network, { cost, stocks: [stock], firstTransfers: transfers, firstRecourse, trips }, about)
}

/** What a week's moves or trips cost in this case. NaN if they are not of its kind, or its trips do not lead to its stock. */
function relocationNow(planner: Planner, network: Network, planWeek: PlanWeek, before: Stock): number {
  const { week, moves, trips, modules } = planWeek
  if (!trips !== (network.settings.van_modules === undefined)) return NaN
  if (!trips) return planner.costOfMoves(transfersOf(network, moves))
  const timed = timeTrips(network, week, before, trips)
  const isSound =
    timed.faults.length === 0 && isSameStock(afterTrips(network, before, trips), stockFromIds(network, modules))
  return isSound ? sum(timed.trips, ({ cost }) => cost) : NaN
}

/** Throws an `InputError` unless the plan costs, in the planner's case, just what it says. */
export async function checkPlanFits(planner: Planner, network: Network, plan: Plan): Promise<void> {
  const refuse = (cause: Message): InputError => new InputError(msg('hand-edit.refused', { cause }))
  if (plan.earlier_forecast) throw refuse(msg('check.earlier-forecast'))
  if (!isPlanFor(network, plan)) throw refuse(msg('hand-edit.other-sites'))
  if (!startsAlike(network, plan)) throw refuse(msg('hand-edit.other-stock'))
  for (const [at, planWeek] of plan.weeks.entries()) {
    const { week, modules, cost } = planWeek
    if (planner.weeks[at]?.week !== week) throw refuse(msg('hand-edit.no-demand', { week }))
    const stock = stockFromIds(network, modules)
    const { pooling, consignment } = await planner.solver.price(planner.weekOf(at, network), stock)
    const before = stockFromIds(network, plan.weeks[at - 1]?.modules ?? plan.starting_modules)
    const total =
      relocationNow(planner, network, planWeek, before) + holdingCost(network, stock) + pooling + consignment
    if (!isSameCost(total, cost.total)) throw refuse(msg('hand-edit.other-cost', { week }))
  }
}

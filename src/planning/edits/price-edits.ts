/** The exact cost and risk of a plan whose moves were changed by hand. Only the cells that they touch are priced anew. */
import type { MoveChange } from '../../model/edits'
import { msg, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import type { Plan, PlanWeek } from '../../model/plan'
import { InputError } from '../../model/problems'
import { clockMs } from '../../solver/engine/program'
import { holdingCost } from '../../solver/window'
import { isPlanFor, isSameCost, isSameStock, isSameTransfer, startsAlike, transfersOf } from '../earlier-plan'
import { assemblePlan, describeWeek, stockFromIds, type DecidedWeek } from '../plan-report'
import type { Planner } from '../planner'
import { applyChanges, type ChangedWeek } from './apply-changes'
import { markEdits, type Terms } from './mark-edits'

/** `plan` must be one for the planner's case. Weeks that the changes do not reach are returned as they are. */
export async function priceEditedPlan(
  planner: Planner,
  terms: Terms,
  plan: Plan,
  changes: readonly MoveChange[],
): Promise<Plan> {
  const started = clockMs()
  const { network } = terms
  const changed = applyChanges(network, plan, changes)
  const weeks: DecidedWeek[] = []
  for (const [at, week] of changed.weeks.entries()) {
    weeks[at] = isAsPlanned(network, plan, at, week)
      ? plan.weeks[at]
      : await priceWeek(planner, network, at, plan.weeks[at], week)
  }
  const peaks = weeks.map((_, at) => planner.peaksOf(at))
  const about = { start: changed.weeks[0].before, weeks, peaks, seconds: (clockMs() - started) / 1000 }
  return markEdits(planner, terms, assemblePlan(network, planner.headerOf(terms), about), changed.edits, changed.cuts)
}

function isAsPlanned(network: Network, plan: Plan, at: number, { stock, transfers }: ChangedWeek): boolean {
  const { modules, moves } = plan.weeks[at]
  return (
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
  const { before, stock, transfers } = week
  const firstRecourse = await planner.solver.price(planner.weekOf(at, network), stock)
  const cost =
    planner.costOfMoves(transfers) + holdingCost(network, stock) + firstRecourse.pooling + firstRecourse.consignment
  const window = { weeks: 1, cost, bound: 0, gap: 1, stop: 'edited' } as const
  const about = { before, peaks: planner.peaksOf(at), window, noMovesCost: old.no_moves_cost }
  return describeWeek(network, { cost, stocks: [stock], firstTransfers: transfers, firstRecourse }, about)
}

/** Throws an `InputError` unless the plan costs, in the planner's case, just what it says. */
export async function checkPlanFits(planner: Planner, network: Network, plan: Plan): Promise<void> {
  const refuse = (cause: Message): InputError => new InputError(msg('hand-edit.refused', { cause }))
  if (plan.earlier_forecast) throw refuse(msg('check.earlier-forecast'))
  if (!isPlanFor(network, plan)) throw refuse(msg('hand-edit.other-sites'))
  if (!startsAlike(network, plan)) throw refuse(msg('hand-edit.other-stock'))
  for (const [at, { week, modules, moves, cost }] of plan.weeks.entries()) {
    if (planner.weeks[at]?.week !== week) throw refuse(msg('hand-edit.no-demand', { week }))
    const stock = stockFromIds(network, modules)
    const { pooling, consignment } = await planner.solver.price(planner.weekOf(at, network), stock)
    const total = planner.costOfMoves(transfersOf(network, moves)) + holdingCost(network, stock) + pooling + consignment
    if (!isSameCost(total, cost.total)) throw refuse(msg('hand-edit.other-cost', { week }))
  }
}

/**
 * Approving a week. Its moves become orders only if they start from exactly what is there and coming. Approval then
 * changes what is coming, so no other plan made from the same stock can issue the same moves again.
 */
import type { Answer, CheckedRequest } from '../../api/contract'
import { ApiError } from '../../api/errors'
import type { Approval, ApprovalPreview } from '../../api/orders'
import type { Week } from '../../model/calendar'
import { describeGap } from '../../text/gap-text'
import { headlineOf } from '../../model/headline'
import { isOpenIn } from '../../model/network'
import type { Move, Plan, PlanWeek } from '../../model/plan'
import { counted, listSome } from '../../model/problems'
import { signedToday } from '../../model/signature'
import type { SiteModules } from '../../model/stock'
import { ordersIn, workOrdersFor } from '../../model/work-orders'
import type { NewEntry } from '../../store/ledger'
import { demandOf, networkFrom, networkOf, recordOf, weeksOf } from '../networks/current'
import { runOf } from '../runs/run-calls'
import { stalenessJudge, type SavedRun } from '../runs/staleness'
import { write, type Context } from '../service/context'
import { conflict, found } from '../service/failures'
import { enter, positionOf, signature, stockDigest } from '../stock/ledger'
import { moveNamer } from './order-calls'

interface Candidate {
  readonly run: SavedRun
  readonly plan: Plan
  readonly planWeek: PlanWeek
  /** The stock that the week's moves start from. */
  readonly stock: SiteModules
  /** In the sequence in which they will be printed, and so numbered. */
  readonly moves: readonly Move[]
}

export function stockBefore(plan: Plan, week: Week): Readonly<Record<string, number>> {
  return plan.weeks.findLast((earlier) => earlier.week < week)?.modules ?? plan.starting_modules
}

function candidateOf(context: Context, runId: number, week: Week): Candidate {
  const run = runOf(context, runId)
  const plan = context.store.runs.plan(runId)
  if (!plan) throw conflict(run.status === 'running' ? 'This plan is still running.' : 'This run ended with no plan.')
  const planned = plan.weeks.find((planWeek) => planWeek.week === week)
  const planWeek = found(planned, `The week of ${week} in this plan`)
  const stock = stockBefore(plan, week)
  const sheet = workOrdersFor(networkFrom(context, run.tables), [{ ...planWeek, stock }], { networkName: '' })
  const moves = ordersIn(sheet.weeks[0]).map((order) => ({ ...order, from: order.from.id, to: order.to.id }))
  return { run, plan, planWeek, stock: new Map(Object.entries(stock)), moves }
}

function approvalOf({ store }: Context, { run, planWeek }: Candidate): Approval | undefined {
  return store.orders.approvals(run.networkId).find(({ runId, week }) => runId === run.id && week === planWeek.week)
}

function refusalOf(context: Context, candidate: Candidate): ApiError | undefined {
  const { run, plan, planWeek, stock, moves } = candidate
  const { networkId, inputs } = run
  if (inputs.whatIf) {
    return conflict(`This is a plan of the what-if “${inputs.whatIf.name}”. Adopt that, then plan the real network.`)
  }
  if (approvalOf(context, candidate)) return conflict('This week of the plan has already been approved.')
  const latest = context.store.orders.lastApprovedWeek(networkId)
  if (latest !== null && latest > planWeek.week) {
    return conflict(`The later week of ${latest} has already been approved. Plan from that week or the next.`)
  }
  const { expected, isKnown, open } = positionOf(context, networkId)
  const now = stockDigest(expected, isKnown)
  const startsFromNow = (week: Week): boolean => {
    const before = stockDigest(Object.entries(stockBefore(plan, week)))
    // A plan from unknown stock brings its own first deployment.
    return before === (now === inputs.stockDigest ? stockDigest(Object.entries(plan.starting_modules)) : now)
  }
  if (!startsFromNow(planWeek.week)) {
    const due = plan.weeks.findLast(({ week }) => week < planWeek.week && startsFromNow(week))
    if (due && !approvalOf(context, { ...candidate, planWeek: due })) {
      return conflict(`This week builds on the moves of the week of ${due.week}. Approve that week first.`)
    }
    return new ApiError('stale', 'The stock has changed since this plan was made. Plan again from what is there now.')
  }
  const sites = new Set(networkOf(context, networkId).sites.map(({ id }) => id))
  const used = [...moves.map(({ to }) => to), ...[...stock].flatMap(([site, modules]) => (modules > 0 ? [site] : []))]
  const gone = used.find((site) => !sites.has(site))
  if (gone !== undefined) return new ApiError('stale', `"${gone}" has been deleted since this plan. Plan again.`)
  // The plan has made up for such an order. Left open, it would come to life again once its site had modules.
  const short = open.filter((order) => order.short > 0).map(({ number }) => String(number))
  if (short.length === 0) return undefined
  return conflict(
    `There are too few modules to carry out order ${listSome(short)}. Mark it as cancelled or partly done first.`,
  )
}

function cautionsOf(context: Context, { run, plan, planWeek, moves }: Candidate): string[] {
  const { networkId } = run
  const { week, window } = planWeek
  const issued = context.store.orders.list(networkId, week).filter(({ status }) => status !== 'cancelled')
  const unsettled = context.store.orders
    .open(networkId)
    .filter((order) => order.week < week && order.status === 'issued')
  const { kind, firstWeek } = demandOf(context, networkId)
  const next = weeksOf(context, networkId)?.next ?? week
  const receivers = new Set(moves.map(({ to }) => to))
  const closed = networkOf(context, networkId).hubs.filter((hub) => receivers.has(hub.id) && !isOpenIn(hub, week))
  const cautions = [
    !recordOf(context, networkId).isStockKnown &&
      'No hub has been counted, so this plan assumes where the modules stand. Approving makes that the record.',
    kind === 'history' &&
      week < firstWeek! &&
      `The history already reaches this week. The week ahead is that of ${firstWeek}.`,
    week > next && `This skips the week of ${next}, which can then no longer be approved.`,
    issued.length > 0 && `This week already has ${counted(issued.length, 'order')}. These moves come on top.`,
    unsettled.length > 0 &&
      `The plan counts on ${counted(unsettled.length, 'earlier order')} that nobody has marked as done yet.`,
    closed.length > 0 && `Modules would go to ${listSome(closed.map(({ name }) => name))}, closed since this plan.`,
    window.stop === 'edited' && 'This week was edited by hand, or follows one that was. A cheaper plan may exist.',
    ...(plan.edit_warnings ?? []),
    (window.stop === 'time-limit' || window.stop === 'interrupted') &&
      `The solve was cut short. The plan is ${describeGap(headlineOf(plan))}.`,
  ]
  return cautions.filter((caution) => caution !== false)
}

export function previewApproval(context: Context, { runId, week }: CheckedRequest<'previewApproval'>): ApprovalPreview {
  const candidate = candidateOf(context, runId, week)
  const { run, moves } = candidate
  const approval = approvalOf(context, candidate) ?? null
  return {
    week,
    moves: moves.map(moveNamer(networkFrom(context, run.tables))),
    approval,
    whyNot: refusalOf(context, candidate)?.text ?? null,
    stale: approval ? null : stalenessJudge(context, run.networkId)(run),
    cautions: approval ? [] : cautionsOf(context, candidate),
  }
}

export function approveWeek(context: Context, request: CheckedRequest<'approveWeek'>): Approval {
  const { runId, week, acceptOlderData, note } = request
  const candidate = candidateOf(context, runId, week)
  const { networkId } = candidate.run
  return write(context, networkId, () => {
    const refusal = refusalOf(context, candidate)
    if (refusal) throw refusal
    const stale = stalenessJudge(context, networkId)(candidate.run)
    if (stale?.data && !acceptOlderData) throw new ApiError('stale', `${stale.message} Plan again, or approve anyway.`)
    if (!recordOf(context, networkId).isStockKnown) adoptAssumedStock(context, networkId, candidate.stock)
    context.store.orders.approve(
      networkId,
      { runId, week, by: signature(context), note: note || null },
      candidate.moves,
    )
    return approvalOf(context, candidate)!
  })
}

function adoptAssumedStock(context: Context, networkId: number, stock: SiteModules): void {
  const { actual } = positionOf(context, networkId)
  const entries = [...stock].map(([site, modules]): NewEntry => {
    return { kind: 'assumed', site, change: modules - (actual.get(site) ?? 0), note: 'As the first plan assumed' }
  })
  enter(context, networkId, ...entries.filter(({ change }) => change !== 0))
  context.store.networks.setStockKnown(networkId, true)
}

export function listApprovals(context: Context, { networkId }: CheckedRequest<'listApprovals'>): Approval[] {
  return context.store.orders.approvals(recordOf(context, networkId).id)
}

export function withdrawApproval(context: Context, { runId, week, note }: CheckedRequest<'withdrawApproval'>): void {
  const { networkId } = runOf(context, runId)
  const { orders } = context.store
  write(context, networkId, () => {
    const standing = orders.approvals(networkId).find((approval) => approval.runId === runId && approval.week === week)
    const { orderNumbers } = found(standing, 'That approval')
    if (orderNumbers.length > 0) {
      throw conflict(`This approval issued ${counted(orderNumbers.length, 'order')}. To take it back, cancel them.`)
    }
    orders.withdraw(runId, week, signedToday(signature(context), note))
  })
}

export function listWithdrawals(
  context: Context,
  { networkId }: CheckedRequest<'listWithdrawals'>,
): Answer<'listWithdrawals'> {
  return context.store.orders.withdrawn(recordOf(context, networkId).id)
}

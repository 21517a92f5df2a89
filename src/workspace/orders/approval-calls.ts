/**
 * Approving a week. Its moves become orders only if they start from exactly what is there and coming. Approval then
 * changes what is coming, so no other plan made from the same stock can issue the same moves again.
 */
import type { Answer, CheckedRequest } from '../../api/contract'
import { ApiError } from '../../api/errors'
import type { Approval, ApprovalPreview } from '../../api/orders'
import type { Week } from '../../model/calendar'
import { headlineOf } from '../../model/headline'
import { hasCode, msg, someOf, type Message } from '../../model/message'
import { isOpenIn } from '../../model/network'
import type { Plan, PlanWeek } from '../../model/plan'
import { warningsOf } from '../../model/plan-warnings'
import { signedToday } from '../../model/signature'
import type { SiteModules } from '../../model/stock'
import { ordersOfTrips } from '../../model/trip-orders'
import { ordersIn, workOrdersFor } from '../../model/work-orders'
import type { NewEntry } from '../../store/ledger'
import type { NewOrder } from '../../store/orders'
import { describeGap } from '../../text/gap-text'
import { t } from '../../text/say'
import { unsavedElsewhere, unsavedRefusal } from '../edits/unsaved-edits'
import { demandOf, networkFrom, networkOf, recordOf, weeksOf } from '../networks/current'
import { approvalsOfRun } from '../runs/run-approvals'
import { runOf } from '../runs/run-calls'
import { stalenessJudge, type SavedRun } from '../runs/staleness'
import { write, type Context } from '../service/context'
import { conflict, found } from '../service/failures'
import { differences, addEntries, stockPositionOf, plannerName, stockDigest } from '../stock/ledger'
import { moveNamer } from './order-calls'
import { tripNamer } from './trip-calls'
import { tripCautions } from './trip-cautions'
import { remarksOn } from './week-remarks'

interface Candidate {
  readonly run: SavedRun
  readonly plan: Plan
  readonly planWeek: PlanWeek
  /** The stock that the week's moves start from. */
  readonly stock: SiteModules
  /** In the sequence in which they will be printed, and so numbered. */
  readonly moves: readonly NewOrder[]
}

export function stockBefore(plan: Plan, week: Week): Readonly<Record<string, number>> {
  return plan.weeks.findLast((earlier) => earlier.week < week)?.modules ?? plan.starting_modules
}

function candidateOf(context: Context, runId: number, week: Week): Candidate {
  const run = runOf(context, runId)
  const plan = context.store.runs.plan(runId)
  if (!plan) throw conflict(msg('approval.no-plan', { status: run.status }))
  const planned = plan.weeks.find((planWeek) => planWeek.week === week)
  const planWeek = found(planned, msg('missing.week', { week }))
  const stock = stockBefore(plan, week)
  const candidate = { run, plan, planWeek, stock: new Map(Object.entries(stock)) }
  if (planWeek.trips) return { ...candidate, moves: ordersOfTrips(planWeek.trips, planWeek.moves) }
  const sheet = workOrdersFor(networkFrom(context, run.tables), [{ ...planWeek, stock }], { networkName: '' })
  const moves = ordersIn(sheet.weeks[0]).map((order) => ({ ...order, from: order.from.id, to: order.to.id }))
  return { ...candidate, moves }
}

function approvalOf(context: Context, { run, planWeek }: Candidate): Approval | undefined {
  return approvalsOfRun(context, run).find(({ week }) => week === planWeek.week)
}

function refusalOf(context: Context, candidate: Candidate): ApiError | undefined {
  const { run, plan, planWeek, stock, moves } = candidate
  const { networkId, inputs } = run
  if (inputs.whatIf) return conflict(msg('approval.of-what-if', { name: inputs.whatIf.name }))
  if (approvalOf(context, candidate)) return conflict(msg('approval.already-approved'))
  const unsaved = unsavedRefusal(context, run)
  if (unsaved) return unsaved
  const latest = context.store.orders.lastApprovedWeek(networkId)
  if (latest !== null && latest > planWeek.week) return conflict(msg('approval.later-week-approved', { week: latest }))
  const { expected, isKnown, open } = stockPositionOf(context, networkId)
  const now = stockDigest(expected, isKnown)
  const startsFromNow = (week: Week): boolean => {
    const before = stockDigest(Object.entries(stockBefore(plan, week)))
    // A plan from unknown stock brings its own first deployment.
    return before === (now === inputs.stockDigest ? stockDigest(Object.entries(plan.starting_modules)) : now)
  }
  if (!startsFromNow(planWeek.week)) {
    const due = plan.weeks.findLast(({ week }) => week < planWeek.week && startsFromNow(week))
    if (due && !approvalOf(context, { ...candidate, planWeek: due })) {
      return conflict(msg('approval.earlier-week-first', { week: due.week }))
    }
    return new ApiError('stale', msg('approval.stock-changed'))
  }
  const sites = new Set(networkOf(context, networkId).sites.map(({ id }) => id))
  const stops = (planWeek.trips ?? []).flatMap((trip) => trip.stops.map(({ site }) => site))
  const used = [
    ...moves.map(({ to }) => to),
    ...stops,
    ...[...stock].flatMap(([site, modules]) => (modules > 0 ? [site] : [])),
  ]
  const gone = used.find((site) => !sites.has(site))
  if (gone !== undefined) return new ApiError('stale', msg('approval.site-deleted', { id: gone }))
  // The plan has made up for such an order. Left open, it would count again once its site had modules.
  const short = open.filter((order) => order.short > 0)
  const trips = new Set(short.flatMap(({ onTrip }) => onTrip?.trip ?? []))
  if (trips.size > 0)
    return conflict(msg('trip-screen.too-few-modules', { count: trips.size, trips: someOf([...trips]) }))
  const orders = short.map(({ number }) => number)
  return orders.length > 0 ? conflict(msg('approval.order-short', { orders: someOf(orders) })) : undefined
}

function cautionsOf(context: Context, { run, plan, planWeek, moves }: Candidate): Message[] {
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
  const warnsOfOldData = plan.warnings.some((warning) => hasCode(warning, 'forecast-warning.stale'))
  const cautions = [
    !recordOf(context, networkId).isStockKnown && msg('approval.assumes-stock'),
    kind === 'history' && week < firstWeek! && msg('approval.week-in-history', { week: firstWeek! }),
    ...remarksOn(context, networkId, week, warnsOfOldData ? null : run.inputs.historyTo).remarks,
    week > next && msg('approval.skips-week', { week: next }),
    issued.length > 0 && msg('approval.has-orders', { count: issued.length }),
    unsettled.length > 0 && msg('approval.unsettled-orders', { count: unsettled.length }),
    ...tripCautions(context, networkId, planWeek),
    closed.length > 0 && msg('approval.closed-hubs', { hubs: someOf(closed.map(({ name }) => name)) }),
    ...unsavedElsewhere(context, run, week),
    run.inputs.droppedEdits !== undefined && msg('draft.dropped', { count: run.inputs.droppedEdits.count }),
    run.inputs.options.mostMoved !== undefined && msg('run-basis.approving-cap', { cap: run.inputs.options.mostMoved }),
    window.stop === 'edited' && msg('approval.edited'),
    (window.stop === 'time-limit' || window.stop === 'interrupted') &&
      msg('approval.cut-short', { gap: describeGap(headlineOf(plan), run.inputs.options.mostMoved) }),
    ...warningsOf(plan, ['solver.stock-assumed', 'plan-stop.search-timed-out']),
  ]
  return cautions.filter((caution) => caution !== false)
}

export function previewApproval(context: Context, { runId, week }: CheckedRequest<'previewApproval'>): ApprovalPreview {
  const candidate = candidateOf(context, runId, week)
  const { run, moves, planWeek } = candidate
  const network = networkFrom(context, run.tables)
  const approval = approvalOf(context, candidate) ?? null
  return {
    week,
    moves: moves.map(moveNamer(network)),
    trips: (planWeek.trips ?? []).map(tripNamer(network)),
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
    if (stale?.data && !acceptOlderData)
      throw new ApiError('stale', msg('approval.older-data', { changes: stale.message }))
    if (!recordOf(context, networkId).isStockKnown) adoptAssumedStock(context, networkId, candidate.stock)
    const approval = { runId, week, by: plannerName(context), note: note || null }
    context.store.orders.approve(networkId, approval, candidate.moves, candidate.planWeek.trips)
    // What is left of the draft changes nothing, and its steps could no longer be redone.
    context.store.runs.drafts.delete(runId)
    return approvalOf(context, candidate)!
  })
}

function adoptAssumedStock(context: Context, networkId: number, stock: SiteModules): void {
  const { actual } = stockPositionOf(context, networkId)
  const note = t('approval.assumed-stock-note')
  const entries = differences(stock, actual).map((entry): NewEntry => ({ ...entry, kind: 'assumed', note }))
  addEntries(context, networkId, ...entries.filter(({ change }) => change !== 0))
  context.store.networks.setStockKnown(networkId, true)
}

export function listApprovals(context: Context, { networkId }: CheckedRequest<'listApprovals'>): Approval[] {
  return context.store.orders.approvals(recordOf(context, networkId).id)
}

export function withdrawApproval(context: Context, { runId, week, note }: CheckedRequest<'withdrawApproval'>): void {
  const { networkId } = runOf(context, runId)
  const { orders } = context.store
  write(context, networkId, () => {
    const approval = orders.approvals(networkId).find((other) => other.runId === runId && other.week === week)
    const count = found(approval, msg('missing.approval')).orderNumbers.length
    if (count > 0) throw conflict(msg('approval.cannot-withdraw', { count }))
    orders.withdraw(runId, week, signedToday(plannerName(context), note))
  })
}

export function listWithdrawals(
  context: Context,
  { networkId }: CheckedRequest<'listWithdrawals'>,
): Answer<'listWithdrawals'> {
  return context.store.orders.withdrawn(recordOf(context, networkId).id)
}

import type { CheckedRequest } from '../../api/contract'
import type { RunSummary } from '../../api/runs'
import type { ThisWeek, WeekRemarks } from '../../api/this-week'
import { weekOf, type Week } from '../../model/calendar'
import { leadingRun } from '../../model/leading-run'
import { listImports } from '../imports/import-calls'
import { demandOf, recordOf, weeksOf } from '../networks/current'
import { listRuns, runOf } from '../runs/run-calls'
import type { Context } from '../service/context'
import { planningDay } from '../service/today'
import { describeOrders } from './order-calls'
import { describeTrips, tripsCarrying } from './trip-calls'
import { remarksOn } from './week-remarks'

function covers({ status, options, result }: RunSummary, week: Week): boolean {
  return status === 'running' ? options.from === week : (result?.weeks.some((each) => each.week === week) ?? false)
}

export function getWeekRemarks(context: Context, request: CheckedRequest<'getWeekRemarks'>): WeekRemarks {
  const { networkId, week, runId } = request
  const { kind, history } = demandOf(context, recordOf(context, networkId).id)
  const historyTo = runId ? runOf(context, runId).inputs.historyTo : kind === 'history' ? history!.to : null
  return remarksOn(context, networkId, week, historyTo)
}

export function getThisWeek(context: Context, { networkId }: CheckedRequest<'getThisWeek'>): ThisWeek {
  const { orders } = context.store
  const imports = listImports(context, { networkId: recordOf(context, networkId).id })
  const { kind, history, historyImports } = demandOf(context, networkId)
  const furthest = historyImports.findLast(({ lastDay }) => lastDay === history?.to)
  const data = {
    historyTo: history?.to ?? null,
    lastImport: imports.find(({ importId }) => importId === furthest?.originId) ?? null,
  }
  const week = weeksOf(context, networkId)?.current
  const none = { earlierOrders: [], earlierTrips: [], run: null, approvals: [], orders: [], trips: [] }
  if (!week) return { ...data, ...none, week: null, step: 'import' }

  const all = orders.approvals(networkId)
  const approvals = all.filter((approval) => approval.week === week)
  const previous = all.find((approval) => approval.week < week)
  const recent = [...orders.open(networkId), ...(previous ? orders.markedSince(networkId, previous.approvedAt) : [])]
  const earlier = [...new Map(recent.map((order) => [order.number, order])).values()]
    .filter((order) => order.week < week)
    .sort((a, b) => a.number - b.number)
  // An order that was still coming a week ago has to be checked again.
  const isUnsettled = earlier.some(
    ({ status, markedAt }) =>
      status === 'issued' || (status === 'still-coming' && (markedAt ?? '') < (previous?.approvedAt ?? '')),
  )
  const run = leadingRun(listRuns(context, { networkId }).filter((one) => !one.whatIf && covers(one, week))) ?? null
  const isPlanned = run?.result && !run.stale && !run.approvedWeeks.includes(week)
  const isApproved = orders.lastApprovedWeek(networkId) === week
  const needsExport = kind === 'history' && week < weekOf(planningDay()) && !recordOf(context, networkId).isSample
  const due = isApproved ? 'print' : isUnsettled && !isPlanned ? 'settle' : isPlanned ? 'approve' : 'plan'
  return {
    ...data,
    week,
    step: needsExport ? 'import' : due,
    earlierOrders: describeOrders(context, networkId, earlier),
    earlierTrips: describeTrips(context, networkId, tripsCarrying(context, networkId, earlier)),
    run,
    approvals,
    orders: describeOrders(context, networkId, orders.list(networkId, week)),
    trips: describeTrips(context, networkId, orders.trips.ofWeek(networkId, week)),
  }
}

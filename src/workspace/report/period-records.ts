/** Gathers what the workspace has on record for a period. */
import { setImmediate } from 'node:timers/promises'
import { group, min, sum } from 'd3-array'
import { weekOf, type Week } from '../../model/calendar'
import { crewOf } from '../../model/crew'
import type { Period, PeriodRecords, RecordedCrewDay, RecordedForecast, RecordedOrder } from '../../model/period-report'
import type { Settings } from '../../model/settings'
import { crewDaysOf } from '../../model/trips'
import type { StoredApproval, StoredOrder } from '../../store/orders'
import { networkFrom, networkOf } from '../networks/current'
import type { Context } from '../service/context'
import { datedEntriesOf, pastStockOf, type DatedEntry } from '../stock/past-stock'

export async function periodRecords(context: Context, networkId: number, period: Period): Promise<PeriodRecords> {
  const { orders } = context.store
  const approvals = orders.approvals(networkId)
  const entries = group(datedEntriesOf(context, networkId, 'moved'), ({ orderNumber }) => orderNumber)
  // An order of any earlier week may have come late.
  const issued = orders.list(networkId).filter(({ week }) => week <= period.to)
  const recorded = (order: StoredOrder): RecordedOrder => recordedOrder(order, entries.get(order.number) ?? [])
  const past = pastStockOf(context, networkId)
  const onTrips = issued.filter(({ onTrip }) => onTrip)
  return {
    depotStock: Object.fromEntries(networkOf(context, networkId).depots.map(({ id }) => [id, past.get(id) ?? []])),
    assumedStock: datedEntriesOf(context, networkId, 'assumed').map(({ site, date, change }) => ({
      site,
      date,
      change,
    })),
    orders: issued.filter(({ onTrip }) => !onTrip).map(recorded),
    crewDays: crewDaysCarrying(context, networkId, onTrips, recorded),
    firstApprovedWeek: min(approvals, ({ week }) => week) ?? null,
    forecasts: await forecastsOf(
      context,
      approvals.filter(({ week }) => week >= period.from && week <= period.to),
    ),
  }
}

function settingsOfRun(context: Context, runId: number): Settings {
  return networkFrom(context, context.store.runs.get(runId)!.tables).settings
}

function recordedOrder(order: StoredOrder, entries: readonly DatedEntry[]): RecordedOrder {
  const { week, status, modules, cost, moved, held } = order
  const changes = entries.filter(({ site }) => site === order.to && order.to !== order.from)
  let arrivals: { week: Week; modules: number }[] = []
  for (const { date, change } of changes) {
    if (change > 0) arrivals.push({ week: weekOf(date), modules: change })
    else arrivals = firstModules(arrivals, sum(arrivals, (lot) => lot.modules) + change)
  }
  // The ledger has no entry for modules that a count had already found.
  const unrecorded = moved - sum(arrivals, (lot) => lot.modules)
  if (unrecorded > 0) arrivals.unshift({ week, modules: unrecorded })
  return { week, status, modules, cost, arrivals: firstModules(arrivals, moved), hasModulesHeld: held !== 0 }
}

function firstModules<Lot extends { readonly modules: number }>(lots: readonly Lot[], count: number): Lot[] {
  let left = count
  return lots.flatMap((lot) => {
    const modules = Math.min(lot.modules, left)
    left -= modules
    return modules > 0 ? { ...lot, modules } : []
  })
}

function crewDaysCarrying(
  context: Context,
  networkId: number,
  orders: readonly StoredOrder[],
  recorded: (order: StoredOrder) => RecordedOrder,
): RecordedCrewDay[] {
  const byTrip = group(orders, ({ onTrip }) => onTrip!.trip)
  const byRun = group(
    orders,
    ({ runId }) => runId,
    ({ week }) => week,
  )
  return [...byRun].flatMap(([runId, byWeek]) => {
    const dayCost = crewOf(settingsOfRun(context, runId))?.dayCost ?? 0
    return [...byWeek.keys()].flatMap((week) =>
      crewDaysOf(context.store.orders.trips.ofApproval(networkId, runId, week)).map((day) => {
        const callOut = Math.min(dayCost, day[0].cost)
        const trips = day.map(({ number, km, minutes, cost }, at) => ({
          km,
          minutes,
          cost: at === 0 ? cost - callOut : cost,
          orders: (byTrip.get(number) ?? []).map(recorded),
        }))
        return { week, callOut, trips }
      }),
    )
  })
}

/** Of a week that was approved more than once, the first forecast: a later one may have seen part of the week. */
async function forecastsOf(context: Context, latestFirst: readonly StoredApproval[]): Promise<RecordedForecast[]> {
  const first = new Map(latestFirst.map((approval) => [approval.week, approval]))
  const forecasts: RecordedForecast[] = []
  for (const { week, runId } of [...first.values()].reverse()) {
    const planned = context.store.runs.plan(runId)?.weeks.find((one) => one.week === week)
    if (!planned) continue
    const { parcel_m3 } = settingsOfRun(context, runId)
    const peaks = Object.entries(planned.hubs).map(
      ([id, { peak_m3, peak_95_m3 }]) => [id, { mean: peak_m3 / parcel_m3, high: peak_95_m3 / parcel_m3 }] as const,
    )
    const { pooling, consignment } = planned.cost
    forecasts.push({ week, peaks: Object.fromEntries(peaks), recourseCost: pooling + consignment })
    // A year's plans are too long to read without a pause.
    await setImmediate()
  }
  return forecasts
}

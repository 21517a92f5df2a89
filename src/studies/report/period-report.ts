/** The report of a past period. A replay asks what plans would have done; this prices what was done. */
import { sum } from 'd3-array'
import { dateOf, dayOf, type Day } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import { money, msg, someOf, type Message } from '../../model/message'
import { isOpenOn, type Network } from '../../model/network'
import type { Period, PeriodRecords, PeriodReport } from '../../model/period-report'
import { HALF_A_CENT } from '../../model/precision'
import { share } from '../../model/statistics'
import type { Engine } from '../../solver/engine/highs'
import { applicable } from '../findings'
import { carrierUse } from './carrier-use'
import { reportLabel } from './columns'
import { forecastSection } from './forecast-section'
import { pastOf, type Past } from './past'
import { periodBills, totalOf, type WeekSpend } from './period-bills'
import { siteUse, useOn, type SiteUse } from './site-use'
import { sitesToReview } from './sites-to-review'
import { describeSaving, spendSections, totalsOf } from './spend-sections'
import { carriersSection, fullDaysIn, ordersSection, sitesSection } from './use-sections'
import { workDone, type WorkDone } from './work-done'

interface ReportInput {
  readonly network: Network
  readonly networkName: string
  readonly blocks: readonly HistoryBlock[]
  readonly records: PeriodRecords
  readonly period: Period
  readonly asked: Period
  readonly engine: Engine
}

export function periodReport(input: ReportInput): PeriodReport {
  const { network, records, period, blocks } = input
  const { settings } = network
  const { currency } = settings
  const past = pastOf(network, blocks, records, period)
  const work = workDone(records, period)
  const { weeks, overflow } = periodBills(past, work.payments, input.engine)
  const sites = siteUse(past, overflow)
  const [ofSites, ofOrders] = [sitesSection(sites, settings), ordersSection(work)]
  const ofForecasts = forecastSection(records.forecasts, sites, weeks, currency)
  const toReview = sitesToReview(settings, sites)
  const isStockKept = past.days.every((day) => past.stockOn(day).every((held, site) => held === past.firstStock[site]))
  const hasVan = settings.van_modules !== undefined
  const hasTrips = hasVan || work.crewDays > 0
  return {
    ...period,
    network: input.networkName,
    currency,
    figures: leadingFigures(weeks, sites, work, currency),
    headlines: applicable([
      ...describeSaving(weeks, isStockKept, currency),
      ...ofSites.summary,
      ofOrders.summary[0],
      ofForecasts.table.rows.length > 0 && ofForecasts.summary[0],
      toReview.sites.length > 0 && msg('period.review.headline', { hubs: someOf(toReview.sites.map((s) => s.name)) }),
    ]),
    warnings: warningsOf(input, past, sites, work),
    assumptions: assumptionsOf(past, isStockKept),
    sections: [
      ...spendSections(weeks, hasVan),
      ofSites,
      carriersSection(carrierUse(network, blocks, period)),
      ofOrders,
      ofForecasts,
    ],
    toReview,
    notes: applicable([
      msg('period.note.stock'),
      (!hasTrips || work.payments.some(({ moves }) => moves)) && msg('period.note.moves'),
      hasTrips && msg('period.note.trips'),
      msg('period.note.replay'),
    ]),
  }
}

function leadingFigures(
  weeks: readonly WeekSpend[],
  sites: readonly SiteUse[],
  { orders }: WorkDone,
  currency: string,
): PeriodReport['figures'] {
  const { spent, saving } = totalsOf(weeks)
  const days = sites.flatMap((site) => site.days)
  const use = useOn(days)
  const weekly = (7 * totalOf(spent)) / sum(weeks, (week) => week.days.length)
  const isLoss = saving <= -HALF_A_CENT
  const none = msg('period.figure.none')
  return [
    {
      label: reportLabel('spent'),
      value: money(totalOf(spent), currency),
      note: msg('period.figure.weekly', { weekly, currency }),
    },
    {
      label: reportLabel(isLoss ? 'extra_cost' : 'saving'),
      value: money(Math.abs(saving) < HALF_A_CENT ? 0 : Math.abs(saving), currency),
      note: msg('period.figure.against'),
    },
    {
      label: reportLabel('use'),
      value: use === null ? none : msg('period.figure.share', { share: use }),
      note:
        days.length === 0
          ? msg('period.figure.no-readings')
          : msg('period.figure.full', { share: share(fullDaysIn(days), days.length) }),
    },
    {
      label: reportLabel('orders_done'),
      value:
        orders.issued === 0 ? none : msg('period.figure.of', { done: orders.done + orders.late, all: orders.issued }),
      note: orders.issued === 0 ? msg('period.figure.no-orders') : msg('period.figure.late', orders),
    },
  ]
}

function assumptionsOf({ network, days, firstStock }: Past, isStockKept: boolean): Message[] {
  const [eve, last] = [days[0] - 1, days.at(-1)!].map((day: Day) => dateOf(day))
  const changed = network.hubs.filter((hub) => isOpenOn(hub, eve) !== isOpenOn(hub, last)).map(({ name }) => name)
  const atHubs = sum(firstStock.subarray(0, network.hubs.length))
  return applicable([
    msg('period.assumed.first-stock', { atHubs, spare: sum(firstStock) - atHubs, eve }),
    msg('period.assumed.prices'),
    !isStockKept && msg('period.assumed.demand'),
    changed.length > 0 && msg('period.assumed.openings', { hubs: someOf(changed, 3) }),
  ])
}

function warningsOf(
  { period, asked, records: { firstApprovedWeek, assumedStock } }: ReportInput,
  { days, network }: Past,
  sites: readonly SiteUse[],
  { orders }: WorkDone,
): Message[] {
  const unknown = sum(sites, ({ unknownDays }) => unknownDays)
  const open = unknown + sum(sites, (site) => site.days.length)
  const isBeforeOrders = firstApprovedWeek !== null && dayOf(firstApprovedWeek) - days[0] >= 7
  const isAssumed = assumedStock.some(
    ({ site, date }) => date > period.from && network.hubs.some(({ id }) => id === site),
  )
  return applicable([
    (asked.from < period.from || asked.to > period.to) && msg('period.warning.cut', period),
    unknown > 0 && msg('period.warning.unknown', { unknown, open }),
    orders.open > 0 && msg('period.warning.open', { count: orders.open }),
    firstApprovedWeek === null && msg('period.warning.never-approved'),
    isAssumed && msg('period.warning.assumed'),
    isBeforeOrders && msg('period.warning.before-orders', { week: firstApprovedWeek }),
  ])
}

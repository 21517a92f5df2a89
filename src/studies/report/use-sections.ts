/** The report's sections on hubs, carriers and orders. */
import { group, sort, sum } from 'd3-array'
import { dateOf, mondayOf } from '../../model/calendar'
import { msg, sentences } from '../../model/message'
import type { ReportSection } from '../../model/period-report'
import type { Settings } from '../../model/settings'
import { share } from '../../model/statistics'
import type { StudyRow } from '../../model/study'
import { applicable, seriesOf } from '../findings'
import type { CarrierUse } from './carrier-use'
import { reportAxis, reportColumn, reportLabel } from './columns'
import { useOn, type HubDay, type SiteUse } from './site-use'
import { OUTCOMES, type WorkDone } from './work-done'

export const fullDaysIn = (days: readonly HubDay[]): number => days.filter(({ isFull }) => isFull).length

export function sitesSection(sites: readonly SiteUse[], { period_hours }: Settings): ReportSection {
  const all = sites.flatMap(({ days }) => days)
  const total = (figure: 'diverted' | 'overflow' | 'refused' | 'estimated'): number =>
    Math.round(sum(sites, (site) => site[figure]))
  const rowOf = ({ hub, days, ...site }: SiteUse): StudyRow => {
    const known = (figure: number): number | null => (days.length > 0 ? figure : null)
    return {
      hub: hub.name,
      id: hub.id,
      first_modules: site.firstModules,
      last_modules: site.lastModules,
      use: useOn(days),
      days_read: days.length,
      days_full: known(fullDaysIn(days)),
      diverted: known(site.diverted),
      overflowed: known(site.overflow),
      turned_away: known(site.refused + site.estimated),
    }
  }
  const byWeek = sort(
    group(all, ({ day }) => mondayOf(day)),
    ([monday]) => monday,
  ).map(([monday, days]) => ({ week: dateOf(monday), use: useOn(days) ?? 0, full: fullDaysIn(days) / days.length }))
  const [refused, estimated] = [total('refused'), total('estimated')]
  return {
    name: 'sites',
    summary: applicable([
      all.length === 0
        ? msg('period.sites.unknown')
        : msg('period.sites.summary', {
            use: useOn(all) ?? 0,
            full: sites.filter(({ days }) => fullDaysIn(days) > 0).length,
            hubs: sites.length,
            days: fullDaysIn(all),
          }),
      refused + estimated > 0 && msg('period.sites.turned-away', { count: refused + estimated, refused }),
    ]),
    table: {
      title: msg('period.sites.title'),
      note: sentences(msg('period.sites.note'), msg('period.sites.counting', { hours: period_hours })),
      columns: applicable([
        reportColumn('hub', 'text'),
        sites.some(({ hub }) => hub.id !== hub.name) && reportColumn('id', 'text'),
        reportColumn('first_modules'),
        reportColumn('last_modules'),
        reportColumn('use', 'share', 0),
        ...(['days_read', 'days_full', 'diverted', 'overflowed', 'turned_away'] as const).map((key) =>
          reportColumn(key),
        ),
      ]),
      rows: sort(
        sites,
        ({ days }) => -fullDaysIn(days),
        ({ days }) => -(useOn(days) ?? -1),
      ).map(rowOf),
    },
    chart:
      byWeek.length > 1
        ? {
            kind: 'lines',
            title: msg('period.sites.chart'),
            x: reportAxis('week', 'date'),
            y: reportAxis('share', 'share'),
            series: [
              seriesOf(reportLabel('use'), byWeek, 'week', 'use'),
              seriesOf(reportLabel('full_share'), byWeek, 'week', 'full'),
            ],
          }
        : undefined,
  }
}

export function carriersSection(carriers: readonly CarrierUse[]): ReportSection {
  const [parcels, held] = [sum(carriers, (one) => one.parcels), sum(carriers, (one) => one.heldM3)]
  const isUnnamed = carriers.every(({ carrier }) => !carrier)
  return {
    name: 'carriers',
    summary: applicable([
      msg('period.carriers.summary', { parcels: Math.round(parcels) }),
      isUnnamed && carriers.length > 0 && msg('period.carriers.unnamed'),
    ]),
    table: {
      title: msg('period.carriers.title'),
      note: msg('period.carriers.note'),
      columns: [
        reportColumn('carrier', 'text'),
        reportColumn('parcels'),
        reportColumn('parcel_share', 'share', 0),
        reportColumn('room_share', 'share', 0),
        reportColumn('hubs_used'),
        reportColumn('days_read'),
        reportColumn('daily_parcels', 'number', 1),
      ],
      rows: carriers.map((one) => ({
        carrier: one.carrier || msg(isUnnamed ? 'period.carriers.all' : 'period.carriers.other'),
        parcels: one.parcels,
        parcel_share: share(one.parcels, parcels),
        room_share: share(one.heldM3, held),
        hubs_used: one.hubs,
        days_read: one.days,
        daily_parcels: one.parcels / one.days,
      })),
    },
  }
}

export function ordersSection(work: WorkDone): ReportSection {
  const { orders, trips, modulesMoved, crewDays, km, hours } = work
  return {
    name: 'orders',
    summary: applicable([
      orders.issued === 0
        ? msg('period.orders.none')
        : orders.done === orders.issued
          ? msg('period.orders.all-done', orders)
          : msg('period.orders.summary', { ...orders, partly: orders.partly_done }),
      modulesMoved > 0 && msg('period.orders.moved', { modules: modulesMoved }),
      crewDays > 0 && msg('period.orders.driven', { days: crewDays, km, hours }),
    ]),
    table: {
      title: msg('period.orders.title'),
      note: msg('period.orders.note'),
      columns: [reportColumn('work', 'text'), reportColumn('issued'), ...OUTCOMES.map((key) => reportColumn(key))],
      rows: applicable([
        orders.issued > 0 && { work: reportLabel('orders'), ...orders },
        trips.issued > 0 && { work: reportLabel('trips'), ...trips },
      ]),
    },
  }
}

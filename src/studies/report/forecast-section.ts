/** How the approved plans' own forecasts held: each hub's peak in each week, against the peak that came. */
import { max, sum } from 'd3-array'
import { dateOf, mondayOf } from '../../model/calendar'
import { msg, sentences } from '../../model/message'
import { isOpenOn } from '../../model/network'
import type { RecordedForecast, ReportSection } from '../../model/period-report'
import { share } from '../../model/statistics'
import { seriesOf } from '../findings'
import { reportAxis, reportColumn, reportLabel } from './columns'
import type { WeekSpend } from './period-bills'
import type { HubDay, SiteUse } from './site-use'

/** Peaks are whole parcels, and a forecast's volumes are rounded. */
const TOLERANCE = 1e-3

interface Judged {
  readonly mean: number
  readonly high: number
  readonly came: number
}

const heldIn = (peaks: readonly Judged[]): number => peaks.filter(({ came, high }) => came <= high + TOLERANCE).length

export function forecastSection(
  forecasts: readonly RecordedForecast[],
  sites: readonly SiteUse[],
  weeks: readonly WeekSpend[],
  currency: string,
): ReportSection {
  const judged = forecasts.flatMap(({ week, peaks, recourseCost }) => {
    const own = weeks.find((one) => one.week === week)!
    if (own.days.length < 7) return []
    const dates = own.days.map(dateOf)
    const isInWeek = ({ day }: HubDay): boolean => mondayOf(day) === own.days[0]
    const byHub = sites.flatMap(({ hub, days }): Judged[] => {
      const read = days.filter(isInWeek)
      // The peak may have come on a day that has no reading.
      const isWhole = read.length > 0 && read.length === dates.filter((date) => isOpenOn(hub, date)).length
      return isWhole && Object.hasOwn(peaks, hub.id) ? [{ ...peaks[hub.id], came: max(read, (d) => d.wanted)! }] : []
    })
    const recourse = own.spent.pooling + own.spent.consignment
    return byHub.length > 0 ? { week, byHub, expected: recourseCost, recourse } : []
  })
  const rows = judged.map(({ week, byHub, expected, recourse }) => ({
    week,
    hubs_judged: byHub.length,
    peak_forecast: sum(byHub, ({ mean }) => mean),
    peak_came: sum(byHub, ({ came }) => came),
    held: heldIn(byHub) / byHub.length,
    recourse_expected: expected,
    recourse_came: recourse,
  }))
  const all = judged.flatMap(({ byHub }) => byHub)
  const [forecast, came] = [sum(all, (peak) => peak.mean), sum(all, (peak) => peak.came)]
  const off = share(came - forecast, forecast)
  const side = Math.abs(off) < 0.005 ? 'same' : off > 0 ? 'above' : 'below'
  return {
    name: 'forecasts',
    summary:
      all.length === 0
        ? [msg(forecasts.length === 0 ? 'period.forecasts.none' : 'period.forecasts.unread')]
        : [
            sentences(
              msg('period.forecasts.held', { held: heldIn(all), peaks: all.length, share: heldIn(all) / all.length }),
              forecast > 0 && msg('period.forecasts.level', { side, off: Math.abs(off) }),
            ),
            msg('period.forecasts.error', { error: sum(all, (peak) => Math.abs(peak.came - peak.mean)) / all.length }),
            msg('period.forecasts.cost', {
              expected: sum(judged, (week) => week.expected),
              came: sum(judged, (week) => week.recourse),
              currency,
            }),
          ],
    table: {
      title: msg('period.forecasts.title'),
      note: msg('period.forecasts.note'),
      columns: [
        reportColumn('week', 'date'),
        reportColumn('hubs_judged'),
        reportColumn('peak_forecast'),
        reportColumn('peak_came'),
        reportColumn('held', 'share', 0),
        reportColumn('recourse_expected', 'money'),
        reportColumn('recourse_came', 'money'),
      ],
      rows,
    },
    chart:
      rows.length > 1
        ? {
            kind: 'lines',
            title: msg('period.forecasts.chart'),
            x: reportAxis('week', 'date'),
            y: reportAxis('parcels', 'number'),
            series: (['peak_came', 'peak_forecast'] as const).map((key) =>
              seriesOf(reportLabel(key), rows, 'week', key),
            ),
          }
        : undefined,
  }
}

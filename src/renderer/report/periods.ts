/** The periods that the report offers for a history. */
import { range } from 'd3-array'
import { dateOf, dayOf, mondayOf, type IsoDate } from '../../model/calendar'
import type { Period } from '../../model/period-report'
import { t } from '../ui'

export interface NamedPeriod extends Period {
  readonly label: string
}

const MOST = { months: 12, quarters: 8 }

/** The first is the one to start with. */
export function periodsOf(history: Period): NamedPeriod[] {
  const sunday = mondayOf(dayOf(history.to) + 1) - 1
  const lastWeeks = [13, 4, 52]
    .map((weeks) => ({
      label: t('period.screen.last-weeks', { weeks }),
      from: dateOf(sunday + 1 - 7 * weeks),
      to: dateOf(sunday),
    }))
    .filter(({ from }) => from > history.from)
  const whole = { label: t('period.screen.all'), ...history }
  const year = ({ from }: Period): string => from.slice(0, 4)
  const quarters = calendarPeriods(history, 3, MOST.quarters).map((period) => {
    const quarter = Math.ceil(Number(period.from.slice(5, 7)) / 3)
    return { ...period, label: t('period.screen.quarter', { quarter, year: year(period) }) }
  })
  const months = calendarPeriods(history, 1, MOST.months).map((period) => ({
    ...period,
    label: t('period.screen.month', { from: period.from, year: year(period) }),
  }))
  // A history of less than a quarter is shown whole.
  const first = lastWeeks.length > 1 ? [...lastWeeks, whole] : [whole, ...lastWeeks]
  const all = [...first, ...quarters, ...months]
  return all.filter((one, at) => all.findIndex(({ from, to }) => from === one.from && to === one.to) === at)
}

/** Those that the history touches, the latest first. */
function calendarPeriods(history: Period, months: number, most: number): Period[] {
  const [year, month] = history.to.split('-').map(Number)
  const startOf = (back: number): IsoDate =>
    new Date(Date.UTC(year, months * (Math.floor((month - 1) / months) - back))).toISOString().slice(0, 10)
  return range(most)
    .map((back) => ({ from: startOf(back), to: dateOf(dayOf(startOf(back - 1)) - 1) }))
    .filter(({ to }) => to >= history.from)
}

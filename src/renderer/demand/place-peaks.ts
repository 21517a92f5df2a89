import type { PlaceDemand } from '../../api/demand'
import { dateOf, dayOf, weekOf } from '../../model/calendar'
import type { Peak } from './forecast-chart'

/** History and forecast on one unbroken run of days, so that a gap between them shows as a gap. */
export function dailyPeaks({ history, forecast }: PlaceDemand, daysOfHistory = Infinity): Peak[] {
  const start = history ? dayOf(history.firstDay) : 0
  const came = new Map(history?.peaks.map((peak, index) => [start + index, peak] as const).slice(-daysOfHistory))
  const bands = new Map(forecast.map((band) => [dayOf(band.date), band]))
  const days = [...came.keys(), ...bands.keys()]
  const first = Math.min(...days)
  return Array.from({ length: Math.max(0, Math.max(...days) - first + 1) }, (_, index) => ({
    date: dateOf(first + index),
    came: came.get(first + index) ?? null,
    forecast: bands.get(first + index),
  }))
}

export function weeklyPeaks(demand: PlaceDemand): Peak[] {
  const bands = new Map(demand.forecastWeeks.map((band) => [band.week, band]))
  const weeks = new Map<string, number | null>()
  for (const { date, came } of dailyPeaks(demand)) {
    const most = weeks.get(weekOf(date)) ?? null
    weeks.set(weekOf(date), came === null ? most : Math.max(came, most ?? 0))
  }
  return [...weeks].map(([date, came]) => ({ date, came, forecast: bands.get(date) }))
}

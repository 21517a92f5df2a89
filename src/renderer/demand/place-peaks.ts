import { greatest, range, rollups } from 'd3-array'
import type { PlaceDemand } from '../../api/demand'
import { dateOf, dayOf, weekOf } from '../../model/calendar'
import type { Peak } from './forecast-chart'

/** History and forecast on one unbroken run of days, so that a gap between them shows as a gap. */
export function peaksByDay(demand: PlaceDemand, daysOfHistory = Infinity): Peak[] {
  const { history, forecast, pastCapacity } = demand
  const start = history ? dayOf(history.firstDay) : 0
  const came = new Map(history?.peaks.map((peak, index) => [start + index, peak] as const).slice(-daysOfHistory))
  const bands = new Map(forecast.map((band) => [dayOf(band.date), band]))
  const days = [...came.keys(), ...bands.keys()]
  return range(Math.min(...days), Math.max(...days) + 1).map((day) => ({
    date: dateOf(day),
    came: came.get(day) ?? null,
    forecast: bands.get(day),
    capacity: (pastCapacity.find(({ until }) => dayOf(until) > day) ?? demand).capacity,
  }))
}

export function peaksByWeek(demand: PlaceDemand): Peak[] {
  const bands = new Map(demand.forecastWeeks.map((band) => [band.week, band]))
  const peakOf = (days: Peak[]): Peak => greatest(days, (day) => day.came ?? -1)!
  const weeks = rollups(peaksByDay(demand), peakOf, (day) => weekOf(day.date))
  return weeks.map(([date, peak]) => ({ ...peak, date, forecast: bands.get(date) }))
}

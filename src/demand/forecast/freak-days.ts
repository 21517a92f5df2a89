import type { Day } from '../../model/calendar'
import { countKnown, isKnown, knownMedian, range, robustDeviation } from './statistics'

/** A day far from anything that its hub's weekday, its neighbouring days and the events explain. */
export interface FreakDay {
  readonly hub: number
  readonly day: Day
  readonly parcels: number
  readonly usual: number
}

/** In deviations of √parcels, which for Poisson counts of any size are 0.5. */
const FREAK_SCORE = 5
const TAMED_SCORE = 3
const FALL_SCORE = 4
/** As a logarithm. */
const MIN_FALL = 0.05
const MIN_DEVIATION = 0.5
/** With fewer days, a freak cannot be told from a weekday's habit. */
const MIN_DAYS = 21
/** Added before taking logarithms, so that small counts have medians worth the name. */
const PADDING = 2

const root = (parcels: number): number => Math.sqrt(parcels + 3 / 8)

/**
 * Finds a hub's freak days, counting days from 0, and pulls each back to the edge of the ordinary: one bad scan then
 * sets no level, while a hub that often has such days keeps a wide spread.
 */
export function tameFreakDays(parcels: Float64Array, usual: Float64Array): Omit<FreakDay, 'hub'>[] {
  if (countKnown(parcels) < MIN_DAYS) return []
  const offsets = parcels.map((count, day) => root(count) - root(usual[day]))
  const deviation = Math.max(MIN_DEVIATION, robustDeviation(offsets))
  const freaks: Omit<FreakDay, 'hub'>[] = []
  offsets.forEach((offset, day) => {
    const isFar = parcels[day] > 2 * usual[day] || parcels[day] < usual[day] / 3
    if (!isFar || Math.abs(offset) < FREAK_SCORE * deviation) return
    freaks.push({ day, parcels: parcels[day], usual: usual[day] })
    parcels[day] = (root(usual[day]) + Math.sign(offset) * TAMED_SCORE * deviation) ** 2 - 3 / 8
  })
  return freaks
}

/**
 * The days on which the whole network fell far short of the days around them, as in a storm or on a holiday that the
 * calendar lacks. How far is far is judged by the rises alone.
 */
export function networkFalls(parcels: readonly Float64Array[], usual: readonly Float64Array[]): number[] {
  const offsets = parcels[0].map((_, day) => {
    let [came, due] = [0, 0]
    parcels.forEach((days, hub) => {
      if (isKnown(days[day] + usual[hub][day])) [came, due] = [came + days[day], due + usual[hub][day]]
    })
    return due > 0 ? Math.log((came + PADDING) / (due + PADDING)) : NaN
  })
  if (countKnown(offsets) < MIN_DAYS) return []
  const middle = knownMedian(offsets, offsets.length - 182)
  const rises = offsets.map((offset) => (offset > middle ? offset - middle : NaN))
  const limit = Math.max(MIN_FALL, FALL_SCORE * (robustDeviation(rises) || 0))
  return range(offsets.length).filter((day) => offsets[day] < middle - limit)
}

/** Medians of logarithms: one for each weekday against its weeks, and then one over the seven days around each day. */
export function usualDays({ parcels, factors }: { parcels: Float64Array; factors: Float64Array }): Float64Array {
  const logs = parcels.map((count, day) => Math.log(count / factors[day] + PADDING))
  const weeks = range(logs.length / 7).map((week) => knownMedian(logs, 7 * week, 7 * week + 7))
  const againstWeek = logs.map((log, day) => log - weeks[Math.floor(day / 7)])
  const weekdays = range(7).map((weekday) => knownMedian(againstWeek, weekday, logs.length, 7))
  const levelled = logs.map((log, day) => log - weekdays[day % 7])
  return logs.map(
    (_, day) =>
      factors[day] * Math.max(0, Math.exp(knownMedian(levelled, day - 3, day + 4) + weekdays[day % 7]) - PADDING),
  )
}

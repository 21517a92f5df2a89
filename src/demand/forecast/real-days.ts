/** The profiles of recent real days at each hub, from which scenarios take their periods. */
import { mean, range, sum } from 'd3-array'
import type { Day } from '../../model/calendar'
import type { DemandHistory } from '../history/demand-history'
import type { DailyPeaks } from './daily-peaks'
import { clamp } from './statistics'

/** One real day at one hub. */
export interface Shape {
  readonly peak: number
  /** Volume, stops and pickups for each period of the day, divided by the day's peak. */
  readonly perParcel: Float64Array
  /** By period: how far its share of the peak varies from day to day, as a relative deviation. */
  readonly variation: Float64Array
  /** The periods that held anything, from the fullest down. */
  readonly order: readonly number[]
}

export interface RealDay {
  readonly weekday: number
  /** By hub, if it had parcels. */
  readonly shapes: readonly (Shape | undefined)[]
}

export interface RealDays {
  readonly days: readonly RealDay[]
  /**
   * The elasticity of a day's other periods to its peak. It is 1 where parcels stay, so that a busy day is busy
   * throughout, and less where a high peak is mostly noise in one hour.
   */
  readonly elasticity: number
}

const RECENT_DAYS = 56
/** The weight of the prior that the elasticity is 1, as a sum of squared log peaks. */
const PRIOR_SQUARES = 0.2

export function realDays(history: DemandHistory, peaks: DailyPeaks, parcelM3: number): RealDays {
  const days = range(7 * peaks.weeks)
    .filter((day) => peaks.parcels.some((parcels) => parcels[day] > 0))
    .slice(-RECENT_DAYS)
    .map((day) => ({
      weekday: day % 7,
      shapes: peaks.parcels.map((parcels, hub) =>
        parcels[day] > 0 ? shapeOf(history, peaks.firstDay + day, hub, { peak: parcels[day], parcelM3 }) : undefined,
      ),
    }))
  const alike = range(7).flatMap((weekday) =>
    peaks.parcels.map((_, hub) => days.flatMap((day) => (day.weekday === weekday ? (day.shapes[hub] ?? []) : []))),
  )
  const elasticity = elasticityOf(alike)
  for (const shapes of alike) evenOut(shapes, elasticity)
  return { days, elasticity }
}

function shapeOf(
  history: DemandHistory,
  day: Day,
  hub: number,
  { peak, parcelM3 }: { peak: number; parcelM3: number },
): Shape {
  const periods = 24 / history.periodHours
  const perParcel = new Float64Array(3 * periods)
  for (let period = 0; period < periods; period++) {
    const at = ((day - history.firstDay) * periods + period) * history.hubCount + hub
    const pickups = history.pickups[at] || 0
    perParcel[3 * period] = (history.volumeM3[at] || 0) / parcelM3 / peak
    perParcel[3 * period + 1] = (pickups + (history.deliveries[at] || 0)) / peak
    perParcel[3 * period + 2] = pickups / peak
  }
  const order = range(periods).filter((period) => perParcel[3 * period] > 0)
  return {
    peak,
    perParcel,
    variation: new Float64Array(periods),
    order: order.sort((a, b) => perParcel[3 * b] - perParcel[3 * a]),
  }
}

/** The slope of the logarithm of the other periods' volume on that of the peak, within each group of days. */
function elasticityOf(groups: readonly (readonly Shape[])[]): number {
  let [products, squares] = [0, PRIOR_SQUARES]
  for (const shapes of groups) {
    const points = shapes
      .filter(({ order }) => order.length > 1)
      .map(({ peak, perParcel, order }) => ({
        x: Math.log(peak),
        y: Math.log(sum(order.slice(1), (period) => perParcel[3 * period])),
      }))
    const middle = mean(points, ({ x }) => x)!
    for (const { x, y } of points) {
      products += (x - middle) * y
      squares += (x - middle) ** 2
    }
  }
  return clamp(1 + products / squares, 0, 1)
}

/**
 * Gives each day's second fullest period the mean share of the peak over these days, with its variation, and likewise
 * the third and so on. Each day keeps its own busy hours, but the cost of a peak no longer depends on which day a
 * scenario picked.
 */
function evenOut(shapes: readonly Shape[], elasticity: number): void {
  const usualPeak = mean(shapes, ({ peak }) => peak)!
  for (let rank = 1; shapes.some(({ order }) => order.length > rank); rank++) {
    const reaching = shapes.filter(({ order }) => order.length > rank)
    const shares = reaching.map(
      ({ peak, perParcel, order }) => perParcel[3 * order[rank]] * (peak / usualPeak) ** (1 - elasticity),
    )
    const usual = mean(shares)!
    const deviation = Math.sqrt(mean(shares, (share) => (share - usual) ** 2)!)
    for (const { perParcel, variation, order } of reaching) {
      const factor = usual / perParcel[3 * order[rank]]
      for (let column = 0; column < 3; column++) perParcel[3 * order[rank] + column] *= factor
      variation[order[rank]] = Math.min(1, deviation / usual)
    }
  }
}

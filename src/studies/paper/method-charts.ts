/** How each method's best plan and bound moved over time. */
import { gapBetween, type Method, type StopReason } from '../../model/plan'
import type { ChartAxis, ChartPoint, StudyChart } from '../../model/study'

export interface Moment {
  readonly seconds: number
  /** Null before there is a plan. */
  readonly cost: number | null
  readonly bound: number
}

/** One method's solve. Its last moment is where it ended, and it has none if it was refused from the start. */
export interface Race {
  readonly method: Method
  readonly stop: StopReason | 'refused'
  readonly moments: readonly Moment[]
  readonly refusal?: string
}

/** The methods' times differ by orders of magnitude. */
const TIME: ChartAxis = { label: 'Time', unit: 'seconds', decimals: 2, isLogarithmic: true }
/** A first plan can cost a thousand times the best, which would flatten every other line on an even scale. */
const WIDEST_EVEN_RANGE = 10
const SMALLEST_GAP_SHOWN = 1e-6

export function boundsChart(races: readonly Race[]): StudyChart {
  const series = started(races).flatMap(({ method, moments }) => [
    { name: method, points: stepsOf(moments, ({ cost }) => cost) },
    { name: `${method} bound`, companionOf: method, points: stepsOf(moments, ({ bound }) => bound || null) },
  ])
  const values = series.flatMap(({ points }) => points.map(({ y }) => y)).sort((a, b) => a - b)
  const isLogarithmic = values[0] > 0 && values[values.length - 1] > WIDEST_EVEN_RANGE * values[0]
  const y: ChartAxis = { label: 'Cost', unit: 'money', isLogarithmic }
  return { kind: 'steps', title: 'Best plan (solid) and bound (dashed) over time', x: TIME, y, series }
}

/** A gap under the one asked for is drawn at that one, since a logarithmic scale has no place for 0. */
export function gapChart(races: readonly Race[], gap: number): StudyChart {
  const floor = Math.max(gap, SMALLEST_GAP_SHOWN)
  const series = started(races).map(({ method, moments }) => ({
    name: method,
    points: stepsOf(moments, ({ cost, bound }) => (cost === null ? null : Math.max(floor, gapBetween(cost, bound)))),
  }))
  const decimals = Math.max(0, Math.ceil(-Math.log10(100 * floor) - 1e-9))
  const y: ChartAxis = { label: 'Gap', unit: 'share', decimals, isLogarithmic: true }
  return { kind: 'steps', title: 'Gap over time, down to the gap asked for', x: TIME, y, series }
}

function started(races: readonly Race[]): Race[] {
  return races.filter(({ moments }) => moments.length > 0)
}

/** The moments at which a value changed, and the last. */
function stepsOf(moments: readonly Moment[], valueAt: (moment: Moment) => number | null): ChartPoint[] {
  const points = moments.flatMap((moment) => {
    const y = valueAt(moment)
    return y === null ? [] : { x: moment.seconds, y }
  })
  return points.filter(({ y }, at) => y !== points[at - 1]?.y || at === points.length - 1)
}

/** How each method's best plan and bound moved over time. */
import { msg, verbatim, type Message } from '../../model/message'
import { gapBetween, type Method, type StopReason } from '../../model/plan'
import type { ChartPoint, StudyChart } from '../../model/study'
import { axis } from '../findings'

export interface TracePoint {
  readonly seconds: number
  /** Null before there is a plan. */
  readonly cost: number | null
  readonly bound: number
}

/** One method's solve. Its trace ends where it stopped, and is empty if it was refused from the start. */
export interface MethodRun {
  readonly method: Method
  readonly stop: StopReason | 'refused'
  readonly trace: readonly TracePoint[]
  readonly refusal?: Message
}

/** The methods' times differ by orders of magnitude. */
const TIME = axis('seconds', 'seconds', { decimals: 2, isLogarithmic: true })
/** A first plan can cost a thousand times the best, which would flatten every other line on a linear scale. */
const MAX_LINEAR_RANGE = 10
const MIN_GAP_SHOWN = 1e-6

export function boundsChart(runs: readonly MethodRun[]): StudyChart {
  const series = started(runs).flatMap(({ method, trace }) => [
    { name: verbatim(method), points: stepsOf(trace, ({ cost }) => cost) },
    {
      name: msg('paper.methods.bound', { method }),
      companionOf: verbatim(method),
      points: stepsOf(trace, ({ bound }) => bound || null),
    },
  ])
  const values = series.flatMap(({ points }) => points.map(({ y }) => y)).sort((a, b) => a - b)
  const isLogarithmic = values[0] > 0 && values[values.length - 1] > MAX_LINEAR_RANGE * values[0]
  const y = axis('cost', 'money', { isLogarithmic })
  return { kind: 'steps', title: msg('paper.methods.chart.bounds'), x: TIME, y, series }
}

/** A gap under the one asked for is drawn at that one, since a logarithmic scale has no place for 0. */
export function gapChart(runs: readonly MethodRun[], gap: number): StudyChart {
  const floor = Math.max(gap, MIN_GAP_SHOWN)
  const series = started(runs).map(({ method, trace }) => ({
    name: verbatim(method),
    points: stepsOf(trace, ({ cost, bound }) => (cost === null ? null : Math.max(floor, gapBetween(cost, bound)))),
  }))
  const decimals = Math.max(0, Math.ceil(-Math.log10(100 * floor) - 1e-9))
  const y = axis('gap', 'share', { decimals, isLogarithmic: true })
  return { kind: 'steps', title: msg('paper.methods.chart.gap'), x: TIME, y, series }
}

function started(runs: readonly MethodRun[]): MethodRun[] {
  return runs.filter(({ trace }) => trace.length > 0)
}

/** The points at which a value changed, and the last. */
function stepsOf(trace: readonly TracePoint[], valueAt: (point: TracePoint) => number | null): ChartPoint[] {
  const steps = trace.flatMap((point) => {
    const y = valueAt(point)
    return y === null ? [] : { x: point.seconds, y }
  })
  return steps.filter(({ y }, at) => y !== steps[at - 1]?.y || at === steps.length - 1)
}

/** What a study's chart has in common in the report and on the screen: its scales, its labels and its marks. */
import { bisectLeft, bisectRight, extent, range } from 'd3-array'
import { scaleLinear, scaleLog, scalePoint } from 'd3-scale'
import { dateOf, dayOf } from '../model/calendar'
import type { ChartAxis, ChartPoint, ChartSeries, StudyChart } from '../model/study'
import type { Worded } from '../text/say'
import { formatValue, type ValueFormat } from '../text/study-text'
import { roundTicks } from './ticks'

export type WordedSeries = Worded<ChartSeries>
export type WordedPoint = Worded<ChartPoint>

export interface AxisScale {
  /** From 0 at the axis's start to 1 at its end. */
  place(value: number | string): number
  readonly ticks: readonly { readonly place: number; readonly label: string }[]
}

interface ChartLayout {
  /** Those with any points. */
  readonly series: readonly WordedSeries[]
  readonly points: readonly WordedPoint[]
  readonly xScale: AxisScale
  readonly yScale: AxisScale
  /** The number of a series' colour and mark. A line shares it with its companion. */
  styleOf(series: WordedSeries): number
  /** The points of a line that carry its mark. */
  markedIn(series: WordedSeries): readonly WordedPoint[]
}

/** Paths around the origin: a disc, a square, a triangle, a diamond, a triangle on its point and a cross. */
export const MARKS = [
  'M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  'M-3.5-3.5h7v7h-7z',
  'M0-5 5 4H-5z',
  'M0-5 5 0 0 5-5 0z',
  'M0 5 5-4H-5z',
  'M-1.5-5h3v3.5H5v3H1.5V5h-3V1.5H-5v-3h3.5z',
]
/** Past this many points, only a line's last is marked. */
const MAX_MARKS = 16
const MAX_DATE_STEPS = 6
const NUMBER_STEPS = 5

/** Nothing, if the chart has no points. */
export function layOutChart(chart: Worded<StudyChart>): ChartLayout | undefined {
  const series = chart.series.filter(({ points }) => points.length > 0)
  const points = series.flatMap((one) => one.points)
  if (points.length === 0) return undefined
  const heights = points.flatMap(({ y, low = y, high = y }) => [y, low, high])
  // Costs that differ by a few per cent would be one line on an axis from 0.
  const isFromZero = chart.kind === 'bars' || chart.y.unit !== 'money' || new Set(heights).size === 1
  const yScale = numberScale(chart.y, isFromZero ? [0, ...heights] : heights)
  const xScale = scaleAcross(chart, points)
  const leaders = series.filter((one) => chart.kind === 'bars' || !series.some(({ name }) => name === one.companionOf))
  const styleOf = (one: WordedSeries): number =>
    leaders.includes(one) ? leaders.indexOf(one) : leaders.findIndex(({ name }) => name === one.companionOf)
  const markedIn = (one: WordedSeries): readonly WordedPoint[] =>
    chart.kind === 'lines' && one.points.length <= MAX_MARKS ? one.points : one.points.slice(-1)
  return { series, points, xScale, yScale, styleOf, markedIn }
}

function scaleAcross({ kind, x: axis }: Worded<StudyChart>, points: readonly WordedPoint[]): AxisScale {
  const values = points.map(({ x }) => x)
  if (kind === 'bars' || axis.unit === 'text') return categoryScale(axis, values)
  return axis.unit === 'date' ? dateScale(axis, values.map(String)) : numberScale(axis, values.map(Number))
}

function categoryScale(axis: ValueFormat, values: readonly (number | string)[]): AxisScale {
  const scale = scalePoint(values, [0, 1]).padding(0.5)
  const categories = scale.domain()
  const every = axis.unit === 'text' ? 1 : Math.ceil(categories.length / (axis.unit === 'date' ? 7 : 14))
  const labelled = categories.filter((_, at) => at % every === 0)
  return {
    place: (value) => scale(value)!,
    ticks: labelled.map((value) => ({ place: scale(value)!, label: formatValue(value, axis) })),
  }
}

/** Labelled a whole number of weeks apart. */
function dateScale(axis: ValueFormat, dates: readonly string[]): AxisScale {
  const [first, last] = extent(dates, dayOf) as [number, number]
  const scale = scaleLinear([first, last], [0, 1])
  const step = 7 * Math.max(1, Math.ceil((last - first) / 7 / MAX_DATE_STEPS))
  return {
    place: (date) => scale(dayOf(String(date))),
    ticks: range(first, last + 1, step).map((day) => ({ place: scale(day), label: formatValue(dateOf(day), axis) })),
  }
}

/** Ends on round values. On a logarithmic axis, a value of 0 or less is put at the start. */
export function numberScale(axis: Omit<ChartAxis, 'label'>, values: readonly number[]): AxisScale {
  const isLogarithmic = axis.isLogarithmic && values.some((value) => value > 0)
  const [least, most] = extent(values.filter((value) => !isLogarithmic || value > 0)) as [number, number]
  const isWhole = axis.unit !== 'share' && values.every(Number.isInteger)
  // Values that differ only by rounding errors must not be spread over the whole axis.
  const end = Math.max(most, least + 1e-4 * Math.abs(most))
  const ticks = isLogarithmic ? logarithmicTicks(least, most) : roundTicks(least, end, NUMBER_STEPS, isWhole)
  const scale = (isLogarithmic ? scaleLog() : scaleLinear()).domain([ticks[0], ticks.at(-1)!]).clamp(true)
  const decimalsIn = (tick: number): number => {
    const shown = axis.unit === 'share' ? 100 * tick : tick
    return (shown.toFixed(8).replace(/0+$/, '').split('.')[1] ?? '').length
  }
  const labelOf = (tick: number): string =>
    formatValue(tick, { ...axis, decimals: Math.max(...(isLogarithmic ? [tick] : ticks).map(decimalsIn)) })
  return {
    place: (value) => scale(Number(value)),
    ticks: ticks.map((tick) => ({ place: scale(tick), label: labelOf(tick) })),
  }
}

/** 1, 2, 5, 10 … over a short range, and powers of ten over a long one. d3's own ticks end only on powers of ten. */
function logarithmicTicks(least: number, most: number): number[] {
  const multiples = most / least <= 1000 ? [1, 2, 5] : [1]
  const powers = range(Math.floor(Math.log10(least)), Math.ceil(Math.log10(most)) + 2)
  const all = powers.flatMap((power) => multiples.map((times) => times * 10 ** power))
  const first = Math.max(0, bisectRight(all, least) - 1)
  return all.slice(first, Math.max(first + 1, bisectLeft(all, most)) + 1)
}

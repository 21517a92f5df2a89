/** What a study's chart has in common in the report and on the screen: its scales, its labels and its marks. */
import { dateOf, dayOf } from '../model/calendar'
import { formatValue, type ChartAxis, type ChartPoint, type ChartSeries, type StudyChart } from '../model/study'

export interface Scale {
  /** From 0 at the axis's start to 1 at its end. */
  place(value: ChartPoint['x']): number
  readonly ticks: readonly { readonly place: number; readonly label: string }[]
}

export interface ChartLayout {
  /** Those with any points. */
  readonly series: readonly ChartSeries[]
  readonly points: readonly ChartPoint[]
  readonly xScale: Scale
  readonly yScale: Scale
  /** The number of a line's colour and mark, which its companion shares. */
  styleOf(series: ChartSeries): number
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
export const MAX_MARKS = 16
const MAX_STEPS = 6

/** Nothing, if the chart has no points. */
export function layOut(chart: StudyChart): ChartLayout | undefined {
  const series = chart.series.filter(({ points }) => points.length > 0)
  const points = series.flatMap((one) => one.points)
  if (points.length === 0) return undefined
  const heights = points.flatMap(({ y, low = y, high = y }) => [y, low, high])
  // Costs that differ by a few per cent would be one line on an axis from 0.
  const isFromZero = chart.kind === 'bars' || chart.y.unit !== 'money' || new Set(heights).size === 1
  const yScale = numberScale(chart.y, isFromZero ? [0, ...heights] : heights)
  const xScale = scaleAcross(chart, points)
  const leaders = series.filter((one) => !series.some(({ name }) => name === one.companionOf))
  const styleOf = (one: ChartSeries): number =>
    leaders.findIndex((leader) => leader === one || leader.name === one.companionOf)
  return { series, points, xScale, yScale, styleOf }
}

function scaleAcross({ kind, x: axis }: StudyChart, points: readonly ChartPoint[]): Scale {
  const values = points.map(({ x }) => x)
  if (kind === 'bars' || axis.unit === 'text') return categoryScale(axis, values, axis.unit === 'date' ? 7 : 14)
  return axis.unit === 'date' ? dateScale(axis, values.map(String)) : numberScale(axis, values.map(Number))
}

export function categoryScale(axis: ChartAxis, values: readonly ChartPoint['x'][], mostLabels: number): Scale {
  const categories = [...new Set(values)]
  const place = (value: ChartPoint['x']): number => (categories.indexOf(value) + 0.5) / categories.length
  const every = axis.unit === 'text' ? 1 : Math.ceil(categories.length / mostLabels)
  const labelled = categories.filter((_, at) => at % every === 0)
  return { place, ticks: labelled.map((value) => ({ place: place(value), label: formatValue(value, axis) })) }
}

/** Labelled a whole number of weeks apart. */
export function dateScale(axis: ChartAxis, dates: readonly string[]): Scale {
  const days = dates.map(dayOf)
  const [first, last] = extentOf(days)
  const placeOf = (day: number): number => (last > first ? (day - first) / (last - first) : 0.5)
  const step = 7 * Math.max(1, Math.ceil((last - first) / 7 / MAX_STEPS))
  const labelled = Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, at) => first + at * step)
  return {
    place: (date) => placeOf(dayOf(String(date))),
    ticks: labelled.map((day) => ({ place: placeOf(day), label: formatValue(dateOf(day), axis) })),
  }
}

/** Ends on round values. On a logarithmic axis, a value of 0 or less is put at the start. */
export function numberScale(axis: ChartAxis, values: readonly number[]): Scale {
  const positive = values.filter((value) => value > 0)
  const isLogarithmic = axis.isLogarithmic && positive.length > 0
  const isWhole = axis.unit !== 'share' && values.every(Number.isInteger)
  const ticks = isLogarithmic ? logarithmicTicks(...extentOf(positive)) : evenTicks(...extentOf(values), isWhole)
  const stretch = (value: number): number => (isLogarithmic ? Math.log(Math.max(value, ticks[0])) : value)
  const [start, end] = [stretch(ticks[0]), stretch(ticks[ticks.length - 1])]
  const place = (value: ChartPoint['x']): number => (stretch(Number(value)) - start) / (end - start)
  const decimalsIn = (tick: number): number => {
    const shown = axis.unit === 'share' ? 100 * tick : tick
    return (shown.toFixed(8).replace(/0+$/, '').split('.')[1] ?? '').length
  }
  const most = Math.max(...ticks.map(decimalsIn))
  const labelOf = (tick: number): string =>
    formatValue(tick, { ...axis, decimals: isLogarithmic ? decimalsIn(tick) : most })
  return { place, ticks: ticks.map((tick) => ({ place: place(tick), label: labelOf(tick) })) }
}

function extentOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
}

function evenTicks(least: number, most: number, isWhole: boolean): number[] {
  const range = Math.max(most - least, 1e-4 * Math.abs(most)) || 1
  const rough = Math.max(range / MAX_STEPS, isWhole ? 1 : 0)
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10)
  const first = Math.floor(least / step + 1e-9)
  const last = Math.max(first + 1, Math.ceil(most / step - 1e-9))
  return Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step)
}

/** 1, 2, 5, 10 … over a short range, and powers of ten over a long one. */
function logarithmicTicks(least: number, most: number): number[] {
  const [low, high] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most)) + 1]
  const multiples = most / least <= 1000 ? [1, 2, 5] : [1]
  const all = Array.from({ length: high - low + 1 }, (_, at) =>
    multiples.map((times) => times * 10 ** (low + at)),
  ).flat()
  const first = Math.max(
    0,
    all.findLastIndex((tick) => tick <= least),
  )
  return all.slice(
    first,
    Math.max(
      first + 1,
      all.findIndex((tick) => tick >= most),
    ) + 1,
  )
}

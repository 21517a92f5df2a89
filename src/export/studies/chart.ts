/** A study's chart as a figure with inline SVG. Series differ in their marks as well as in colour. */
import { scaleLinear } from 'd3-scale'
import { layOutChart, MARKS, type WordedPoint, type WordedSeries } from '../../drawing/study-chart'
import type { StudyChart } from '../../model/study'
import { t, type Worded } from '../../text/say'
import { formatValue, headingOf } from '../../text/study-text'
import { markup, type Markup } from './markup'

const COLOURS = ['#1f5fbf', '#c2570a', '#17794a', '#8a3fb0', '#566070', '#b3261e', '#0e7f8f', '#8a6d00']
const WIDTH = 760
const PLOT = { top: 30, right: 44, height: 250 }
/** In pixels, for the axes' 12-pixel type. */
const CHARACTER_WIDTH = 6.6
const LINE_HEIGHT = 15
const MAX_BAR_WIDTH = 56
/** Past this many, bars carry no figures. */
const MAX_BAR_LABELS = 14

interface Plot {
  x(value: WordedPoint['x']): number
  y(value: number): number
  describe(series: WordedSeries, point: WordedPoint): string
}

/** Nothing, if the chart has no points. */
export function chartFigure(chart: Worded<StudyChart>, currency: string): Markup | undefined {
  const layout = layOutChart(chart)
  if (!layout) return undefined
  const { series, points, xScale, yScale, styleOf, markedIn } = layout
  const left = 16 + CHARACTER_WIDTH * Math.max(...yScale.ticks.map(({ label }) => label.length))
  const [width, bottom] = [WIDTH - left - PLOT.right, PLOT.top + PLOT.height]
  const across = scaleLinear([left, left + width])
  const up = scaleLinear([bottom, PLOT.top])
  const plot: Plot = {
    x: (value) => tenths(across(xScale.place(value))),
    y: (value) => tenths(up(yScale.place(value))),
    describe: ({ name }, { x, y }) =>
      t('report.point', { series: name, x: formatValue(x, chart.x), y: formatValue(y, chart.y) }),
  }
  const room = chart.x.unit === 'text' ? width / xScale.ticks.length / CHARACTER_WIDTH : Infinity
  const xLabels = xScale.ticks.map(({ label }) => linesOf(label, room))
  const height = bottom + 34 + LINE_HEIGHT * Math.max(...xLabels.map((lines) => lines.length))
  const marks =
    chart.kind === 'bars'
      ? bars(chart, series, plot, width / new Set(points.map(({ x }) => x)).size)
      : series.map((one) => line(one, styleOf(one), markedIn(one), chart.kind === 'steps', plot))
  const keys = series.map(
    (one) => markup`<li>${chart.kind === 'bars' ? barKey(styleOf(one)) : lineKey(one, styleOf(one))}${one.name}</li>`,
  )
  return markup`<figure>
<figcaption>${chart.title}</figcaption>
${series.length > 1 && markup`<ul class="legend">${keys}</ul>`}
<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${chart.title}">
<text class="axis" y="14">${headingOf(chart.y, currency)}</text>
${yScale.ticks.map(({ place, label }) => markup`<path class="grid" d="M${left} ${tenths(up(place))}h${width}"/><text x="${left - 8}" y="${tenths(up(place)) + 4}" text-anchor="end">${label}</text>`)}
${xScale.ticks.map(({ place }, at) => xLabels[at].map((text, row) => markup`<text x="${tenths(across(place))}" y="${bottom + 20 + row * LINE_HEIGHT}" text-anchor="middle">${text}</text>`))}
<text class="axis" x="${tenths(across(0.5))}" y="${height - 6}" text-anchor="middle">${headingOf(chart.x, currency)}</text>
${marks}
</svg>
</figure>`
}

function bars(chart: Worded<StudyChart>, series: readonly WordedSeries[], plot: Plot, band: number): Markup[] {
  const width = tenths(Math.min(MAX_BAR_WIDTH, (0.8 * band) / series.length))
  const hasLabels = series.flatMap(({ points }) => points).length <= MAX_BAR_LABELS
  return series.flatMap((one, at) =>
    one.points.map((point) => {
      const x = tenths(plot.x(point.x) + (at - (series.length - 1) / 2) * width)
      const [top, base] = [plot.y(point.y), plot.y(0)].sort((a, b) => a - b)
      const above = Math.min(top, plot.y(point.high ?? point.y)) - 5
      return markup`<rect x="${tenths(x - 0.47 * width)}" y="${top}" width="${tenths(0.94 * width)}" height="${tenths(Math.max(1, base - top))}" fill="${colourOf(at)}"><title>${plot.describe(one, point)}</title></rect>
${interval(point, x, '#1a2029', plot)}${hasLabels && markup`<text class="figure" x="${x}" y="${above}" text-anchor="middle">${formatValue(point.y, chart.y)}</text>`}`
    }),
  )
}

function line(
  series: WordedSeries,
  style: number,
  marked: readonly WordedPoint[],
  isStepped: boolean,
  plot: Plot,
): Markup {
  const { points } = series
  const path = points.map(({ x, y }, at) =>
    isStepped && at > 0 ? `H${plot.x(x)}V${plot.y(y)}` : `${at === 0 ? 'M' : 'L'}${plot.x(x)} ${plot.y(y)}`,
  )
  return markup`${stroke(path.join(''), series, style)}
${points.map((point) => interval(point, plot.x(point.x), colourOf(style), plot))}
${marked.map((point) => markup`<g transform="translate(${plot.x(point.x)} ${plot.y(point.y)})">${mark(series, style)}<title>${plot.describe(series, point)}</title></g>`)}`
}

function stroke(path: string, { companionOf }: WordedSeries, style: number): Markup {
  const dashes = companionOf === undefined ? 'none' : '5 4'
  return markup`<path d="${path}" fill="none" stroke="${colourOf(style)}" stroke-width="2" stroke-linejoin="round" stroke-dasharray="${dashes}"/>`
}

function mark({ companionOf }: WordedSeries, style: number): Markup {
  const fill = companionOf === undefined ? colourOf(style) : '#fff'
  return markup`<path d="${MARKS[style % MARKS.length]}" fill="${fill}" stroke="${colourOf(style)}"/>`
}

function interval({ low, high }: WordedPoint, x: number, colour: string, plot: Plot): Markup | undefined {
  if (low === undefined || high === undefined) return undefined
  return markup`<path d="M${x - 4} ${plot.y(low)}h8m-4 0V${plot.y(high)}m-4 0h8" fill="none" stroke="${colour}"/>`
}

function barKey(style: number): Markup {
  return markup`<svg width="12" height="12" aria-hidden="true"><rect width="12" height="12" fill="${colourOf(style)}"/></svg>`
}

function lineKey(series: WordedSeries, style: number): Markup {
  return markup`<svg width="32" height="12" viewBox="-16 -6 32 12" aria-hidden="true">${stroke('M-16 0h32', series, style)}${mark(series, style)}</svg>`
}

function colourOf(style: number): string {
  return COLOURS[style % COLOURS.length]
}

function tenths(pixels: number): number {
  return Math.round(10 * pixels) / 10
}

/** Breaks a label between words, into lines of about `room` characters. */
function linesOf(label: string, room: number): string[] {
  const lines: string[] = []
  for (const word of label.split(' ')) {
    if (lines.length > 0 && lines[lines.length - 1].length + 1 + word.length <= room)
      lines[lines.length - 1] += ` ${word}`
    else lines.push(word)
  }
  return lines
}

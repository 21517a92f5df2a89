/** A study's chart on a PDF's page, in greys: series differ in their shade, their dashes and their marks. */
import { max } from 'd3-array'
import { scaleLinear } from 'd3-scale'
import { layOutChart, MARKS } from '../../drawing/study-chart'
import type { StudyChart } from '../../model/study'
import type { Worded } from '../../text/say'
import { headingOf } from '../../text/study-text'
import type { Pages } from '../work-orders/pdf/pages'
import { INK, STYLES } from '../work-orders/pdf/typesetter'

/** In points. Above the plot are the title and the key, and below it the axis. */
const FRAME = { above: 32, below: 26, right: 26 }
const KEY_WIDTH = 16
const MAX_BAR_WIDTH = 22
const SHADES = [INK.black, INK.faint]

export function drawChart(pages: Pages, chart: Worded<StudyChart>, currency: string, height: number): void {
  const layout = layOutChart(chart)
  if (!layout) return
  const { series, points, xScale, yScale, styleOf, markedIn } = layout
  const { pdf, type } = pages
  pages.reserve(height, 10)
  const top = pages.y
  const small = (text: string): ReturnType<typeof type.line> => type.line(text, STYLES.detail)
  const left = pages.left + 6 + max(yScale.ticks, ({ label }) => small(label).width)!
  const [right, bottom] = [pages.right - FRAME.right, top + height - FRAME.below]
  const across = scaleLinear([left, right])
  const up = scaleLinear([bottom, top + FRAME.above])
  type.draw(type.line(chart.title, STYLES.strong), pages.left, top)
  type.draw(small(headingOf(chart.y, currency)), pages.left, top + 13)
  for (const { place, label } of yScale.ticks) {
    pdf.moveTo(left, up(place)).lineTo(right, up(place)).lineWidth(0.4).stroke(INK.rule)
    type.draw(small(label), left - 4, up(place) - 5, 'right')
  }
  for (const { place, label } of xScale.ticks) type.draw(small(label), across(place), bottom + 4, 'centre')
  type.draw(small(headingOf(chart.x, currency)), across(0.5), bottom + 15, 'centre')

  const shadeOf = (style: number): string => SHADES[style % SHADES.length]
  const line = (style: number, path: readonly number[][]): void => {
    pdf.save()
    path.forEach(([x, y], at) => (at === 0 ? pdf.moveTo(x, y) : pdf.lineTo(x, y)))
    if (style > 0) pdf.dash(4, { space: 2 })
    pdf.lineWidth(1.3).lineJoin('round').stroke(shadeOf(style)).restore()
  }
  const mark = (style: number, [x, y]: readonly number[]): void =>
    void pdf
      .save()
      .translate(x, y)
      .scale(0.55)
      .path(MARKS[style % MARKS.length])
      .fill(shadeOf(style))
      .restore()
  const barWidth = Math.min(
    MAX_BAR_WIDTH,
    (0.8 * (right - left)) / new Set(points.map(({ x }) => x)).size / series.length,
  )
  const placeOf = ({ x, y }: (typeof points)[number]): number[] => [across(xScale.place(x)), up(yScale.place(y))]
  series.forEach((one, at) => {
    const style = styleOf(one)
    if (chart.kind === 'bars') {
      for (const [x, y] of one.points.map(placeOf)) {
        pdf.rect(x + (at - series.length / 2) * barWidth, y, 0.92 * barWidth, up(yScale.place(0)) - y)
        pdf.fill(shadeOf(style))
      }
    } else {
      line(style, one.points.map(placeOf))
      for (const point of markedIn(one)) mark(style, placeOf(point))
    }
  })

  let keyEnds = pages.right
  for (const one of series.length > 1 ? series.toReversed() : []) {
    const [style, name] = [styleOf(one), small(one.name)]
    const [x, y] = [keyEnds - name.width - 4 - KEY_WIDTH, top + 18]
    type.draw(name, keyEnds, top + 13, 'right')
    if (chart.kind === 'bars') pdf.rect(x + KEY_WIDTH - 7, y - 3.5, 7, 7).fill(shadeOf(style))
    else {
      line(style, [[x, y], [x + KEY_WIDTH, y]]) // prettier-ignore
      mark(style, [x + KEY_WIDTH / 2, y])
    }
    keyEnds = x - 12
  }
  pages.y = top + height + 6
}

/** The report as a PDF. Its first page can be read alone. */
import { max, sum } from 'd3-array'
import { msg, someOf } from '../../model/message'
import type { PeriodReport, ReportSection } from '../../model/period-report'
import type { StudyTable } from '../../model/study'
import { t, type Worded } from '../../text/say'
import { formatValue, headingOf } from '../../text/study-text'
import { Fonts, UNPRINTABLE } from '../work-orders/pdf/fonts'
import { Pages } from '../work-orders/pdf/pages'
import { drawTitle, type PdfFile, type PdfOptions } from '../work-orders/pdf/printing'
import { PdfTable } from '../work-orders/pdf/table'
import { heightOf, INK, STYLES, type TextLine, type TextStyle } from '../work-orders/pdf/typesetter'
import { drawChart } from './pdf-chart'
import { reviewTable } from './period-review-table'

type Report = Worded<PeriodReport>

/** In points. The first page's chart takes the room that is left, and gives way to the words. */
const CHART = { usual: 160, most: 210, least: 110 }
const FIGURE_WIDTH = { least: 42, usual: 76 }
const MIN_TEXT_WIDTH = 70
/** A table that is no taller than this stays on one page with its heading and its note. */
const MAX_WHOLE_TABLE = 200
const NOTE_HEIGHT = 34
const LEAD: TextStyle = { size: 11, isBold: true }
const TEXT: TextStyle = { size: 9.5 }

export async function reportPdf(report: Report, { paper, buildFolder }: PdfOptions): Promise<PdfFile> {
  const { network, currency, sections, toReview } = report
  const rows = sections.flatMap(({ table }) => table.rows)
  const names = [network, currency, ...rows.flatMap(({ hub, id, carrier }) => [hub, id, carrier])].filter(
    (name) => typeof name === 'string',
  )
  const fonts = new Fonts(buildFolder, names.join(''))
  const scope = t('period.scope', report)
  const pages = new Pages(paper, t('report.title', { title: t('period.title'), network }), fonts)
  pages.footer = scope
  pages.addPage()
  drawTitle(pages, t('period.title'), { networkName: scope })
  const isChartDrawn = drawFirstPage(pages, report)

  pages.addPage()
  if (!isChartDrawn && sections[0].chart) drawChart(pages, sections[0].chart, currency, CHART.usual)
  for (const section of sections.slice(1)) drawSection(pages, section, currency)
  drawSection(pages, { summary: [toReview.summary], table: reviewTable(report) }, currency)
  pages.startSection(t('report.notes'), '', 30)
  for (const note of report.notes) paragraph(pages, note, STYLES.body)

  const unprintable = [...new Set(names)].filter((name) => !fonts.canPrint(name))
  const warning = msg('period.unprintable', { mark: UNPRINTABLE, names: someOf(unprintable) })
  return { bytes: await pages.finish(), warnings: unprintable.length > 0 ? [warning] : [] }
}

/** Returns whether the spend's chart had room. */
function drawFirstPage(pages: Pages, report: Report): boolean {
  const { figures, headlines, warnings, assumptions, sections, currency } = report
  const [{ table, chart }] = sections
  drawFigures(pages, figures)
  headlines.forEach((headline, at) => paragraph(pages, headline, at === 0 ? LEAD : TEXT))
  pages.startSection(table.title, '', 0)
  tableOf(pages, table, currency, { hasTotal: true }).draw(table.title)

  const wrapped = (texts: readonly string[]): TextLine[][] =>
    texts.map((text) => pages.type.wrap(text, STYLES.body, pages.width))
  const closing = [
    { title: t('report.warnings'), paragraphs: wrapped(warnings) },
    { title: t('period.assumed.title'), paragraphs: wrapped(assumptions) },
  ].filter(({ paragraphs }) => paragraphs.length > 0)
  const closingHeight = sum(closing, ({ paragraphs }) => 36 + sum(paragraphs, (lines) => heightOf(lines) + 3))
  const height = Math.min(CHART.most, pages.room - closingHeight - 18)
  if (chart && height >= CHART.least) drawChart(pages, chart, currency, height)
  for (const { title, paragraphs } of closing) {
    pages.startSection(title, '', 0)
    for (const lines of paragraphs) {
      pages.writeLines(lines)
      pages.y += 3
    }
  }
  return height >= CHART.least
}

function drawFigures(pages: Pages, figures: Report['figures']): void {
  const [gap, padding] = [6, 7]
  const width = (pages.width + gap) / figures.length - gap
  const wrap = (text: string, style: TextStyle): TextLine[] => pages.type.wrap(text, style, width - 2 * padding)
  const boxes = figures.map(({ label, value, note }) => [
    ...wrap(label, STYLES.label),
    ...wrap(value, { size: 14, isBold: true }),
    ...wrap(note, STYLES.detail),
  ])
  const height = max(boxes, heightOf)! + 2 * padding
  pages.y += 4
  boxes.forEach((lines, at) => {
    const left = pages.left + at * (width + gap)
    pages.pdf.rect(left, pages.y, width, height).fill(INK.shade)
    lines.forEach((line, row) =>
      pages.type.draw(line, left + padding, pages.y + padding + heightOf(lines.slice(0, row))),
    )
  })
  pages.y += height + 10
}

function drawSection(pages: Pages, section: Omit<Worded<ReportSection>, 'name'>, currency: string): void {
  const { summary, table, chart } = section
  const set = table.rows.length > 0 ? tableOf(pages, table, currency) : undefined
  const chartHeight = chart ? CHART.usual + 16 : 0
  const tableHeight = !set ? 0 : set.height <= MAX_WHOLE_TABLE ? set.height + NOTE_HEIGHT : set.leadHeight
  pages.startSection(table.title, summary.join(' '), chartHeight + tableHeight)
  if (chart) drawChart(pages, chart, currency, CHART.usual)
  set?.draw(table.title)
  pages.y += 3
  if (set && table.note) pages.write(table.note, STYLES.detail)
}

function paragraph(pages: Pages, text: string, style: TextStyle): void {
  pages.write(text, style)
  pages.y += 4
}

/** Figures and dates take the width that they need, and text shares the rest. */
function tableOf(
  pages: Pages,
  { columns, rows }: Worded<StudyTable>,
  currency: string,
  { hasTotal = false } = {},
): PdfTable {
  const texts = rows.map((row) => columns.map((column) => formatValue(row[column.key], column)))
  const headings = columns.map((column) => headingOf(column, currency))
  const widthOf = (text: string): number => pages.type.line(text, STYLES.strong).width + 7
  const textColumns = columns.filter(({ unit }, at) => unit === 'text' || at === 0).length
  const fair = Math.min(
    FIGURE_WIDTH.usual,
    (pages.width - 2 * MIN_TEXT_WIDTH * textColumns) / (columns.length - textColumns),
  )
  const set = columns.map(({ key, unit }, at) => {
    if (key === 'id')
      return { heading: headings[at], width: Math.min(MIN_TEXT_WIDTH, max(texts, (row) => widthOf(row[at]))! + 8) }
    if (unit === 'text' || at === 0) return { heading: headings[at] }
    const needed = max([...headings[at].split(' '), ...texts.map((row) => row[at])], widthOf)!
    return { heading: headings[at], align: 'right' as const, width: Math.max(FIGURE_WIDTH.least, fair, needed) }
  })
  const entries = texts.map((row, at) => {
    const style = hasTotal && at === rows.length - 1 ? STYLES.strong : STYLES.body
    return { entries: row.map((text) => [[text, style] as const]) }
  })
  return new PdfTable(pages, set, entries)
}

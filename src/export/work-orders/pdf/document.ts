/** The crew's sheet where there is no van. A week to be carried out has pages of its own; provisional weeks follow, in brief. */
import { describeEdit } from '../../../model/edits'
import { msg } from '../../../model/message'
import { sheetTotals, totalsOf } from '../../../model/order-totals'
import { ordersIn } from '../../../model/work-orders'
import type { WeekOfOrders, WorkOrders } from '../../../model/work-orders'
import { say, t } from '../../../text/say'
import { besideTotals, numberOf, titleOf } from '../wording'
import { describeDiversions, drawDiversions } from './diversions'
import { drawFirstSpread } from './first-spread'
import { describeLoading, drawLoadingList } from './loading-list'
import { drawMap, mapHeights } from './map'
import { orderTables } from './order-table'
import type { Pages } from './pages'
import { drawTitle, printPdf, type OwnText, type PdfFile, type PdfOptions } from './printing'
import type { SiteNames } from './site-names'
import { INK, STYLES } from './typesetter'

/** Room to write above the signature lines, and for the labels under them. */
const SIGNATURE = { above: 24, below: 14 }

export function workOrdersPdf(orders: WorkOrders, options: PdfOptions): Promise<PdfFile> {
  const network = orders.networkName
  return printPdf(orders, t('crew.title', { network }), options, (pages, names) => {
    orders.weeks.forEach((week, index) => {
      pages.footer = week.isProvisional
        ? t('crew.provisional.footer', { network })
        : t('crew.week.footer', { week: week.week, network })
      if (!week.isProvisional || !orders.weeks[index - 1]?.isProvisional) pages.addPage()
      if (week.isProvisional) drawProvisionalWeek(pages, orders, week, names)
      else drawFirmWeek(pages, orders, week, names)
    })
    if (orders.weeks.length === 0) {
      pages.addPage()
      pages.write(t('crew.no-weeks'), STYLES.title)
    }
    return plannerTexts(orders)
  })
}

function drawFirmWeek(pages: Pages, orders: WorkOrders, week: WeekOfOrders, names: SiteNames): void {
  const bookmark = pages.pdf.outline.addItem(t('crew.week.bookmark', { week: week.week }))
  drawTitle(pages, t('crew.week.title', { week: week.week }), orders)
  if (week.firstSpread) drawFirstSpread(pages, week.firstSpread, names)
  if (week.groups.length === 0) {
    if (!week.firstSpread) pages.startSection(t('crew.no-moves'), t('crew.week.all-stay'), 0)
  } else {
    pages.write(describeWeek(week, orders.currency), STYLES.strong)
    for (const remark of besideTotals(ordersIn(week))) pages.write(remark, STYLES.body)
    pages.write(t('crew.week.instructions'), STYLES.body)
  }
  for (const list of week.loadingLists) drawLoadingList(pages, list, names)
  const tableOf = orderTables(pages, week, names)
  for (const group of week.groups) {
    const title = titleOf(group.scope)
    const table = tableOf(group)
    const { best, least } = mapHeights(group)
    pages.startSection(title, say(msg('crew.orders', totalsOf(group.orders))), least + table.leadHeight)
    bookmark.addItem(title)
    pages.reserve(least)
    const height = Math.max(least, Math.min(best, Math.floor(pages.room - table.leadHeight)))
    drawMap(pages, group, height, orders.sites, names)
    table.draw(title)
  }
  drawDropped(pages, week, names)
  if (week.groups.length > 0) drawSignatureLines(pages)
  drawDiversions(pages, week.diversions, names)
}

/** With no maps, boxes or signature line, so that nobody takes it for a sheet to work from. */
function drawProvisionalWeek(pages: Pages, orders: WorkOrders, week: WeekOfOrders, names: SiteNames): void {
  const banner = pages.type.line(t('crew.provisional.title', { week: week.week }), STYLES.heading)
  pages.reserve(week.groups.length > 0 ? 170 : 60, 22)
  pages.pdf.outline.addItem(t('crew.provisional.bookmark', { week: week.week }))
  pages.pdf.rect(pages.left, pages.y, pages.width, banner.height + 8)
  pages.pdf.lineWidth(1.2).fillAndStroke(INK.shade, INK.black)
  pages.type.draw(banner, pages.left + 6, pages.y + 4)
  const advice = pages.type.line(t('crew.provisional.advice'), STYLES.body)
  pages.type.draw(advice, pages.right - 6, pages.y + 6.5, 'right')
  pages.y += banner.height + 13
  pages.write(week.groups.length > 0 ? describeWeek(week, orders.currency) : t('crew.no-moves'), STYLES.strong)
  for (const list of week.loadingLists)
    pages.write(`${names.nameOf(list.depot)}: ${describeLoading(list)}`, STYLES.body)
  pages.write(describeDiversions(week.diversions), STYLES.body)
  const tableOf = orderTables(pages, week, names)
  for (const group of week.groups) {
    const title = t('crew.provisional.group', { group: titleOf(group.scope), week: week.week })
    const table = tableOf(group)
    pages.startSection(title, '', table.leadHeight)
    table.draw(title)
  }
  drawDropped(pages, week, names)
}

export function drawDropped(pages: Pages, { dropped = [] }: WeekOfOrders, names: SiteNames): void {
  if (dropped.length === 0) return
  pages.startSection(t('crew.dropped.title'), t('crew.dropped.advice'), 30)
  for (const move of dropped) {
    const [from, to] = [names.nameOf(move.from), names.nameOf(move.to)]
    pages.write(t('crew.dropped.move', { modules: move.was, from, to, edit: describeEdit(move) }), STYLES.body)
  }
}

function describeWeek(week: WeekOfOrders, currency: string): string {
  const { own } = sheetTotals(ordersIn(week))
  return t('crew.week.summary', { orders: msg('crew.orders', own), cost: own.cost, currency })
}

function drawSignatureLines(pages: Pages): void {
  const gap = 16
  const fields = [['name', 0.36], ['date', 0.2], ['signature', 0.44]] as const // prettier-ignore
  pages.startSection(t('crew.signing.title'), '', SIGNATURE.above + SIGNATURE.below)
  pages.y += SIGNATURE.above
  let x = pages.left
  for (const [field, share] of fields) {
    const width = share * (pages.width - (fields.length - 1) * gap)
    pages.pdf.moveTo(x, pages.y).lineTo(x + width, pages.y)
    pages.pdf.lineWidth(0.7).stroke(INK.black)
    pages.type.draw(pages.type.line(t(`crew.signing.${field}`), STYLES.detail), x, pages.y + 2)
    x += width + gap
  }
  pages.y += SIGNATURE.below
}

/** What the planner wrote, beside the title. `SiteNames` checks the sites' own texts. */
export function plannerTexts({ currency, weeks }: WorkOrders): OwnText[] {
  const orders = weeks.flatMap(ordersIn)
  const sites = [...orders, ...weeks.flatMap(({ diversions }) => diversions)].flatMap(({ from, to }) => [from, to])
  const cells = [...new Set(sites.flatMap(({ cell }) => cell ?? []))]
  const edits = [...orders.flatMap(({ edit }) => edit ?? []), ...weeks.flatMap(({ dropped = [] }) => dropped)]
  return [
    [currency, msg('crew.unprintable.currency')],
    ...cells.map((cell): OwnText => [cell, msg('crew.unprintable.cell', { cell })]),
    ...orders.map((order): OwnText => [
      order.note && say(order.note),
      msg('crew.unprintable.note', { order: numberOf(order) }),
    ]),
    ...edits.map((edit): OwnText => [say(describeEdit(edit)), msg('crew.unprintable.edit')]),
  ]
}

/** The crew's sheet. A firm week has pages of its own; provisional weeks follow, in brief. */
import type { Message } from '../../../model/message'
import { describeEdit } from '../../../model/edits'
import { counted, listSome } from '../../../model/problems'
import { ordersIn, totalModules, type WeekOfOrders, type WorkOrder, type WorkOrders } from '../../../model/work-orders'
import type { ExportOptions } from '../options'
import { costOf } from '../totals'
import { figure, longDate, NO_MOVES, numberOf, titleOf } from '../wording'
import { describeDiversions, drawDiversions } from './diversions'
import { Fonts, UNPRINTABLE } from './fonts'
import { describeLoading, drawLoadingList } from './loading-list'
import { drawMap, mapHeights } from './map'
import { orderTables } from './order-table'
import { Pages } from './pages'
import { SiteLabels } from './site-labels'
import { INK, STYLES } from './typesetter'

/** Room to write above the signature lines, and for the labels under them. */
const SIGNATURE = { above: 24, below: 14 }

export async function workOrdersPdf(
  orders: WorkOrders,
  { paper, buildFolder }: ExportOptions,
): Promise<{ bytes: Uint8Array; warnings: Message[] }> {
  const fonts = new Fonts(buildFolder, orders.sites.map(({ name, address = '' }) => name + address).join(''))
  const labels = new SiteLabels(fonts, orders.sites)
  const pages = new Pages(paper, `Work orders: ${orders.networkName}`, fonts)
  orders.weeks.forEach((week, index) => {
    pages.footer = week.isProvisional
      ? `PROVISIONAL, not to be carried out · ${orders.networkName}`
      : `Work orders for the week of ${longDate(week.week)} · ${orders.networkName}`
    if (!week.isProvisional || !orders.weeks[index - 1]?.isProvisional) pages.addPage()
    if (week.isProvisional) drawProvisionalWeek(pages, orders, week, labels)
    else drawFirmWeek(pages, orders, week, labels)
  })
  if (orders.weeks.length === 0) {
    pages.addPage()
    pages.write('No weeks were planned', STYLES.title)
  }
  return { bytes: await pages.finish(), warnings: [...labels.warnings, ...otherTextWarnings(orders, fonts)] }
}

function drawFirmWeek(pages: Pages, orders: WorkOrders, week: WeekOfOrders, labels: SiteLabels): void {
  const bookmark = pages.pdf.outline.addItem(`Week of ${longDate(week.week)}`)
  pages.write(`Work orders: week of ${longDate(week.week)}`, STYLES.title)
  pages.write(orders.networkName, { size: 11.5 })
  pages.write(orders.remark ?? '', { ...STYLES.body, colour: INK.soft })
  pages.y += 5
  pages.rule(1.2, INK.black)
  pages.y += 5
  if (week.groups.length === 0) {
    pages.startSection(NO_MOVES, 'Every module stays where it is.', 0)
  } else {
    pages.write(describeWeek(week, orders.currency), STYLES.strong)
    pages.write(
      'Work from the top down. Count the stock at each site, and write beside the order what differs.',
      STYLES.body,
    )
  }
  for (const list of week.loadingLists) drawLoadingList(pages, list, labels)
  const tableOf = orderTables(pages, week, labels)
  for (const group of week.groups) {
    const title = titleOf(group.scope)
    const table = tableOf(group)
    const { best, least } = mapHeights(group)
    pages.startSection(title, describeOrders(group.orders), least + table.leadHeight)
    bookmark.addItem(title)
    pages.reserve(least)
    drawMap(
      pages,
      group,
      Math.max(least, Math.min(best, Math.floor(pages.room - table.leadHeight))),
      orders.sites,
      labels,
    )
    table.draw(title)
  }
  drawDropped(pages, week, labels)
  if (week.groups.length > 0) drawSignatureLines(pages)
  drawDiversions(pages, week.diversions, labels)
}

/** With no maps, boxes or signature line, so that nobody takes it for a sheet to work from. */
function drawProvisionalWeek(pages: Pages, orders: WorkOrders, week: WeekOfOrders, labels: SiteLabels): void {
  const name = `week of ${longDate(week.week)}`
  const banner = pages.type.line(`PROVISIONAL: ${name}`, STYLES.heading)
  pages.reserve(week.groups.length > 0 ? 170 : 60, 22)
  pages.pdf.outline.addItem(`Provisional: ${name}`)
  pages.pdf.rect(pages.left, pages.y, pages.width, banner.height + 8)
  pages.pdf.lineWidth(1.2).fillAndStroke(INK.shade, INK.black)
  pages.type.draw(banner, pages.left + 6, pages.y + 4)
  const advice = pages.type.line('Do not carry out. This week will be planned again.', STYLES.body)
  pages.type.draw(advice, pages.right - 6, pages.y + 6.5, 'right')
  pages.y += banner.height + 13
  pages.write(week.groups.length > 0 ? describeWeek(week, orders.currency) : NO_MOVES, STYLES.strong)
  for (const list of week.loadingLists)
    pages.write(`${labels.nameOf(list.depot)}: ${describeLoading(list)}`, STYLES.body)
  pages.write(describeDiversions(week.diversions), STYLES.body)
  const tableOf = orderTables(pages, week, labels)
  for (const group of week.groups) {
    const title = `${titleOf(group.scope)}, provisional for the ${name}`
    const table = tableOf(group)
    pages.startSection(title, '', table.leadHeight)
    table.draw(title)
  }
  drawDropped(pages, week, labels)
}

function drawDropped(pages: Pages, { dropped = [] }: WeekOfOrders, labels: SiteLabels): void {
  if (dropped.length === 0) return
  pages.startSection('Taken out of the plan', 'Do not carry these out.', 30)
  for (const move of dropped) {
    const route = `${counted(move.was, 'module')} from ${labels.nameOf(move.from)} to ${labels.nameOf(move.to)}`
    pages.write(`${route}. ${describeEdit(move)}`, STYLES.body)
  }
}

function describeOrders(orders: readonly WorkOrder[]): string {
  return `${counted(orders.length, 'order')}, ${counted(totalModules(orders), 'module')} to move`
}

function describeWeek(week: WeekOfOrders, currency: string): string {
  const orders = ordersIn(week)
  return `${describeOrders(orders)}, at a cost of ${figure(costOf(orders), 2)} ${currency}`
}

function drawSignatureLines(pages: Pages): void {
  const gap = 16
  const fields = [['Name', 0.36], ['Date', 0.2], ['Signature', 0.44]] as const // prettier-ignore
  pages.startSection('Carried out as ticked', '', SIGNATURE.above + SIGNATURE.below)
  pages.y += SIGNATURE.above
  let x = pages.left
  for (const [label, share] of fields) {
    const width = share * (pages.width - (fields.length - 1) * gap)
    pages.pdf.moveTo(x, pages.y).lineTo(x + width, pages.y)
    pages.pdf.lineWidth(0.7).stroke(INK.black)
    pages.type.draw(pages.type.line(label, STYLES.detail), x, pages.y + 2)
    x += width + gap
  }
  pages.y += SIGNATURE.below
}

/** About what the planner wrote, other than the sites. */
function otherTextWarnings({ networkName, remark = '', currency, weeks }: WorkOrders, fonts: Fonts): string[] {
  const orders = weeks.flatMap(ordersIn)
  const sites = [...orders, ...weeks.flatMap(({ diversions }) => diversions)].flatMap(({ from, to }) => [from, to])
  const texts = [
    [networkName, "the network's name"],
    [remark, 'the remark under the title'],
    [currency, 'the currency'],
    ...[...new Set(sites.map(({ cell = '' }) => cell))].map((cell) => [cell, `the name of cell "${cell}"`]),
    ...orders.map((order) => [order.note ?? '', `the note on order ${numberOf(order)}`]),
    ...[...orders.flatMap(({ edit }) => edit ?? []), ...weeks.flatMap(({ dropped = [] }) => dropped)].map((edit) => [
      describeEdit(edit),
      'the note on an edit',
    ]),
  ]
  const damaged = texts.filter(([text]) => !fonts.canPrint(text)).map(([, what]) => what)
  if (damaged.length === 0) return []
  return [`The PDF shows ${UNPRINTABLE} for characters that it cannot print in ${listSome(damaged)}.`]
}

/** For the carrier: the modules that will be taken away, and from when to stop loading them. */
import { dateAt } from '../../../model/crew-days'
import { MAX_DAYS_TO_EMPTY, modulesRemoved, SHARE_COLLECTED, type Removal } from '../../../model/removals'
import type { WorkOrders } from '../../../model/work-orders'
import { formatDay, formatNumber } from '../../../text/format'
import { t } from '../../../text/say'
import { clockAt } from '../wording'
import type { Pages } from './pages'
import { drawTitle, printPdf, type PdfFile, type PdfOptions } from './printing'
import type { SiteNames } from './site-names'
import { PdfTable, type TableColumn, type TableRow } from './table'
import { STYLES } from './typesetter'

export function carrierPdf(
  orders: WorkOrders,
  removals: readonly Removal[],
  options: PdfOptions & { readonly today: string },
): Promise<PdfFile> {
  const { networkName, weeks, stayMinutes } = orders
  const title = t('carrier.title', { week: weeks[0].week })
  const firm = removals.filter(({ isProvisional }) => !isProvisional)
  const later = removals.filter(({ isProvisional }) => isProvisional)
  return printPdf(orders, title, options, (pages, names) => {
    pages.footer = t('carrier.footer', { title, network: networkName, today: options.today })
    pages.addPage()
    // The approval's remark is the depot's own business.
    drawTitle(pages, title, { networkName })
    if (firm.length === 0) pages.write(t('carrier.none'), STYLES.strong)
    else {
      const hubs = new Set(firm.map(({ site }) => site.id)).size
      pages.write(t('carrier.summary', { modules: modulesRemoved(firm), hubs }), STYLES.strong)
      pages.write(t('carrier.instructions', { hasRepeats: hubs < firm.length }), STYLES.body)
      if (firm.some(({ isPast }) => isPast)) pages.write(t('carrier.past.advice'), STYLES.strong)
      pages.y += 6
      removalTable(pages, firm, names).draw(title)
    }
    if (later.length > 0) {
      const table = removalTable(pages, later, names)
      pages.startSection(t('carrier.later.title'), t('carrier.later.advice'), table.leadHeight)
      table.draw(t('carrier.later.title'))
    }
    pages.y += 8
    const bases = new Set(removals.map(({ basis }) => basis))
    if (bases.has('history'))
      pages.write(t('carrier.from-history', { share: SHARE_COLLECTED, days: MAX_DAYS_TO_EMPTY }), STYLES.detail)
    if (bases.has('settings')) pages.write(t('carrier.from-settings', { hours: stayMinutes / 60 }), STYLES.detail)
    return []
  })
}

function removalTable(pages: Pages, removals: readonly Removal[], names: SiteNames): PdfTable {
  const columns: TableColumn[] = [
    { heading: t('carrier.column.stop-loading'), width: 84 },
    { heading: t('carrier.column.hub') },
    { heading: t('carrier.column.modules'), width: 52, align: 'centre', isRuled: true },
    { heading: t('carrier.column.left'), width: 52, align: 'centre', isRuled: true },
    { heading: t('carrier.column.removed'), width: 64, isRuled: true },
    { heading: t('carrier.column.basis'), width: 66, isRuled: true },
  ]
  const rows = removals.map(({ site, modules, left, at, stopLoading, basis, isPast, isProvisional }): TableRow => {
    const id = names.idOf(site)
    return {
      entries: [
        [
          [formatDay(stopLoading), STYLES.count],
          [isPast && !isProvisional ? t('carrier.past.mark') : '', STYLES.label],
        ],
        [
          [names.nameOf(site), STYLES.strong],
          [names.addressOf(site), STYLES.body],
          [id === undefined ? '' : t('crew.order.site-id', { id }), STYLES.detail],
        ],
        [[formatNumber(modules), STYLES.count]],
        [[formatNumber(left), STYLES.body]],
        [
          [formatDay(dateAt(at)), STYLES.body],
          [clockAt(at), STYLES.body],
        ],
        [[t(`carrier.basis.${basis}`), STYLES.detail]],
      ],
    }
  })
  return new PdfTable(pages, columns, rows)
}

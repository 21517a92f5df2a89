/** Counts. A count replaces a site's recorded stock, so it also settles the orders that it shows to be done. */
import { sum } from 'd3-array'
import type { CheckedRequest } from '../../api/contract'
import { ApiError } from '../../api/errors'
import type { Mark } from '../../api/orders'
import type { CountPreview } from '../../api/stock'
import { msg } from '../../model/message'
import type { SiteModules } from '../../model/stock'
import type { NewEntry } from '../../store/ledger'
import { t } from '../../text/say'
import { networkOf, siteOf } from '../networks/current'
import { makeMarks } from '../orders/marks'
import { describeOrders } from '../orders/order-calls'
import { write, type Context } from '../service/context'
import { badField } from '../service/failures'
import { suggestedMarks } from './count-marks'
import { differences, addEntries, stockPositionOf } from './ledger'
import { readPastedCount } from './pasted-count'

/** Until the hubs are first counted, the whole fleet is booked at the depots. What is found at the hubs is deducted there. */
function takenFromFleet(context: Context, networkId: number, count: SiteModules): NewEntry[] {
  const { isKnown, actual } = stockPositionOf(context, networkId)
  if (isKnown) return []
  const { hubs, depots } = networkOf(context, networkId)
  let rest = sum(hubs, ({ id }) => count.get(id))
  return depots.flatMap(({ id }): NewEntry[] => {
    const taken = count.has(id) ? 0 : Math.min(rest, actual.get(id) ?? 0)
    rest -= taken
    return taken > 0 ? [{ kind: 'assumed', site: id, change: -taken, note: t('count.found-note') }] : []
  })
}

/** Takes the count and rolls it back. Gives the stock that it leaves, or why it is refused. */
function rehearseCount(
  context: Context,
  networkId: number,
  count: SiteModules,
  marks: readonly Mark[],
): Pick<CountPreview, 'whyNot'> & { after?: SiteModules; onVansAfter?: number } {
  try {
    return context.store.db.rehearse(() => {
      takeCount(context, networkId, count, { marks })
      const { actual, onVans } = stockPositionOf(context, networkId)
      return { whyNot: null, after: actual, onVansAfter: onVans }
    })
  } catch (error) {
    if (error instanceof ApiError) return { whyNot: error.text }
    throw error
  }
}

export function previewCount(context: Context, request: CheckedRequest<'previewCount'>): CountPreview {
  const { networkId, text } = request
  const { sites, hubs } = networkOf(context, networkId)
  const { counts, problems } = readPastedCount(text, sites)
  const { actual, open, isKnown, onVans } = stockPositionOf(context, networkId)
  const hubsLeftOut = hubs.filter(({ id }) => !counts.has(id)).map(({ name }) => name)
  const suggested = suggestedMarks(context, networkId, counts)
  const marks = suggested.map((mark) => request.marks.find(({ number }) => number === mark.number) ?? mark)
  const { whyNot, after = actual, onVansAfter = onVans } = rehearseCount(context, networkId, counts, marks)
  const names = new Map(sites.map(({ id, name }) => [id, name]))
  const touched = open.filter((order) => suggested.some(({ number }) => number === order.number))
  return {
    rows: [...counts].map(([siteId, counted]) => {
      return { siteId, name: names.get(siteId)!, recorded: actual.get(siteId) ?? 0, counted }
    }),
    problems,
    uncounted: sites.length - counts.size,
    alsoChanged: sites
      .map(({ id, name }) => ({ siteId: id, name, before: actual.get(id) ?? 0, after: after.get(id) ?? 0 }))
      .filter((site) => !counts.has(site.siteId) && site.after !== site.before),
    whyNot,
    takenAsEmpty: isKnown || hubsLeftOut.length === hubs.length ? [] : hubsLeftOut,
    orders: describeOrders(context, networkId, touched).map((order, index) => ({ order, mark: suggested[index] })),
    fleetChange: sum(after.values()) + onVansAfter - sum(actual.values()) - onVans,
  }
}

export function commitCount(context: Context, { networkId, counts, marks, note }: CheckedRequest<'commitCount'>): void {
  const count = new Map(counts.map(({ siteId, counted }) => [siteId, counted]))
  if (count.size < counts.length) throw badField('counts', msg('count.site-twice'))
  write(context, networkId, () => takeCount(context, networkId, count, { marks, note }))
}

/** Within the caller's transaction. */
export function takeCount(
  context: Context,
  networkId: number,
  count: SiteModules,
  { marks, note, importId }: { marks?: readonly Mark[]; note?: string; importId?: number },
): void {
  const network = networkOf(context, networkId)
  for (const site of count.keys()) siteOf(network, site)
  const fromFleet = takenFromFleet(context, networkId, count)
  makeMarks(context, networkId, marks ?? suggestedMarks(context, networkId, count), { beingCounted: count, importId })
  const stock = context.store.ledger.balances(networkId)
  const counted = differences(count, stock).map((entry): NewEntry => ({ ...entry, kind: 'counted', note }))
  addEntries(context, networkId, ...[...counted, ...fromFleet].map((entry) => ({ ...entry, importId })))
  if (network.hubs.some(({ id }) => count.has(id))) context.store.networks.setStockKnown(networkId, true)
}

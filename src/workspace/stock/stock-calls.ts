import type { CheckedRequest } from '../../api/contract'
import type { StockEntry, StockReport } from '../../api/stock'
import { msg } from '../../model/message'
import { addModules } from '../../model/stock'
import { BROKEN } from '../../store/ledger'
import { networkOf, recordOf, siteOf } from '../networks/current'
import { write, type Context } from '../service/context'
import { badField, conflict } from '../service/failures'
import { addEntries, stockPositionOf } from './ledger'

export function getStock(context: Context, { networkId }: CheckedRequest<'getStock'>): StockReport {
  const { isKnown, actual, expected, broken, onVans, open } = stockPositionOf(context, networkId)
  const { sites, hubs } = networkOf(context, networkId)
  const [incoming, outgoing] = [new Map<string, number>(), new Map<string, number>()]
  for (const { from, to, modules } of open.flatMap(({ legs }) => legs)) {
    addModules(incoming, to, modules)
    addModules(outgoing, from, modules)
  }
  return {
    isKnown,
    broken,
    onVans,
    sites: sites.map(({ id, name }, index) => ({
      siteId: id,
      name,
      isDepot: index >= hubs.length,
      modules: actual.get(id) ?? 0,
      incoming: incoming.get(id) ?? 0,
      outgoing: outgoing.get(id) ?? 0,
      expected: expected.get(id) ?? 0,
    })),
  }
}

export function listStockEntries(context: Context, request: CheckedRequest<'listStockEntries'>): StockEntry[] {
  const { networkId, siteId, before, limit } = request
  return context.store.ledger
    .entries(recordOf(context, networkId).id, { site: siteId, before, limit })
    .map(({ id, at, kind, site, change, orderNumber, by, note }) => {
      return { entryId: id, at, kind, siteId: site === BROKEN ? null : site, change, orderNumber, by, note }
    })
}

export function recordModules(context: Context, request: CheckedRequest<'recordModules'>): void {
  const { networkId, kind, siteId, modules, note } = request
  write(context, networkId, () => {
    const network = networkOf(context, networkId)
    if (siteId === undefined && kind !== 'scrapped') throw badField('siteId', msg('stock.choose-site'))
    const site = siteId === undefined ? BROKEN : siteOf(network, siteId).id
    if (!recordOf(context, networkId).isStockKnown && network.hubs.some(({ id }) => id === site)) {
      throw conflict(msg('stock.hubs-uncounted'))
    }
    const change = kind === 'bought' || kind === 'repaired' ? modules : -modules
    const workshop = kind === 'broken' || kind === 'repaired' ? [{ kind, note, site: BROKEN, change: -change }] : []
    addEntries(context, networkId, { kind, note, site, change }, ...workshop)
  })
}

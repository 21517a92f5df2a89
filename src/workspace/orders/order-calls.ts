import type { CheckedRequest } from '../../api/contract'
import type { NamedMove, Order, MoveSite } from '../../api/orders'
import type { Network } from '../../model/network'
import type { Move } from '../../model/plan'
import type { StoredOrder } from '../../store/orders'
import { networkOf, recordOf } from '../networks/current'
import { write, type Context } from '../service/context'
import { stockPositionOf, comingOf } from '../stock/ledger'
import { makeMarks } from './marks'

export function siteNamer({ hubs, depots }: Network): (id: string) => MoveSite {
  const sites = new Map<string, MoveSite>([
    ...hubs.map(({ id, name, address, cell }) => [id, { id, name, address, cell }] as const),
    ...depots.map(({ id, name, address }) => [id, { id, name, address }] as const),
  ])
  return (id) => sites.get(id) ?? { id, name: id }
}

export function moveNamer(network: Network): (move: Move) => NamedMove {
  const named = siteNamer(network)
  return ({ from, to, modules, km, cost, reason, edit }) => {
    return { from: named(from), to: named(to), modules, km, cost, reason, edit }
  }
}

export function describeOrders(context: Context, networkId: number, orders: readonly StoredOrder[]): Order[] {
  const name = moveNamer(networkOf(context, networkId))
  const shortOf = new Map(stockPositionOf(context, networkId).open.map(({ number, short }) => [number, short]))
  return orders.map((order) => {
    const { number, week, runId, status, moved, note, markedAt, beforeDone, onTrip, held, heldAt } = order
    const [coming, short] = [comingOf(order), shortOf.get(number) ?? 0]
    const progress = { status, moved, held, heldAt, coming, short, note, markedAt, beforeDone }
    return { ...name(order), number, week, runId, onTrip, ...progress }
  })
}

export function listOrders(context: Context, { networkId, week, onlyOpen }: CheckedRequest<'listOrders'>): Order[] {
  const { orders } = context.store
  const listed = onlyOpen
    ? orders.open(networkId).filter((order) => order.week === (week ?? order.week))
    : orders.list(networkId, week)
  return describeOrders(context, networkId, listed)
}

export function markOrders(context: Context, { networkId, marks }: CheckedRequest<'markOrders'>): void {
  write(context, networkId, () => makeMarks(context, recordOf(context, networkId).id, marks))
}

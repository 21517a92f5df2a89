import type { CheckedRequest } from '../../api/contract'
import type { NamedMove, Order, MoveSite } from '../../api/orders'
import type { Network } from '../../model/network'
import type { Move } from '../../model/plan'
import type { StoredOrder } from '../../store/orders'
import { networkOf, recordOf } from '../networks/current'
import { write, type Context } from '../service/context'
import { stockPositionOf, restOf } from '../stock/ledger'
import { makeMarks } from './marks'

export function moveNamer({ hubs, depots }: Network): (move: Move) => NamedMove {
  const sites = new Map<string, MoveSite>([
    ...hubs.map(({ id, name, address, cell }) => [id, { id, name, address, cell }] as const),
    ...depots.map(({ id, name, address }) => [id, { id, name, address }] as const),
  ])
  const named = (id: string): MoveSite => sites.get(id) ?? { id, name: id }
  return ({ from, to, modules, km, cost, reason, edit }) => {
    return { from: named(from), to: named(to), modules, km, cost, reason, edit }
  }
}

export function describeOrders(context: Context, networkId: number, orders: readonly StoredOrder[]): Order[] {
  const name = moveNamer(networkOf(context, networkId))
  const shortOf = new Map(stockPositionOf(context, networkId).open.map(({ number, short }) => [number, short]))
  return orders.map((order) => {
    const { number, week, runId, status, moved, note, markedAt, beforeDone } = order
    const [coming, short] = [restOf(order).modules, shortOf.get(number) ?? 0]
    return { ...name(order), number, week, runId, status, moved, coming, short, note, markedAt, beforeDone }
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

/** Recording what the crew did, and what that does to the stock. */
import type { Mark } from '../../api/orders'
import { addModules, type SiteModules } from '../../model/stock'
import type { NewEntry } from '../../store/ledger'
import type { StoredOrder } from '../../store/orders'
import type { Context } from '../service/context'
import { badField, found } from '../service/failures'
import { enter, isOpen } from '../stock/ledger'

/**
 * Within the caller's transaction. The marks count together, so a chain of orders may be marked in any sequence.
 * A site that is `beingCounted` cannot be short of modules, since the count is about to replace its record.
 */
export function makeMarks(
  context: Context,
  networkId: number,
  marks: readonly Mark[],
  beingCounted: SiteModules = new Map(),
): void {
  const { orders, ledger } = context.store
  if (new Set(marks.map(({ number }) => number)).size < marks.length) {
    throw badField('marks', 'An order is marked twice. Give each one mark.')
  }
  const entries = marks.flatMap((mark) => {
    const order = found(orders.get(networkId, mark.number), `Order ${mark.number}`)
    const moved = movedAfter(order, mark)
    orders.mark(networkId, order.number, {
      status: mark.status,
      moved,
      note: mark.note === undefined ? order.note : mark.note || null,
      closedAtEntry: isOpen(mark.status) ? null : (order.closedAtEntry ?? ledger.lastEntry()),
    })
    const entryAt = (site: string, sign: number): NewEntry => {
      const change = sign * effectAt(context, networkId, site, order, moved - order.moved)
      return { kind: 'moved', site, change, orderNumber: order.number }
    }
    return [entryAt(order.from, -1), entryAt(order.to, 1)].filter(({ change }) => change !== 0)
  })
  const after = ledger.balances(networkId)
  for (const { site, change } of entries) addModules(after, site, change)
  const unrecorded = [...after]
    .filter(([site, modules]) => modules < 0 && beingCounted.has(site))
    .map(([site, modules]): NewEntry => ({ kind: 'counted', site, change: -modules }))
  enter(context, networkId, ...unrecorded, ...entries)
}

function movedAfter({ number, modules, moved: before }: StoredOrder, { status, moved }: Mark): number {
  const between = (least: number, figure: number | undefined): number => {
    if (figure !== undefined && figure >= least && figure < modules) return figure
    if (least >= modules) throw badField('moved', `Order ${number} is for one module, so it cannot be partly done.`)
    throw badField('moved', `Enter how many modules of order ${number} were moved, from ${least} to ${modules - 1}.`)
  }
  switch (status) {
    case 'done':
      return modules
    case 'issued':
    case 'cancelled':
      return 0
    case 'partly-done':
      return between(1, moved)
    case 'still-coming':
      return between(0, moved ?? (before < modules ? before : 0))
  }
}

/** How much of a change in an order's moved modules is news at one of its ends. A count has taken in all before it. */
function effectAt({ store }: Context, networkId: number, site: string, order: StoredOrder, change: number): number {
  const count = store.ledger.lastCount(networkId, site)
  if (change < 0) return -Math.min(-change, store.ledger.movedSince(networkId, site, order.number, count))
  return order.closedAtEntry !== null && count > order.closedAtEntry ? 0 : change
}

/** The marks that a count suggests for the open orders that it touches. */
import { group } from 'd3-array'
import type { Mark } from '../../api/orders'
import { addModules, transfersShownBy, VAN, type SiteModules } from '../../model/stock'
import type { Held } from '../../model/trip-orders'
import type { StoredOrder } from '../../store/orders'
import { networkOf, weeksOf } from '../networks/current'
import type { Context } from '../service/context'
import { legsOf, stockPositionOf } from './ledger'

type Progress = Held & { readonly moved: number }

export function suggestedMarks(context: Context, networkId: number, count: SiteModules): Mark[] {
  const { actual, open, onVans } = stockPositionOf(context, networkId)
  const recorded = new Map([...actual, [VAN, onVans]])
  const legs = legsOf(open)
  const shown = transfersShownBy(count, recorded, legs)
  legs.forEach(({ from, to }, at) => {
    addModules(recorded, from, -shown[at])
    addModules(recorded, to, shown[at])
  })
  const depots = networkOf(context, networkId).depots.map(({ id }) => id)
  const current = weeksOf(context, networkId)?.current
  const legsByOrder = group(legs.keys(), (at) => legs[at].order)

  function progressOf(order: StoredOrder): Progress {
    let { moved, held } = order
    for (const at of legsByOrder.get(order)!) {
      if (legs[at].to === order.to) moved += shown[at]
      if (legs[at].to !== order.to) held += shown[at]
      if (legs[at].from !== order.from) held -= shown[at]
    }
    return { moved, held, heldAt: order.heldAt }
  }

  /** Modules of a trip that the count finds gone from the one site and missing at the other are at a depot, or on the van. */
  function withUndelivered(order: StoredOrder, progress: Progress): Progress {
    const surplusAt = (site: string): number => (count.has(site) ? count.get(site)! - (recorded.get(site) ?? 0) : 0)
    const missing = Math.min(progress.moved - order.moved, -surplusAt(order.to))
    if (!order.onTrip || missing <= 0 || (progress.held !== 0 && order.heldAt !== VAN)) return progress
    const depot = progress.held === 0 ? depots.find((id) => surplusAt(id) >= missing) : undefined
    if (!depot && !count.has(order.from)) return progress
    addModules(recorded, order.to, -missing)
    addModules(recorded, depot ?? VAN, missing)
    return { moved: progress.moved - missing, held: progress.held + missing, heldAt: depot ?? VAN }
  }

  const touched = open.filter(({ from, to, heldAt = VAN }) => [from, to, heldAt].some((site) => count.has(site)))
  // Where there is a choice, the later order is the one taken as not delivered.
  const marks = touched.toReversed().map((order): Mark => {
    const { number, week, status, modules } = order
    const { moved, held, heldAt } = withUndelivered(order, progressOf(order))
    if (moved === modules && held === 0) return { number, status: 'done' }
    // An order whose week has not begun is not late, and has yet to be settled next Friday.
    if (moved === 0 && held === 0 && order.held === 0 && current && week >= current) return { number, status }
    return { number, status: 'still-coming', moved, ...((held !== 0 || order.held !== 0) && { held, heldAt }) }
  })
  return marks.reverse()
}

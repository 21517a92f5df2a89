import { sum } from 'd3-array'
import { modulesMovedBy, type ParcelDiversion, type WorkOrder } from '../../model/work-orders'

/** What the orders cost, leaving out the modules that were cancelled or dropped. */
export function costOf(orders: readonly WorkOrder[]): number {
  return sum(orders, (order) => (order.cost * modulesMovedBy(order)) / Math.max(1, order.modules))
}

/** The diversions that are large enough for a row each, and the sum of the others. They must come largest first. */
export function mainDiversions(
  diversions: readonly ParcelDiversion[],
  { minParcels, maxRows }: { minParcels: number; maxRows?: number },
): { listed: ParcelDiversion[]; rest: { count: number; parcels: number } } {
  const listed = diversions.filter(({ parcels }) => parcels >= minParcels).slice(0, maxRows)
  const rest = diversions.slice(listed.length)
  return { listed, rest: { count: rest.length, parcels: sum(rest, ({ parcels }) => parcels) } }
}

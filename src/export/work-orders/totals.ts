import { modulesMovedBy, type ParcelDiversion, type WorkOrder } from '../../model/work-orders'

/** What the orders cost, leaving out the modules that were cancelled or dropped. */
export function costOf(orders: readonly WorkOrder[]): number {
  return orders.reduce((sum, order) => sum + (order.cost * modulesMovedBy(order)) / Math.max(1, order.modules), 0)
}

export function totalParcels(diversions: readonly ParcelDiversion[]): number {
  return diversions.reduce((sum, { parcels }) => sum + parcels, 0)
}

/** The diversions that are worth a row each, and the sum of the others. They must come largest first. */
export function mainDiversions(
  diversions: readonly ParcelDiversion[],
  { leastParcels, mostRows }: { leastParcels: number; mostRows?: number },
): { listed: ParcelDiversion[]; rest: { count: number; parcels: number } } {
  const listed = diversions.filter(({ parcels }) => parcels >= leastParcels).slice(0, mostRows)
  const rest = diversions.slice(listed.length)
  return { listed, rest: { count: rest.length, parcels: totalParcels(rest) } }
}

import { sum } from 'd3-array'
import type { ParcelDiversion } from '../../model/work-orders'

/** The diversions that are large enough for a row each, and the sum of the others. They must come largest first. */
export function mainDiversions(
  diversions: readonly ParcelDiversion[],
  { minParcels, maxRows }: { minParcels: number; maxRows?: number },
): { listed: ParcelDiversion[]; rest: { count: number; parcels: number } } {
  const listed = diversions.filter(({ parcels }) => parcels >= minParcels).slice(0, maxRows)
  const rest = diversions.slice(listed.length)
  return { listed, rest: { count: rest.length, parcels: sum(rest, ({ parcels }) => parcels) } }
}

import { median, min } from 'd3-array'
import { greatCircleKm, KM_PER_DEGREE, type Position } from '../model/geography'

/** A site is an outlier if its nearest hub is further than `hubKm` or `depotKm`, and than `timesUsual` × the median. */
const FAR = { hubKm: 25, depotKm: 200, timesUsual: 20 }
/** Where hubs share one latitude, the search would otherwise be quadratic. */
const MAX_COMPARED = 400

/** Sites that lie far from every hub, with that distance, and whether swapping their coordinates brings them back. */
export function findOutliers(
  hubs: readonly Position[],
  depots: readonly Position[],
): Map<object, { km: number; isSwapped: boolean }> {
  const outliers = new Map<object, { km: number; isSwapped: boolean }>()
  if (hubs.length < 3) return outliers
  const byLat = [...hubs].sort((a, b) => a.lat - b.lat)
  const nearest = byLat.map((hub, at) => nearestKm(byLat, hub, at))
  const usualKm = FAR.timesUsual * median(nearest)!
  const check = (site: Position, km: number, minKm: number): void => {
    const farKm = Math.max(minKm, usualKm)
    if (km <= farKm || outliers.size >= MAX_COMPARED) return
    const toNearest = (from: Position): number =>
      min(hubs, (hub) => (hub === site ? undefined : greatCircleKm(from, hub)))!
    const exactKm = toNearest(site)
    if (exactKm > farKm)
      outliers.set(site, { km: exactKm, isSwapped: toNearest({ lat: site.lon, lon: site.lat }) <= farKm })
  }
  byLat.forEach((hub, at) => check(hub, nearest[at], FAR.hubKm))
  for (const depot of depots.slice(0, MAX_COMPARED)) check(depot, Infinity, FAR.depotKm)
  return outliers
}

/** Searches north and south from `byLat[at]`, until latitude alone rules the rest out. It may overestimate, never under. */
function nearestKm(byLat: readonly Position[], hub: Position, at: number): number {
  let km = Infinity
  for (const step of [-1, 1]) {
    for (let other = at + step; byLat[other] && Math.abs(other - at) < MAX_COMPARED; other += step) {
      if (Math.abs(byLat[other].lat - hub.lat) * KM_PER_DEGREE >= km) break
      km = Math.min(km, greatCircleKm(hub, byLat[other]))
    }
  }
  return km
}

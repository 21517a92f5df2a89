/** Coordinate systems by their EPSG code: those of epsg-index that passed scripts/coordinate-systems/check-systems.mjs. */
import index from 'epsg-index/all.json' with { type: 'json' }
import { isForMaps, systemOf, type EpsgEntry, type ListedSystem } from './epsg-entry'
import findings from './epsg-findings.json'
import type { ProjectionFault } from './projection'

export function listedSystem(code: number): ListedSystem | ProjectionFault {
  const entry = (index as Record<number, EpsgEntry | undefined>)[code]
  if (!entry || !isForMaps(entry) || isAmong(code, findings.notEpsg)) return 'unknown'
  if (isAmong(code, findings.refusedForDatum)) return 'datum'
  if (isAmong(code, findings.refusedForProjection)) return 'projection'
  return systemOf(entry, isAmong(code, findings.northFirst))
}

/** `runs` is as "2000-2007 2009". */
function isAmong(code: number, runs: string): boolean {
  return runs.split(' ').some((run) => {
    const [first, last = first] = run.split('-').map(Number)
    return code >= first && code <= last
  })
}

/** Which of a network's hubs each row of a hub list is. A hub that is recognised keeps its id, and so its history and stock. */
import { withHeirs } from '../../model/closures'
import { group } from 'd3-array'
import type { HubMatch } from '../../api/imports'
import { greatCircleKm, KM_PER_DEGREE } from '../../model/geography'
import { fold } from '../../model/sheet-text'
import type { HubRow } from '../../model/tables'

/** Within the first, two positions are one place, as surveyed twice. Within the second they may be. */
const SAME_PLACE_KM = 0.03
const NEARBY_KM = 0.15
/** Where one name goes from a list without ids and another comes, the hub may have been moved this far, or placed anew. */
const RENAMED_KM = 1
/** A list shorter than this share of the network may hold only new hubs, so a hub that it lacks has not gone. */
const WHOLE_LIST_SHARE = 0.6
const MAX_CANDIDATES = 6

interface HubList {
  readonly rows: readonly HubRow[]
  /** Otherwise each row's id was made from its name. */
  readonly hasIds: boolean
  /** What the planner said of some rows, by their ids. Null is a new hub. */
  readonly said: ReadonlyMap<string, string | null>
  /** The hubs that earlier lists' changed ids were found to mean. */
  readonly aliases: ReadonlyMap<string, string>
}

export const nameOf = ({ hub_id, name }: HubRow): string => name ?? hub_id
const nameKey = (hub: HubRow): string => fold(nameOf(hub)) || nameOf(hub)
const isWithin = (km: number, a: HubRow, b: HubRow): boolean =>
  Math.abs(a.lat - b.lat) * KM_PER_DEGREE <= km && greatCircleKm(a, b) <= km

/** Gives the rows under the network's ids, and the matches that went by more than an id or a name, or are still open. */
export function matchHubs(hubs: readonly HubRow[], list: HubList): { rows: HubRow[]; matches: HubMatch[] } {
  const { rows, hasIds, said, aliases } = list
  const free = new Map(hubs.map((hub) => [hub.hub_id, hub]))
  const matched = new Map<HubRow, HubRow>()
  function pair(row: HubRow, hub: HubRow | undefined): void {
    if (hub && !matched.has(row) && free.delete(hub.hub_id)) matched.set(row, hub)
  }
  const open = (): HubRow[] => rows.filter((row) => !matched.has(row) && said.get(row.hub_id) !== null)

  if (hasIds) for (const row of rows) pair(row, free.get(row.hub_id))
  const byName = group(free.values(), nameKey)
  const namesakes = (row: HubRow): HubRow[] => (byName.get(nameKey(row)) ?? []).filter(({ hub_id }) => free.has(hub_id))
  const answered = rows.filter((row) => !matched.has(row) && said.has(row.hub_id))
  for (const row of answered) pair(row, free.get(said.get(row.hub_id)!))
  if (hasIds) for (const row of open()) pair(row, free.get(aliases.get(row.hub_id)!))

  // The same name at the same place, the nearest first. Hubs of one name may come in any order.
  const alike = open().flatMap((row) =>
    namesakes(row).flatMap((hub) =>
      isWithin(SAME_PLACE_KM, row, hub) ? [{ row, hub, km: greatCircleKm(row, hub) }] : [],
    ),
  )
  for (const { row, hub } of alike.sort((a, b) => a.km - b.km)) pair(row, hub)
  const recognised = new Set(hasIds ? alike.map(({ row }) => row).filter((row) => matched.has(row)) : [])

  // The same name elsewhere has moved, unless either place now has another claim on it.
  if (!hasIds) {
    const [rest, unclaimed] = [open(), [...free.values()]]
    const rivals = group(rest, nameKey)
    const moved = rest.filter((row) => {
      const [hub, other] = namesakes(row)
      if (!hub || other || rivals.get(nameKey(row))!.length > 1) return false
      const isAt = (place: HubRow, own: HubRow) => (each: HubRow) =>
        each !== own && isWithin(SAME_PLACE_KM, each, place)
      return !unclaimed.some(isAt(row, hub)) && !rest.some(isAt(hub, row))
    })
    for (const row of moved) pair(row, namesakes(row)[0])
  }

  const isWholeList = rows.length > 1 && rows.length >= WHOLE_LIST_SHARE * hubs.length
  const reachKm = hasIds && !isWholeList ? SAME_PLACE_KM : NEARBY_KM
  const unclaimed = [...free.values()]
  const candidatesOf = (row: HubRow): HubRow[] =>
    [
      ...new Set([
        ...unclaimed.filter((hub) => hub.hub_id === row.hub_id || isWithin(reachKm, row, hub)),
        ...namesakes(row),
      ]),
    ].sort((a, b) => greatCircleKm(a, row) - greatCircleKm(b, row))
  const doubts = new Map(open().map((row) => [row, candidatesOf(row)]))
  const claims = group([...doubts.values()].flat(), (hub) => hub)
  for (const [row, [hub, other]] of doubts) {
    const isAlone = hub && !other && claims.get(hub)!.length === 1 && hub.closes === undefined
    if (hasIds || !isWholeList || !isAlone || !isWithin(SAME_PLACE_KM, row, hub)) continue
    pair(row, hub)
    recognised.add(row)
  }

  const gone = hasIds || !isWholeList ? [] : [...free.values()].filter(({ closes }) => closes === undefined)
  const furtherOff = (row: HubRow): HubRow[] =>
    gone
      .filter((hub) => isWithin(RENAMED_KM, row, hub) || (hub.address && hub.address === row.address))
      .sort((a, b) => greatCircleKm(a, row) - greatCircleKm(b, row))
  for (const row of open()) doubts.set(row, [...doubts.get(row)!, ...furtherOff(row)])

  const questionsFirst = rows.toSorted((a, b) => Number(recognised.has(a)) - Number(recognised.has(b)))
  const matches = questionsFirst.flatMap((row): HubMatch[] => {
    const hub = matched.get(row)
    const isOpen = !hub && (doubts.get(row)?.length ?? 0) > 0
    if (!isOpen && !recognised.has(row) && !answered.includes(row)) return []
    const candidates = [...new Set([...(hub ? [hub] : []), ...candidatesOf(row), ...furtherOff(row)])].slice(
      0,
      MAX_CANDIDATES,
    )
    const described = candidates.map((each) => ({ id: each.hub_id, name: nameOf(each), km: greatCircleKm(each, row) }))
    return [{ rowId: row.hub_id, name: nameOf(row), hubId: hub?.hub_id ?? null, isOpen, candidates: described }]
  })
  return { rows: underKeptIds(hubs, rows, matched), matches }
}

/** A new hub whose name is an old hub's id gets a number after it. */
function underKeptIds(hubs: readonly HubRow[], rows: readonly HubRow[], matched: Map<HubRow, HubRow>): HubRow[] {
  const old = new Set(hubs.map(({ hub_id }) => hub_id))
  const taken = new Set([...old, ...rows.map(({ hub_id }) => hub_id)])
  function freeId(row: HubRow): string {
    if (!old.has(row.hub_id)) return row.hub_id
    let number = 2
    while (taken.has(`${nameOf(row)} (${number})`)) number++
    taken.add(`${nameOf(row)} (${number})`)
    return `${nameOf(row)} (${number})`
  }
  const ids = new Map(rows.map((row) => [row.hub_id, matched.get(row)?.hub_id ?? freeId(row)]))
  return rows.map((row) => {
    const references = (['hub_id', 'like', 'demand_to'] as const).filter((field) => ids.has(row[field]!))
    return {
      ...row,
      ...withHeirs(row, (heir) => ids.get(heir) ?? heir),
      ...Object.fromEntries(references.map((field) => [field, ids.get(row[field]!)])),
    }
  })
}

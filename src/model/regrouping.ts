/** Rosters, events and cell rows name cells, so a hub keeps its cell until the planner regroups them all. */
import { group, least, rollups } from 'd3-array'
import { compactClusters, MAX_HUBS_PER_CELL } from './clustering'
import { greatCircleKm } from './geography'
import { msg, someOf, type Message } from './message'
import { cellOfEachHub } from './network'
import type { HubRow, NetworkTables } from './tables'

/** A new hub joins its nearest neighbour's cell within these limits. The others form new cells. */
const JOINING = { km: 10, hubs: (4 / 3) * MAX_HUBS_PER_CELL }

function cellsById(hubs: readonly HubRow[]): Map<string, string> {
  const cells = cellOfEachHub(hubs)
  return new Map(hubs.map(({ hub_id }, at) => [hub_id, cells[at]]))
}

/** The changed hub list. Where grouping its blanks afresh would move a hub, the cells are written into it. */
export function keepingCells(stored: readonly HubRow[], changed: HubRow[]): HubRow[] {
  const layout = (hubs: readonly HubRow[]): string =>
    JSON.stringify(hubs.map(({ hub_id, lat, lon, cell }) => [hub_id, lat, lon, cell]))
  if (changed.every(({ cell }) => cell !== undefined) || layout(stored) === layout(changed)) return changed
  const [before, afresh] = [cellsById(stored), cellsById(changed)]
  const kept = changed.map((hub) => ({ ...hub, cell: hub.cell ?? before.get(hub.hub_id) }))
  if (kept.every(({ hub_id, cell }) => cell === undefined || cell === afresh.get(hub_id))) return changed
  const placed = kept.filter(({ cell }) => cell !== undefined)
  for (const hub of kept.filter(({ cell }) => cell === undefined)) {
    const nearest = least(placed, (other) => greatCircleKm(hub, other))!
    const size = kept.filter(({ cell }) => cell === nearest.cell).length
    if (size < JOINING.hubs && greatCircleKm(hub, nearest) <= JOINING.km) hub.cell = nearest.cell
  }
  return kept
}

/** Compact groups, each under the name of the old cell with which it shares most hubs, while that name is free. */
function freshCells(hubs: readonly HubRow[], old: readonly string[], reserved: readonly string[]): string[] {
  const clusters = compactClusters(hubs)
  const overlaps = clusters.flatMap((members, cluster) =>
    rollups(
      members,
      ({ length }) => length,
      (hub) => old[hub],
    ).map(([cell, shared]) => ({ cluster, cell, shared })),
  )
  const names: string[] = []
  for (const { cluster, cell } of overlaps.sort((a, b) => b.shared - a.shared)) {
    if (!names.includes(cell)) names[cluster] ??= cell
  }
  const taken = new Set([...old, ...reserved])
  const cells: string[] = []
  let number = 0
  clusters.forEach((members, cluster) => {
    while (names[cluster] === undefined) if (!taken.has(`C${++number}`)) names[cluster] = `C${number}`
    for (const hub of members) cells[hub] = names[cluster]
  })
  return cells
}

/** The tables after grouping all hubs afresh, and what that does, a sentence each: none if no hub changes its cell. */
export function regrouped(tables: NetworkTables): { tables: Partial<NetworkTables>; effects: Message[] } {
  const { hubs, depots, roster, events, settings } = tables
  const old = cellOfEachHub(hubs)
  const reserved = [...hubs.map(({ hub_id }) => hub_id), ...depots.map(({ depot_id }) => depot_id)]
  const fresh = freshCells(hubs, old, [...reserved, ...tables.cells.map(({ cell }) => cell)])
  const moved = [...hubs.keys()].filter((hub) => old[hub] !== fresh[hub])
  if (moved.length === 0) return { tables: {}, effects: [] }

  const touched = new Set<string | undefined>(moved.flatMap((hub) => [old[hub], fresh[hub]]))
  const remaining = new Set(fresh)
  const isGone = (cell: string): boolean => touched.has(cell) && !remaining.has(cell)
  const members = group(hubs, (_, hub) => old[hub])
  const isOfTouched = ({ hub_id, cell }: { hub_id?: string; cell?: string }): boolean => !hub_id && touched.has(cell)
  const byHub = <Row extends { hub_id?: string; cell?: string }>(row: Row): Row[] =>
    isOfTouched(row)
      ? (members.get(row.cell!) ?? []).map(({ hub_id }) => ({ ...row, hub_id, cell: undefined }))
      : [touched.has(row.cell) ? { ...row, cell: undefined } : row]
  const shifts = settings.demand_shifts

  const about = (cells: readonly string[], say: (cells: Message) => Message): Message[] =>
    cells.length > 0 ? [say(someOf([...new Set(cells)]))] : []
  const rostered = roster.map(({ place }) => place).filter((place) => touched.has(place))
  const described = tables.cells.map(({ cell }) => cell).filter((cell) => touched.has(cell))
  const scaled = [...events, ...(shifts ?? []).filter((shift) => shift.kind === 'scale')].filter(isOfTouched)
  const stays = (cell: string): boolean => !isGone(cell)
  const names = someOf(moved.map((hub) => hubs[hub].name ?? hubs[hub].hub_id))
  return {
    tables: {
      hubs: hubs.map((hub, at) => ({ ...hub, cell: fresh[at] })),
      roster: roster.filter(({ place }) => stays(place)),
      cells: tables.cells.filter(({ cell }) => stays(cell)),
      events: events.flatMap(byHub),
      settings: {
        ...settings,
        demand_shifts: shifts?.flatMap((shift): typeof shifts => (shift.kind === 'scale' ? byHub(shift) : [shift])),
      },
    },
    effects: [
      msg('network.regroup.moved', { count: moved.length, hubs: hubs.length, cells: remaining.size, names }),
      ...about(rostered.filter(stays), (cells) => msg('network.regroup.roster-kept', { cells })),
      ...about(rostered.filter(isGone), (cells) => msg('network.regroup.roster-gone', { cells })),
      ...about(described.filter(stays), (cells) => msg('network.regroup.rows-kept', { cells })),
      ...about(described.filter(isGone), (cells) => msg('network.regroup.rows-gone', { cells })),
      ...(scaled.length > 0 ? [msg('network.regroup.events', { count: scaled.length })] : []),
    ],
  }
}

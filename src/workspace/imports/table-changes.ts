/** What an imported table does to the one in the network. */
import { sum } from 'd3-array'
import type { SiteChange, TableChanges } from '../../api/imports'
import { keepingCells } from '../../model/regrouping'
import type { ImportedTable } from '../../jobs/cases/preview-job'
import { greatCircleKm, type Position } from '../../model/geography'
import type { NetworkTableName } from '../../model/import-mapping'
import type { SiteModules } from '../../model/stock'
import { asNewDepot, type DepotRow, type NetworkTables } from '../../model/tables'

type Row = Readonly<Record<string, string | number | undefined>>

interface Merged {
  readonly tables: Partial<NetworkTables>
  readonly changes: TableChanges
  /** The stock of new sites, which nothing on record contradicts. */
  readonly opening: SiteModules
  /** The file's other figures for stock. */
  readonly count: SiteModules
}

const KEYS: Partial<Record<NetworkTableName, string>> = { hubs: 'hub_id', depots: 'depot_id', cells: 'cell' }
const CHANGES = ['added', 'gone', 'renamed', 'moved']
const MAX_EDITS = 500
/** A smaller change of position is only other rounding. */
const MIN_MOVE_KM = 0.02
const NO_CHANGES = {
  kind: 'table',
  changed: 0,
  removed: 0,
  missing: [],
  edits: [],
  stock: [],
  sites: [],
  fleet: null,
} as const

export function mergeTable(
  tables: NetworkTables,
  stock: { readonly actual: SiteModules; readonly isKnown: boolean },
  { name, rows, columns }: ImportedTable,
): Merged {
  const old: readonly Row[] = tables[name]
  const key = KEYS[name]
  if (key === undefined) {
    return { tables: { [name]: rows }, changes: replacement(old, rows), opening: new Map(), count: new Map() }
  }
  const idOf = (row: Row): string => String(row[key])
  const merged = new Map(old.map((row) => [idOf(row), row]))
  const listed = new Set(rows.map(idOf))
  const [opening, count] = [new Map<string, number>(), new Map<string, number>()]
  const edits: TableChanges['edits'][number][] = []
  let changed = 0
  for (const row of rows) {
    const id = idOf(row)
    const before = merged.get(id)
    const isOpening = !before && (stock.isKnown || name === 'depots')
    if (typeof row.modules === 'number') (isOpening ? opening : count).set(id, row.modules)
    const differing = columns.filter((column) => before && column !== 'modules' && before[column] !== row[column])
    if (differing.length > 0) changed++
    for (const column of differing)
      edits.push({ id, column, before: shown(before![column]), after: shown(row[column]) })
    const asNew = name === 'depots' ? asNewDepot(row as DepotRow, tables.depots) : row
    const newValues = Object.fromEntries(differing.map((column) => [column, row[column]]))
    merged.set(id, before ? { ...before, ...newValues } : asNew)
  }
  const added = merged.size - old.length
  const modulesAt = (id: string): number => opening.get(id) ?? stock.actual.get(id) ?? 0
  const oldById = new Map(old.map((row) => [idOf(row), row]))
  const sites = [...merged].flatMap(([id, row]) =>
    siteChanges(
      { id, name: String(row.name ?? id), modules: modulesAt(id) },
      oldById.get(id),
      listed.has(id) ? row : undefined,
    ),
  )
  sites.sort((a, b) => CHANGES.indexOf(a.change) - CHANGES.indexOf(b.change))
  const fleet = sum([...oldById.keys(), ...otherSites(tables, name)], (id) => stock.actual.get(id))
  const withNew = fleet + sum(opening.values())
  // The first count of hubs only says where the depots' modules are.
  const counted = stock.isKnown || name === 'depots' ? sum(count, ([id, modules]) => modules - modulesAt(id)) : 0
  return {
    tables:
      name === 'hubs'
        ? { hubs: keepingCells(tables.hubs, [...merged.values()] as NetworkTables['hubs']) }
        : { [name]: [...merged.values()] },
    opening,
    count,
    changes: {
      ...NO_CHANGES,
      added,
      changed,
      unchanged: rows.length - added - changed,
      missing: old.map(idOf).filter((id) => !listed.has(id)),
      ...(name !== 'cells' && { sites, fleet: { before: fleet, after: withNew, afterCount: withNew + counted } }),
      edits: edits.slice(0, MAX_EDITS),
      stock: [...count]
        .map(([siteId, inFile]) => ({ siteId, recorded: stock.actual.get(siteId) ?? 0, inFile }))
        .filter(({ recorded, inFile }) => recorded !== inFile),
    },
  }
}

function otherSites({ hubs, depots }: NetworkTables, name: NetworkTableName): string[] {
  return name === 'hubs' ? depots.map(({ depot_id }) => depot_id) : hubs.map(({ hub_id }) => hub_id)
}

function siteChanges(site: Pick<SiteChange, 'id' | 'name' | 'modules'>, before?: Row, after?: Row): SiteChange[] {
  if (!before) return [{ ...site, change: 'added' }]
  if (!after) return [{ ...site, change: 'gone' }]
  const was = String(before.name ?? site.id)
  const km = greatCircleKm(before as unknown as Position, after as unknown as Position)
  return [
    ...(was === site.name ? [] : [{ ...site, change: 'renamed', was } as const]),
    ...(km >= MIN_MOVE_KM ? [{ ...site, change: 'moved', km } as const] : []),
  ]
}

const shown = (value: Row[string]): string | null => (value === undefined ? null : String(value))

function replacement(old: readonly Row[], rows: readonly Row[]): TableChanges {
  const textOf = (row: Row): string => JSON.stringify(row, Object.keys(row).sort())
  const left = new Map<string, number>()
  for (const text of old.map(textOf)) left.set(text, (left.get(text) ?? 0) + 1)
  const unchanged = rows.map(textOf).filter((text) => left.set(text, (left.get(text) ?? 0) - 1).get(text)! >= 0).length
  return { ...NO_CHANGES, added: rows.length - unchanged, unchanged, removed: old.length - unchanged }
}

/** Checks what no single value shows: ids, references between tables, and limits that contradict each other. */
import { weekOf } from '../model/calendar'
import { greatCircleKm } from '../model/geography'
import type { ImportProblem, NetworkTableName } from '../model/import-mapping'
import { completeNetwork } from '../model/network'
import { InputError, type Problem } from '../model/problems'
import { completeSettings } from '../model/settings'
import type { HubRow, NetworkTables } from '../model/tables'
import { findStrays } from './stray-sites'
import { ProblemLog, type Place } from './problem-log'
import { HubFinder } from './tables/hub-finder'
import { quoted } from '../model/sheet-text'

/** Where a field of a table's row came from. */
export type Locate = (table: NetworkTableName, index: number, field: string) => Place

/** Reports a fault in one row. Faults of one `kind` in a column are grouped. */
type Fault = (field: string, kind: string, describe: () => string, severity?: Problem['severity']) => void

interface Checking {
  readonly tables: NetworkTables
  /** Calls `check` on each row of a table. */
  each<Name extends NetworkTableName>(
    table: Name,
    check: (row: NetworkTables[Name][number], fault: Fault, index: number) => void,
  ): void
  readonly locate: Locate
}

const byPosition: Locate = (table, index, field) => ({ file: table, row: index + 1, column: field })

/** For tables whose rows each pass their schema. */
export function checkTables(tables: NetworkTables, locate: Locate = byPosition): ImportProblem[] {
  const log = new ProblemLog()
  const checking: Checking = {
    tables,
    locate,
    each: (table, check) =>
      tables[table].forEach((row, index) => {
        const fault: Fault = (field, kind, describe, severity = 'error') =>
          log.add(severity, `${table} ${kind}`, locate(table, index, field), describe)
        check(row as never, fault, index)
      }),
  }
  checkIds(checking)
  checkHubs(checking)
  checkReferences(checking)
  checkPositions(checking)
  checkLikelySlips(checking)
  return log.problems
}

function checkIds({ each, locate }: Checking): void {
  const unique =
    (seen: Map<string, [NetworkTableName, number]>, table: NetworkTableName, field: string) =>
    (key: string, what: () => string, fault: Fault, index: number): void => {
      const [firstTable, first] = seen.get(key) ?? []
      if (firstTable === undefined || first === undefined) return void seen.set(key, [table, index])
      const { file, sheet, row } = locate(firstTable, first, field)
      const here = locate(table, index, field)
      const elsewhere = file === here.file && sheet === here.sheet ? '' : ` of ${sheet ?? file}`
      fault(
        field,
        'duplicate',
        () => `duplicate: ${what()} is also in row ${row}${elsewhere}. Each may appear only once.`,
      )
    }
  const sites = new Map<string, [NetworkTableName, number]>()
  const [hub, depot] = [unique(sites, 'hubs', 'hub_id'), unique(sites, 'depots', 'depot_id')]
  const [cell, shift, road] = [
    unique(new Map(), 'cells', 'cell'),
    unique(new Map(), 'roster', 'place'),
    unique(new Map(), 'distances', 'to'),
  ]
  each('hubs', ({ hub_id: id }, ...rest) => hub(id, () => `the id ${quoted(id)}`, ...rest))
  each('depots', ({ depot_id: id }, ...rest) => depot(id, () => `the id ${quoted(id)}`, ...rest))
  each('cells', ({ cell: id }, ...rest) => cell(id, () => `the cell ${quoted(id)}`, ...rest))
  each('roster', ({ weekday, hour, place }, ...rest) =>
    shift(`${weekday} ${hour} ${place}`, () => `${quoted(place)} on weekday ${weekday} at hour ${hour}`, ...rest),
  )
  each('distances', ({ from, to }, ...rest) =>
    road(`${from}\n${to}`, () => `the way from ${quoted(from)} to ${quoted(to)}`, ...rest),
  )
}

function checkOrder<Row extends object>(
  row: Row,
  low: keyof Row & string,
  high: keyof Row & string,
  fault: Fault,
): void {
  const [least, most] = [row[low], row[high]]
  if (least === undefined || most === undefined || (least as number) <= (most as number)) return
  const relation = typeof least === 'number' ? 'above' : 'after'
  fault(low, 'order', () => `${low} (${String(least)}) is ${relation} ${high} (${String(most)}). Change one of them.`)
}

function checkHubs({ tables, each }: Checking): void {
  const byId = new Map(tables.hubs.map((hub) => [hub.hub_id, hub]))
  each('hubs', (hub, fault) => {
    checkOrder(hub, 'min_modules', 'max_modules', fault)
    checkOrder(hub, 'opens', 'closes', fault)
  })
  for (const field of ['demand_to', 'like'] as const) {
    const walked = new Set<HubRow>()
    each('hubs', (hub, fault) => {
      const path: HubRow[] = []
      let next: HubRow | undefined = hub
      for (; next && !walked.has(next); next = byId.get(next[field] ?? '')) walked.add(path[path.push(next) - 1])
      if (!next || !path.includes(next)) return
      const circle = [...path.slice(path.indexOf(next)), next].map(({ hub_id }) => quoted(hub_id))
      const shown = circle.length > 8 ? [...circle.slice(0, 6), '…', circle[0]] : circle
      fault(field, 'circle', () => `${field} goes round in a circle: ${shown.join(' → ')}. Leave one of them blank.`)
    })
  }
}

/** With the cells and the depot that are filled in by default, which other tables may name. */
export function placesOf(tables: NetworkTables): { cells: string[]; depots: string[] } {
  try {
    const { cells, depots } = completeNetwork(tables)
    return { cells: cells.map(({ id }) => id), depots: depots.map(({ id }) => id) }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return {
      cells: tables.hubs.flatMap(({ cell }) => cell ?? []),
      depots: tables.depots.map(({ depot_id }) => depot_id),
    }
  }
}

function checkReferences({ tables, each }: Checking): void {
  const among = (noun: string, ids: readonly string[], hubs: readonly HubRow[] = []) => {
    const known = new Set(ids)
    return (id: string | undefined, field: string, fault: Fault, severity?: Problem['severity']): void => {
      if (id === undefined || known.has(id)) return
      const describe = (): string => {
        const finder = new HubFinder([...hubs, ...ids.map((hub_id) => ({ hub_id }))])
        return `there is no ${noun} ${quoted(id)}. ${finder.didYouMean(id) ?? 'Use an id that the network has.'}`
      }
      fault(field, 'unknown', describe, severity)
    }
  }
  const hubIds = tables.hubs.map(({ hub_id }) => hub_id)
  const mayNamePlaces = [tables.cells, tables.roster, tables.distances, tables.events].some((rows) => rows.length > 0)
  const { cells, depots } = mayNamePlaces ? placesOf(tables) : { cells: [], depots: [] }
  const [hub, cell] = [among('hub', hubIds, tables.hubs), among('cell', cells)]
  const site = among('hub or depot', [...hubIds, ...depots], tables.hubs)
  const place = among('hub or cell', [...hubIds, ...cells], tables.hubs)
  const usedCell = among('hub in the cell', cells)
  const { period_hours: hours } = completeSettings(tables.settings)

  each('hubs', (row, fault) => (['demand_to', 'like'] as const).forEach((field) => hub(row[field], field, fault)))
  each('cells', (row, fault) => {
    usedCell(row.cell, 'cell', fault, 'warning')
    if ((row.lat === undefined) === (row.lon === undefined)) return
    fault(row.lat === undefined ? 'lat' : 'lon', 'half', () => 'it is blank; enter both lat and lon, or neither.')
  })
  each('roster', (row, fault) => {
    place(row.place, 'place', fault)
    if (row.hour % hours === 0) return
    const start = row.hour - (row.hour % hours)
    fault(
      'hour',
      'start',
      () => `${row.hour} is not the start of a period, as period_hours is ${hours}; enter one such as ${start}.`,
    )
  })
  each('rules', (row, fault) => {
    hub(row.hub_id, 'hub_id', fault)
    checkOrder(row, 'from', 'to', fault)
    checkOrder(row, 'min_modules', 'max_modules', fault)
    if ((row.min_modules ?? row.max_modules) !== undefined) return
    fault('hub_id', 'idle', () => 'the rule has neither min_modules nor max_modules, so it changes nothing.', 'warning')
  })
  each('distances', (row, fault) => (['from', 'to'] as const).forEach((field) => site(row[field], field, fault)))
  each('events', (row, fault) => {
    hub(row.hub_id, 'hub_id', fault)
    cell(row.cell, 'cell', fault)
    checkOrder(row, 'from', 'to', fault)
  })
}

/** No road is this many times the straight line, and no promotion this many times the usual demand. */
const UNLIKELY = { detour: 100, factor: 20 }

/** What is legal, but can hardly be meant. */
function checkLikelySlips({ tables: { hubs, depots }, each }: Checking): void {
  const byId = new Map(hubs.map((hub) => [hub.hub_id, hub]))
  const depotsById = new Map(depots.map((depot) => [depot.depot_id, depot]))
  each('rules', ({ hub_id, from, to, min_modules }, fault) => {
    const { opens, closes } = byId.get(hub_id) ?? {}
    if (!min_modules || !((opens && weekOf(from) < weekOf(opens)) || (closes && weekOf(to) > weekOf(closes)))) return
    const describe = (): string =>
      `the rule covers weeks in which ${quoted(hub_id)} is not open. It holds no modules then, whatever the minimum.`
    fault('min_modules', 'closed', describe, 'warning')
  })
  each('distances', ({ from, to, km }, fault) => {
    const [start, end] = [from, to].map((id) => byId.get(id) ?? depotsById.get(id))
    const straight = start && end ? greatCircleKm(start, end) : Infinity
    if (straight < 0.05 || km <= UNLIKELY.detour * straight) return
    const describe = (): string =>
      `${km} km is given for sites ${straight.toFixed(1)} km apart. If these are metres, end the heading with "(m)".`
    fault('km', 'far', describe, 'warning')
  })
  each('events', ({ factor }, fault) => {
    if (factor < UNLIKELY.factor) return
    const describe = (): string => `demand is multiplied by ${factor}. For a rise of ${factor}%, enter +${factor}%.`
    fault('factor', 'large', describe, 'warning')
  })
  const cells = new Set(hubs.map(({ cell }) => cell))
  each('hubs', (_, fault, index) => {
    if (index > 0 || hubs.length < 3 || cells.size < hubs.length) return
    fault('cell', 'alone', () => 'no two hubs share a cell, so nothing can be pooled.', 'warning')
  })
}

function checkPositions({ tables: { hubs, depots }, each }: Checking): void {
  const strays = findStrays(hubs, depots)
  const check = (noun: string, id: string, row: object, fault: Fault): void => {
    const stray = strays.get(row)
    if (!stray) return
    const advice = stray.isSwapped ? 'Its latitude and longitude seem to be swapped.' : 'Check its position.'
    const km = Math.round(stray.km).toLocaleString('en-US')
    fault(
      'lat',
      'far',
      () => `the ${noun} ${quoted(id)} is far from all others: ${km} km from the nearest hub. ${advice}`,
      'warning',
    )
  }
  each('hubs', (row, fault) => check('hub', row.hub_id, row, fault))
  each('depots', (row, fault) => check('depot', row.depot_id, row, fault))
}

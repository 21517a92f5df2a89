/** A case as rows of the clean form, which need no mapping to be read back. */
import { dayOf, MINUTES_PER_DAY, timeOf, type Minute } from '../../model/calendar'
import { bySizeAsText } from '../../model/doors'
import type { Handover } from '../../model/handover'
import {
  exportsOf,
  recordsOf,
  STILL_INSIDE,
  type HistoryBlock,
  type HistoryColumns,
  type HistoryRecord,
} from '../../model/history-blocks'
import type { NetworkTableName } from '../../model/import-mapping'
import { pastModulesAsText } from '../../model/past-modules'
import type { ScenarioWeek } from '../../model/scenarios'
import type { SheetValue } from '../../model/sheet-text'
import { networkTablesSchema, type HubRowWithPast, type NetworkTables } from '../../model/tables'
import { t } from '../../text/say'

export interface CaseToWrite {
  readonly tables: NetworkTables
  readonly scenarios?: ScenarioSource
  readonly history?: readonly HistoryBlock[]
  readonly handover?: Handover
}

/** The weeks are taken one at a time, so they need not all be in memory. */
export interface ScenarioSource {
  readonly names: readonly string[]
  readonly weeks: Iterable<ScenarioWeek>
}

export type CleanRow = readonly (SheetValue | undefined)[]

export interface CleanTable {
  readonly headings: readonly string[]
  readonly rows: Iterable<CleanRow>
}

/** The required columns, and those for which `isWanted`: by default, those that some row fills. */
export function networkHeadings(
  tables: NetworkTables,
  name: NetworkTableName,
  isWanted?: (column: string) => boolean,
): string[] {
  const rows: readonly Record<string, SheetValue | undefined>[] = tables[name]
  return Object.entries(networkTablesSchema.shape[name].element.shape)
    .filter(
      ([column, schema]) =>
        !schema.safeParse(undefined).success || isWanted?.(column) || rows.some((row) => row[column] !== undefined),
    )
    .map(([column]) => column)
}

export function networkTable(
  tables: NetworkTables,
  name: NetworkTableName,
  isWanted?: (column: string) => boolean,
): CleanTable {
  const rows: readonly Record<string, SheetValue | undefined>[] = tables[name]
  const headings = networkHeadings(tables, name, isWanted)
  const past = name === 'hubs' ? tables.hubs.map(({ past_modules }: HubRowWithPast) => past_modules) : []
  const values = rows.map((row) => headings.map((column) => row[column]))
  if (!past.some(Boolean)) return { headings, rows: values }
  return {
    headings: [...headings, 'past_modules'],
    rows: values.map((row, at) => [...row, past[at] && pastModulesAsText(past[at])]),
  }
}

const NO_READING = -1
const reading = (amount: number | undefined): SheetValue | undefined => (Number.isNaN(amount) ? NO_READING : amount)
const orBlank = (amount: number | undefined): SheetValue | undefined => (Number.isNaN(amount) ? undefined : amount)

/** The exports that have rows. Those that were said to be of one source get a name, so that reading them asks nothing. */
export function exportsToWrite(history: readonly HistoryBlock[]): HistoryBlock[][] {
  const isAnswered = history.some(({ carrier }) => carrier === '')
  const named = (block: HistoryBlock): HistoryBlock =>
    isAnswered && !block.carrier ? { ...block, carrier: t('history.unnamed-source') } : block
  return exportsOf(history.filter(({ time }) => time.length > 0).map(named))
}

/** Columns that are the same in every row. Beside `covers_from`, even a blank one, any name is read as a source. */
function factsOf({ carrier, coversFrom, coversTo }: HistoryBlock): [heading: string, value: string | undefined][] {
  if (!carrier && !coversFrom && !coversTo) return []
  const stretch: [string, string | undefined][] = [
    ['covers_from', coversFrom],
    ['covers_to', coversTo],
  ]
  return carrier ? [['source', carrier], ...stretch] : stretch
}

/** The blocks of one export, in its own shape. */
export function historyTable(blocks: readonly HistoryBlock[]): CleanTable {
  const [first] = blocks
  const isCounts = first.shape === 'counts'
  const hasOnlyParcels = isCounts && !first.pickups && !first.deliveries && !first.volumeM3
  const all: [keyof HistoryColumns, string, (record: HistoryRecord) => SheetValue | undefined][] = [
    [
      'time',
      { stays: 'arrived', scans: 'time', counts: 'hour', refusals: 'refused' }[first.shape],
      ({ time }) => timeOf(time),
    ],
    ['left', 'left', ({ left = STILL_INSIDE }) => (left === STILL_INSIDE ? undefined : timeOf(left))],
    ['isPickup', 'direction', ({ isPickup }) => (isPickup ? 'pickup' : 'delivery')],
    ['size', 'size', ({ size }) => size],
    ['pickups', 'pickups', ({ pickups }) => reading(pickups)],
    ['deliveries', 'deliveries', ({ deliveries }) => reading(deliveries)],
    ['parcels', 'parcels', ({ parcels }) => (isCounts && !hasOnlyParcels ? orBlank : reading)(parcels)],
    ['volumeM3', 'volume_m3', ({ volumeM3 }) => orBlank(volumeM3)],
  ]
  const columns = all.filter(([name]) => first[name] !== undefined)
  const facts = factsOf(first)
  const stated = facts.map(([, value]) => value)
  function* rows(): Generator<CleanRow> {
    for (const block of blocks) {
      for (const [hub, id] of block.hubs.entries()) {
        for (const record of recordsOf(block, hub))
          yield [id, ...columns.map(([, , valueOf]) => valueOf(record)), ...stated]
      }
    }
  }
  return {
    headings: ['hub_id', ...columns.map(([, heading]) => heading), ...facts.map(([heading]) => heading)],
    rows: rows(),
  }
}

export const SCENARIO_HEADINGS = ['scenario', 'hour', 'hub_id', 'pickups', 'deliveries', 'volume_m3']

/** With the column `sizes` for weeks that have them. */
export function scenarioHeadings(week?: ScenarioWeek): string[] {
  return week?.sizes ? [...SCENARIO_HEADINGS, 'sizes'] : SCENARIO_HEADINGS
}

/** What an entry has in the column `sizes`, if there is one. */
export function sizesField({ sizes, sizeParcels, volumeM3 }: ScenarioWeek, at: number): string[] {
  if (!sizes) return []
  const counts = sizes.map((name, size) => [name, shortStops(sizeParcels![size * volumeM3.length + at])] as const)
  return [bySizeAsText(Object.fromEntries(counts.filter(([, parcels]) => parcels > 0)))]
}

/** One period of one scenario: the hubs that have demand, or else the first hub, so that the period is not lost. */
interface ScenarioSlot {
  readonly name: string
  readonly hour: string
  readonly week: ScenarioWeek
  /** Where the first hub's entry is in the week's arrays. */
  readonly first: number
  readonly hubs: readonly number[]
}

export function* scenarioSlots({ names, weeks }: ScenarioSource, hubCount: number): Generator<ScenarioSlot> {
  const everyHub = Array.from({ length: hubCount }, (_, hub) => hub)
  for (const week of weeks) {
    const monday: Minute = dayOf(week.week) * MINUTES_PER_DAY
    const hours = week.periodStarts.map((start) => timeOf(monday + 60 * start))
    let first = 0
    for (const name of names) {
      for (const hour of hours) {
        const hubs = everyHub.filter(
          (hub) => week.volumeM3[first + hub] || week.pickups[first + hub] || week.deliveries[first + hub],
        )
        yield { name, hour, week, first, hubs: hubs.length > 0 ? hubs : [0] }
        first += hubCount
      }
    }
  }
}

/** The shortest decimal that reads back as the same 32-bit number. */
export function shortStops(stops: number): number {
  if (Number.isInteger(stops)) return stops
  const short = Number(stops.toPrecision(7))
  return Math.fround(short) === stops ? short : Number(stops.toPrecision(9))
}

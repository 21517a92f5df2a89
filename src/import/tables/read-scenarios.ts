/** Reads scenarios in any form, and names the row of any fault. A clean CSV goes through scenario-bytes.ts instead. */
import { timeOf, type Minute } from '../../model/calendar'
import { bySizeFromText, doorCount, MAX_SIZES } from '../../model/doors'
import { refusal } from '../../model/limits'
import { msg, type Message } from '../../model/message'
import type { Scenarios } from '../../model/scenarios'
import { quoted, unprotect } from '../../model/sheet-text'
import type { Measure } from '../../model/table-fields'
import type { SheetColumn } from '../mapping/column'
import type { SheetLayout } from '../mapping/guess'
import { timeColumns } from '../mapping/guess-times'
import { Glossary } from './history-words'
import type { HubFinder } from './hub-finder'
import type { RowReader } from './row-reader'
import { checkScenarioSize, claim, MAX_DEMAND, ScenarioGrid } from './scenario-grid'

/** What scenarios are read against: the hubs' ids in the network's order, and the length of a period. */
export interface ScenarioFrame {
  readonly hubIds: readonly string[]
  readonly periodHours: number
}

/** Reads the rows twice, first for the names and hours alone, so that the demand goes straight into its final arrays. */
export async function readScenarios(
  { found, table }: SheetLayout,
  reader: RowReader,
  finder: HubFinder,
  { hubIds, periodHours }: ScenarioFrame,
): Promise<Scenarios | undefined> {
  const [scenario, hub, pickups, deliveries, volume] = ['scenario', 'hub_id', 'pickups', 'deliveries', 'volume_m3'].map(
    (field) => found.get(field) as SheetColumn,
  )
  const sizeColumn = found.get('sizes')
  const when = timeColumns(found, 'hour')
  const { file } = table.sheet

  /** Undefined if the row is at fault. */
  const readHour = (): Minute | undefined => {
    const minute = reader.time(when)
    if (minute === undefined || Number.isNaN(minute)) return void reader.rejectTime(when)
    if (reader.written(scenario) === '') return void reader.reject('no name', scenario, () => msg('row.no-scenario'))
    const past = minute % (60 * periodHours)
    if (past === 0) return minute
    const describe = (): Message =>
      msg('row.not-period-start', { time: timeOf(minute), hours: periodHours, start: timeOf(minute - past) })
    return void reader.reject('not a start', when.clock ?? when.dated, describe)
  }
  /** The row's parcels by size. */
  const readSizes = (): [string, number][] => {
    if (!sizeColumn) return []
    const counts = bySizeFromText(reader.text(sizeColumn) ?? '')
    if (counts && doorCount(counts) <= MAX_DEMAND) return Object.entries(counts)
    reader.report('error', 'bad sizes', sizeColumn, () => reader.askFor(msg('doors.accepts-parcels'), sizeColumn))
    return []
  }
  const { names, hours, sizes } = await reader.readAll(
    () => ({ names: new Map<string, number>(), hours: new Set<Minute>(), sizes: new Set<string>() }),
    ({ names, hours, sizes }) => {
      for (const [size] of readSizes()) sizes.add(size)
      if (sizes.size > MAX_SIZES) throw refusal(file, msg('doors.too-many-sizes', { most: MAX_SIZES }))
      const minute = readHour()
      if (minute === undefined) return
      const name = unprotect(reader.written(scenario))
      if (names.has(name) && hours.has(minute)) return
      if (!names.has(name)) names.set(name, names.size)
      checkScenarioSize(file, names.size, hours.add(minute).size, hubIds.length)
    },
  )
  if (hours.size === 0 || reader.log.isBlocked) return undefined

  const indexOf = new Map(hubIds.map((id, index) => [id, index]))
  const hubs = new Glossary((word) => finder.find(unprotect(word)))
  const demand = (column: SheetColumn | undefined, measure: Measure): number => {
    if (!column || (column !== volume && reader.written(column) === '')) return 0
    const amount = reader.number(column, measure) ?? NaN
    if (amount >= 0 && amount <= MAX_DEMAND) return amount
    reader.report('error', 'bad demand', column, () =>
      reader.askFor(msg('row.wanted-amount', { max: MAX_DEMAND }), column),
    )
    return 0
  }
  const sizeNames = [...sizes].sort()
  const grid = await reader.readAll(
    () => new ScenarioGrid(file, [...names.keys()], hours, hubIds.length, sizes.size > 0 ? sizeNames : undefined),
    ({ periods }) => {
      const minute = readHour()
      const period = minute === undefined ? undefined : periods.get(minute)
      if (!period) return
      const [name, spelling] = [unprotect(reader.written(scenario)), reader.written(hub)]
      const index = indexOf.get(spelling) ?? indexOf.get(hubs.meaningOf(spelling, reader.row) ?? '')
      if (index === undefined) return reader.reject('unknown hub', hub, () => finder.describeUnknown(spelling))
      const at = period.offset + (names.get(name) as number) * period.stride + index
      if (!claim(period, at)) {
        const describe = (): Message =>
          msg('row.repeated-demand', { name: quoted(name), hour: timeOf(minute as Minute), hub: quoted(spelling) })
        return reader.reject('duplicate', hub, describe)
      }
      period.pickups[at] = demand(pickups, 'plain')
      period.deliveries[at] = demand(deliveries, 'plain')
      period.volumeM3[at] = demand(volume, 'm3')
      for (const [size, parcels] of readSizes()) period.bySize[sizeNames.indexOf(size)][at] = parcels
    },
  )
  return grid.scenarios
}

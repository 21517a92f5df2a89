// LockerNYC's overflow through columns of 5 small, 2 medium and 1 large doors, against a count of its own, door by door.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { group, mean, range, rollup, sum } from 'd3-array'
import { root } from '../../scripts/toolchain.mjs'
import { loadSource } from '../support/bundle.mjs'

const FOLDER = join(process.env.HUBSHIFT_DATA ?? join(root, '../shared/data'), 'lockernyc')
const DOORS = { S: 5, M: 2, L: 1 }
const SIZES = ['S', 'M', 'L', 'XL']
const [FIRST, WEEKS, FIRST_FORECAST] = ['2024-04-15', 63, 13]
const DAY = 86_400_000
const STOCKS = [1, 2]

const dayOf = (date) => Date.parse(date) / DAY
const weekAt = (index) => new Date((dayOf(FIRST) + 7 * index) * DAY).toISOString().slice(0, 10)

/** Each parcel, from the largest down, takes the smallest free door that it fits. Gives how many find none. */
function withoutDoor(parcels, modules) {
  const free = range(modules).flatMap(() => SIZES.flatMap((name, size) => Array(DOORS[name] ?? 0).fill(size)))
  free.sort()
  return parcels
    .toSorted((a, b) => b.size - a.size)
    .filter(({ size }) => {
      const door = free.findIndex((other) => other >= size)
      return door < 0 || !free.splice(door, 1)
    }).length
}

/** By week: the most parcels without a door at any moment of a day, summed over days and lockers. */
function doorByDoor(modules) {
  const rows = parse(readFileSync(join(FOLDER, 'LockerNYC_Reservations.csv')), { columns: true })
  const stays = rows.map((row) => ({
    locker: row['Locker Name'],
    from: dayOf(`${row['Delivery Date']} UTC`),
    to: dayOf(`${row['Withdraw Date']} UTC`),
    size: Math.max(0, SIZES.indexOf(row['Locker Size'])),
  }))
  const days = [...group(stays, ({ locker }) => locker).values()].flatMap((own) =>
    range(dayOf(FIRST), dayOf(weekAt(WEEKS))).map((day) => {
      const inside = own.filter(({ from, to }) => from < day + 1 && to > day)
      const heldAt = (moment) => inside.filter(({ from, to }) => from <= moment && moment < to)
      const excess = inside.map(({ from }) => withoutDoor(heldAt(Math.max(day, from)), modules))
      return { week: Math.floor((day - dayOf(FIRST)) / 7), excess: Math.max(0, ...excess) }
    }),
  )
  return rollup(
    days,
    (own) => sum(own, ({ excess }) => excess),
    ({ week }) => week,
  )
}

export default async function () {
  if (!existsSync(FOLDER)) return []
  const source = await loadSource()
  const { engine } = await source.loadEngine({ engine: 'wasm' })
  const { tables, history: blocks } = await source.readCase(FOLDER, { demand: 'history' })
  // The real lockers' room is not known, so no stock is on record, and no hub counts as full.
  const hubs = tables.hubs.map((hub) => ({ ...hub, modules: 0 }))
  const full_hubs = hubs.map(({ hub_id }) => ({ hub_id, was: 'steady' }))
  const networkWith = (own) =>
    source.completeNetwork({
      ...tables,
      hubs,
      settings: { ...tables.settings, pooling_km: 0, scenario_count: 100, full_hubs, ...own },
    })

  /** Parcel-days for each of `STOCKS` at every hub, as the solver prices them. */
  function priced(network, demand, count) {
    const instance = source.evenlyWeighted(network, { names: range(count).map(String), weeks: [demand] })
    const stocks = STOCKS.map((modules) => Int32Array.from(network.sites, () => modules))
    const results = source.recourseByScenario(engine, instance, { demand, count }, stocks)
    return results.map((own) => mean(own, ({ consignedM3 }) => consignedM3) / network.settings.parcel_m3)
  }
  function replayed(network) {
    const history = source.demandHistory(blocks, network)
    return range(WEEKS).map((week) => priced(network, source.realWeekOf(network, history, weekAt(week)).demand, 1))
  }
  const network = networkWith({ doors: DOORS })
  const [withDoors, asVolume] = [replayed(network), replayed(networkWith({ module_m3: 8 * 0.03 }))]
  const later = range(FIRST_FORECAST, WEEKS)
  const forecast = later.map((week) => {
    const history = source.demandHistory(blocks, network, dayOf(weekAt(week)))
    const { scenarios } = source.forecast(network, history, { from: weekAt(week), weeks: 1, seed: 1 })
    return priced(network, scenarios.weeks[0], scenarios.names.length)
  })

  return STOCKS.flatMap((modules, at) => {
    const counted = doorByDoor(modules)
    const row = (name, ours, weeks, more = '') => {
      const [got, wanted] = [sum(ours, (own) => own[at]), sum(weeks, (week) => counted.get(week))]
      const measured = `${got.toFixed(0)} (${(100 * (got / wanted - 1)).toFixed(1)}%)${more}`
      return {
        name: `${modules} at each locker: ${name}`,
        measured,
        target: `${wanted} ± 15%`,
        met: Math.abs(got / wanted - 1) <= 0.15,
      }
    }
    const volume = `; as one volume, ${sum(asVolume, (own) => own[at]).toFixed(0)}`
    return [
      row(`excess parcel-days of ${WEEKS} real weeks`, withDoors, range(WEEKS), volume),
      row(`those that ${later.length} forecasts expected, each a week ahead`, forecast, later),
    ]
  })
}

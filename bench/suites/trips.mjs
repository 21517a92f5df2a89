// The crew's trips: their length on published instances, the router's time, and what planning at the real price saves.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parse } from 'csv-parse/sync'
import { mean, range, sum } from 'd3-array'
import { root } from '../../scripts/toolchain.mjs'
import { loadSource } from '../support/bundle.mjs'
import { hubshift, readJson } from '../support/command.mjs'
import { plan } from '../support/plan.mjs'
import { makeCase, sharedTool } from '../support/reference.mjs'

const DATA = process.env.HUBSHIFT_DATA ?? join(root, '../shared/data')
const VAN = { van_modules: 4, crew_day_cost: 150 }
const PARTS = { rounds, scale, replay }

export default async function ({ scratch, parts = Object.keys(PARTS) }) {
  const rows = []
  for (const part of parts) rows.push(...(await PARTS[part](scratch)))
  return rows
}

const load = (path) => import(pathToFileURL(path))
const percent = (share) => `${share > 0 ? '+' : ''}${(100 * share).toFixed(2)}%`

async function timed(work) {
  const began = performance.now()
  return { result: await work(), seconds: (performance.now() - began) / 1000 }
}

async function rounds(scratch) {
  const { makeRound } = await load(sharedTool('tools/make-round.mjs'))
  const { checkTrips } = await load(sharedTool('reference/trips.mjs'))
  const rows = []
  for (const { instance, shortest_km } of parse(readFileSync(join(DATA, 'rounds/optima.csv')), { columns: true })) {
    const folder = join(scratch, instance)
    makeRound(join(DATA, 'rounds', `${instance}.json`), folder)
    const { result, seconds } = await timed(() => plan(folder, `${folder}-plan`, '--lookahead', 0))
    const km = checkTrips(folder, result)
    const over = km / shortest_km - 1
    const measured = `${km.toFixed(3)} km, ${percent(over)}; whole command ${seconds.toFixed(2)} s`
    rows.push({ name: instance, measured, target: '1%, 2 s', met: over <= 0.01 && seconds <= 2, over })
  }
  const over = mean(rows, (row) => row.over)
  return [...rows, { name: 'mean of the instances', measured: percent(over), target: '0.2%', met: over <= 0.002 }]
}

/** The first 300 hubs that a size E plan changes, and ten copies of them, each a little apart, for ten times the crews. */
async function scale(scratch) {
  const { completeNetwork, readCase, routeWeek } = await loadSource()
  const folder = await makeCase(join(scratch, 'E'), { size: 'E' })
  const { result: planned, seconds: planSeconds } = await timed(() => plan(folder, `${folder}-plan`, '--lookahead', 0))
  const { tables } = await readCase(folder)
  const [{ week, modules }] = planned.weeks
  const changed = tables.hubs.filter(({ hub_id }) => modules[hub_id] !== planned.starting_modules[hub_id]).slice(0, 300)
  const [few, many] = [1, 10].map((copies) => {
    const hubs = range(copies).flatMap((copy) =>
      changed.map((hub) => ({
        ...hub,
        hub_id: `${hub.hub_id} ${copy}`,
        lat: hub.lat + 0.003 * copy,
        wanted: modules[hub.hub_id],
      })),
    )
    const depots = tables.depots.map((depot) => ({ ...depot, modules: copies * depot.modules }))
    const network = completeNetwork({ ...tables, hubs, depots, cells: [], settings: { ...VAN, crews: 20 * copies } })
    const before = Int32Array.from(network.sites, (site) => site.modules)
    const after = Int32Array.from(network.sites, (site) => site.wanted ?? site.modules)
    const began = performance.now()
    const { trips } = routeWeek(network, { week, before, after, seed: 1 })
    return { seconds: (performance.now() - began) / 1000, stops: sum(trips, ({ stops }) => stops.length - 2) }
  })
  return [
    {
      name: `routing ${changed.length} hubs of a size E plan`,
      measured: `${few.stops} stops in ${few.seconds.toFixed(1)} s; the plan took ${planSeconds.toFixed(1)} s`,
      target: 'no longer than the plan',
      met: changed.length === 300 && few.seconds <= planSeconds,
    },
    {
      name: 'ten times the hubs',
      measured: `${many.stops} stops in ${many.seconds.toFixed(1)} s, ${(many.seconds / few.seconds).toFixed(1)}×`,
      target: '15×',
      met: many.seconds <= 15 * few.seconds,
    },
  ]
}

/** Plans at a price for each module, with each week routed afterwards by a full search, beside plans at the real price. */
async function replay(scratch) {
  const { completeNetwork, readCase, routeWeek } = await loadSource()
  const folder = join(DATA, 'lockernyc')
  const [plain, withVan] = [join(scratch, 'plain'), join(scratch, 'van')]
  hubshift('study', 'replay', folder, '--out', plain)
  hubshift(
    'study',
    'replay',
    folder,
    '--out',
    withVan,
    ...Object.entries(VAN).flatMap((setting) => ['--set', setting.join('=')]),
  )
  const { tables } = await readCase(folder, { settings: VAN })
  const network = completeNetwork(tables)
  // Each of a study's steps is a line of a digest, JSON and a last word.
  const steps = readFileSync(join(plain, '.steps'), 'utf8')
    .match(/(?<=^\w+ ).+(?= end$)/gm)
    .map((json) => JSON.parse(json))
  const weeks = steps.filter((step) => step.policies)
  if (weeks[0].policies.never_move.moved > 0) throw new Error('The first stock is not known.')
  const routed = weeks.map(({ week, policies: { ours } }, at) => {
    const before = Int32Array.from(weeks[at - 1]?.policies.ours.stock ?? weeks[0].policies.never_move.stock)
    const { trips } = routeWeek(network, { week, before, after: Int32Array.from(ours.stock), seed: 1 })
    const days = new Set(trips.map(({ crew, date }) => `${crew} ${date}`)).size
    return { days, total: ours.total - ours.relocation + sum(trips, ({ cost }) => cost) }
  })
  const [days, total] = [sum(routed, (week) => week.days), sum(routed, (week) => week.total)]
  const [ours, balance] = ['ours', 'balance'].map((policy) =>
    readJson(withVan, 'results.json').rows.find((row) => row.policy === policy),
  )
  const figures = (crewDays, cost) => `${crewDays} crew days and ${Math.round(cost).toLocaleString('en-US')}`
  return [
    {
      name: `replay of LockerNYC, ${weeks.length} weeks`,
      measured: `${figures(ours.crew_days, ours.total_cost)}; routed afterwards ${figures(days, total)}; balance ${figures(balance.crew_days, balance.total_cost)}`,
      target: 'a quarter fewer days than routed afterwards, at a lower total',
      met: ours.crew_days <= 0.75 * days && ours.total_cost < total,
    },
  ]
}

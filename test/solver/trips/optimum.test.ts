import { cross, range, sum } from 'd3-array'
import { expect, test } from 'vitest'
import { completeNetwork } from '../../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../../src/model/plan'
import { NO_TABLES } from '../../../src/model/tables'
import { Planner } from '../../../src/planning/planner'
import { LinearModel } from '../../../src/solver/engine/linear-model'
import { loadEngine } from '../../../src/solver/engine/load-engine'
import { EXACT_MIP, Program, withProgram } from '../../../src/solver/engine/program'
import { routeWeek } from '../../../src/solver/trips/route-week'
import { givenStock, holdingCost } from '../../../src/solver/window'
import { dice, ENGINES, MONDAY, paths } from '../../support/networks'
import { caseWithVan } from './crews'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 4)

/**
 * The cheapest days, as a MIP over the site at each of a day's stops and what is loaded there. Site 0 is the depot, where
 * a day may idle. `surplus` is what each hub is to give up, and a hub may be visited any number of times.
 */
function exactCost(engine, km, surplus, settings, { days, stops }) {
  const { van_modules: van, visit_min, module_min, van_kmh } = settings
  const model = new LinearModel()
  const row = (lower, upper, entries) => {
    const added = model.row(lower, upper)
    for (const [column, value] of entries) model.entry(added, column, value)
  }
  const sites = range(km.length)
  const handledAt = sites.map(() => [])
  for (let day = 0; day < days; day++) {
    const isOut = model.integerColumn(settings.crew_day_cost, 0, 1)
    const minutes = []
    let [arriving, onBoard] = [sites.map((site) => (site === 0 ? [[isOut, 1]] : [])), []]
    for (let stop = 0; stop <= stops; stop++) {
      const legs = cross(sites, stop === stops ? [0] : sites)
        .filter(([from, to]) => from !== to || to === 0)
        .map(([from, to]) => {
          const time = (60 * km[from][to]) / van_kmh + (to > 0 ? visit_min : 0)
          const column = model.integerColumn(
            settings.van_cost_per_km * km[from][to] + (settings.crew_cost_per_hour * time) / 60,
            0,
            1,
          )
          minutes.push([column, time])
          return { from, to, column }
        })
      const loaded = sites.map((site) => {
        row(0, 0, [...arriving[site], ...legs.filter(({ from }) => from === site).map(({ column }) => [column, -1])])
        const perModule = site > 0 ? module_min : 0
        const column = model.integerColumn((settings.crew_cost_per_hour * perModule) / 60, site > 0 ? 0 : -van, van)
        const most = site > 0 ? Math.min(van, Math.abs(surplus[site])) : van
        for (const sign of [1, -1]) row(-Infinity, 0, [[column, sign], ...arriving[site].map(([leg]) => [leg, -most])])
        minutes.push([column, perModule])
        handledAt[site].push([column, 1])
        return [column, site > 0 ? Math.sign(surplus[site]) : 1]
      })
      onBoard = [...onBoard, ...loaded]
      row(0, van, onBoard)
      arriving = sites.map((site) => legs.filter(({ to }) => to === site).map(({ column }) => [column, 1]))
    }
    row(-Infinity, 0, [...minutes.filter(([, time]) => time > 0), [isOut, -60 * settings.crew_hours]])
  }
  for (const hub of sites.slice(1)) row(Math.abs(surplus[hub]), Math.abs(surplus[hub]), handledAt[hub])
  return withProgram(new Program(engine, model, 'the trips', { ...EXACT_MIP, mip_rel_gap: 0 }), (program) => {
    expect(program.solveMip(Infinity).outcome).toBe('optimal')
    return program.objective()
  })
}

test.each(range(SEEDS))('a tiny week’s trips cost what an exact MIP’s do, seed %i', async (seed) => {
  const { whole, between, pick } = dice(seed)
  const ids = ['D', 'A', 'B', 'C']
  const surplus = [0, pick(-3, -2, 3), pick(-1, 1, 2), pick(-1, 1)]
  // No leg is twice another, so no detour is a short cut.
  const km = ids.map((from) => ids.map((to) => (from === to ? 0 : between(6, 12))))
  const isTwoDays = seed % 2 === 1
  const settings = {
    van_modules: whole(2, 3),
    crew_days: 'Mo-Tu',
    crew_day_cost: pick(20, 150),
    crew_hours: isTwoDays ? 3.6 : 9,
  }
  const network = completeNetwork({
    ...NO_TABLES,
    hubs: ids.slice(1).map((hub_id) => ({ hub_id, lat: 50, lon: 8, modules: 3 })),
    depots: [{ depot_id: 'D', lat: 50, lon: 8, modules: 9 }],
    distances: cross(range(4), range(4), (from, to) => ({ from: ids[from], to: ids[to], km: km[from][to] })),
    settings,
  })
  const before = givenStock(network)
  const after = before.map((modules, site) => modules - (surplus[site + 1] ?? 0))
  const { trips } = routeWeek(network, { week: MONDAY, before, after, seed })
  const { engine } = await loadEngine({ ...paths, engine: ENGINES[0] })
  const exact = exactCost(
    engine,
    km,
    surplus,
    network.settings,
    isTwoDays ? { days: 2, stops: 4 } : { days: 1, stops: 6 },
  )
  expect(sum(trips, ({ cost }) => cost)).toBeCloseTo(exact, 4)
})

test.each(range(SEEDS))(
  'a tiny plan is as cheap as the best of all stocks, each with its trips, seed %i',
  async (seed) => {
    const settings = { max_moved_per_week: undefined, no_removals_until: undefined, crews: 9, consignment_cost: 60 }
    const { tables, scenarios } = caseWithVan(seed, 'ordinary', { hubCount: 3, weeks: 1, settings })
    const hubs = tables.hubs.map((hub) => ({ ...hub, min_modules: 0, max_modules: 3 }))
    const network = completeNetwork({ ...tables, hubs, rules: [], depots: [{ ...tables.depots[0], modules: 9 }] })
    const options = { ...DEFAULT_PLAN_OPTIONS, threads: 1, engine: ENGINES[0], gap: 0 }
    const planner = await Planner.open({ network, scenarios, options }, paths)
    const [{ window }] = (await planner.plan()).weeks
    const before = givenStock(network)
    let best = Infinity
    for (const atHubs of cross(range(4), range(4), range(4))) {
      const after = Int32Array.of(...atHubs, sum(before) - sum(atHubs))
      const { pooling, consignment } = await planner.solver.price(planner.weekOf(0), after)
      const staying = (1 + network.settings.tail_weeks) * (holdingCost(network, after) + pooling + consignment)
      if (staying < best)
        best = Math.min(
          best,
          staying + sum(routeWeek(network, { week: MONDAY, before, after, seed }).trips, ({ cost }) => cost),
        )
    }
    planner.close()
    expect(window.cost).toBeCloseTo(best, 4)
    expect(window.bound).toBeLessThanOrEqual(best + 1e-6)
  },
)

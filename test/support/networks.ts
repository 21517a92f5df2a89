// Small networks with their scenarios, made by hand or at random, and a way to plan them in this process.
import { randomLcg } from 'd3-random'
import { solverPaths } from '../../src/jobs/plan/solver-paths'
import { addWeeks } from '../../src/model/calendar'
import { completeNetwork } from '../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../src/model/plan'
import { emptyScenarioWeek } from '../../src/model/scenarios'
import { NO_TABLES } from '../../src/model/tables'
import { makePlan } from '../../src/planning/rolling-plan'
import { installation } from './product'

export const MONDAY = '2027-01-04'
export const paths = solverPaths(installation)

/** Native HiGHS is optional for users, but CI must have it. Naming an engine keeps the warning of a fallback out of a plan. */
export const ENGINES = installation.highsLibrary || process.env.HUBSHIFT_REQUIRE_NATIVE ? ['native', 'wasm'] : ['wasm']

/** `demandAt(week, scenario, period, hub)` gives a volume, or `[volume, stops]`. */
export function scenariosOf({ hubs, weeks = 1, count = 1, periodStarts = [9] }, demandAt) {
  return {
    names: Array.from({ length: count }, (_, scenario) => String(scenario + 1)),
    weeks: Array.from({ length: weeks }, (_, week) => {
      const demand = emptyScenarioWeek(addWeeks(MONDAY, week), periodStarts, count, hubs)
      for (let at = 0; at < demand.volumeM3.length; at++) {
        const slot = Math.floor(at / hubs)
        const given = demandAt(week, Math.floor(slot / periodStarts.length), slot % periodStarts.length, at % hubs)
        ;[demand.volumeM3[at], demand.deliveries[at] = 0] = [given].flat()
      }
      return demand
    }),
  }
}

export function planOf({ tables, scenarios }, options = {}, listener = undefined) {
  const network = completeNetwork({ ...NO_TABLES, ...tables })
  const input = { network, scenarios, options: { ...DEFAULT_PLAN_OPTIONS, threads: 1, engine: ENGINES[0], ...options } }
  return makePlan(input, paths, listener)
}

export function dice(seed) {
  const uniform = randomLcg((Math.imul(seed, 2654435761) >>> 0) / 2 ** 32)
  for (let warmUp = 0; warmUp < 5; warmUp++) uniform()
  const between = (low, high) => low + (high - low) * uniform()
  const whole = (least, most) => Math.floor(between(least, most + 1))
  return { between, whole, chance: (share) => uniform() < share, pick: (...items) => items[whole(0, items.length - 1)] }
}

export const TRAITS = [
  'ordinary',
  'scarce modules',
  'tight limits',
  'two hubs on one spot',
  'a cell of one hub',
  'no demand',
  'a small roster',
  'road distances',
  'rules and a cap',
  'several depots',
  'free detours and moves',
]

/** A random network that has the trait, and by chance any of the others. */
export function randomCase(seed, trait = 'ordinary', size = {}) {
  const { between, whole, chance, pick } = dice(seed)
  const has = Object.fromEntries(
    TRAITS.map((name) => [name, chance(name === 'no demand' ? 0 : 0.12) || name === trait]),
  )
  const { hubCount = whole(2, 7), weeks = whole(1, 3), count = whole(1, 4), cellCount = whole(1, 2) } = size
  const spread = 0.008 * Math.sqrt(hubCount)
  const place = (width) => ({ lat: 50 + between(0, width), lon: 8 + between(0, 1.5 * width) })
  const hubs = Array.from({ length: hubCount }, (_, hub) => ({
    hub_id: `H${hub}`,
    ...place(spread),
    modules: whole(0, has['scarce modules'] ? 2 : 4),
    max_modules: has['tight limits'] ? whole(1, 3) : 6,
    min_modules: has['tight limits'] ? whole(0, 1) : 0,
    holding_cost: between(30, 120),
    consignment_cost: chance(0.2) ? between(1, 500) : undefined,
    stop_density: between(20, 200),
  }))
  const westToEast = [...hubs].sort((a, b) => a.lon - b.lon)
  westToEast.forEach((hub, rank) => (hub.cell = `C${Math.floor((rank * cellCount) / hubCount)}`))
  if (has['two hubs on one spot']) Object.assign(hubs[1], { lat: hubs[0].lat, lon: hubs[0].lon, cell: hubs[0].cell })
  if (has['a cell of one hub']) hubs.at(-1).cell = 'ALONE'
  const depots = Array.from({ length: has['several depots'] ? 3 : 1 }, (_, depot) => ({
    depot_id: `D${depot}`,
    ...place(0.1),
    modules: has['scarce modules'] ? 0 : whole(1, 2 * hubCount),
    holding_cost: has['several depots'] ? pick(0, 0, 10, 150) : 0,
  }))
  const siteIds = [...hubs.map((hub) => hub.hub_id), ...depots.map((depot) => depot.depot_id)]
  const periodStarts = size.periodStarts ?? [9, 10, 33, 58, 82].slice(0, whole(1, 5))
  const some = (isOn, most, make) => Array.from({ length: isOn ? whole(1, most) : 0 }, make)
  const isFree = has['free detours and moves']
  const tables = {
    ...NO_TABLES,
    hubs,
    depots,
    settings: {
      consignment_cost: pick(15, 60, 300, 100_000),
      pooling_km: pick(0, 1, 2, 2, 5),
      staffing_buffer: pick(0, 0.1, 0.5),
      min_slack_min: pick(0, 0, 10),
      tail_weeks: pick(0, 0, 2),
      rider_m3: pick(6.4, 6.4, 0.1),
      relocation_cost_per_km: pick(1.5, 1.5, 20),
      scenario_weights: chance(0.3) ? { 1: between(0.1, 5) } : {},
      max_moved_per_week: has['rules and a cap'] ? whole(0, hubCount) : undefined,
      no_removals_until: has['rules and a cap'] && chance(0.3) ? addWeeks(MONDAY, 1) : undefined,
      ...(isFree && { relocation_fixed_cost: 0, courier_stop_min: 0, courier_wage: 0, rider_wage: 0 }),
      ...(isFree &&
        chance(0.5) && { relocation_cost_per_km: 0, courier_detour_cost_per_km: 0, rider_tour_cost_per_km: 0 }),
      ...size.settings,
    },
    roster: some(has['a small roster'], 6, () => {
      const start = pick(...periodStarts)
      const hub = pick(...hubs)
      return {
        weekday: 1 + Math.floor(start / 24),
        hour: start % 24,
        place: pick(hub.hub_id, hub.cell),
        staff: whole(0, 3),
      }
    }),
    distances: some(has['road distances'], 8, () => ({
      from: pick(...siteIds),
      to: pick(...siteIds),
      km: pick(0.1, 1.5, 90),
    })),
    rules: some(has['rules and a cap'], 3, () => {
      const from = addWeeks(MONDAY, whole(0, weeks - 1))
      const limit = { [pick('min_modules', 'max_modules')]: whole(0, 4) }
      return { hub_id: pick(...hubs).hub_id, from, to: addWeeks(from, whole(0, 1)), ...limit }
    }),
  }
  const levels = Array.from({ length: weeks }, () => hubs.map(() => (has['no demand'] ? 0 : between(0, 3))))
  const scenarios = scenariosOf({ hubs: hubCount, weeks, count, periodStarts }, (week, _scenario, _period, hub) => {
    const volume = chance(0.15) ? 0 : levels[week][hub] * between(0.3, 1.3)
    // Volumes that just fill whole modules make the LPs degenerate.
    return [chance(0.2) ? 0.75 * Math.round(volume / 0.75) : volume, Math.round(volume * between(5, 25))]
  })
  return { tables, scenarios }
}

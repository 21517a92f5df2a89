/** Histories that owe nothing to the city generator or to the forecast's own model: lognormal luck, Poisson arrivals. */
import { randomLcg, randomNormal, randomPoisson } from 'd3-random'
import { historyOf, networkOf } from './histories'

/** @public The benchmark of the backtest loads it. */
export const WORLDS = {
  steady: {},
  sparse: { parcels: 0.6, stay: 0.5 },
  rare: { parcels: 0.06 },
  large: { parcels: 800 },
  hourly: { parcels: 25, periodHours: 1 },
  lockers: { parcels: 3, stay: 0.6, wander: 0.06 },
  growing: { growth: 0.015 },
  wandering: { wander: 0.08 },
  shifting: { shiftsPerYear: 2 },
  promoted: { promotionsPerYear: 4 },
  patchy: { missing: 0.12, closuresPerYear: 2 },
  bursty: { parcels: 3, stay: 0.6, wander: 0.04, burstsPerYear: 4 },
  seasonal: { yearly: 0.25, christmas: 1.7, weeks: 120 },
}

export function worldOf(kind, seed, { hubs = 24, weeks = 44 } = {}) {
  const world = { parcels: 15, periodHours: 24, stay: 0, wander: 0, growth: 0, missing: 0, weeks, ...WORLDS[kind] }
  const {
    shiftsPerYear = 0,
    promotionsPerYear = 0,
    closuresPerYear = 0,
    burstsPerYear = 0,
    yearly = 0,
    christmas = 1,
  } = world
  const uniform = randomLcg(seed)
  const normal = randomNormal.source(uniform)()
  const poisson = randomPoisson.source(uniform)
  const times = (length, value) => Array.from({ length }, (_, index) => value(index))
  const runs = (deviation) => {
    let score = normal()
    return times(7 * world.weeks, () => Math.exp(deviation * (score = 0.6 * score + 0.8 * normal())))
  }
  const spells = (perYear, length, factor) => {
    let left = 0
    return times(7 * world.weeks, () => ((left = uniform() < perYear / 365 ? length : left - 1) > 0 ? factor : 1))
  }
  const periods = 24 / world.periodHours
  const [ofNetwork, promotions] = [runs(0.07), spells(promotionsPerYear, 5, 1.6)]
  const ofCells = times(3, () => runs(0.1))
  const isMissing = times(7 * world.weeks, () => uniform() < world.missing)
  const series = times(hubs, (hub) => {
    let level = world.parcels * Math.exp(0.6 * normal())
    let held = 0
    const growth = world.growth * (1 + 0.5 * normal())
    const weekdays = [1.3, 1.2, 1.1, 1.1, 1.1, 0.8, 0.4].map((factor) => factor * Math.exp(0.15 * normal()))
    const busiest = 11 + 7 * uniform()
    const [luck, closures] = [runs(0.12), spells(closuresPerYear, 4, 0)]
    // One hub in four has customers who now and then send far more for a fortnight.
    const bursts = burstsPerYear > 0 && hub % 4 === 0 ? spells(burstsPerYear, 14, 3) : []
    return times(7 * world.weeks, (day) => {
      level *= Math.exp(growth / 7 + (world.wander / Math.sqrt(7)) * normal())
      if (uniform() < shiftsPerYear / 365) level *= Math.exp(0.5 * normal())
      const season =
        (1 + yearly * Math.sin((2 * Math.PI * day) / 365.25 + hub / 12)) *
        (day % 364 >= 329 && day % 364 < 350 ? christmas : 1)
      const mean =
        level *
        season *
        weekdays[day % 7] *
        luck[day] *
        ofCells[hub % 3][day] *
        ofNetwork[day] *
        promotions[day] *
        closures[day] *
        (bursts[day] ?? 1)
      return times(periods, (period) => {
        const share = periods === 1 ? 1 : period < 7 || period > 20 ? 0 : Math.exp(-(((period - busiest) / 4) ** 2)) / 7
        held = times(world.stay && held, () => uniform() < world.stay).filter(Boolean).length + poisson(mean * share)()
        return isMissing[day] ? NaN : held
      })
    })
  })
  const network = networkOf(
    times(hubs, (hub) => ({ hub_id: `H${hub}`, cell: `cell ${hub % 3}` })),
    { settings: { period_hours: world.periodHours } },
  )
  return { network, history: historyOf(network, 7 * world.weeks, (hub, day, period) => series[hub][day][period]) }
}

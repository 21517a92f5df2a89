import { describe, expect, test } from 'vitest'
import { moveCost, roadKm } from '../../../src/model/distances'
import { InputError } from '../../../src/model/problems'
import { loadEngine } from '../../../src/solver/engine/load-engine'
import { priceWeekPlainly } from '../../../src/solver/extensive/plain-pricing'
import { stockLimits } from '../../../src/solver/stock-limits'
import { explainHubs } from '../../../src/planning/reasons/explain-hub'
import { explainPlan } from '../../../src/planning/reasons/explain-plan'
import { worded } from '../../../src/text/say'
import { paths, randomCase, TRAITS } from '../../support/networks'
import { withPlan } from './with-plan'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 8)
const DAYS = ['Mondays', 'Tuesdays', 'Wednesdays', 'Thursdays', 'Fridays', 'Saturdays', 'Sundays']
const { engine } = await loadEngine(paths)
const total = (values) => values.reduce((sum, value) => sum + value, 0)

/** A week at a stock by site, priced by one plain LP for each cell and scenario. */
function repriced({ network, instance, weeks }, index, modules) {
  const week = { demand: weeks[index], repeats: 1, ...stockLimits(network, weeks[index].week) }
  const stock = Int32Array.from(network.sites, ({ id }) => modules[id])
  const { pooling, consignment, overflowDays, pooled } = priceWeekPlainly(engine, instance, week, stock)
  const holding = total(network.sites.map(({ holding_cost }, site) => holding_cost * stock[site]))
  return { cost: holding + pooling + consignment, risks: [...overflowDays].map((days) => days / 7), pooled }
}

/** The peak that 95% of scenarios stay under, and each day's mean peak, straight from the volumes. */
function peaksOf({ network, instance: { probabilities }, weeks }, index, hub) {
  const { periodStarts, volumeM3 } = weeks[index]
  const peak = (scenario, isMeant) =>
    Math.max(
      0,
      ...periodStarts.map((start, period) =>
        isMeant(start) ? volumeM3[(scenario * periodStarts.length + period) * network.hubs.length + hub] : 0,
      ),
    )
  const peaks = probabilities.map((_, scenario) => peak(scenario, () => true))
  const weightOver = (level) => total(probabilities.filter((_, scenario) => peaks[scenario] > level))
  return {
    high: Math.min(...peaks.filter((level) => weightOver(level) <= 0.05 + 1e-12)) / network.settings.parcel_m3,
    byDay: DAYS.map((_, day) =>
      total(
        probabilities.map((weight, scenario) => weight * peak(scenario, (start) => Math.floor(start / 24) === day)),
      ),
    ),
  }
}

/** A figure as printed is the true one, rounded to the digits shown. */
function expectPrinted(text, value, label) {
  if (text.startsWith('<')) return expect(value, label).toBeLessThan(Number(text.slice(1)))
  const half = 0.5 * 10 ** -(text.split('.')[1]?.length ?? 0)
  expect(Math.abs(Number(text.replaceAll(',', '')) - value), label).toBeLessThanOrEqual(half + 1e-6 * (1 + value))
}

function expectHubClause(clause, { modules, undone, peaks, risks, settings }, label) {
  const [, without, withIt] = /olds ([\d,]+) parcels? without the move and ([\d,]+) with it/.exec(clause)
  const fit = (count) => Math.floor((count * settings.module_m3) / settings.parcel_m3 + 1e-9)
  expect([Number(without), Number(withIt)], label).toEqual([fit(undone), fit(modules)])
  const [, peak = '0', day] = /expect (?:hardly any|up to (\d+)(?:, most on (\w+))?)/.exec(clause)
  expectPrinted(peak, peaks.high, label)
  if (day) expect(peaks.byDay[DAYS.indexOf(day)], label).toBeCloseTo(Math.max(...peaks.byDay), 9)
  if (!risks) return
  const [, trend, from, to, steady = '0'] =
    /overflow (falls|rises) from (\S+)% of days to (\S+)%|overflow stays at (\S+)%|no overflow either way/.exec(clause)
  expectPrinted(from ?? steady, 100 * risks[0], label)
  expectPrinted(to ?? steady, 100 * risks[1], label)
  if (trend) expect(trend, label).toBe(risks[0] > risks[1] ? 'falls' : 'rises')
}

function expectPayback({ reason, cost, figures }, savings, label) {
  expectPrinted(/the move costs ([\d,.]+) USD/i.exec(reason)[1], cost, label)
  const said = [...reason.matchAll(/(saves|adds) (?:nothing|([\d,.]+) USD)/g)]
  expect(said.length, label).toBeGreaterThan(0)
  figures.savings.forEach((saving, week) => {
    expect(Math.abs(saving - savings[week]), label).toBeLessThan(1e-5 + 1e-7 * Math.abs(saving))
    const [, verb, amount = '0.00'] = said[week] ?? said.at(-1)
    expectPrinted(amount, verb === 'adds' ? -savings[week] : savings[week], label)
  })
  const priced = savings.slice(0, figures.savings.length)
  const savedBy = (weeks) => total(priced.slice(0, weeks)) + Math.max(0, weeks - priced.length) * priced.at(-1)
  const [repays, weeks = '1'] = /repays in (?:its first week|([\d,]+) weeks)/.exec(reason) ?? []
  if (repays) {
    const count = Number(weeks.replaceAll(',', ''))
    expect(figures.repays_in_weeks, label).toBe(count)
    expect(savedBy(count), label).toBeGreaterThan(cost - 1e-4)
    if (count > 1) expect(savedBy(count - 1), label).toBeLessThan(cost + 1e-4)
  } else {
    expect(figures.repays_in_weeks, label).toBeNull()
    expect(priced.at(-1), label).toBeLessThan(1e-5)
    expect(savedBy(priced.length), label).toBeLessThan(cost)
  }
}

function expectTrueReason(move, planWeek, index, planner, label) {
  const { network } = planner
  const { modules } = planWeek
  const undone = {
    ...modules,
    [move.from]: modules[move.from] + move.modules,
    [move.to]: modules[move.to] - move.modules,
  }
  const weeks = Array.from({ length: planWeek.window.weeks }, (_, ahead) =>
    [undone, modules].map((stock) => repriced(planner, index + ahead, stock)),
  )
  const savings = weeks.map(([without, planned]) => without.cost - planned.cost)
  expectPayback(move, savings, label)

  const hubs = [move.to, move.from].map((id) => network.hubs.findIndex((hub) => hub.id === id)).filter((at) => at >= 0)
  const clauses = move.reason.split('. ').filter((sentence) => /olds \d/.test(sentence))
  expect(clauses, label).toHaveLength(hubs.length)
  const { least, most } = stockLimits(network, planWeek.week)
  // Where detours are free, or two hubs share a spot, it is a tie which hub consigns.
  const hasTies = network.settings.courier_wage === 0 || network.hubs[0].lat === network.hubs[1].lat
  hubs.forEach((hub, at) => {
    const { id } = network.hubs[hub]
    const risks = hasTies ? undefined : weeks[0].map((priced) => priced.risks[hub])
    const about = { modules: modules[id], undone: undone[id], peaks: peaksOf(planner, index, hub), risks }
    expectHubClause(clauses[at], { ...about, settings: network.settings }, label)
  })
  const isForced = hubs.some(
    (hub) => undone[network.hubs[hub].id] < least[hub] || undone[network.hubs[hub].id] > most[hub],
  )
  expect(move.reason.includes('Needed:'), label).toBe(isForced)
}

async function expectTrueHubs(plan, planner, seed) {
  const { hubs, depots } = planner.network
  const { modules, cost } = plan.weeks[0]
  for (const hub of await explainHubs(plan, 0, [...hubs.keys()], planner)) {
    expect(hub.planned.cost).toBeCloseTo(cost.total - cost.relocation, 3)
    expect(hub.one_fewer === null).toBe(modules[hub.hub] === 0)
    for (const option of [hub.one_more, hub.one_fewer].filter(Boolean)) {
      const step = option.modules - modules[hub.hub]
      const site = hubs.findIndex(({ id }) => id === hub.hub)
      const km = (depot) => roadKm(planner.network)(...(step > 0 ? [depot, site] : [site, depot]))
      const [nearest] = depots
        .map((depot, at) => ({ ...depot, km: km(hubs.length + at) }))
        .filter(({ id }) => modules[id] >= step)
        .sort((a, b) => a.km - b.km)
      const stock = {
        ...modules,
        [hub.hub]: option.modules,
        ...(nearest && { [nearest.id]: modules[nearest.id] - step }),
      }
      expect(option.cost, `seed ${seed}`).toBeCloseTo(repriced(planner, 0, stock).cost, 3)
      expect(option.move_cost).toBe(nearest ? moveCost(planner.network, nearest.km) : null)
    }
  }
}

describe.each(TRAITS.map((trait, index) => [trait, index]))('random networks: %s', (trait, index) => {
  test('each figure in a reason, and about a hub, equals an independent re-pricing', async () => {
    let checked = 0
    for (let seed = 7000 + 100_000 * index; seed < 7000 + 100_000 * index + SEEDS; seed++) {
      const input = randomCase(seed, trait)
      const method = ['tuned', 'tuned', 'extensive', 'BP'][seed % 4]
      const options = { method, weeks: Math.min(2, input.scenarios.weeks.length), lookahead: seed % 3 }
      await withPlan(input, options, async (bare, planner) => {
        const plan = await explainPlan(bare, planner)
        plan.weeks.forEach((week, at) => {
          for (const move of worded(week.moves).filter(({ reason }) => !reason.includes('One leg'))) {
            expectTrueReason(move, week, at, planner, `seed ${seed}: ${move.reason}`)
            checked++
          }
        })
        await expectTrueHubs(plan, planner, seed)
      }).catch((error) => {
        if (!(error instanceof InputError)) throw error
      })
    }
    expect(checked).toBeGreaterThan(0)
  })
})

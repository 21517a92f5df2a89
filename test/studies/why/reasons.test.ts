import { describe, expect, test } from 'vitest'
import { moveCost, roadKm } from '../../../src/model/distances'
import { completeNetwork } from '../../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../../src/model/plan'
import { InputError } from '../../../src/model/problems'
import { NO_TABLES } from '../../../src/model/tables'
import { loadEngine } from '../../../src/solver/engine/load-engine'
import { priceWeekPlainly } from '../../../src/solver/extensive/plain-pricing'
import { stockLimits } from '../../../src/solver/stock-limits'
import { priceEdits } from '../../../src/studies/edits/price-edits'
import { Planner } from '../../../src/studies/planner'
import { explainHubs } from '../../../src/studies/why/explain-hub'
import { explainPlan } from '../../../src/studies/why/explain-plan'
import { undoingsIn, undoingsOf } from '../../../src/studies/why/journeys'
import { withPlainReasons } from '../../../src/studies/why/plain-reasons'
import { dice, MONDAY, paths, randomCase, scenariosOf, TRAITS } from '../../support/networks'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 8)
const DAYS = ['Mondays', 'Tuesdays', 'Wednesdays', 'Thursdays', 'Fridays', 'Saturdays', 'Sundays']
const { engine } = await loadEngine(paths)
const total = (values) => values.reduce((sum, value) => sum + value, 0)

async function withPlan({ tables, scenarios }, options, use) {
  const network = completeNetwork({ ...NO_TABLES, ...tables })
  const input = { network, scenarios, options: { ...DEFAULT_PLAN_OPTIONS, threads: 1, ...options } }
  const planner = await Planner.open(input, paths)
  try {
    return await use(await planner.plan(), planner)
  } finally {
    planner.close()
  }
}

/** A week at a stock by site, priced by one plain LP for each cell and scenario. */
function repriced({ network, scene, weeks }, index, modules) {
  const week = { demand: weeks[index], repeats: 1, ...stockLimits(network, weeks[index].week) }
  const stock = Int32Array.from(network.sites, ({ id }) => modules[id])
  const { pooling, consignment, overflowDays, pooled } = priceWeekPlainly(engine, scene, week, stock)
  const holding = total(network.sites.map(({ holding_cost }, site) => holding_cost * stock[site]))
  return { cost: holding + pooling + consignment, risks: [...overflowDays].map((days) => days / 7), pooled }
}

/** The peak that 95% of scenarios stay under, and each day's mean peak, straight from the volumes. */
function peaksOf({ network, scene: { probabilities }, weeks }, index, hub) {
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
          for (const move of week.moves.filter(({ reason }) => !reason.includes('One leg'))) {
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

/** Hubs 0.7 km apart, whose modules hold 10 parcels. `needs` has the modules' worth that comes, by week and hub. */
function town(hubs, needs, { settings, ...tables } = {}) {
  return {
    tables: {
      hubs: hubs.map((hub, at) => ({ hub_id: 'ABC'[at], lat: 50, lon: 8 + 0.01 * at, cell: 'N', ...hub })),
      depots: [{ depot_id: 'D', lat: 50.1, lon: 8, modules: 9 }],
      settings: {
        module_m3: 1,
        parcel_m3: 0.1,
        pooling_km: 0,
        holding_cost: 10,
        consignment_cost: 100,
        relocation_fixed_cost: 46,
        relocation_cost_per_km: 0,
        ...settings,
      },
      ...tables,
    },
    scenarios: scenariosOf(
      { hubs: hubs.length, weeks: needs.length },
      (week, _scenario, _period, hub) => needs[week][hub],
    ),
  }
}

const reasonsIn = (input) =>
  withPlan(input, {}, async (plan, planner) =>
    (await explainPlan(plan, planner)).weeks[0].moves.map(({ reason }) => reason),
  )

describe('the wording', () => {
  test('of an addition', async () => {
    expect(await reasonsIn(town([{ modules: 1 }], [[1.4], [1.4]]))).toEqual([
      'Holds 10 parcels without the move and 20 with it; expect up to 14, most on Mondays; overflow falls from 14% of ' +
        'days to 0%; the move costs 46 USD, saves 30 USD a week and repays in 2 weeks.',
    ])
  })

  test('of a removal', async () => {
    expect(await reasonsIn(town([{ modules: 2 }], [[1]], { settings: { tail_weeks: 9 } }))).toEqual([
      'Holds 20 parcels without the move and 10 with it; expect up to 10, most on Mondays; no overflow either way; ' +
        'the move costs 46 USD, saves 10 USD a week and repays in 5 weeks.',
    ])
  })

  test('of a move between hubs names both', async () => {
    const [reason] = await reasonsIn(
      town(
        [
          { modules: 1, name: 'Elm St' },
          { modules: 0, name: 'Quay' },
        ],
        [[0, 1]],
      ),
    )
    expect(reason).toBe(
      'Quay holds 0 parcels without the move and 10 with it; expect up to 10, most on Mondays; overflow falls from 14% ' +
        'of days to 0%. Elm St holds 10 parcels without the move and 0 with it; expect hardly any; no overflow either ' +
        'way. The move costs 46 USD and repays in its first week, when it saves 100 USD.',
    )
  })

  test.each([
    [
      { modules: 0, min_modules: 1 },
      [],
      /^Needed: A must keep at least 1 module\. Holds.* costs 46 USD and adds 10 USD a week\.$/,
    ],
    [{ modules: 2, max_modules: 1 }, [], /^Needed: A has space for at most 1 module\. /],
    [{ modules: 0 }, [{ min_modules: 2 }], /^Needed: a rule asks for at least 2 modules at A\. /],
    [{ modules: 1 }, [{ max_modules: 0 }], /^Needed: a rule empties A\. /],
    [{ modules: 1, closes: '2027-01-01' }, [], /^Needed: A is closed\. The move costs 46 USD, saves 10 USD a week/],
  ])('of a move forced on %o by %o', async (hub, limits, expected) => {
    const rules = limits.map((limit) => ({ hub_id: 'A', from: MONDAY, to: MONDAY, ...limit }))
    expect(await reasonsIn(town([hub], [[0]], { rules }))).toEqual([expect.stringMatching(expected)])
  })

  test('of a move that two rules force names both, with who set them', async () => {
    const rules = [
      { hub_id: 'A', max_modules: 0, by: 'Ana', date: '2027-01-01', note: 'Street dug up' },
      { hub_id: 'B', min_modules: 1 },
    ].map((rule) => ({ from: MONDAY, to: MONDAY, ...rule }))
    const [reason] = await reasonsIn(town([{ modules: 1 }, { modules: 0 }], [[0, 0]], { rules }))
    expect(reason).toContain(
      'Needed: a rule asks for at least 1 module at B, and a rule empties A (Ana, 1 Jan 2027: “Street dug up”). ',
    )
  })

  test('of a move made a week early, because the crew could not do it all then', async () => {
    const settings = { max_moved_per_week: 1 }
    expect(await reasonsIn(town([{ modules: 0 }], [[0], [2]], { settings }))).toEqual([
      expect.stringMatching(
        /^Made ahead, for the week of 11 Jan\. .* adds 10 USD in week 1, then saves 90 USD a week and repays in 2 weeks\.$/,
      ),
    ])
    const rules = [{ hub_id: 'A', from: '2027-01-11', to: '2027-01-11', min_modules: 2 }]
    expect(await reasonsIn(town([{ modules: 0 }], [[0], [0]], { settings, rules }))).toEqual([
      expect.stringMatching(
        /^Ahead of the week of 11 Jan: a rule asks for at least 2 modules at A\. .* by itself never repays\.$/,
      ),
    ])
  })

  test('of legs through a site is about the whole journey', async () => {
    const distances = [
      { from: 'D', to: 'B', km: 90 },
      { from: 'D', to: 'A', km: 1 },
      { from: 'A', to: 'B', km: 2 },
    ]
    const settings = { relocation_fixed_cost: 1, relocation_cost_per_km: 1 }
    const reasons = await reasonsIn(town([{ modules: 0 }, { modules: 0 }], [[0, 1]], { distances, settings }))
    const leg =
      /^One leg of a journey from D to B, by way of A\. B holds 0 parcels .* the whole journey costs 5 USD and repays in its first week, when it saves 90 USD\.$/
    expect(reasons).toEqual([expect.stringMatching(leg), expect.stringMatching(leg)])
  })

  test('of a plan that was never priced again says so', async () => {
    const plan = await withPlan(town([{ modules: 0 }], [[1]]), {}, (bare, { network }) =>
      withPlainReasons(bare, network),
    )
    expect(plan.weeks[0].moves[0].reason).toBe(
      'Holds 0 parcels without the move and 10 with it; expect up to 10; no overflow; the move costs 46 USD. ' +
        'The work ended before its saving was priced.',
    )
  })
})

test('a hub says when a change that would pay is held back by the cap, or by no removals', async () => {
  const hubsUnder = (settings) =>
    withPlan(town([{ modules: 3 }, { modules: 0 }], [[1, 3]], { settings }), {}, (plan, planner) =>
      explainHubs(plan, 0, [0, 1], planner),
    )
  const signatures = { no_removals_until: { by: 'Ben' } }
  const [kept, short] = await hubsUnder({ no_removals_until: '2027-01-05', max_moved_per_week: 2, signatures })
  expect(kept.one_fewer.barred_by).toMatchObject({ cause: 'no-removals', modules: 3, signature: { by: 'Ben' } })
  expect(short).toMatchObject({ planned: { modules: 2 }, cap_used_up: 2 })
  expect(short.one_fewer.barred_by).toBeUndefined()
  for (const hub of await hubsUnder({ no_removals_until: MONDAY, max_moved_per_week: 4 })) {
    expect([hub.one_fewer.barred_by, hub.cap_used_up]).toEqual([undefined, undefined])
  }
})

test('undoing any move of a tangle, circles included, leaves no site with fewer than no modules', () => {
  for (let seed = 0; seed < 500; seed++) {
    const { whole } = dice(seed)
    const stock = Array.from({ length: 4 }, () => whole(0, 3))
    const moves = Array.from({ length: whole(1, 8) }, () => [whole(0, 3), whole(0, 3)]).flatMap(([from, to]) => {
      const modules = whole(0, stock[from])
      if (from === to || modules === 0) return []
      stock[from] -= modules
      stock[to] += modules
      return { from: String(from), to: String(to), modules, cost: modules }
    })
    undoingsOf(moves).forEach(({ gains, cost }, at) => {
      expect(cost).toBeGreaterThanOrEqual(moves[at].cost)
      expect(total([...gains.values()])).toBe(0)
      for (const [site, gain] of gains) expect(stock[site] - gain).toBeGreaterThanOrEqual(0)
    })
  }
})

test("a move by hand joins the solver's in a journey only if it passes their modules on", () => {
  const moves = [
    { from: 'A', to: 'D', modules: 1, cost: 40 },
    { from: 'D', to: 'B', modules: 1, cost: 50, edit: { was: 0 } },
  ]
  const undone = (atDepot) =>
    undoingsIn({ moves, modules: { A: 0, B: 1, D: atDepot } }).map(({ gains, ...rest }) => ({
      gains: Object.fromEntries(gains),
      ...rest,
    }))
  expect(undone(9)).toEqual([
    { gains: { A: -1, D: 1 }, cost: 40, via: [] },
    { gains: { D: -1, B: 1 }, cost: 50, via: [] },
  ])
  expect(undone(0)).toEqual(Array(2).fill({ gains: { A: -1, B: 1 }, cost: 90, via: ['D'] }))
})

test("an edit elsewhere leaves a move's reason as it was, with the weeks ahead", async () => {
  const input = town(
    [{ modules: 1 }, { modules: 1 }],
    [
      [1.4, 1],
      [2, 1],
    ],
  )
  await withPlan(input, {}, async (plan, planner) => {
    const edited = await priceEdits(planner, planner, plan, [{ week: MONDAY, from: 'D', to: 'B', modules: 1 }])
    const reasonIn = async (one) => (await explainPlan(one, planner)).weeks[0].moves.find(({ to }) => to === 'A').reason
    expect(await reasonIn(plan)).toContain('saves 30 USD in week 1, then saves 90 USD a week')
    expect(await reasonIn(edited)).toBe(await reasonIn(plan))
  })
})

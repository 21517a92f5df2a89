import { describe, expect, test } from 'vitest'
import { addWeeks } from '../../src/model/calendar'
import { emptyScenarioWeek } from '../../src/model/scenarios'
import { generateCity } from '../../src/samples/city'
import { cityCase, weeksOnDemand } from '../../src/studies/city-case'
import { cityScenarios } from '../../src/samples/demand'
import { partOf } from '../../src/studies/paper/scaling'
import { spreadOf } from '../../src/studies/paper/stability'
import { sampleOf } from '../../src/studies/sample'
import { MONDAY, planOf, randomCase, scenariosOf, TRAITS } from '../support/networks'
import { perform, subjectOf } from './subjects'

/** One hub at the depot's door, which needs `needs[week]` modules. A module costs 100 a week, and 40 to move. */
function oneHub(needs, hub = { modules: 3 }, settings = {}) {
  return subjectOf({
    tables: {
      settings,
      hubs: [{ hub_id: 'H', lat: 0, lon: 0, holding_cost: 100, stop_density: 50, ...hub }],
      depots: [{ depot_id: 'D', lat: 0, lon: 0, modules: 10 }],
    },
    scenarios: scenariosOf({ hubs: 1, weeks: needs.length }, (week) => 0.75 * needs[week]),
  })
}

describe('savings', () => {
  test('matches a case worked by hand', async () => {
    const { rows, headlines } = await perform('savings', oneHub([3, 1, 1, 1]))
    expect(rows.map((row) => `${row.pooling_km}/${row.lookahead}`)).toEqual(['0/0', '0/1', '0/2', '2/0', '2/1', '2/2'])
    // Static holds 3 modules for 4 weeks. The plan holds 3, 1, 1 and 1, and moves 2.
    const expected = {
      static_cost: 1200,
      total_cost: 680,
      cost_savings: 520 / 1200,
      capacity: 3,
      capacity_savings: 0,
      relocation_share: 2 / 4 / 3,
      relocation_potential: 0.5,
    }
    for (const row of rows) for (const key in expected) expect(row[key], key).toBeCloseTo(expected[key], 6)
    expect(headlines[0]).toContain('saves 520\u00a0USD (43.3%)')
  })

  test('lookahead keeps a module that would have to come back', async () => {
    const { rows } = await perform('savings', oneHub([3, 2, 3], { modules: 3 }, { relocation_fixed_cost: 60 }))
    expect(rows.slice(0, 3).map((row) => Math.round(row.total_cost))).toEqual([920, 900, 900])
  })

  test('without a stock, starts from the best for the week before', async () => {
    const { from, weeks, rows } = await perform('savings', oneHub([5, 2, 2], {}))
    expect([from, weeks]).toEqual([addWeeks(MONDAY, 1), 2])
    expect(rows[0].total_cost).toBeCloseTo(2 * 200 + 3 * 40)
  })

  test('without a stock or a week before, starts from the best for the first week', async () => {
    const { from, rows } = await perform('savings', oneHub([5, 2, 2], {}), { weeks: 3 })
    expect(from).toBe(MONDAY)
    expect(rows[0].total_cost).toBeCloseTo(500 + 2 * 200 + 3 * 40)
  })

  test('explains a negative saving by when the moves repay', async () => {
    // Ten spare modules go for 400, against a yardstick that pays for no moves.
    const { rows, headlines, tables } = await perform('savings', oneHub([2, 1], { modules: 12 }))
    expect(rows[4]).toMatchObject({ one_off_cost: 440, weekly_saving: 100, repays_in_week: 6 })
    expect(headlines[0]).toMatch(/costs 340\sUSD more .* repay in week 6/)
    expect(tables[0].columns.map(({ key }) => key)).toContain('repays_in_week')
  })

  test.each(['savings', 'pooling', 'costs'])(
    '%s charts the weekly saving first until the moves repay',
    async (name) => {
      const { rows, charts } = await perform(name, oneHub([2, 1], { modules: 12 }))
      const points = charts[0].series.flatMap((series) => series.points)
      expect(points.map(({ y }) => y)).toEqual(rows.map((row) => row.weekly_saving))
      expect(charts[1].title).toContain('before all the moves have repaid')
      expect((await perform(name, oneHub([3, 1, 1, 1]))).charts[0].y.unit).toBe('share')
    },
  )

  test('judges no lookahead that the scenarios do not reach', async () => {
    const said = async (needs) => (await perform('savings', oneHub(needs))).headlines.slice(3).join(' ')
    expect(await said([1])).toMatch(/^With diversions, looking one week ahead cannot be judged, [^.]*\.$/)
    expect(await said([1, 1])).toMatch(/one week ahead changes nothing.*second week ahead cannot be judged/)
    expect(await said([1, 1, 1])).toMatch(/one week ahead changes nothing.*second week ahead changes nothing/)
  })

  test('says when the further moves of a longer lookahead repay', async () => {
    // Taking a module away costs 150, which one week's holding of 100 does not repay and two do.
    const subject = oneHub([2, 2, 2], { modules: 3 }, { relocation_fixed_cost: 150 })
    const { headlines } = await perform('savings', subject, { weeks: 1 })
    expect(headlines[3]).toMatch(/adds 50.* at first: .* cost 150\sUSD once, save 100\sUSD a week, and repay in week 2/)
  })

  test('lists what was assumed', async () => {
    const { notes } = await perform('savings', oneHub([1]))
    expect(notes.join('\n')).toMatch(/^Assumed, not given.*module_m3=0.75/m)
  })

  test('agrees with a plan of the same case', async () => {
    const given = randomCase(4, 'ordinary', { weeks: 3, hubCount: 5, settings: { pooling_km: 2 } })
    for (const hub of given.tables.hubs) delete hub.stop_density
    const { rows } = await perform('savings', subjectOf(given), { weeks: 2 })
    const plan = await planOf(given, { weeks: 2, lookahead: 1 })
    expect(rows[4]).toMatchObject({ total_cost: plan.total_cost, static_cost: plan.static_cost })
  })

  test('refuses more weeks than the scenarios have', async () => {
    await expect(perform('savings', oneHub([1, 1]), { weeks: 3 })).rejects.toThrow('at most 2 weeks')
  })
})

describe('pooling', () => {
  test('for one window from one stock, more distance never costs more', async () => {
    let helped = 0
    for (const [seed, trait] of [...TRAITS, ...TRAITS].entries()) {
      const given = randomCase(seed, trait, { weeks: 1 })
      Object.assign(given.tables, { rules: [], settings: { ...given.tables.settings, tail_weeks: 0 } })
      delete given.tables.settings.max_moved_per_week
      for (const hub of given.tables.hubs) hub.min_modules = 0
      const { rows } = await perform('pooling', subjectOf(given), { gap: 1e-6 })
      const costs = rows.map((row) => row.total_cost)
      expect(rows.map((row) => row.pooling_km)).toEqual([0, 0.5, 1, 2, 5, 10])
      expect(rows[0]).toMatchObject({ courier_km: 0, rider_km: 0 })
      costs.slice(1).forEach((cost, at) => expect(cost, `seed ${seed}`).toBeLessThanOrEqual(costs[at] * 1.00001))
      if (costs[5] < 0.99 * costs[0]) helped++
    }
    expect(helped).toBeGreaterThan(5)
  })

  test('names the shortest distance that is enough, and the travel that it adds', async () => {
    // The hubs are 0.556 km apart, and EAST's 0.6 m³ on average goes to WEST, in trips of 0.48 m³.
    const hub = { lat: 0, cell: 'C', holding_cost: 90, stop_density: 100 }
    const subject = subjectOf({
      tables: {
        hubs: [
          { ...hub, hub_id: 'WEST', lon: 0, modules: 2 },
          { ...hub, hub_id: 'EAST', lon: 0.005, modules: 0 },
        ],
      },
      scenarios: scenariosOf({ hubs: 2, count: 2 }, (_week, scenario, _period, at) => (scenario === at ? 0.9 : 0.3)),
    })
    const { rows, headlines } = await perform('pooling', subject)
    expect(headlines[0]).toMatch(/^Diverting within 1 km saves/)
    expect(rows[1].courier_km).toBe(0)
    expect(rows[2].courier_km).toBeCloseTo((2 * 0.556 * 0.6) / 0.48, 2)
  })

  test('says when pooling repays, if these weeks are too few', async () => {
    const hub = { lat: 0, cell: 'C', holding_cost: 90, stop_density: 100, modules: 2 }
    const subject = subjectOf({
      tables: {
        settings: { relocation_fixed_cost: 200, relocation_cost_per_km: 0, tail_weeks: 4 },
        hubs: [
          { ...hub, hub_id: 'WEST', lon: 0 },
          { ...hub, hub_id: 'EAST', lon: 0.005 },
        ],
      },
      scenarios: scenariosOf({ hubs: 2, count: 2 }, (_week, scenario, _period, at) => (scenario === at ? 0.9 : 0.3)),
    })
    const { headlines } = await perform('pooling', subject)
    expect(headlines[0]).toMatch(/^Diverting within 1 km needs more than 1 week to pay: .* 400\sUSD once.* week 3\.$/)
  })

  test('does not dismiss a longer distance whose moves have yet to repay', async () => {
    // A and B stand together, and B's spare room spares A consignment. Only from 2 km can C lend room, and free modules.
    const hub = { lat: 0, cell: 'C', holding_cost: 90, stop_density: 100, modules: 2 }
    const subject = subjectOf({
      tables: {
        settings: { relocation_fixed_cost: 200, relocation_cost_per_km: 0, tail_weeks: 4 },
        hubs: [
          { ...hub, hub_id: 'A', lon: 0, modules: 0, max_modules: 0 },
          { ...hub, hub_id: 'B', lon: 0.001 },
          { ...hub, hub_id: 'C', lon: 0.015 },
        ],
      },
      scenarios: scenariosOf({ hubs: 3, count: 2 }, (_week, scenario, _period, at) =>
        scenario + 1 === at ? 0.9 : 0.1,
      ),
    })
    const { headlines } = await perform('pooling', subject)
    expect(headlines[0]).toMatch(/^Diverting within 0.5 km saves/)
    expect(headlines[0]).not.toContain('Going further')
    expect(headlines.at(-1)).toMatch(/^Diverting within 2 km needs more than 1 week to pay/)
  })

  test('says so when pooling saves nothing', async () => {
    expect((await perform('pooling', oneHub([2]))).headlines[0]).toContain('saves nothing')
  })
})

test('costs scales holding and moves, and static sizing with them', async () => {
  const { rows } = await perform('costs', oneHub([3, 1, 1, 1]))
  expect(
    rows.map((row) => [row.holding_factor, row.relocation_factor, row.static_cost, Math.round(row.total_cost)]),
  ).toEqual([
    [1, 1, 1200, 680],
    [2, 0.5, 2400, 1240],
    [2, 2, 2400, 1360],
    [0.5, 0.5, 600, 340],
    [0.5, 2, 600, 460],
  ])
})

test('costs counts the cases whose moves repay later', async () => {
  const { headlines } = await perform('costs', oneHub([2, 1], { modules: 12 }))
  expect(headlines[0]).toMatch(/none of the four .* repay later in three of the four/)
})

describe('stability', () => {
  test('measures spread as the paper does', () => {
    expect(spreadOf([90, 100, 110])).toMatchObject({ coefficient_of_variation: 0.1, statistical_gap: 20 / 90 })
    expect(spreadOf([0, 0])).toMatchObject({ coefficient_of_variation: 0, statistical_gap: 0 })
  })

  test('draws a fresh sample each time, with the same seeds at every size', async () => {
    const draws = []
    const draw = ({ count, seed }) => {
      draws.push({ count, seed })
      return scenariosOf(
        { hubs: 1, count },
        () => 0.75 * (1 + [...new Set(draws.map((one) => one.seed))].indexOf(seed)),
      )
    }
    const subject = { ...oneHub([1], { modules: 1 }), demand: { kind: 'process', from: MONDAY, draw } }
    const { rows } = await perform('stability', subject, { parameters: { samples: 3 } })
    expect(rows.map((row) => row.scenarios)).toEqual([5, 10, 20, 30, 50, 75, 100, 200])
    expect(draws).toHaveLength(24)
    // The three samples need 1, 2 and 3 modules.
    for (const row of rows) expect(row).toMatchObject({ lowest_cost: 100, mean_cost: 240, highest_cost: 380 })
  })
})

describe('scaling', () => {
  const given = randomCase(2, 'ordinary', { hubCount: 7, weeks: 3, count: 2, cellCount: 2 })

  test('times each size at each lookahead', async () => {
    const { rows, warnings } = await perform('scaling', subjectOf(given), { weeks: 1 })
    expect(rows.map((row) => `${row.hubs}/${row.lookahead}`)).toEqual(
      [1, 2, 4, 7].flatMap((hubs) => [0, 1, 2].map((ahead) => `${hubs}/${ahead}`)),
    )
    for (const row of rows) expect(row.seconds_per_week).toBeGreaterThan(0)
    expect(warnings).toEqual([])
  })

  test('compares no lookaheads that the scenarios do not reach', async () => {
    const { headlines, warnings } = await perform('scaling', oneHub([1]))
    expect(headlines).toHaveLength(1)
    expect(warnings.join()).toContain('end too soon')
  })

  test("a part keeps its hubs' own demand and the whole fleet", () => {
    const subject = subjectOf(given)
    const whole = sampleOf(subject, { from: MONDAY, weeks: 1 }, { lookahead: 0, seed: 1 })
    const { network, sample } = partOf(subject.network, whole, 3)
    const fleet = ({ sites }) => sites.reduce((sum, site) => sum + site.modules, 0)
    const volumes = ({ weeks }, hubs, hub) => weeks[0].volumeM3.filter((_, at) => at % hubs === hub)
    expect(fleet(network)).toBe(fleet(subject.network))
    expect(network.cells.flatMap((cell) => cell.hubs).sort()).toEqual([0, 1, 2])
    network.hubs.forEach((hub, at) =>
      expect(volumes(sample.scenarios, 3, at)).toEqual(volumes(given.scenarios, 7, subject.network.hubs.indexOf(hub))),
    )
  })
})

describe('weeks on demand', () => {
  test('rolling plans draw each week once, into the memory of one window', async () => {
    const given = randomCase(5, 'ordinary', { weeks: 6, hubCount: 4 })
    given.tables.roster = []
    const all = given.scenarios.weeks
    const dates = all.map(({ week }) => week)
    const [drawn, buffers] = [[], new Set()]
    const weeks = weeksOnDemand(dates, all[0].periodStarts, 3, (week, spare) => {
      const source = all[dates.indexOf(week)]
      const target = spare ?? emptyScenarioWeek(week, source.periodStarts, given.scenarios.names.length, 4)
      for (const name of ['volumeM3', 'pickups', 'deliveries']) target[name].set(source[name])
      drawn.push(week)
      buffers.add(target.volumeM3)
      return target
    })
    for (const lookahead of [2, 1]) {
      const options = { weeks: 4, lookahead }
      const plan = await planOf({ ...given, scenarios: { ...given.scenarios, weeks } }, options)
      expect(plan.weeks).toEqual((await planOf(given, options)).weeks)
      expect(drawn.splice(0)).toEqual(dates.slice(0, 4 + lookahead))
    }
    expect(buffers.size).toBe(3)
  })

  test("a city's study, on two threads, is the same as with every week held", async () => {
    const city = cityCase('B', { scenario_count: 2, pooling_km: 0 })
    const draw = (request) => cityScenarios(generateCity('B'), request)
    const held = await perform('costs', { ...city, demand: { ...city.demand, draw } }, { weeks: 3 })
    expect(await perform('costs', city, { weeks: 3, threads: 2 })).toEqual(held)
  })
})

import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { forecast } from '../../src/demand/forecast/forecast'
import { addWeeks, dateOf, dayOf } from '../../src/model/calendar'
import { NO_FINDINGS } from '../../src/model/history-findings'
import { completeNetwork, isOpenOn } from '../../src/model/network'
import { fromChange } from '../../src/model/old-sentences'
import { NO_TABLES } from '../../src/model/tables'
import { makeChanges, requireMade } from '../../src/planning/what-ifs/make-changes'
import { shiftedScenarios } from '../../src/demand/shift-demand'
import { parseWhatIf } from '../../src/model/what-if'
import { say } from '../../src/text/say'
import { dice, MONDAY, scenariosOf } from '../support/networks'

const IDS = [...'ABCDEF']
const TABLES = {
  ...NO_TABLES,
  settings: { period_hours: 12, scenario_count: 8 },
  hubs: IDS.map((hub_id, at) => ({ hub_id, lat: 50, lon: 8 + 0.003 * at ** 2, modules: 1, cell: at < 3 ? 'W' : 'E2' })),
}
const day = (days) => dateOf(dayOf(MONDAY) + days)

function changed(changes, tables = TABLES, from = MONDAY) {
  const made = makeChanges(tables, parseWhatIf({ changes }, 'test.json'), from)
  requireMade(made, 'test')
  return completeNetwork(made.tables)
}

/** `weeks` of history up to `end`, with `parcelsAt(hub, date)` in each period. */
function historyOf({ hubs }, parcelsAt, end = MONDAY, weeks = 10) {
  const firstDay = dayOf(end) - 7 * weeks
  const parcels = Float64Array.from({ length: 14 * weeks * hubs.length }, (_, at) =>
    parcelsAt(at % hubs.length, dateOf(firstDay + Math.floor(at / hubs.length / 2))),
  )
  const stops = { pickups: new Float32Array(parcels.length), deliveries: Float32Array.from(parcels) }
  return {
    firstDay,
    days: 7 * weeks,
    periodHours: 12,
    hubCount: hubs.length,
    volumeM3: parcels.map((n) => 0.03 * n),
    ...stops,
    findings: NO_FINDINGS,
  }
}

const noise = (hub, date) => 5 + Math.floor(20 * dice(100 * dayOf(date) + hub).between(0, 1))
const periodStarts = [0, 36, 84, 156]
const GIVEN = scenariosOf({ hubs: IDS.length, weeks: 2, count: 3, periodStarts }, (week, scenario, period, hub) => [
  1 + ((7 * hub + 3 * scenario + period + week) % 5),
  3 + hub,
])

/** The two ways in which a network gets its scenarios. */
const SOURCES = {
  given: (network) => shiftedScenarios(network, GIVEN, IDS.length),
  forecast: (network) => {
    const history = historyOf(network, (hub, date) => (hub < IDS.length ? noise(hub, date) : NaN))
    return forecast(network, history, { from: MONDAY, weeks: 2, seed: 3 }).scenarios
  },
}

/** Each slot's date, and its values by hub. */
function slotsOf({ hubs }, { names, weeks }, column = 'volumeM3') {
  return weeks.flatMap((week) =>
    Array.from({ length: names.length * week.periodStarts.length }, (_, slot) => ({
      date: dateOf(dayOf(week.week) + Math.floor(week.periodStarts[slot % week.periodStarts.length] / 24)),
      values: [...week[column].subarray(slot * hubs.length, (slot + 1) * hubs.length)],
    })),
  )
}
const total = (values) => values.reduce((sum, value) => sum + value, 0)

describe.each(Object.entries(SOURCES))('with %s scenarios', (_, scenariosFor) => {
  const real = completeNetwork(TABLES)
  const before = (column) => slotsOf(real, scenariosFor(real), column)

  test('closing hubs and opening ones that take from neighbours loses no parcel or stop, in any period', () => {
    const from = fc.integer({ min: -3, max: 13 }).map(day)
    const neighbours = fc.integer({ min: 1, max: 4 })
    const closures = fc.uniqueArray(fc.record({ hub_id: fc.constantFrom(...IDS), from, neighbours }), {
      minLength: 1,
      maxLength: 5,
      selector: ({ hub_id }) => hub_id,
    })
    const openings = fc.array(fc.record({ from, neighbours, take: fc.constantFrom(0.1, 0.5, 1) }), { maxLength: 2 })
    const expected = { volumeM3: before('volumeM3'), deliveries: before('deliveries') }
    fc.assert(
      fc.property(closures, openings, (closing, opening) => {
        const network = changed([
          ...closing.map((change) => ({ kind: 'close_hub', ...change })),
          ...opening.map((change, at) => ({ kind: 'new_hub', hub_id: `N${at}`, lat: 50, lon: 8.02, ...change })),
        ])
        const scenarios = scenariosFor(network)
        for (const [column, slots] of Object.entries(expected)) {
          const faults = slotsOf(network, scenarios, column).filter(
            ({ date, values }, slot) =>
              Math.abs(total(values) - total(slots[slot].values)) > 1e-3 ||
              values.some((value, hub) => value < 0 || (value > 0 && !isOpenOn(network.hubs[hub], date))),
          )
          expect(faults).toEqual([])
        }
      }),
      { seed: 6, numRuns: 30 },
    )
  })

  test('the draws are those of the real network: only what a change names differs, and by just that much', () => {
    const network = changed([
      { kind: 'demand', cell: 'E2', factor: 1.5, from: day(1), to: day(7) },
      { kind: 'new_hub', hub_id: 'N', lat: 50, lon: 8.2, cell: 'W', like: 'C', factor: 0.5, from: day(3) },
      { kind: 'close_hub', hub_id: 'B', neighbours: 2, from: day(6) },
      { kind: 'settings', set: { pooling_km: 0.1, module_m3: 2 } },
    ])
    const expected = before().map(({ date, values: [a, b, c, ...east] }) => {
      // A is one step from B and C three, so they share its parcels three to one.
      const handed = date >= day(6) ? b : 0
      const factor = date >= day(1) && date <= day(7) ? 1.5 : 1
      const values = [
        a + 0.75 * handed,
        b - handed,
        c + 0.25 * handed,
        ...east.map((m3) => factor * m3),
        date >= day(3) ? c / 2 : 0,
      ]
      return { date, values: values.map((m3) => expect.closeTo(m3, 6)) }
    })
    expect(slotsOf(network, scenariosFor(network))).toEqual(expected)
  })
})

test.each([0, 1, 6])('%i weeks after adoption, a history that shows the changes does not count them twice', (weeks) => {
  const network = changed([
    { kind: 'close_hub', hub_id: 'B', neighbours: 2 },
    { kind: 'new_hub', hub_id: 'N', lat: 50, lon: 8.07, neighbours: ['F'], take: 0.25 },
    { kind: 'demand', hub_id: 'D', factor: 2 },
    { kind: 'demand', hub_id: 'E', factor: 3, to: day(365) },
  ])
  const [earlier, later] = [
    [40, 40, 40, 40, 40, 40, NaN],
    [70, 0, 50, 80, 120, 30, 10],
  ]
  const from = addWeeks(MONDAY, weeks)
  const history = historyOf(network, (hub, date) => (date < MONDAY ? earlier : later)[hub], from, 16)
  const many = { ...network, settings: { ...network.settings, scenario_count: 100 } }
  const slots = slotsOf(network, forecast(many, history, { from, weeks: 1, seed: 1 }).scenarios)
  later.forEach((parcels, hub) => {
    const mean = total(slots.map(({ values }) => values[hub])) / slots.length / 0.03
    expect(Math.abs(mean - parcels)).toBeLessThanOrEqual(0.1 * parcels)
  })
})

test('a new hub leaves the cells and the depot that were assumed as they were', () => {
  const hubs = Array.from({ length: 90 }, (_, at) => ({
    hub_id: `H${at}`,
    lat: 50 + (at % 9) / 100,
    lon: 8 + at / 900,
  }))
  const real = completeNetwork({ ...NO_TABLES, hubs })
  const network = changed([{ kind: 'new_hub', hub_id: 'N', lat: 50, lon: 8 }], { ...NO_TABLES, hubs })
  expect([network.hubs.slice(0, 90), network.depots, network.isStockKnown]).toEqual([real.hubs, real.depots, false])
})

test('a factor on a cost reaches the hubs with their own, and a setting says that it does not', () => {
  const tables = {
    ...TABLES,
    settings: { holding_cost: 10, consignment_cost: 500 },
    hubs: TABLES.hubs.slice(0, 2).map((hub, at) => (at === 0 ? { ...hub, holding_cost: 30 } : hub)),
  }
  const { hubs } = changed([{ kind: 'costs', cost: 'holding_cost', factor: 1.1 }], tables)
  expect(hubs).toMatchObject([33, 11].map((holding_cost) => ({ holding_cost, consignment_cost: 500 })))
  const whatIf = { name: 'Rent', changes: [{ kind: 'settings', set: { holding_cost: 11 } }] }
  expect(say(makeChanges(tables, whatIf, MONDAY).outcomes[0].text)).toContain('does not reach the 1 hub')
})

test.each([
  [{ kind: 'costs', cost: 'rent', factor: 2 }, /enter holding_cost or consignment_cost/],
  [{ kind: 'close_hub', hub_id: 'Gone' }, /change 1 cannot be made. The network has no hub "Gone" to close/],
  [{ kind: 'close_hub', hub_id: 'A', neighbours: ['A'] }, /rules out A/],
  [{ kind: 'demand', factor: 2, to: day(-1) }, /before the first week/],
  [{ kind: 'demand', factor: 2, cell: 'X' }, /no cell "X"/],
  [{ kind: 'new_hub', hub_id: 'DEPOT', lat: 0, lon: 0 }, /already in the network/],
  [{ kind: 'modules', site: 'A', change: -2 }, /A holds 1 module, so it cannot have 2 fewer modules/],
  [{ kind: 'hub', hub_id: 'A', min_modules: 3, max_modules: 2 }, /larger than max_modules/],
  [{ kind: 'demand', factor: '20%' }, /test.json: change 1: "factor" is "20%"; enter a number from 0/],
  [{ kind: 'demand', factor: 2, hubid: 'A' }, /no key "hubid". Did you mean "hub_id"/],
  [{ kind: 'close' }, /"kind" is "close"; enter a kind of change: demand, new_hub/],
  [{ kind: 'settings', set: { pooling: 1 } }, /Did you mean "pooling_km"/],
  [{ kind: 'settings', set: { scenario_count: 5 } }, /enter none of period_hours/],
  [null, /change 1: it is null/],
])('%j is refused', (change, message) => {
  expect(() => changed([change])).toThrow(message)
})

test('a change names the rules that it sets aside, or that it gives way to', () => {
  const rules = [
    { hub_id: 'A', from: MONDAY, to: day(13), min_modules: 3, max_modules: 3, by: 'Ana' },
    { hub_id: 'B', from: MONDAY, to: day(13), max_modules: 2 },
  ]
  const said = (change) =>
    say(makeChanges({ ...TABLES, rules }, { name: '', changes: [change] }, MONDAY).outcomes[0].text)
  expect(said({ kind: 'close_hub', hub_id: 'A', from: day(7) })).toContain(
    'It is emptied in spite of its rule: pinned at 3 modules, weeks of 4 Jan to 11 Jan 2027 (Ana).',
  )
  expect(said({ kind: 'hub', hub_id: 'B', max_modules: 5 })).toContain('That gives way to its rule: at most 2 modules')
  for (const change of [
    { kind: 'close_hub', hub_id: 'A', from: day(8) },
    { kind: 'close_hub', hub_id: 'B' },
    { kind: 'hub', hub_id: 'A', holding_cost: 5 },
  ]) {
    expect(said(change)).not.toContain('rule')
  }
})

test('a changed setting has its name in a file, and its label and unit on screen', () => {
  const changes = [{ kind: 'settings', set: { pooling_km: 0, rider_wage: 12.5, no_removals_until: MONDAY } }]
  const [{ text }] = makeChanges(TABLES, { name: '', changes }, MONDAY).outcomes
  expect(say(text)).toBe('pooling_km: 0, not 2; rider_wage: 12.5, not 10; no_removals_until: 2027-01-04.')
  expect(say(text, 'screen')).toBe(
    'Couriers may divert up to 0 km, not 2; Riders: Wage 12.5 USD an hour, not 10; No removals until 4 Jan 2027.',
  )
  expect(say(fromChange(say(text), 'USD'), 'screen')).toBe(say(text, 'screen'))
})

test('a what-if changes the crew and a hub’s hours, and says what has no effect', () => {
  const changes = [
    { kind: 'settings', set: { crews: 2 } },
    { kind: 'settings', set: { van_modules: 6, crew_days: [1, 2, 6] } },
    { kind: 'hub', hub_id: 'A', access_hours: 'Sa 9-13' },
  ]
  const { tables, outcomes } = makeChanges(TABLES, parseWhatIf({ changes }, 'test.json'), MONDAY)
  expect(outcomes.map(({ text }) => say(text))).toEqual([
    'crews: 2, not 1. Without a van, crews has no effect.',
    'van_modules: 6; crew_days: Mon-Tue, Sat, not Mon-Fri.',
    'At A, access_hours: Sa 9-13.',
  ])
  expect(tables.hubs[0].access_hours).toBe('Sa 9-13')
  expect(() => changed([{ ...changes[2], access_hours: 'ask' }])).toThrow(/enter days and hours/)
})

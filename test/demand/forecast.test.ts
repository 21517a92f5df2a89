import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { forecast } from '../../src/demand/forecast/forecast'
import { Random } from '../../src/demand/forecast/random'
import { addWeeks } from '../../src/model/calendar'
import { weekAfter } from '../../src/demand/history/demand-history'
import { InputError } from '../../src/model/problems'
import { worded } from '../../src/text/say'
import { ahead, correlation, covariance, expectNear, noisyHistory } from './forecasts'
import { historyOf, mean, networkOf, PARCEL_M3, START } from './histories'
import { worldOf } from './worlds'

const three = networkOf([{}, {}, {}])

describe('the same input gives the same scenarios', () => {
  const { network, history } = worldOf('hourly', 1, { hubs: 6, weeks: 12 })
  const options = { from: addWeeks(START, 9), weeks: 2, seed: 3 }
  const base = forecast(network, history, options)

  test('whatever the history holds from --from on', () => {
    const cut = 9 * 168 * 6
    const change = (values) => values.map((value, at) => (at < cut ? value : 7.31 * value + 1))
    const { volumeM3, pickups, deliveries } = history
    const changed = { ...history, volumeM3: change(volumeM3), pickups: change(pickups), deliveries: change(deliveries) }
    const same = { ...base, scenarios: { ...base.scenarios, later: expect.any(Object) } }
    expect(forecast(network, changed, options)).toEqual(same)
    expect(forecast(network, { ...history, days: 63, volumeM3: volumeM3.slice(0, cut) }, options)).toEqual(same)
  })

  test('whether a week is drawn in its turn or by itself, for a window that sees past its lookahead', () => {
    const peak = addWeeks(options.from, 4)
    const withEvent = { ...network, events: [{ from: peak, to: peak, factor: 2 }] }
    const inTurn = forecast(withEvent, history, { ...options, weeks: 5 }).scenarios.weeks[4]
    expect(forecast(withEvent, history, options).scenarios.later.demandIn(peak)).toEqual(inTurn)
  })

  test('however many weeks are asked for, but not under another seed', () => {
    expect(forecast(network, history, { ...options, weeks: 50 }).scenarios.weeks.slice(0, 2)).toEqual(
      base.scenarios.weeks,
    )
    expect(forecast(network, history, { ...options, seed: 4 }).scenarios).not.toEqual(base.scenarios)
  })
})

describe('levels and seasons', () => {
  test('each hub keeps its level and weekdays, and a day off stays one', () => {
    const weekdays = [1.5, 1, 1, 1, 1, 0.5, 0]
    const { at, scenarios } = ahead(
      three,
      noisyHistory(three, 84, (hub, day) => 20 * (hub + 1) * weekdays[day % 7]),
    )
    expectNear(mean(at(0, 0)), 30)
    expectNear(mean(at(2, 5)), 30)
    expect(scenarios.weeks[0].periodStarts).toEqual([0, 24, 48, 72, 96, 120])
  })

  test('a trend goes on', () => {
    const { level } = ahead(
      three,
      noisyHistory(three, 140, (hub, day) => 100 * 1.004 ** (hub === 0 ? day : 0)),
      { weeks: 4 },
    )
    expectNear(level(0, 3), 100 * 1.004 ** 164)
    expect(level(0, 3)).toBeGreaterThan(1.03 * level(0, 0))
    expectNear(level(1, 3), 100, 0.07)
  })

  test('a lasting step is followed within two weeks', () => {
    expectNear(
      ahead(
        three,
        noisyHistory(three, 140, (hub, day) => (hub === 0 && day >= 126 ? 90 : 30)),
      ).level(0),
      90,
      0.15,
    )
  })

  test('a yearly peak comes back, and is not added to an event for the same days', () => {
    const history = noisyHistory(three, 7 * 123, (_, day) => (Math.floor(day / 7) % 52 === 20 ? 80 : 40))
    const { level, said } = ahead(three, history, { weeks: 3 })
    ;[40, 80, 40].forEach((target, week) => expectNear(level(0, week), target))
    expect(said).not.toContain('under a year')
    const events = [{ from: addWeeks(START, 124), to: '2028-05-28', factor: 2 }]
    expectNear(ahead(networkOf([{}, {}, {}], { events }), history, { weeks: 2 }).level(0, 1), 80)
  })

  test('with under a year of history, it asks for the yearly peak as an event', () => {
    expect(
      ahead(
        three,
        noisyHistory(three, 300, () => 9),
      ).said,
    ).toMatch(/under a year.*yearly peak.*event/)
  })

  test('events multiply their hub, cell or network, and past ones are taken out of the level', () => {
    const events = [
      { from: '2026-02-16', to: '2026-03-01', factor: 3 },
      { from: '2026-03-03', to: '2026-03-03', factor: 2, hub_id: 'A' },
      { from: '2026-03-04', to: '2026-03-04', factor: 0, cell: 'hill' },
    ]
    const network = networkOf([{}, {}, { cell: 'hill' }], { events })
    const { at } = ahead(
      network,
      noisyHistory(network, 56, (_, day) => (day >= 42 ? 150 : 50)),
    )
    expectNear(mean(at(0, 0)), 50)
    expectNear(mean(at(0, 1)), 100)
    expectNear(mean(at(1, 1)), 50)
    expectNear(mean(at(1, 2)), 50)
    expect(Math.max(...at(2, 2))).toBe(0)
  })

  test('a hub with little history takes its cell’s weekdays and hours', () => {
    const network = networkOf([{}, {}, { opens: '2026-02-27' }, { cell: 'hill' }], { settings: { period_hours: 12 } })
    const rate = (hub, day, period) => (period === (hub === 3 ? 0 : 1) ? 30 * (day % 7 === 0 && hub < 3 ? 2 : 1) : 0)
    const { at } = ahead(network, noisyHistory(network, 56, rate))
    expectNear(mean(at(2, 0, 12)) / mean(at(2, 1, 12)), 2, 0.2)
    expect(Math.max(...at(2, 0, 0))).toBe(0)
  })
})

describe('hubs that open and close', () => {
  test('a hub that closes hands its parcels on from the next day', () => {
    const network = networkOf([{ closes: '2026-03-03', demand_to: 'B' }, {}])
    const { at } = ahead(
      network,
      noisyHistory(network, 56, (hub) => (hub === 0 ? 40 : 80)),
    )
    expectNear(mean(at(0, 1)), 40)
    expectNear(mean(at(1, 1)), 80)
    expect(Math.max(...at(0, 2))).toBe(0)
    expectNear(mean(at(1, 2)), 120)
  })

  test.each([
    ['2026-01-18', 13],
    ['2026-02-26', 52],
  ])('parcels inherited since %s are counted once', (closes, last) => {
    const network = networkOf([{ closes, demand_to: 'B' }, {}, {}])
    const { level } = ahead(
      network,
      noisyHistory(network, 56, (hub, day) => (day <= last ? [40, 80, 50] : [0, 120, 50])[hub]),
    )
    expect(level(0)).toBe(0)
    expectNear(level(1), 120, 0.07)
  })

  test('a replacement has its forerunner’s parcels and no others', () => {
    const network = networkOf([{ closes: '2026-03-03', demand_to: 'B' }, { opens: '2026-03-04' }, {}])
    expectNear(
      mean(
        ahead(
          network,
          noisyHistory(network, 56, (hub) => [40, NaN, 90][hub]),
        ).at(1, 3),
      ),
      40,
    )
  })

  test('days before opening are no evidence, with or without a date', () => {
    const network = networkOf([{ opens: '2026-02-25' }, {}, {}])
    const { level } = ahead(
      network,
      noisyHistory(network, 56, (hub, day) => (hub < 2 && day < 51 ? 0 : 60)),
    )
    expectNear(level(0), 60, 0.15)
    expectNear(level(1), 60, 0.15)
  })

  test('a new hub takes after its like, or else after a middling hub, with a warning', () => {
    const network = networkOf([{}, {}, {}, { like: 'C', opens: '2026-03-04' }, { name: 'Newcomer' }])
    const { at, level, said } = ahead(
      network,
      noisyHistory(network, 56, (hub) => [10, 30, 90, 0, NaN][hub]),
    )
    expect(Math.max(...at(3, 1))).toBe(0)
    expectNear(mean(at(3, 2)), 90, 0.15)
    expectNear(level(4), 30, 0.2)
    expect(said).toContain('no history for Newcomer,')
  })

  test('a hub that has gone silent is pointed out', () => {
    const { level, said } = ahead(
      three,
      noisyHistory(three, 84, (hub, day) => (hub === 1 && day > 50 ? 0 : 20)),
    )
    expect(level(1)).toBeLessThan(1)
    expect(said).toContain('no parcels at B.')
  })
})

describe('flawed histories', () => {
  test('missing days and an unfinished week are not quiet ones', () => {
    const network = networkOf([{}, {}], { settings: { period_hours: 12 } })
    const isMissing = (day, period) => (day >= 40 && day < 46) || 2 * day + period > 106
    const history = noisyHistory(network, 54, (_, day, period) => (isMissing(day, period) ? NaN : 10 + 40 * period))
    const { at, said } = ahead(network, history)
    for (const day of [0, 4, 6]) expectNear(mean(at(0, day, 12)), 50)
    expect(said).toContain('lack 6 days')
  })

  test('a freak day is flagged, and sets no level', () => {
    const { level, freakDays, said } = ahead(
      three,
      noisyHistory(three, 70, (hub, day) => (hub === 1 && day === 65 ? 900 : 20)),
    )
    expect(freakDays.map(({ hub }) => hub)).toEqual([1])
    expect(said).toContain('2026-03-11 at B')
    expectNear(level(1), 20)
  })

  test('a hub that was full is pointed out, and one with room is not', () => {
    const network = networkOf([{ modules: 1 }, { modules: 2 }])
    const { assumed } = ahead(
      network,
      historyOf(network, 56, (_, day) => Math.min(25, 20 + (day % 9))),
    )
    expect(worded(assumed)).toEqual([expect.stringMatching(/ at A \(about \d+ parcels on \d+ full days\)$/)])
  })

  test('a gap before the first week widens the forecast, with a warning', () => {
    const { network, history } = worldOf('wandering', 1, { hubs: 12, weeks: 20 })
    const spread = ({ at }) =>
      mean(network.hubs.map((_, hub) => covariance(at(hub, 1), at(hub, 1)) / mean(at(hub, 1)) ** 2))
    const late = ahead(network, history, { from: addWeeks(START, 40) })
    expect(spread(late)).toBeGreaterThan(1.3 * spread(ahead(network, history)))
    expect(late.said).toContain('141 days before the first week')
  })

  test('no usable history is bad input', () => {
    const history = noisyHistory(three, 14, () => 5)
    expect(() => ahead(three, history, { from: START })).toThrow(/no full day with parcels.*before 2026-01-05/)
    expect(() => ahead(three, history, { from: '2020-01-06' })).toThrow(InputError)
    expect(() => ahead(three, history, { from: '2206-01-06' })).toThrow(/over ten years/)
    expect(() =>
      ahead(
        three,
        historyOf(three, 14, () => 0),
      ),
    ).toThrow(InputError)
    expect(() => weekAfter(historyOf(three, 14, () => NaN))).toThrow(InputError)
  })

  test('any small history gives finite, whole, consistent demand, or is refused', () => {
    const date = fc.option(fc.constantFrom('2026-01-01', '2026-01-09', '2026-01-20', '2026-03-04'), { nil: undefined })
    const other = fc.option(fc.constantFrom('A', 'B', 'C'), { nil: undefined })
    const hub = fc.record({ opens: date, closes: date, demand_to: other, like: other })
    const cases = fc.record({
      hubs: fc.array(hub, { minLength: 1, maxLength: 4 }),
      period_hours: fc.constantFrom(8, 24),
      days: fc.oneof(fc.integer({ min: 1, max: 60 }), fc.constant(400)),
      counts: fc.array(fc.constantFrom(0, 0, 0, 1, 2, 7, 5000, NaN), { minLength: 1, maxLength: 23 }),
      factor: fc.constantFrom(0, 0.01, 1, 50),
    })
    const check = ({ hubs, period_hours, days, counts, factor }) => {
      const events = [{ from: '2026-01-07', to: '2026-01-13', factor }]
      const network = networkOf(hubs, { settings: { period_hours, scenario_count: 5 }, events })
      const history = historyOf(network, days, (at, day, period) => counts[(at * 7 + day * 3 + period) % counts.length])
      let weeks
      try {
        weeks = ahead(network, history, { weeks: 2 }).scenarios.weeks
      } catch (error) {
        return error instanceof InputError
      }
      return weeks.every(({ volumeM3, deliveries }) =>
        volumeM3.every(
          (volume, at) => volume >= 0 && Math.abs(volume / PARCEL_M3 - deliveries[at]) <= 1e-6 * (1 + deliveries[at]),
        ),
      )
    }
    expect(fc.check(fc.property(cases, check), { seed: 1, numRuns: 400 }).counterexample).toBeNull()
  })
})

describe('what makes a plan risky', () => {
  const { network: small, history } = worldOf('large', 2, { hubs: 12, weeks: 20 })
  const network = { ...small, settings: { ...small.settings, scenario_count: 1000 } }
  const { at } = ahead(network, history)

  test('hubs of a cell peak together, more than hubs of different cells', () => {
    expect(correlation(at(0, 2), at(3, 2))).toBeGreaterThan(correlation(at(0, 2), at(1, 2)) + 0.1)
    expect(correlation(at(0, 2), at(1, 2))).toBeGreaterThan(0.08)
  })

  test('busy days come in runs', () => {
    expect(correlation(at(0, 2), at(0, 3))).toBeGreaterThan(0.45)
    expect(correlation(at(0, 2), at(0, 3))).toBeGreaterThan(correlation(at(0, 2), at(0, 6)) + 0.15)
  })

  test('peaks above any seen are possible', () => {
    const seen = (hub) => Math.max(...history.deliveries.filter((_, index) => index % 12 === hub))
    const drawn = (hub) => Math.max(...[0, 1, 2, 3, 4].flatMap((day) => at(hub, day)))
    expect(network.hubs.filter((_, hub) => drawn(hub) > seen(hub)).length).toBeGreaterThanOrEqual(10)
  })

  test('days that keep under a ceiling get no long tail', () => {
    const random = new Random(1)
    const many = networkOf([{}, {}, {}, {}, {}, {}, {}, {}], { settings: { scenario_count: 1000 } })
    const days = ahead(
      many,
      historyOf(many, 196, () => Math.round(random.between(70, 130))),
    ).at(0, 2)
    // A normal day with this variance would pass 140 once in a hundred, before any doubt about the level.
    expect(days.filter((parcels) => parcels > 140).length).toBeLessThan(6)
    expect(Math.max(...days)).toBeGreaterThan(130)
  })

  test('parcels that stay carry over from hour to hour', () => {
    const hourly = networkOf([{}], { settings: { period_hours: 1 } })
    const stays = historyOf(hourly, 56, (_, day, hour) => (hour >= 9 && hour < 15 ? 1 + ((day * day) % 5) : 0))
    const { at: held, scenarios } = ahead(hourly, stays)
    expect(held(0, 1, 14)).toEqual(held(0, 1, 9))
    expect(scenarios.weeks[0].periodStarts).toHaveLength(7 * 6)
  })

  test('lumpy counts stay lumpy, and volumes that are not whole parcels are not rounded', () => {
    const random = new Random(1)
    const lumpy = ahead(
      three,
      historyOf(three, 140, () => (random.uniform() < 0.2 ? 6 : 0)),
    ).at(0, 2)
    expect(covariance(lumpy, lumpy) / mean(lumpy)).toBeGreaterThan(2.5)
    const smooth = ahead(
      three,
      historyOf(three, 56, () => random.between(2, 2.6)),
    ).at(0, 2)
    expectNear(mean(smooth), 2.3)
    expect(new Set(smooth).size).toBe(100)
  })
})

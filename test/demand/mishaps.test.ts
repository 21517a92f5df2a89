import { range } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { fitForecast } from '../../src/demand/forecast/forecast'
import { quantile } from '../../src/demand/forecast/statistics'
import { withTurnedAway } from '../../src/demand/full-hubs/turned-away'
import { addWeeks } from '../../src/model/calendar'
import { stockLimits } from '../../src/solver/stock-limits'
import { worded } from '../../src/text/say'
import { ahead, expectNear, noisyHistory } from './forecasts'
import { historyOf, mean, networkOf, PARCEL_M3, START } from './histories'
import { blocksOf, parcelsOf, recordedHistory, turnAway } from './parcel-streams'

const DAYS = 140
const SEEDS = [1, 2, 3]

/** Four hubs whose modules hold ten parcels. */
const townOf = (first = {}, settings = {}) =>
  networkOf([{ modules: 9, ...first }, { modules: 9 }, { modules: 9 }, { modules: 9 }], {
    settings: { module_m3: 0.3, ...settings },
  })

/** A hub's daily peaks in the week after so many days: their mean, and the line that 97% stay under. */
function outlook(network, history, hub = 0, days = history.days) {
  const { at, assumed } = ahead(network, history, { from: addWeeks(START, days / 7) })
  const hours = range(0, 24, network.settings.period_hours)
  const peaks = range(7).flatMap((day) =>
    hours.map((hour) => at(hub, day, hour)).reduce((most, next) => most.map((peak, one) => Math.max(peak, next[one]))),
  )
  const sorted = peaks.toSorted((a, b) => a - b)
  return { usual: mean(peaks), high: quantile(sorted, 0.97), assumed: worded(assumed).join('\n') }
}

const outlookOf = (network, days, ...exports) => outlook(network, recordedHistory(network, days, ...exports), 0, days)

function expectAlike(mishap, twin, share = 0.1) {
  expectNear(mishap.usual, twin.usual, share)
  expectNear(mishap.high, twin.high, 1.5 * share)
}

describe('a hub that is full', () => {
  const busy = (network, days, rate, options) => parcelsOf(network, days, (hub) => (hub === 0 ? rate : 20), options)

  test.each([
    [45, 2, 24, 1],
    [45, 2, 24, 2],
    [45, 2, 1, 3],
    [45, 3, 4, 4],
    [20, 2, 24, 5],
    [16, 1, 24, 6],
    [150, 6, 24, 7],
  ])('%d parcels a day at %d modules, in periods of %d h, are forecast as if all had fitted', (...given) => {
    const [rate, modules, period_hours, seed] = given
    const town = townOf({ modules }, { period_hours })
    const all = busy(town, DAYS, rate, { seed })
    const mishap = outlookOf(town, DAYS, blocksOf(turnAway(all, () => 10 * modules).taken))
    expectAlike(mishap, outlookOf(townOf({ modules: 30 }, { period_hours }), DAYS, blocksOf(all)))
    expect(mishap.assumed).toMatch(/full hubs: .* A \(about [\d,]+ parcels on \d+ full days\)$/)
  })

  test.each([
    ['on record', 0, { past_modules: [{ until: addWeeks(START, 20), modules: 2 }] }],
    ['on record', 1, { past_modules: [{ until: addWeeks(START, 20), modules: 2 }] }],
    ['not on record', 0, {}],
    ['not on record', 1, {}],
    ['not on record', 2, {}],
  ])('its old ceiling, %s, still counts %d weeks after it was enlarged', (_, weeks, record) => {
    const [town, days] = [townOf({ modules: 7, ...record }), DAYS + 7 * weeks]
    const all = busy(town, days, 45)
    const { taken } = turnAway(all, (day) => (day < DAYS ? 20 : 70))
    expectAlike(outlookOf(town, days, blocksOf(taken)), outlookOf(town, days, blocksOf(all)))
  })

  test('a list of refusals takes the place of the estimate', () => {
    const town = townOf({ modules: 2 })
    const all = busy(town, DAYS, 45)
    const { taken, refused } = turnAway(all, () => 20)
    const mishap = outlookOf(town, DAYS, blocksOf(taken), blocksOf(refused, 'refusals'))
    expectAlike(mishap, outlookOf(townOf(), DAYS, blocksOf(all)), 0.06)
    const recent = refused.filter(({ day }) => day >= DAYS - 56).length
    expect(mishap.assumed).toMatch(new RegExp(`^refusals: .* A \\(${recent.toLocaleString('en')} parcels\\)$`))
  })

  test('listed refusals add to counts, period by period', () => {
    const town = townOf()
    const history = historyOf(town, 14, () => 12)
    const refusedParcels = history.deliveries.map((_, at) => (at === 4 * 5 ? 7 : 0))
    const { volumeM3 } = withTurnedAway(town, { ...history, refusedParcels })
    expect([4, 5, 6].map((day) => Math.round(volumeM3[4 * day] / PARCEL_M3))).toEqual([12, 19, 12])
  })

  test.each([24, 60])('%d a day that all stay until the evening are judged by the hour at which it fills', (rate) => {
    const town = townOf({ modules: 2 })
    const all = busy(town, DAYS, rate).map((parcel) => ({
      ...parcel,
      left: 1440 * Math.ceil(parcel.time / 1440) - 180,
    }))
    const { taken } = turnAway(all, () => 20)
    expectAlike(outlookOf(town, DAYS, blocksOf(taken)), outlookOf(townOf(), DAYS, blocksOf(all)))
  })

  test.each([15, 60])('times that are rounded to %d minutes do no harm', (step) => {
    const town = townOf({ modules: 2 })
    const all = busy(town, DAYS, 45)
    const rounded = (parcels) =>
      blocksOf(parcels.map(({ id, time, left }) => ({ id, time: time - (time % step), left: left - (left % step) })))
    const { taken } = turnAway(all, () => 20)
    expectAlike(outlookOf(town, DAYS, rounded(taken)), outlookOf(townOf(), DAYS, rounded(all)), 0.15)
  })

  test('a few lost leaving times do not hide its ceiling', () => {
    const town = townOf({ modules: 2 })
    const all = busy(town, DAYS, 45)
    const taken = turnAway(all, () => 20).taken.map((parcel, at) =>
      at % 50 === 0 ? { ...parcel, left: undefined } : parcel,
    )
    expectAlike(outlookOf(town, DAYS, blocksOf(taken)), outlookOf(townOf(), DAYS, blocksOf(all)), 0.15)
  })

  test('parcels that come in one van are not taken for a stream', () => {
    const town = townOf({ modules: 3 })
    const all = busy(town, DAYS, 24, { hours: [9, 9.1] })
    const { taken } = turnAway(all, () => 30)
    expectAlike(outlookOf(town, DAYS, blocksOf(taken)), outlookOf(townOf(), DAYS, blocksOf(all)))
  })

  const counts = (network, days, rate, roomOn = () => Infinity) => {
    const { deliveries } = noisyHistory(network, days, () => rate)
    return historyOf(network, days, (hub, day) =>
      Math.min(deliveries[4 * day + hub], hub === 0 ? roomOn(day) : Infinity),
    )
  }

  test.each([17, 20, 25])('counts of about %d that stop at 20 are lower bounds', (rate) => {
    const town = townOf({ modules: 2 })
    const mishap = counts(town, DAYS, rate, () => 20)
    expectAlike(outlook(town, mishap), outlook(townOf(), counts(town, DAYS, rate)), 0.12)
  })

  test('counts that always stop at the ceiling call for twice the room, and are right two weeks on', () => {
    const roomOn = (day) => (day < DAYS ? 20 : day < DAYS + 7 ? 40 : 60)
    const after = (weeks) => {
      const town = townOf({ modules: roomOn(DAYS + 7 * weeks - 1) / 10 })
      return outlook(town, counts(town, DAYS + 7 * weeks, 45, roomOn))
    }
    expect(after(0).high).toBeGreaterThan(35)
    expectAlike(after(2), outlook(townOf(), counts(townOf(), DAYS + 14, 45)), 0.12)
  })

  test.each([
    ['counts what overflowed', { modules: 2 }, (network) => counts(network, DAYS, 19)],
    ['has a cap of its own below its room', { modules: 4 }, (network) => counts(network, DAYS, 30, () => 20)],
    ['has a cap of its own above its room', { modules: 1 }, (network) => counts(network, DAYS, 30, () => 20)],
    [
      'had a cap while more modules were on record',
      { modules: 6, past_modules: [{ until: START, modules: 2 }] },
      (network) => counts(network, DAYS, 30, (day) => (day < 100 ? 20 : 60)),
    ],
  ])('a history is left as it is if it %s', (_, first, historyFor) => {
    const history = historyFor(townOf(first))
    expect(withTurnedAway(townOf(first), history).volumeM3).toBe(history.volumeM3)
  })

  test('no ceiling is found among sixty hubs with room', () => {
    const city = networkOf(
      range(60).map(() => ({ modules: 20 })),
      { settings: { module_m3: 0.12 } },
    )
    const history = noisyHistory(city, 364, (hub) => 0.3 + hub / 2)
    expect(withTurnedAway(city, history).fullDays).toEqual([])
  })
})

describe('a listed site with no modules and never a parcel', () => {
  function forecastWith(site, { other = { modules: 4 }, rules = [] } = {}) {
    const network = networkOf([other, { name: 'Kiosk', ...site }], { rules, settings: { min_modules: 1 } })
    const history = recordedHistory(network, 56, blocksOf(parcelsOf({ hubs: [{ id: 'A' }] }, 56, () => 20)))
    const from = addWeeks(START, 8)
    const { least, most } = stockLimits(fitForecast(network, history, { from, weeks: 1 }).network, from)
    return { ...outlook(network, history, 1, 56), limits: [least[1], most[1]] }
  }

  test.each([
    ['its stock is 0', { modules: 0 }, undefined],
    ['it has a minimum of its own', { min_modules: 2 }, undefined],
    ['the list gives no stock at all', {}, { other: {} }],
  ])('is not open where %s', (_, site, others) => {
    const { high, limits, assumed } = forecastWith(site, others)
    expect([high, ...limits]).toEqual([0, 0, 0])
    expect(assumed).toMatch(/^not open: Kiosk, which has no modules/)
  })

  test.each([
    ['opens', { opens: START }],
    ['like', { like: 'A' }],
    ['modules', { modules: 1 }],
    ['a hub that names it as its heir', {}, { other: { modules: 4, closes: '2026-03-01', demand_to: 'B' } }],
    ['a rule', {}, { rules: [{ hub_id: 'B', from: START, to: '2027-01-01', min_modules: 1 }] }],
  ])('is opened by %s', (_, site, others = undefined) => {
    const { usual, limits, assumed } = forecastWith(site, others)
    expect(usual).toBeGreaterThan(10)
    expect(limits[0]).toBe(1)
    expect(assumed).not.toContain('not open')
  })
})

describe('a silent hub is forecast from its other days, and named', () => {
  test.each([
    ['for the last week', 7, 0, 24],
    ['for the last fortnight, by the hour', 14, 0, 1],
    ['for ten weeks', 70, 0, 24],
    ['until three days ago', 17, 3, 24],
    ['for months, until three weeks ago', 100, 21, 24],
  ])('%s', (_, since, until, period_hours) => {
    const town = townOf({}, { period_hours })
    const all = parcelsOf(town, DAYS, () => 24)
    const heard = all.filter(({ id, day }) => id !== 'A' || day < DAYS - since || day >= DAYS - until)
    const mishap = outlookOf(town, DAYS, blocksOf(heard))
    expectAlike(mishap, outlookOf(town, DAYS, blocksOf(all)))
    expect(mishap.assumed).toMatch(/\bA\b/)
  })
})

describe('a rush that is over leaves the forecast as it was', () => {
  const town = networkOf(range(8).map(() => ({})))

  test.each([
    ['three weeks, and then a quiet one', 24, (_, ago) => (ago <= 7 ? 0.4 : ago <= 28 ? 1.8 : 1)],
    ['from a Thursday to a Wednesday', 24, (_, ago) => (ago <= 11 ? 0.6 : ago <= 32 ? 1.8 : 1)],
    ['a month ago', 60, (_, ago) => (ago > 28 && ago <= 56 ? 1.5 : 1)],
    ['at small hubs', 8, (_, ago) => (ago <= 7 ? 0.5 : ago <= 21 ? 2 : 1)],
    ['at one hub', 24, (hub, ago) => (hub > 0 || ago > 28 ? 1 : ago <= 7 ? 0.5 : 2)],
  ])('%s', (_, rate, factor) => {
    for (const days of SEEDS.map((seed) => 154 + 14 * seed)) {
      const [rushed, steady] = [factor, () => 1].map((of) =>
        noisyHistory(town, days, (hub, day) => rate * of(hub, days - day)),
      )
      expectNear(outlook(town, rushed).high, outlook(town, steady).high, 0.2)
    }
  })

  test('but rushes that keep coming widen it', () => {
    const [rushed, steady] = [1.8, 1].map((factor) =>
      noisyHistory(town, 196, (_, day) => (day % 49 >= 21 && day % 49 < 35 ? 24 * factor : 24)),
    )
    expect(outlook(town, rushed).high).toBeGreaterThan(1.2 * outlook(town, steady).high)
  })
})

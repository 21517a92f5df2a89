import { range } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { quantile } from '../../src/demand/forecast/statistics'
import { withTurnedAway } from '../../src/demand/full-hubs/turned-away'
import { addWeeks } from '../../src/model/calendar'
import { ahead, expectNear, noisyHistory } from './forecasts'
import { cappedTown, fullTown, hubsSeenFull, SHAPES, stockedFor } from './full-towns'
import { historyOf, mean, networkOf, START } from './histories'
import { parcelsOf, recordedHistory, turnAway } from './parcel-streams'

const ALL_SHAPES = Object.keys(SHAPES)

/** Hub A's daily peaks in the coming week, and the plan's warnings. */
function outlook({ network, history }) {
  const { at, said } = ahead(network, history)
  const peaks = range(7)
    .flatMap((day) => at(0, day))
    .sort((a, b) => a - b)
  return { usual: mean(peaks), high: quantile(peaks, 0.95), said }
}

const twinOf = (town) => outlook(fullTown({ ...town, places: Infinity, first: { modules: 20 } }))

describe('a hub that holds more or fewer parcels than is on record', () => {
  test.each([8, 17, 23, 35])('shows by its stays that it has %d places, and is forecast like its twin', (places) => {
    const town = { shape: 'stays', places, seed: places }
    const [mishap, twin] = [outlook(fullTown(town)), twinOf(town)]
    expectNear(mishap.usual, twin.usual, 0.12)
    expectNear(mishap.high, twin.high, 0.15)
    expect(mishap.said).not.toContain('higher than shown')
  })

  test('is followed when doors break, three weeks before the end', () => {
    const town = { shape: 'stays', places: (day) => (day < 161 ? 20 : 16), seed: 11 }
    expectNear(outlook(fullTown(town)).usual, twinOf(town).usual, 0.12)
  })

  test('shows by counts that stop at 17', () => {
    const network = networkOf([{ modules: 2 }, { modules: 9 }, { modules: 9 }], { settings: { module_m3: 0.3 } })
    const { deliveries } = noisyHistory(network, 140, () => 20)
    const history = historyOf(network, 140, (hub, day) => Math.min(deliveries[3 * day + hub], hub ? Infinity : 17))
    expectNear(outlook({ network, history }).usual, 20, 0.12)
  })
})

describe('a full hub whose history shows no ceiling', () => {
  test.each(ALL_SHAPES.slice(1))('is forecast well above its room, with no promise of a low risk, from %s', (shape) => {
    for (const places of [17, 20]) {
      const town = { shape, places, seed: 12 }
      const mishap = outlook(fullTown(town))
      expect(mishap.high).toBeGreaterThan(1.75 * places)
      expect(mishap.high).toBeLessThan(1.15 * twinOf(town).high)
      expect(mishap.said).toContain('higher than shown')
    }
  })

  test('is found more often than not in five weeks', () => {
    const towns = range(21, 29).map((seed) => fullTown({ shape: 'counts', places: 17, weeks: 5, seed }))
    expect(towns.filter((town) => hubsSeenFull(town).includes(0)).length).toBeGreaterThan(4)
  })

  test('is found in hourly periods', () => {
    const settings = { period_hours: 1, dwell_periods: 20 }
    expect(hubsSeenFull(fullTown({ shape: 'scans', places: 20, seed: 13, settings }))).toEqual([0])
  })

  test('is found where every hub is full', () => {
    const network = networkOf(
      range(4).map(() => ({ modules: 2 })),
      { settings: { module_m3: 0.3 } },
    )
    const taken = network.hubs.flatMap(({ id }, seed) =>
      turnAway(
        parcelsOf({ hubs: [{ id: 'A' }] }, 182, () => 40, { seed }),
        () => 20,
      ).taken.map((one) => ({ ...one, id })),
    )
    expect(hubsSeenFull({ network, history: recordedHistory(network, 182, SHAPES.scans(taken)) })).toEqual([0, 1, 2, 3])
  })

  test.each([
    ['on record', 1, { past_modules: [{ until: addWeeks(START, 26), modules: 2 }] }],
    ['on record', 2, { past_modules: [{ until: addWeeks(START, 26), modules: 2 }] }],
    ['not on record', 1, {}],
    ['not on record', 2, {}],
  ])('keeps its demand when its old stock is %s, %d weeks after it was enlarged', (_, weeks, record) => {
    const places = (day) => (day < 182 ? 20 : 60)
    const town = { shape: 'counts', places, weeks: 26 + weeks, seed: 14, first: { modules: 6, ...record } }
    const mishap = outlook(fullTown(town))
    expectNear(mishap.usual, twinOf(town).usual, 0.15)
    expect(mishap.said).not.toContain('higher than shown')
  })

  test('is asked about until the planner answers, and is left as it is if its demand is just steady', () => {
    const judged = (...full_hubs) => {
      const { network, history } = fullTown({ shape: 'scans', places: 20, seed: 15, settings: { full_hubs } })
      return withTurnedAway(network, history).turnedAway
    }
    const [asked] = judged()
    expect(asked).toMatchObject({ hub: 0, isInDoubt: true })
    expect(judged({ hub_id: 'A', was: 'full' })).toEqual([{ ...asked, isInDoubt: false }])
    expect(judged({ hub_id: 'A', was: 'steady' })).toEqual([])
  })
})

describe('a hub is not taken for full', () => {
  test.each(ALL_SHAPES)('if it took every parcel, whatever its stock, from %s', (shape) => {
    const town = fullTown({ shape, places: Infinity, seed: 16, hubs: 10, weeks: 16 })
    for (const share of [0.83, 1.13]) expect(hubsSeenFull(stockedFor(town, share))).toEqual([])
  })

  test('if all hubs are as steady', () => {
    expect(hubsSeenFull(stockedFor(cappedTown(17, 26), 1.13))).toEqual([])
  })

  test('if it has far more room than parcels', () => {
    expect(hubsSeenFull(fullTown({ shape: 'counts', places: 20, seed: 18, first: { modules: 9 } }))).toEqual([])
  })

  test('if more modules brought no more parcels', () => {
    const first = { modules: 4, past_modules: [{ until: addWeeks(START, 25), modules: 2 }] }
    expect(hubsSeenFull(fullTown({ shape: 'counts', places: 20, seed: 19, first }))).toEqual([])
  })

  test('if it gets the same number every day, and its stays show room to spare', () => {
    const network = networkOf([{ modules: 3 }, { modules: 9 }, { modules: 9 }], { settings: { module_m3: 0.3 } })
    const seen = new Map()
    const parcels = parcelsOf(network, 140, () => 40, { seed: 20 }).filter(
      ({ id, day }) => id !== 'A' || seen.set(day, (seen.get(day) ?? 0) + 1).get(day) <= 16,
    )
    expect(hubsSeenFull({ network, history: recordedHistory(network, 140, SHAPES.stays(parcels)) })).toEqual([])
  })
})

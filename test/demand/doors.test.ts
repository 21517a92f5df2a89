import { mean, range, sum } from 'd3-array'
import { expect, test } from 'vitest'
import { forecast } from '../../src/demand/forecast/forecast'
import { demandHistory } from '../../src/demand/history/history'
import { HistoryBuilder } from '../../src/demand/history/history-builder'
import { dayOf } from '../../src/model/calendar'
import { bySizeFromText } from '../../src/model/doors'
import { completeNetwork } from '../../src/model/network'
import { sizeColumns } from '../../src/model/scenarios'
import { parseSettings } from '../../src/model/settings'
import { NO_TABLES } from '../../src/model/tables'
import { say } from '../../src/text/say'
import { dice, MONDAY } from '../support/networks'

const START = 1440 * dayOf(MONDAY)
const DOORS = { S: 5, M: 2, L: 1 }

function townOf(stays, { hub, settings } = {}) {
  const builder = new HistoryBuilder('parcels.csv', 'stays', ['left', 'size', 'volumeM3'])
  for (const [day, from, to, size, volumeM3] of stays) {
    builder.add('A', { time: START + 1440 * day + 60 * from, left: START + 1440 * day + 60 * to, size, volumeM3 })
  }
  const network = completeNetwork({
    ...NO_TABLES,
    settings: { doors: DOORS, period_hours: 24, country: 'none', scenario_count: 400, ...settings },
    hubs: [{ hub_id: 'A', lat: 50, lon: 8, modules: 9, ...hub }],
  })
  const blocks = builder.finish().map((block) => ({ ...block, coversFrom: MONDAY }))
  const history = demandHistory(blocks, network)
  return { history, ahead: () => forecast(network, history, { from: '2027-03-29', weeks: 1, seed: 1 }) }
}

/** Twelve weeks of twelve parcels a day, each of which `sizeOf` names, or drops with null. */
const daily = (sizeOf) =>
  range(84).flatMap((day) =>
    range(12)
      .map((nth) => [day, 9, 23, sizeOf(day, nth)])
      .filter((stay) => stay[3] !== null),
  )

test('a history counts the peak of each size or larger, by name or by volume, and leaves out what no door takes', () => {
  const first = [
    [0, 8, 10, 'L'],
    [0, 8, 10, 'large'],
    [0, 9, 12, 'XL'],
    [0, 9, 12, undefined, 0.3],
    [0, 11, 14, 'xs'],
    [0, 11, 14, 'm'],
    [0, 11, 14, undefined, 0.03],
    [0, 11, 14, undefined, 0.09],
    [0, 11, 14, 'Tube'],
  ]
  const { history, ahead } = townOf([...first, ...daily(() => 'S').filter(([day]) => day > 0)])
  // At 8 two are large. At 11 five are inside, of which four have a size, three are M or larger, and one is L.
  expect(history.volumeM3[0]).toBeCloseTo(5 * 0.03, 9)
  expect(sizeColumns(history).map((column) => column[0])).toEqual([1, 1, 2])
  const { warnings, assumed } = ahead()
  expect(warnings.map((line) => say(line)).join()).toContain('2 parcels in the history are larger than every door (XL)')
  expect(assumed.map((line) => say(line)).join()).toMatch(
    /1 parcel in the history .* has no size.*Tube match no door.*M up to 46 litres/,
  )
  expect(
    townOf(first.concat([[9, 1, 2, 'S']]), { settings: { doors: { ...DOORS, XL: 0 } }, hub: { fixed_doors: 'XL=1' } })
      .history.sizes,
  ).toContain('XL')
})

test('scenarios have the history’s mix of sizes, even if older exports had none, and its days of many large parcels', () => {
  const largeIn = (stays, town) => {
    const [week] = townOf(stays, town).ahead().scenarios.weeks
    const columns = sizeColumns(week)
    expect(sum(columns.flatMap((column) => [...column]))).toBeCloseTo(sum(week.volumeM3) / 0.03, 3)
    return [...columns[2]]
  }
  const { chance } = dice(1)
  const [even, bunched] = [
    daily((day) => (day < 42 ? undefined : chance(0.25) ? 'L' : 'S')),
    daily((day) => (chance(day % 4 ? 0.1 : 0.7) ? 'L' : 'S')),
  ].map((stays) => {
    const large = largeIn(stays)
    const usual = 12 * mean(stays, ([, , , size]) => size && Number(size === 'L'))
    expect(mean(large) / usual).toBeCloseTo(1, 1)
    return large
  })
  const manyIn = (large) => mean(large, (count) => Number(count >= 8))
  expect(manyIn(even)).toBeLessThan(0.02)
  expect(manyIn(bunched)).toBeGreaterThan(0.08)

  // Two large doors turned the others away, so more will come than were held.
  let held = 0
  const capped = daily((_, nth) => {
    if (nth === 0) held = 0
    return chance(0.2) ? (held++ < 2 ? 'L' : null) : 'S'
  })
  const seen = capped.filter((stay) => stay[3] === 'L').length / 84
  expect(mean(largeIn(capped))).toBeLessThan(1.1 * seen)
  expect(mean(largeIn(capped, { hub: { modules: 2 } }))).toBeGreaterThan(1.25 * seen)
})

test('doors that cannot be read are refused', () => {
  expect(bySizeFromText('{"S": 4, "Extra large": 1}')).toEqual({ S: 4, 'Extra large': 1 })
  expect(bySizeFromText('S=4 M=2')).toEqual({ S: 4, M: 2 })
  for (const text of ['4', 'S=', 'S=-1', 'S=1; s=2', 'S=1 and more']) expect(bySizeFromText(text), text).toBeUndefined()
  for (const doors of [{}, { S: 0 }, { S: 1.5 }, { S: 1, s: 1 }, [5], 8]) {
    expect(() => parseSettings({ doors }, 'settings.json')).toThrow(/doors/)
  }
})

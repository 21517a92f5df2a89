import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { dayOf } from '../../src/model/calendar'
import { demandHistory, demandRows, summariseHistory } from '../../src/demand/history/history'
import { HistoryBuilder } from '../../src/demand/history/history-builder'
import { completeSettings } from '../../src/model/settings'

const MONDAY = dayOf('2027-01-04')
/** Minutes, from a day (0 is Monday the 4th) and an hour. */
const at = (day, hour = 0) => (MONDAY + day) * 1440 + Math.round(hour * 60)

function exported(shape, records, columns = [...new Set(records.flatMap(Object.keys))].filter((key) => key !== 'hub')) {
  const builder = new HistoryBuilder('export.csv', shape, shape === 'stays' ? [...columns, 'left'] : columns)
  for (const { hub = 'A', ...record } of records) builder.add(hub, record)
  return builder.finish()
}

function demand(blocks, { settings = {}, hubs = ['A'], before = undefined } = {}) {
  const network = {
    hubs: hubs.map((id) => ({ id })),
    settings: completeSettings({ period_hours: 24, parcel_m3: 1, ...settings }),
  }
  const { volumeM3, pickups, deliveries, staysOf: _, ...rest } = demandHistory(blocks, network, before)
  return { ...rest, volume: [...volumeM3], pickups: [...pickups], deliveries: [...deliveries] }
}

const daily = (days, count) => days.flatMap((day) => Array.from({ length: count }, () => ({ time: at(day, 9) })))

describe('volume', () => {
  test('stays give the peak held at once, and in the same minute leaving comes first', () => {
    const stays = [
      { time: at(0, 8), left: at(0, 10) },
      { time: at(0, 10), left: at(2) },
      { time: at(1, 9), left: at(1, 10) },
      { time: at(2, 9), left: at(2, 9) },
    ]
    expect(demand(exported('stays', stays))).toMatchObject({ volume: [1, 2, 0], deliveries: [2, 1, 1] })
  })

  test('scans stay for dwell_periods, at the volume of their size', () => {
    const scans = [
      { time: at(0, 8), size: 'L', parcels: 2, isPickup: true },
      { time: at(2, 8), size: '', parcels: 1, isPickup: false },
    ]
    expect(demand(exported('scans', scans), { settings: { dwell_periods: 2, size_m3: { l: 5 } } })).toMatchObject({
      volume: [10, 10, 1],
      pickups: [2, 0, 0],
      deliveries: [0, 0, 1],
    })
  })

  test('a count with no reading is unknown, and one with no row is zero', () => {
    const counts = [0, 1, 3].map((day) => ({ time: at(day), parcels: day === 1 ? NaN : 2 }))
    expect(demand(exported('counts', counts))).toMatchObject({ volume: [2, NaN, 0, 2], pickups: [0, NaN, 0, 0] })
  })

  test('parcels that just fill a module do not spill over it', () => {
    expect(demand(exported('scans', daily([0], 25)), { settings: { parcel_m3: 0.03 } }).volume).toEqual([0.75])
  })

  test('rows stop with the period of the last arrival', () => {
    const blocks = exported('stays', [{ time: at(0, 8.5), left: at(1) }, { time: at(0, 10) }])
    expect([...demandRows(blocks, completeSettings({}))].map((row) => [row.hour, row.volume_m3])).toEqual([
      ['2027-01-04T08:00', 0.03],
      ['2027-01-04T09:00', 0.03],
      ['2027-01-04T10:00', 0.06],
    ])
  })
})

describe('coverage', () => {
  test('a Friday export whose arrivals are over has all of its Friday, and nothing after it', () => {
    const { days, volume } = demand(exported('scans', daily([0, 1, 2, 3, 4], 1)), { settings: { period_hours: 12 } })
    expect(days).toBe(5)
    expect(volume.slice(-4)).toEqual([1, 0, 1, 0])
  })

  test('days between exports are unknown, and are listed as a gap', () => {
    const blocks = [...exported('scans', daily([0], 1)), ...exported('scans', daily([3], 1))]
    expect(demand(blocks).volume).toEqual([1, NaN, NaN, 1])
    expect(summariseHistory(blocks).gaps).toEqual([{ from: '2027-01-05', to: '2027-01-06' }])
  })

  test('an empty Wednesday is missing, while Sundays that are always empty are quiet', () => {
    const days = [...Array(22).keys()].filter((day) => day % 7 !== 6 && day !== 9)
    const { volume } = demand(exported('scans', daily(days, 20)))
    expect([volume[6], volume[9], volume[13]]).toEqual([0, NaN, 0])
  })

  test('a file for one town says nothing of another, nor of a hub with no history', () => {
    const blocks = [...exported('scans', daily([0, 1], 1)), ...exported('scans', [{ hub: 'B', time: at(0, 9) }])]
    expect(demand(blocks, { hubs: ['A', 'B', 'C'] }).volume).toEqual([1, 1, NaN, 1, NaN, NaN])
  })
})

describe('overlap', () => {
  test('a later export completes a blank left, though it has gained a column', () => {
    const friday = exported('stays', [{ time: at(0, 8) }, { time: at(0, 8) }])
    const later = exported('stays', [
      { time: at(0, 8), left: at(1, 8), size: 'S' },
      { time: at(0, 8), left: at(0, 9), size: 'S' },
      { time: at(2, 8), size: 'S' },
    ])
    expect(demand([...friday, ...later])).toMatchObject({ volume: [2, 1, 1], deliveries: [2, 0, 1] })
  })

  test('a parcel that no later export completes does not stay for good', () => {
    const first = exported('stays', [{ time: at(0, 8) }])
    const second = exported(
      'stays',
      [1, 2, 3].map((day) => ({ time: at(day, 9), left: at(day, 12) })),
    )
    expect(demand([...first, ...second]).volume).toEqual([1, 1, 1, 1])
  })

  test('of two counts for one hour the fuller holds, and other shapes are not added to it', () => {
    const counts = (parcels) => exported('counts', [{ time: at(0, 9), parcels }])
    const blocks = [...counts(3), ...counts(NaN), ...counts(5), ...exported('scans', daily([0], 4))]
    expect(demand(blocks)).toMatchObject({ volume: [5], deliveries: [5] })
  })
})

describe('for any stays', () => {
  const stays = fc.array(
    fc
      .record({
        hub: fc.constantFrom('A', 'B'),
        hour: fc.nat(60).map((step) => 6 * step + 1),
        hours: fc.nat(80),
        isPickup: fc.boolean(),
      })
      .map(({ hour, hours, ...rest }) => ({ ...rest, time: at(0, hour), left: at(0, hour + hours) })),
    { minLength: 1, maxLength: 60, size: 'max' },
  )
  const options = { hubs: ['A', 'B'], settings: { period_hours: 4 } }
  const asOf = (records, minute) =>
    records.filter(({ time }) => time < minute).map((s) => ({ ...s, left: s.left < minute ? s.left : undefined }))

  test('the volume is the most inside in any hour of the period', () => {
    const property = fc.property(stays, (records) => {
      const rows = [...demandRows(exported('stays', records), completeSettings({ period_hours: 4, parcel_m3: 1 }))]
      for (const { hub_id, hour, volume_m3 } of rows) {
        const inside = (minute) => records.filter((s) => s.hub === hub_id && s.time <= minute && minute < s.left).length
        const start = Date.parse(`${hour}Z`) / 60_000
        expect(volume_m3).toBe(Math.max(...[0, 60, 120, 180].map((offset) => inside(start + offset))))
      }
      expect(rows.reduce((sum, row) => sum + row.pickups + row.deliveries, 0)).toBe(records.length)
    })
    fc.assert(property, { seed: 1 })
  })

  test('an earlier export of the same parcels changes nothing', () => {
    const property = fc.property(stays, fc.nat(15), (records, day) => {
      const whole = exported('stays', records)
      expect(demand([...exported('stays', asOf(records, at(day))), ...whole], options)).toEqual(demand(whole, options))
    })
    fc.assert(property, { seed: 2 })
  })

  test('nothing from `before` on has any influence', () => {
    const property = fc.property(stays, stays, fc.nat(15), (one, other, day) => {
      const read = (...lists) =>
        demand(
          lists.flatMap((records) => exported('stays', records)),
          { ...options, before: MONDAY + day },
        )
      expect(read(one, other)).toEqual(read(asOf(one, at(day)), asOf(other, at(day))))
    })
    fc.assert(property, { seed: 3 })
  })
})

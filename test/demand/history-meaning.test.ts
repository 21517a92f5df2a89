import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { weekAfter } from '../../src/demand/history/demand-history'
import { describeFindings } from '../../src/demand/history/describe-findings'
import { coverageOf, demandHistory, summariseHistory } from '../../src/demand/history/history'
import { HistoryBuilder, withFacts } from '../../src/demand/history/history-builder'
import { blocksOfLog } from '../../src/demand/history/join-logs'
import { STEP, StepLog } from '../../src/demand/history/step-log'
import { sourceDoubt } from '../../src/demand/history/source-doubt'
import { checkHistory } from '../../src/import/check-history'
import { completeSettings } from '../../src/model/settings'
import { sum } from '../../src/model/statistics'
import { say } from '../../src/text/say'

const MONDAY = dayOf('2027-01-04')
const DAYS = 70
const HUBS = ['A', 'B', 'C', 'D']
/** Minutes, from a day (0 is Monday the 4th) and an hour. */
const at = (day, hour = 0) => (MONDAY + day) * 1440 + Math.round(hour * 60)
const dayIn = ({ time }) => Math.floor(time / 1440) - MONDAY
const date = (day) => dateOf(MONDAY + day)

/** Poisson arrivals from 07:00 to 19:00, which stay 1 to 48 hours. */
function parcelsOf(seed = 1, rate = (_hub, _day) => 20, days = DAYS) {
  let state = seed * 7919
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647
  const parcels = []
  for (let day = 0; day < days; day++) {
    for (const hub of HUBS) {
      for (let part = -Math.log(random()) / rate(hub, day); part < 1; part -= Math.log(random()) / rate(hub, day)) {
        const time = at(day, 7 + 12 * part)
        parcels.push({ hub, time, left: time + Math.round(60 + 47 * 60 * random()), luck: random() })
      }
    }
  }
  return parcels
}

function exported(shape, parcels, facts = {}, file = 'export.csv') {
  const columns = { stays: ['left'], scans: [], refusals: [], hourly: ['parcels'], daily: ['parcels'] }[shape]
  const step = { hourly: 60, daily: 1440 }[shape]
  const builder = new HistoryBuilder(file, step ? 'counts' : shape, columns)
  const counts = new Map()
  for (const { hub, time, left } of parcels) {
    if (!step) builder.add(hub, { time, left })
    else counts.set(`${hub} ${time - (time % step)}`, (counts.get(`${hub} ${time - (time % step)}`) ?? 0) + 1)
  }
  for (const [key, count] of counts) builder.add(key[0], { time: Number(key.slice(2)), parcels: count })
  return withFacts(builder.finish(), facts)
}

const asOf = (parcels, end) =>
  parcels.filter(({ time }) => time < end).map((p) => ({ ...p, left: p.left < end ? p.left : undefined }))
const arriving = (parcels, start, end) => parcels.filter(({ time }) => start <= time && time < end)
const inside = (parcels, start, end) => asOf(parcels, end).filter(({ left = Infinity }) => left >= start)
const leaving = (parcels, start, end) => parcels.filter(({ left }) => start <= left && left < end)

function read(blocks, { settings = {}, hubs = {}, events = [], before = undefined } = {}) {
  const network = {
    hubs: HUBS.map((id) => ({ id, ...hubs[id] })),
    events,
    settings: completeSettings({ period_hours: 24, parcel_m3: 1, ...settings }),
  }
  return demandHistory(blocks, network, before === undefined ? undefined : MONDAY + before)
}
const gridOf = ({ firstDay, days, volumeM3, deliveries }) => ({
  firstDay,
  days,
  volume: volumeM3.join(),
  deliveries: deliveries.join(),
})
const volumeOn = ({ firstDay, volumeM3 }, day, hub = 0) => volumeM3[(MONDAY + day - firstDay) * HUBS.length + hub]
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index)
/** After the first week, in which the hubs fill. */
const unknownDays = (history, hub = 0) =>
  range(7, history.firstDay + history.days - 1 - MONDAY).filter((day) => Number.isNaN(volumeOn(history, day, hub)))

/** The mean volume on these days at all hubs, over that of the twin. NaN if a day is unknown. */
function against(history, twin, first, last) {
  const total = (one) => sum(range(first, last).flatMap((day) => HUBS.map((_, hub) => volumeOn(one, day, hub))))
  return total(history) / total(twin)
}
const said = ({ findings }) =>
  describeFindings(findings, [])
    .map((line) => say(line))
    .join(' ')

const SHAPES = ['stays', 'scans', 'hourly', 'daily']
const all = parcelsOf()

describe('a part of a day', () => {
  const longer = parcelsOf(1, undefined, DAYS + 1)

  test.each(SHAPES.flatMap((shape) => [7.2, 10, 13].map((hour) => [shape, hour])))(
    '%s cut on Monday at %d end on Sunday',
    (shape, hour) => {
      for (const period_hours of shape === 'daily' ? [24] : [1, 6, 24]) {
        const [cut, whole] = [hour, 0].map((end) =>
          read(exported(shape, asOf(longer, at(DAYS, end))), { settings: { period_hours } }),
        )
        expect(gridOf(cut)).toEqual(gridOf(whole))
        expect([cut, whole].map(({ findings }) => findings.lastWholeDate)).toEqual([date(DAYS - 1), undefined])
        expect(weekAfter(cut)).toBe(date(DAYS))
      }
    },
  )

  test.each(SHAPES)('%s that begin in the afternoon begin on the next day', (shape) => {
    expect(summariseHistory(exported(shape, arriving(all, at(0, 14), Infinity))).firstDate).toBe(date(1))
  })

  test.each(SHAPES)('%s cut on Friday evening have their Friday', (shape) => {
    expect(summariseHistory(exported(shape, asOf(all, at(67, 19.5)))).lastDate).toBe(date(67))
  })

  test.each([
    ['daily', 67, 300],
    ['daily', 67, 9999],
    ['hourly', 62, 9999],
  ])('in %s counts, a freak on day %d of %d parcels leaves the last day whole', (shape, day, count) => {
    const freak = Array.from({ length: count }, () => ({ hub: 'A', time: at(day, 23) }))
    expect(summariseHistory(exported(shape, [...all, ...freak])).lastDate).toBe(date(69))
  })

  test('daily totals of a busy network that lack their last two hours end the day before', () => {
    const busy = parcelsOf(1, () => 250, 29)
    const lastDate = (hour) => summariseHistory(exported('daily', asOf(busy, at(28, hour)))).lastDate
    expect([lastDate(17), lastDate(24)]).toEqual([date(27), date(28)])
  })

  test('the rest of a day is missed if the next export begins on the day after', () => {
    const parts = [arriving(all, 0, at(35, 10)), arriving(all, at(36), Infinity)]
    expect(unknownDays(read(parts.flatMap((part) => exported('scans', part))))).toEqual([35])
  })
})

describe("an export's stretch", () => {
  const missing = (list, hour = 0) => [
    ...exported('stays', list(all, 0, at(49, hour))),
    ...exported('stays', list(all, at(56, hour), at(DAYS))),
  ]

  test('leftovers are no evidence for the days on which they came', () => {
    expect(unknownDays(read(missing(inside)))).toEqual(range(49, 55))
    expect(coverageOf(missing(inside)).map(({ from, to }) => [from, to])).toEqual([
      [date(0), date(48)],
      [date(56), date(69)],
    ])
    expect(unknownDays(read(missing(inside, 13)))).toEqual(range(49, 56))
  })

  test('an export of the parcels that left lacks its last days', () => {
    const history = read(missing(leaving))
    expect(unknownDays(history)).toEqual(expect.arrayContaining(range(48, 55)))
    const whole = read(exported('stays', all))
    for (const day of range(7, 69).filter((known) => volumeOn(history, known) >= 0)) {
      expect(volumeOn(whole, day) - volumeOn(history, day)).toBeLessThanOrEqual(2)
    }
  })

  test('where only arrivals are listed, the hubs take a day to fill', () => {
    const history = read(missing(arriving))
    expect(unknownDays(history)).toEqual(range(49, 56))
    expect([volumeOn(history, 0), volumeOn(history, 1) > 0]).toEqual([NaN, true])
  })

  test('a stated stretch holds, whatever the rows say', () => {
    const rows = arriving(all, 0, at(68))
    expect(volumeOn(read(exported('scans', rows, { coversTo: date(69) })), 69)).toBe(0)
    const shorter = exported('scans', rows, { coversFrom: date(7), coversTo: date(62) })
    expect(read(shorter)).toMatchObject({ firstDay: MONDAY + 7, days: 56 })
    expect(coverageOf(shorter)).toMatchObject([{ from: date(7), to: date(62), isStated: true }])
  })
})

describe('silences', () => {
  const without = (first, last, parcels = all) =>
    parcels.filter((p) => p.hub !== 'A' || dayIn(p) < first || dayIn(p) > last)

  test.each(SHAPES)('in %s, a silent week is unknown until the hub has filled again', (shape) => {
    const history = read(exported(shape, without(50, 56)))
    expect(history.findings.silences).toMatchObject([{ hubId: 'A', from: date(50), to: date(56), isOngoing: false }])
    expect(unknownDays(history)).toEqual(range(50, shape === 'stays' ? 57 : 56))
    expect(unknownDays(history, 1)).toEqual([])
  })

  test('is named, until it is answered', () => {
    const blocks = exported('daily', without(63, 69))
    const [line] = describeFindings(read(blocks).findings, [{ id: 'A', name: 'Station' }])
    expect(say(line)).toMatch(/Station \(2027-03-08 to 2027-03-14\).*unknown/)
    const answered = (was) => read(blocks, { settings: { silences: [{ hub_id: 'A', from: date(63), was }] } })
    expect([volumeOn(answered('quiet'), 65), volumeOn(answered('offline'), 65)]).toEqual([0, NaN])
    expect([...answered('quiet').findings.silences, ...answered('offline').findings.silences]).toEqual([])
  })

  test('a closure, an event, a weekly closing day and a holiday everywhere are none', () => {
    const silences = (parcels, options) => read(exported('scans', parcels), options).findings.silences
    expect(silences(without(63, 69), { hubs: { A: { closes: date(62) } } })).toEqual([])
    const events = [{ hub_id: 'A', from: date(50), to: date(56), factor: 0 }]
    expect(silences(without(50, 56), { events })).toEqual([])
    expect(silences(parcelsOf(2, (hub, day) => (hub === 'A' && day % 7 === 6 ? 0 : 60)))).toEqual([])
    expect(silences(parcelsOf(2, (hub, day) => (day === 50 ? Number(hub === 'B') * 3 : 60)))).toEqual([])
  })

  test('sparse hubs, and hubs whose parcels come in batches, have none by chance', () => {
    for (let seed = 1; seed <= 10; seed++) {
      const isVanDay = (day) => Math.sin(seed + day * day) > 0.3
      const rate = (hub, day) => ({ A: 0.3, B: 2, C: isVanDay(day) ? 30 : 0, D: 10 })[hub]
      expect(read(exported('scans', parcelsOf(seed, rate, 200))).findings.silences).toEqual([])
    }
  })

  test('one that has lasted a quarter counts as no demand only at a hub with no modules', () => {
    const blocks = exported('daily', without(30, 139, parcelsOf(1, undefined, 140)))
    const [empty, stocked] = [0, 4].map((modules) => read(blocks, { hubs: { A: { modules } } }))
    expect(empty.findings).toMatchObject({ silences: [], stoppedHubs: [{ hubId: 'A', from: date(30) }] })
    expect(stocked.findings).toMatchObject({ silences: [{ hubId: 'A', from: date(30) }], stoppedHubs: [] })
    expect([volumeOn(empty, 139), volumeOn(stocked, 139)]).toEqual([0, NaN])
  })

  test('is judged without what came later', () => {
    const [blocks, known] = [without(50, 56), asOf(without(50, 56), at(54))].map((list) => exported('stays', list))
    const history = read(blocks, { before: 54 })
    expect(history.findings.silences).toMatchObject([{ to: date(53), isOngoing: true }])
    expect(gridOf(history)).toEqual(gridOf(read(known)))
  })
})

describe('parcels with no leaving time', () => {
  const mean = (history) => range(42, 69).reduce((sum, day) => sum + volumeOn(history, day), 0) / 28

  test.each([0.02, 0.3])('leave as the others do, when they are %d of all', (lost) => {
    const blank = all.map((p) => (p.luck < lost ? { ...p, left: undefined } : p))
    const [mishap, twin] = [blank, all].map((list) => read(exported('stays', asOf(list, at(DAYS)))))
    expect([mishap, twin].map(({ findings }) => describeFindings(findings, []).length)).toEqual([1, 0])
    expect(mean(mishap) / mean(twin)).toBeCloseTo(1, 1)
  })

  const twin = read(exported('stays', asOf(all, at(DAYS))))
  const closed = (leftOf) => all.map((p) => (p.luck < 0.03 ? { ...p, left: leftOf(p) } : p))

  test.each([
    ['at the end', () => at(69, 23)],
    ['over some minutes', ({ luck }) => at(69, 22) + Math.floor(500 * luck)],
    ['each month', (p) => at(35 * Math.floor(dayIn(p) / 35) + 34, 23)],
  ])('include those that are closed in a batch %s', (_, leftOf) => {
    const history = read(exported('stays', asOf(closed(leftOf), at(DAYS))))
    expect(against(history, twin, 56, 69)).toBeCloseTo(1, 1)
    expect(said(history)).toMatch(/batch/)
  })

  test('include those that each weekly export stamps with its own time', () => {
    const weeks = range(1, 10).flatMap((week) => {
      const listed = inside(
        closed(() => undefined),
        at(7 * week - 7),
        at(7 * week),
      )
      return exported(
        'stays',
        listed.map((p) => ({ ...p, left: p.left ?? at(7 * week) - 1 })),
      )
    })
    expect(against(read(weeks), twin, 42, 69)).toBeCloseTo(1, 1)
  })

  test.each([
    ['a crew clears out each week', (p) => at(7 * Math.floor(dayIn(p) / 7) + 14, 9)],
    ['expire after 30 days', (p) => at(dayIn(p) + 30)],
  ])('do not include those that %s', (_, leftOf) => {
    expect(against(read(exported('stays', closed(leftOf))), twin, 42, 62)).toBeGreaterThan(1.15)
  })

  test.each([
    ['none', () => false, 0],
    ['3% of its leavings', ({ luck }) => luck < 0.03, 1],
    ['the leavings of the week before', (p) => dayIn({ time: p.left }) % 7 < dayIn(p) % 7, 1],
    ["one hub's leavings now and then", ({ hub, luck }) => hub === 'A' && luck < 0.03, 1],
  ])('do not pile up where each weekly log without numbers lacks %s', (_, isLost, lines) => {
    const steps = all.flatMap((p) => [
      { ...p, kind: STEP.delivery },
      ...(isLost(p) ? [] : [{ ...p, time: p.left, kind: STEP.left }]),
    ])
    const logs = range(0, 9).flatMap((week) => {
      const log = new StepLog()
      for (const step of arriving(steps, at(7 * week), at(7 * week + 7))) {
        log.add({ ...step, key: 0, size: '', volumeM3: NaN, part: 0 })
      }
      return blocksOfLog(`${week}.csv`, log.finish())
    })
    const history = read(logs)
    expect(Math.abs(against(history, twin, 42, 69) - 1)).toBeLessThan(0.1)
    expect(describeFindings(history.findings, [])).toHaveLength(lines)
  })

  test('stay if they are really inside at the end', () => {
    const settings = { period_hours: 1 }
    const [cut, whole] = [asOf(all, at(DAYS)), all].map((list) => read(exported('stays', list), { settings }))
    expect(gridOf(cut)).toEqual(gridOf(whole))
  })
})

describe('sources', () => {
  const [red, blue] = [all.filter(({ luck }) => luck < 0.5), all.filter(({ luck }) => luck >= 0.5)]
  const withBlue = (list, others = red) =>
    read([...exported('daily', others, { carrier: 'Red' }), ...exported('daily', list, { carrier: 'Blue' })])

  test('overlap counts once within one, however its name is spelt', () => {
    const twice = [...exported('daily', all, { carrier: 'DPD' }), ...exported('daily', red, { carrier: 'dpd ' })]
    expect(gridOf(read(twice))).toEqual(gridOf(read(exported('daily', all))))
  })

  test('those that are added up are named', () => {
    expect(said(withBlue(blue))).toBe('The parcels from Blue and Red are added up.')
  })

  test.each(SHAPES)('%s of one carrier under two names count once', (shape) => {
    const whole = gridOf(read(exported(shape, all)))
    for (const [end, start] of [
      [70, 42],
      [45, 42],
    ]) {
      const history = read([
        ...exported(shape, arriving(all, 0, at(end)), { carrier: 'Hermes' }),
        ...exported(shape, arriving(all, at(start), Infinity), { carrier: 'Evri' }),
      ])
      expect(gridOf(history)).toEqual(whole)
      expect(said(history)).toMatch(/^The parcels from Hermes are the same as those from Evri [^.]*\.$/)
    }
  })

  test('leftovers are enough to show that a carrier has a new name', () => {
    const history = read([
      ...exported('stays', inside(all, 0, at(42)), { carrier: 'DPD' }),
      ...exported('stays', inside(all, at(42), at(DAYS)), { carrier: 'DPD GmbH' }),
    ])
    expect(gridOf(history)).toEqual(gridOf(read(exported('stays', asOf(all, at(DAYS))))))
  })

  test.each([70, 56])('a total is not added to its parts, which end on day %d', (end) => {
    const parts = Object.entries({ Red: red, Blue: blue }).flatMap(([carrier, list]) =>
      exported('daily', arriving(list, 0, at(end)), { carrier }),
    )
    const history = read([...parts, ...exported('daily', all, { carrier: 'All' })])
    expect(gridOf(history)).toEqual(gridOf(read(exported('daily', all))))
  })

  test('carriers that bring as many as each other by contract still add up', () => {
    const fixed = range(0, 69).flatMap((day) => range(0, 39).map((nth) => ({ hub: HUBS[nth % 4], time: at(day, 9) })))
    expect(volumeOn(withBlue(fixed, fixed), 50)).toBe(20)
  })

  test.each(SHAPES)('in %s, the share of a late one is estimated', (shape) => {
    const blocks = [
      ...exported(shape, asOf(red, at(DAYS)), { carrier: 'Red' }),
      ...exported(shape, asOf(blue, at(49)), { carrier: 'Blue' }),
    ]
    const history = read(blocks)
    expect(history.findings.lateSources).toEqual([{ carrier: 'Blue', lastDate: date(48) }])
    expect(against(history, read(exported(shape, all)), 49, 69)).toBeCloseTo(1, 1)
    expect(said(history)).toMatch(/On 21 days a source is missing/)
    expect(weekAfter(history)).toBe(date(DAYS))
  })

  test("a small late one does not hide a large one's growth", () => {
    const growing = parcelsOf(1, (_hub, day) => (day < 35 ? 20 : 40))
    const [small, large] = [growing.filter(({ luck }) => luck < 0.05), growing.filter(({ luck }) => luck >= 0.05)]
    const history = withBlue(arriving(small, 0, at(28)), large)
    expect(against(history, read(exported('daily', growing)), 35, 69)).toBeCloseTo(1, 1)
  })

  test('nothing is estimated where nearly all is missing, or the others have taken its parcels over', () => {
    const [small, large] = [all.filter(({ luck }) => luck < 0.05), all.filter(({ luck }) => luck >= 0.05)]
    const history = withBlue(arriving(large, 0, at(63)), small)
    expect([unknownDays(history), weekAfter(history)]).toEqual([range(63, 69), date(DAYS)])
    const [early, late] = [arriving(blue, 0, at(56)), arriving(blue, at(56), Infinity)]
    expect(unknownDays(withBlue(early, [...red, ...late]))).toEqual(range(56, 69))
    expect(unknownDays(withBlue(late, [...red, ...early]))).toEqual(range(7, 55))
  })

  test('one that stopped long ago holds nothing back', () => {
    const history = withBlue(arriving(blue, 0, at(10)))
    expect(history.findings).toMatchObject({ lateSources: [], stoppedSources: [{ carrier: 'Blue' }] })
    expect(unknownDays(history)).toEqual([])
  })

  test.each([
    [35, 70],
    [56, 63],
  ])('one that covers only days %d to %d costs no history', (first, end) => {
    const history = withBlue(arriving(blue, at(first), at(end)))
    expect(Math.abs(against(history, read(exported('daily', all)), 7, 69) - 1)).toBeLessThan(0.1)
  })

  test('one that is silent at one hub is named', () => {
    const { silences } = withBlue(blue.filter((p) => p.hub !== 'A' || dayIn(p) < 63)).findings
    expect(silences).toMatchObject([{ hubId: 'A', carrier: 'Blue', from: date(63) }])
  })

  test.each([63, 58])('exports that begin to name their sources on day %d go on from those that did not', (day) => {
    const earlier = exported('daily', arriving(all, 0, at(63)))
    const named = (list, carrier) => exported('daily', arriving(list, at(day), Infinity), { carrier })
    const whole = gridOf(read(exported('daily', all)))
    expect(gridOf(read([...earlier, ...named(all, 'Red')]))).toEqual(whole)
    expect(gridOf(read([...earlier, ...named(red, 'Red'), ...named(blue, 'Blue')]))).toEqual(whole)
  })

  test.each(SHAPES)('%s of two carriers that name none are a question', (shape) => {
    const blocks = [...exported(shape, red, {}, 'red.csv'), ...exported(shape, blue, {}, 'blue.csv')]
    expect(checkHistory(blocks)).toMatchObject([{ severity: 'question', file: 'blue.csv', option: 'source' }])
    const small = all.filter(({ luck }) => luck > 0.9)
    expect(sourceDoubt(exported(shape, red), exported(shape, arriving(blue, at(63), Infinity)))).toBeDefined()
    expect(sourceDoubt(exported(shape, red), exported(shape, small))).toBeDefined()
    expect(sourceDoubt(exported(shape, red), exported(shape, blue, { carrier: '' }))).toBeUndefined()
  })

  test('a hub that is missing from one of two exports is no question', () => {
    const lacking = all.filter((p) => p.hub !== 'A' || dayIn(p) < 30)
    expect(sourceDoubt(exported('daily', lacking), exported('daily', all))).toBeUndefined()
  })

  test('refusals are kept apart from demand', () => {
    const refused = [20, 20, 22].map((day) => ({ hub: 'A', time: at(day, 12) }))
    const history = read([...exported('stays', all), ...exported('refusals', refused)])
    expect(gridOf(history)).toEqual(gridOf(read(exported('stays', all))))
    expect(range(19, 23).map((day) => history.refusedParcels[day * HUBS.length])).toEqual([NaN, 2, 0, 1, NaN])
  })
})

describe('however a history is cut into exports', () => {
  const LENGTH = 35
  const cuts = fc.array(
    fc.record({ minute: fc.nat(LENGTH * 1440), overlap: fc.oneof(fc.constant(0), fc.nat(9 * 1440)) }),
    { maxLength: 5 },
  )
  const cutting = fc.record({
    seed: fc.integer({ min: 1, max: 1000 }),
    rate: fc.constantFrom(2, 6, 20),
    sunday: fc.constantFrom(0, 1),
    lost: fc.constantFrom(0, 0.03),
    period_hours: fc.constantFrom(1, 4, 24),
    carriers: fc.array(cuts, { minLength: 1, maxLength: 3 }),
    order: fc.nat(),
  })

  test.each([
    ['stays', 'the parcels inside', inside],
    ['stays', 'arrivals', arriving],
    ['scans', 'arrivals', arriving],
    ['hourly', 'arrivals', arriving],
    ['daily', 'arrivals', arriving],
  ])('%s that list %s give the same demand, and raise no question', (shape, _, list) => {
    const step = { hourly: 60, daily: 1440 }[shape] ?? 1
    const property = fc.property(cutting, ({ seed, rate, sunday, lost, period_hours, carriers, order }) => {
      const stream = parcelsOf(seed, (_hub, day) => (day % 7 === 6 ? sunday * rate : rate), LENGTH)
      const parcels = asOf(
        stream.map((p) => ((1000 * p.luck) % 1 < lost ? { ...p, left: undefined } : p)),
        at(LENGTH),
      )
      const exports = carriers.flatMap((ends, index) => {
        const own = parcels.filter(({ luck }) => Math.floor(luck * carriers.length) === index)
        const facts = carriers.length > 1 ? { carrier: `Carrier ${index}` } : {}
        const stops = [...ends.toSorted((a, b) => a.minute - b.minute), { minute: LENGTH * 1440, overlap: 0 }]
        const snap = (minute) => at(0) + minute - (((minute % step) + step) % step)
        return stops.map(({ minute }, place) => {
          const start = place === 0 ? 0 : snap(stops[place - 1].minute - stops[place - 1].overlap)
          return exported(shape, list(own, start, snap(minute)), facts)
        })
      })
      const blocks = exports
        .map((own, index) => ({ own, key: Math.sin(order + index) }))
        .sort((a, b) => a.key - b.key)
        .flatMap(({ own }) => own)
      const options = { settings: { period_hours: shape === 'daily' ? 24 : period_hours } }
      expect(gridOf(read(blocks, options))).toEqual(gridOf(read(exported(shape, parcels), options)))
      expect(sourceDoubt([], blocks)).toBeUndefined()
    })
    fc.assert(property, { seed: 14, numRuns: 60, endOnFailure: true })
  })
})

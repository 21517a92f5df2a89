import { mean } from 'd3-array'
import { expect, test } from 'vitest'
import { comingPeaks } from '../../src/demand/forecast/coming-peaks'
import { forecast } from '../../src/demand/forecast/forecast'
import { demandHistory } from '../../src/demand/history/history'
import { dateOf, dayOf, weeksBetween } from '../../src/model/calendar'
import { completeNetwork } from '../../src/model/network'
import { canRepeat, occurrencesIn } from '../../src/model/yearly-events'
import { caseOf, week } from '../studies/history-subjects'

const yearly = (from, to, factor) => ({ from, to, factor, repeats: 'yearly' })
const inYear = (events, year) =>
  occurrencesIn(events, { from: `${year}-01-01`, to: `${year}-12-31` }).map(({ from, to, factor }) => [
    from,
    to,
    factor,
  ])

test('an event repeats on its dates in earlier and later years, across New Year and 29 February', () => {
  expect(inYear([yearly('2027-12-20', '2028-01-03', 2)], 2026)).toEqual([
    ['2025-12-20', '2026-01-03', 2],
    ['2026-12-20', '2027-01-03', 2],
  ])
  expect(inYear([yearly('2028-02-29', '2028-02-29', 0)], 2029)).toEqual([['2029-02-28', '2029-02-28', 0]])
  expect(['2028-02-29', '2028-03-01'].map((to) => canRepeat({ from: '2027-03-01', to }))).toEqual([true, false])
})

test('a peak that was entered for two years counts once in each, and a sale within it still multiplies', () => {
  const sale = { from: '2029-12-03', to: '2029-12-04', factor: 1.2 }
  const once = { from: '2026-11-28', to: '2026-12-22', factor: 1.5 }
  const events = [once, yearly('2027-12-01', '2027-12-24', 1.8), yearly('2028-12-01', '2028-12-23', 2), sale]
  const factors = [2025, 2026, 2027, 2028, 2029].map((year) => inYear(events, year).map((one) => one[2]))
  expect(factors).toEqual([[1.8], [1.5], [1.8], [2], [2, 1.2]])
})

const [OCTOBER, PEAK] = ['2028-10-02', { from: '2027-11-25', to: '2027-12-22' }]

/** Three hubs of about 40 parcels, quieter at weekends, from January 2027 or a later day up to a Monday. */
function town({ peak = PEAK, factor = 1.8, events = [], first = '2027', until = OCTOBER, growth = 0 } = {}) {
  const days = 7 * weeksBetween(week(0), until)
  const { tables, history } = caseOf({ days, hubs: [{}, {}, {}], events }, (hub, day) => {
    const date = dateOf(dayOf(week(0)) + day)
    const usual = (36 + ((day * day + 5 * hub) % 9)) * (day % 7 < 5 ? 1 : 0.6) * (1 + (growth * day) / 365)
    return date < first ? undefined : Math.round(usual * (peak.from <= date && date <= peak.to ? factor : 1))
  })
  const network = completeNetwork(tables)
  const past = demandHistory(history, network)
  const weekly = () => forecast(network, past, { from: until, weeks: 14, seed: 1 }).scenarios.weeks
  return { ...comingPeaks(network, past, until), levels: () => weekly().map(({ volumeM3 }) => mean(volumeM3)) }
}

test.each([
  ['four weeks', PEAK],
  ['nine weeks', { from: '2027-10-21', to: '2027-12-22' }],
])('last year’s peak of %s is suggested, and once accepted is counted once', (_, peak) => {
  const { suggested, unseen } = town({ peak })
  const next = { from: peak.from.replace('2027', '2028'), to: '2028-12-22', factor: 1.8 }
  expect([suggested, unseen]).toEqual([[{ ...next, seen: peak }], null])
  const accepted = town({ peak, events: [{ ...next, repeats: 'yearly' }] })
  expect(accepted.suggested).toEqual([])
  const levels = accepted.levels()
  expect(levels[9] / levels[0]).toBeCloseTo(1.8, 1)
  expect(levels[13] / levels[0]).toBeCloseTo(1, 1)
})

test('a peak is suggested from ten months of history, and though it was entered for last year alone', () => {
  expect(town({ first: '2027-11-15' }).suggested).toMatchObject([{ seen: PEAK, factor: 1.8 }])
  expect(town({ events: [{ ...PEAK, factor: 1.8 }] }).suggested).toMatchObject([{ seen: PEAK, factor: 1.8 }])
})

test('growth and a step up are no peak', () => {
  expect(town({ factor: 1, growth: 1 })).toMatchObject({ suggested: [], unseen: null })
  expect(town({ peak: { from: PEAK.from, to: '2030' } }).suggested).toEqual([])
})

test('a history that lacks last December is asked about from September, until a peak is entered', () => {
  const unseen = (until, events) => town({ first: '2028-03', until, events }).unseen
  expect(unseen('2028-08-28')).toBeNull()
  expect(unseen('2028-09-04')).toEqual({ from: '2028-11-01', to: '2028-12-24' })
  expect(unseen(OCTOBER, [{ from: '2028-11-24', to: '2028-11-24', factor: 2 }])).not.toBeNull()
  expect(unseen(OCTOBER, [yearly('2028-12-01', '2028-12-24', 1.5)])).toBeNull()
})

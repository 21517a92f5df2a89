import { expect, test } from 'vitest'
import { recordInput } from '../../src/jobs/cases/record-input'
import { addWeeks } from '../../src/model/calendar'
import { comparePlans } from '../../src/planning/compare/comparison'
import { compareWeek } from '../../src/planning/compare/site-differences'
import { DEFAULT_PLAN_OPTIONS } from '../../src/model/plan'
import { NO_TABLES } from '../../src/model/tables'
import { worded } from '../../src/text/say'

const MONDAY = '2027-01-04'
const HUBS = ['A', 'constructor'].map((hub_id) => ({ hub_id, lat: 50, lon: 8 }))

/** A plan whose weeks cost `costs`, all of it holding. */
function side(costs, { first = 0, gap = 0, stop = 'gap-reached', currency = 'USD', hubs = HUBS, ...tables } = {}) {
  const byHub = (value) => Object.fromEntries(hubs.map(({ hub_id }) => [hub_id, value]))
  const weeks = costs.map((total, at) => ({
    week: addWeeks(MONDAY, first + at),
    modules: byHub(2),
    moves: [],
    cost: { holding: total, relocation: 0, pooling: 0, consignment: 0, total },
    window: { gap, stop },
    overflow_risk: 0,
    hubs: byHub({ overflow_risk: 0, peak_m3: 0.3 }),
  }))
  const input = recordInput({ ...NO_TABLES, hubs, ...tables }, { options: DEFAULT_PLAN_OPTIONS, demand: [] })
  const totals = { format: 1, scenarios: 1, overflow_risk: 0, savings: {}, warnings: [] }
  return { plan: { ...totals, currency, starting_modules: byHub(2), weeks }, input }
}

const compared = (sides) => worded(comparePlans(sides))
const total = ({ figures }) => figures.find(({ name }) => name === 'total')

test('only the weeks that both plans have are counted, or else as many of each', () => {
  const overlapping = compared([side([100, 200, 300]), side([210, 310, 999], { first: 1 })])
  expect(total(overlapping)).toMatchObject({ values: [500, 520], difference: 20 })
  expect(overlapping.caveats[0]).toContain('the 2 weeks that both have')

  const apart = compared([side([100, 200]), side([90], { first: 5 })])
  expect([total(apart).values, apart.weeks]).toEqual([[100, 90], [[MONDAY, '2027-02-08']]])
  expect(apart.caveats[0]).toContain('no week in common')
})

test('a difference within the gaps is said to be so, but a week fixed by hand has no gap to hide in', () => {
  const verdict = (cost, options) => compared([side([1000], { gap: 0.01 }), side([cost], options)]).verdict
  expect([1000, 1009, 1011, 989].map((cost) => verdict(cost))).toEqual(['same', 'within-gaps', 'dearer', 'cheaper'])
  expect(verdict(1050, { gap: 0.1, stop: 'time-limit' })).toBe('within-gaps')
  expect(verdict(1050, { gap: 1, stop: 'edited' })).toBe('dearer')
})

test('money in two currencies is never subtracted', () => {
  const { verdict, figures } = compared([side([100]), side([90], { currency: 'EUR' })])
  expect(verdict).toBe('other-currency')
  expect(figures.map(({ difference }) => difference === null)).toEqual(figures.map(({ unit }) => unit === 'money'))
})

test('a hub that one plan lacks is listed, whatever its id', () => {
  const sides = [side([100], { hubs: HUBS.slice(0, 1) }), side([100])]
  expect(compared(sides).caveats).toEqual([expect.stringContaining('A has 1 hub and B 2')])
  expect(compareWeek(sides, 0).sites.filter(({ differs }) => differs)).toMatchObject([
    { id: 'constructor', values: [null, { modules: 2, peakParcels: 10 }], moreModules: 2 },
  ])
})

test('a stated default or a new signature is no difference, but a repeated event is', () => {
  const rule = { hub_id: 'A', from: MONDAY, to: MONDAY, max_modules: 0 }
  const event = { from: MONDAY, to: MONDAY, factor: 1.1 }
  const a = side([1], { rules: [rule], events: [event] })
  const b = side([1], { rules: [{ ...rule, by: 'Ana' }], events: [event, event], settings: { pooling_km: 2 } })
  expect(compared([a, b]).inputs).toEqual([
    { topic: 'events', subject: 'Every hub', values: [null, `Demand +10%, ${MONDAY} to ${MONDAY}`] },
  ])
})

// A module holds 10 parcels, so over six weeks it costs 60 to hold, and a move costs 25. One more module must save
// over 85, and one in place stays if it saves over 35. A parcel too many in eight weeks counts 10 × 6/8 = 7.5.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { dateOf, dayOf } from '../../src/model/calendar'
import { demandHistory } from '../../src/demand/history/history'
import { completeNetwork } from '../../src/model/network'
import { emptyScenarioWeek } from '../../src/model/scenarios'
import { loadEngine } from '../../src/solver/engine/load-engine'
import { windowOf } from '../../src/solver/horizon'
import { MoveCosts } from '../../src/solver/moves/move-costs'
import { givenStock } from '../../src/solver/window'
import { balancing } from '../../src/studies/replay/balance-rule'
import { replay } from '../../src/studies/replay/replay'
import { withinLimits } from '../../src/studies/replay/simple-rules'
import { paths } from '../support/networks'
import { rowOf } from './replays'
import { caseOf, resultOf, week } from './history-subjects'

const { engine } = await loadEngine(paths)

/** The hubs' stocks for the week after the history, from the `modules` that they hold. */
function balanced(town, parcels, weeks = 8) {
  const { tables, history } = caseOf({ days: 7 * weeks, ...town }, parcels)
  const network = completeNetwork(tables)
  const window = windowOf(network, [emptyScenarioWeek(week(weeks), [0], 1, network.hubs.length)], givenStock(network))
  const past = demandHistory(history, network, dayOf(week(weeks)))
  const target = balancing({ network, engine, moveCosts: new MoveCosts(network, true) }, past, window)
  return withinLimits(target, { ...window, ...window.weeks[0] })
}

/** Each hub has 10 parcels a day, and so many more over the first days, at most 10 a day. */
const over =
  (...extra) =>
  (hub, day) =>
    10 + Math.max(0, Math.min(10, extra[hub] - 10 * day))
const holding = (...modules) => modules.map((held) => ({ modules: held }))

test('a module comes if six weeks of its saving pay for the move, and goes likewise', () => {
  expect(balanced({ hubs: holding(1, 1, 2, 2) }, over(11, 12, 4, 5))).toEqual([1, 2, 1, 2])
})

test('only the last eight weeks count, and a shorter history counts for as much', () => {
  expect(balanced({ hubs: holding(1) }, over(70), 9)).toEqual([1])
  // In four weeks, a parcel counts 15.
  expect(balanced({ hubs: holding(1, 1) }, over(5, 6), 4)).toEqual([1, 2])
})

test('of two stocks that cost the same, it takes the smaller', () => {
  const settings = { relocation_fixed_cost: 30 }
  expect(balanced({ hubs: holding(1, 2), settings }, over(12, 4))).toEqual([1, 1])
})

test("each hub's own prices count, and so does holding at the depot", () => {
  const hubs = [
    { modules: 1, consignment_cost: 200 },
    { modules: 1, holding_cost: 20 },
  ]
  expect(balanced({ hubs }, over(6, 19))).toEqual([2, 1])
  // A spare that costs 6 a week saves only 24 by going back, which is less than its move.
  const depots = [{ depot_id: 'DEPOT', lat: 50, lon: 8.1, modules: 5, holding_cost: 6 }]
  expect(balanced({ hubs: holding(3, 1), depots }, over(0, 7))).toEqual([3, 2])
})

test('a day with no reading is not a quiet day', () => {
  const quietButFor = over(6, 6)
  const isLate = (day) => day >= 28
  expect(balanced({ hubs: holding(1, 1) }, quietButFor)).toEqual([1, 1])
  expect(balanced({ hubs: holding(1, 1) }, (hub, day) => (day % 2 ? undefined : quietButFor(hub, day)))).toEqual([2, 2])
  // A hub that opened four weeks ago is judged on those.
  const hubs = [{ modules: 1 }, { modules: 1, opens: week(4) }]
  expect(balanced({ hubs }, (hub, day) => (hub === 0 || isLate(day) ? (day === 28 ? 16 : 10) : undefined))).toEqual([
    1, 2,
  ])
})

test("past events are divided out, and the coming week's multiplied in", () => {
  const events = [
    { from: week(7), to: dateOf(dayOf(week(8)) - 1), factor: 3, hub_id: 'A' },
    { from: week(8), to: week(8), factor: 3, hub_id: 'B' },
  ]
  expect(balanced({ hubs: holding(1, 1), events }, (hub, day) => (hub === 0 && day >= 49 ? 30 : 10))).toEqual([1, 3])
})

test('a successor takes over a past, and a new hub follows its like or the quietest hub', () => {
  const hubs = [
    { modules: 2, closes: dateOf(dayOf(week(8)) - 1), demand_to: 'B' },
    { modules: 1 },
    { modules: 2 },
    { opens: week(8), like: 'B' },
    { opens: week(8) },
  ]
  expect(balanced({ hubs }, (hub) => [30, 10, 20][hub])).toEqual([0, 4, 2, 4, 2])
})

test('under limits, a short fleet or a cap, the modules that save least go without', () => {
  expect(balanced({ hubs: [{ max_modules: 1 }, { min_modules: 3 }] }, over(70, 0))).toEqual([1, 3])
  expect(balanced({ hubs: holding(1, 1), spares: 1 }, over(12, 13))).toEqual([1, 2])
  expect(balanced({ hubs: holding(1, 1), settings: { max_moved_per_week: 1 } }, over(13, 12))).toEqual([2, 1])
})

test('with pooling, a hub counts on room that its neighbour really had, and two never count on the same', () => {
  const town = (hubs, pooling_km) => ({ hubs, settings: { pooling_km, min_slack_min: 600 } })
  const kept = { modules: 1, min_modules: 1, max_modules: 1 }
  // A has two parcels too many each week, and B either has room for them or is full.
  const weekly = (atB) => (hub, day) => (hub === 1 ? atB : day % 7 === 0 ? 12 : 10)
  expect(balanced(town([{ modules: 1 }, kept], 0), weekly(5))).toEqual([2, 1])
  expect(balanced(town([{ modules: 1 }, kept], 1), weekly(5))).toEqual([1, 1])
  expect(balanced(town([{ modules: 1 }, kept], 1), weekly(10))).toEqual([2, 1])
  const [a, b] = balanced(town(holding(2, 2), 1), weekly(12))
  expect(a + b).toBe(3)
})

test('periods of an hour pay for overflow each hour', () => {
  const rush = (_hub, day) => (day === 0 ? 11 : 10)
  expect(balanced({ hubs: holding(1) }, rush)).toEqual([1])
  expect(balanced({ hubs: holding(1), hours: 12, settings: { period_hours: 1 } }, rush)).toEqual([2])
})

test.skipIf(!process.env.HUBSHIFT_DATA)('on a real history, it costs what an independent replay found', async () => {
  const lockers = await readCase(join(process.env.HUBSHIFT_DATA, 'histories/lockernyc-daily'))
  // Our own plans are not what is checked, so they are made quickly.
  const tables = { ...lockers.tables, settings: { ...lockers.tables.settings, scenario_count: 5 } }
  const result = await resultOf(replay, { ...lockers, tables }, { from: '2024-07-01', weeks: 52 })
  expect(rowOf(result, 'balance').total_cost).toBeCloseTo(50_786, -0.5)
  // That replay's foresight sent every module by way of the depot.
  expect(result.foresight.total_cost).toBeLessThan(40_044)
  expect(result.foresight.total_cost).toBeGreaterThan(0.98 * 40_044)
})

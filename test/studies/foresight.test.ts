import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { replayFindings } from '../../src/studies/replay/replay-findings'
import { completeNetwork } from '../../src/model/network'
import { replay } from '../../src/studies/replay/replay'
import { worded } from '../../src/text/say'
import { foreseenStocks, rowOf, driftingDemand, weeksOf } from './replays'
import { caseOf, resultOf, week } from './history-subjects'

// The first stock is 2 and 1 modules. In weeks 5 and 6, A's parcels have gone to B.
const swapped = caseOf({ days: 49 }, (hub, day) => (day < 35 ? [20, 10] : [10, 20])[hub])

test('worked by hand: one move, straight from hub to hub, and no tail', async () => {
  const result = await resultOf(replay, swapped, { weeks: 2 })
  expect(foreseenStocks(result)).toEqual([
    [1, 2, 7],
    [1, 2, 7],
  ])
  expect(result.foresight).toMatchObject({
    total_cost: expect.closeTo(85, 6),
    found_cost: 85,
    holding_cost: 60,
    relocation_cost: 25,
    consignment_cost: 0,
  })
  expect(result.rows.map(({ policy }) => policy)).toEqual([
    'ours',
    'static',
    'never_move',
    'last_four_weeks_peak',
    'balance',
  ])
})

test('the findings measure the plans against the best rule and the floor, whichever way it falls', async () => {
  const replayed = await resultOf(replay, swapped, { weeks: 2 })
  const findings = (ours, floor = 85) => {
    const weekly = { ours: ours / 2, static: 400, never_move: 300, last_four_weeks_peak: 200, balance: 142.5 }
    const weeks = weeksOf(replayed).map((step) => {
      const bills = Object.entries(weekly).map(([policy, total]) => [policy, { ...step.policies.static, total }])
      return { ...step, policies: Object.fromEntries(bills) }
    })
    const foresight = { ...replayed.steps.at(-1), floor }
    const network = completeNetwork(swapped.tables)
    return worded(replayFindings(network, { first: Int32Array.of(2, 1, 7), weeks, foresight }, { gap: 0.001 }))
  }

  const ahead = findings(235)
  expect(ahead.foresight).toMatchObject({ best_rule: 'balance', room: 200, room_taken_share: 0.25 })
  expect(ahead.headlines[0]).toContain('(17.5%) less than cost balancing, the best of four simple rules')
  expect(ahead.headlines[1]).toMatch(/at most 200.* The plans saved 25% of that/)
  expect(ahead.tables[0].rows.map(({ name, total_cost }) => [name, total_cost])).toEqual([
    ['hubshift', 235],
    ['Cost balancing (best rule)', 285],
    ["Last four weeks' peak", 400],
    ['Never moving', 600],
    ['Static sizing', 800],
    ['Perfect foresight (the floor)', 85],
  ])
  expect(ahead.charts[0].series.map(({ points }) => points.at(-1).y)).toEqual([50, 200])
  expect(ahead.warnings).toEqual([])

  const behind = findings(305)
  expect(behind.foresight.room_taken_share).toBe(-0.1)
  expect(behind.headlines[0]).toContain('more than cost balancing')
  expect(behind.headlines[1]).toContain('The plans saved none of that')

  // A search that was cut short still has a floor, but no stocks worth drawing.
  const cutShort = findings(235, 68)
  expect(cutShort.tables[0].rows.at(-1)).toEqual({ name: 'Perfect foresight (the floor)', total_cost: 68 })
  expect(cutShort.charts[0].series).toHaveLength(1)
  expect(cutShort.warnings).toEqual([expect.stringContaining('up to 20.00% too low')])
})

test('where a rule was perfect, there is no room to take a share of', async () => {
  const { foresight, headlines } = await resultOf(
    replay,
    caseOf({ days: 49 }, () => 10),
    { weeks: 2 },
  )
  expect(foresight).toMatchObject({ total_cost: expect.closeTo(40, 6), room_taken_share: null })
  expect(headlines).toContain('Even with perfect foresight, nothing could have cost less than the best rule.')
})

test.each([30, 0])('it is under every policy, with pooling, limits, a cap and %i s to search', async (seconds) => {
  const demand = driftingDemand(3, 5, 98)
  const town = {
    hubs: [{ max_modules: 2 }, { min_modules: 2 }, { closes: dateOf(dayOf(week(10)) - 1) }, { opens: week(8) }, {}],
    depots: [
      { depot_id: 'DEAR', lat: 50, lon: 8.01, modules: 8, holding_cost: 4 },
      { depot_id: 'FAR', lat: 50, lon: 8.2, modules: 4 },
    ],
    days: 98,
    settings: { max_moved_per_week: 3, pooling_km: 1, min_slack_min: 10, relocation_cost_per_km: 1 },
  }
  const options = { from: week(5), gap: 1e-6, parameters: { 'time-limit': seconds } }
  const { rows, foresight } = await resultOf(
    replay,
    caseOf(town, (hub, day) => demand[hub][day]),
    options,
  )
  for (const { total_cost } of [...rows, { total_cost: foresight.found_cost + 1e-6 }]) {
    expect(foresight.total_cost).toBeLessThan(total_cost)
  }
  expect(foresight.pooling_cost).toBeGreaterThan(0)
  // The solver's bound meets the bill of its own stocks only if both price a week alike, and it has the time.
  expect(foresight.gap < 2e-6).toBe(seconds > 0)
})

test('with no removals allowed, it need not bring back what a rule took away, as no policy must', async () => {
  const town = {
    hubs: [{}],
    days: 84,
    rules: [{ hub_id: 'A', from: week(9), to: week(9), max_modules: 1 }],
    settings: { no_removals_until: week(20) },
  }
  const result = await resultOf(
    replay,
    caseOf(town, (_hub, day) => (day === 0 ? 50 : 10)),
    { from: week(8) },
  )
  // Five modules stay for a week. Then four go, and one stays for three more.
  expect(rowOf(result, 'balance').total_cost).toBeCloseTo(180, 6)
  expect(result.foresight.total_cost).toBeCloseTo(180, 6)
})

test('weeks with no reading at all cost holding alone', async () => {
  const gapped = caseOf({ hubs: [{}], days: 7 * 15 }, (_hub, day) => (day < 28 || day >= 98 ? 20 : undefined))
  const result = await resultOf(replay, gapped, { from: week(12) })
  // With nothing read in eight weeks, the rule keeps what it has.
  expect(rowOf(result, 'balance').total_cost).toBe(60)
  expect(result.foresight.total_cost).toBeCloseTo(60, 6)
})

import { expect, test } from 'vitest'
import { replay } from '../../src/studies/replay/replay'
import { POLICIES } from '../../src/studies/replay/replay-week'
import { validate } from '../../src/studies/validate/validate'
import { caseOf, resultOf, week } from './history-subjects'
import { foreseenStocks, rowOf, stocksOf } from './replays'

const settings = { min_modules: 1 }

test('no policy of a replay stocks a site before its first parcel, whatever it holds today', async () => {
  const hubs = [{}, { name: 'Latecomer', modules: 3 }, { name: 'Kiosk' }]
  const parcels = (hub, day) => [15, day >= 44 ? 15 : undefined, undefined][hub]
  const result = await resultOf(replay, caseOf({ hubs, settings, days: 63 }, parcels), { from: week(5) })
  for (const stocks of [...POLICIES.map((policy) => stocksOf(result, policy)), foreseenStocks(result)]) {
    expect(stocks.map(([, latecomer]) => latecomer > 0)).toEqual([false, false, true, true])
    expect(stocks.map(([, , kiosk]) => kiosk)).toEqual([0, 0, 0, 0])
  }
  expect(rowOf(result, 'never_move').overflow_risk).toBe(0)
  expect(result.notes.join('\n')).toContain('That holds for Latecomer and Kiosk.')
})

test('a study of the coming weeks names a site that is not open', async () => {
  const town = caseOf({ hubs: [{ modules: 2 }, { name: 'Kiosk' }], settings, days: 42 }, (hub) => [15, undefined][hub])
  const { notes } = await resultOf(validate, town, { weeks: 1, parameters: { samples: 10 } })
  expect(notes.join('\n')).toContain('not open: Kiosk')
})

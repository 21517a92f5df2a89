import { expect, test } from 'vitest'
import { forecast, weekAfter } from '../../src/forecast/forecast'
import { historyOf, mean, networkOf, parcelsAt } from './histories'

test('a hub that closes hands its parcels on from the next day', () => {
  const network = networkOf([{ closes: '2026-03-03', demand_to: 'B' }, {}])
  const history = historyOf(network, 56, (hub) => (hub === 0 ? 10 : 20))
  const { scenarios } = forecast(network, history, { from: weekAfter(history), weeks: 1, seed: 1 })
  const on = (hub, day) => mean(parcelsAt(scenarios, 2, hub, 24 * day))
  expect([on(0, 1), on(1, 1), on(0, 2), on(1, 2)].map(Math.round)).toEqual([10, 20, 0, 30])
})

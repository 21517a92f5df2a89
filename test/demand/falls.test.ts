import { expect, test } from 'vitest'
import { fitForecast } from '../../src/demand/forecast/forecast'
import { addWeeks } from '../../src/model/calendar'
import { worded } from '../../src/text/say'
import { networkOf, START } from './histories'
import { blocksOf, parcelsOf, recordedHistory } from './parcel-streams'

const DAYS = 140

test.each([
  [21, [0.12, 1, 1], 'A'],
  [14, [0.1, 0.1, 0.1], 'A, B and C'],
  [21, [1, 1, 1], undefined],
])('a fall for %d days to %j, which the forecast does not yet believe, is named at %s', (days, shares, hubs) => {
  const town = networkOf([{}, {}, {}])
  const parcels = parcelsOf(town, DAYS, (hub, day) => 24 * (day >= DAYS - days ? shares[hub] : 1))
  const history = recordedHistory(town, DAYS, blocksOf(parcels))
  const { warnings } = fitForecast(town, history, { from: addWeeks(START, DAYS / 7), weeks: 1 })
  const named = /under half the usual parcels at ([^.]*)/.exec(worded(warnings).join(' '))?.[1]
  expect(named).toBe(hubs)
})

import { expect, test } from 'vitest'
import { completeNetwork } from '../../src/model/network'
import { rollHorizon } from '../../src/planning/rolling-horizon'
import { randomCase } from '../support/networks'

const { tables, scenarios } = randomCase(1, 'ordinary', { weeks: 5 })
const network = completeNetwork(tables)

/** For each window: its weeks, the stock that it starts from, and how many weeks had been read by then. */
async function windowsOf(weeks, lookahead, firstWeek = 0) {
  const windows = []
  let read = 0
  function* demand() {
    for (const week of scenarios.weeks) {
      read++
      yield week
    }
  }
  const stockOf = (modules) => Int32Array.from(network.sites, () => modules)
  const first = { week: firstWeek, stock: stockOf(9) }
  await rollHorizon({ network, demand: demand(), weeks, lookahead }, first, async (window, week) => {
    windows.push([window.weeks.map((one) => scenarios.weeks.indexOf(one.demand)), window.start[0], read])
    return stockOf(week)
  })
  return { windows, read }
}

test('each window starts from the stock decided before it, and no week is read early', async () => {
  expect(await windowsOf(2, 1)).toEqual({
    windows: [
      [[0, 1], 9, 2],
      [[1, 2], 0, 3],
    ],
    read: 3,
  })
})

test('it resumes at a later week, and its windows shrink where the demand ends', async () => {
  expect((await windowsOf(5, 2, 3)).windows).toEqual([
    [[3, 4], 9, 5],
    [[4], 3, 5],
  ])
})

test('with every week decided, it reads nothing', async () => {
  expect(await windowsOf(2, 1, 2)).toEqual({ windows: [], read: 0 })
})

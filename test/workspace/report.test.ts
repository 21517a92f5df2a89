import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as XLSX from '@e965/xlsx'
import { range, sum } from 'd3-array'
import { expect, test } from 'vitest'
import { childProcessLauncher } from '../../src/jobs/child-process-launcher'
import { runStudy } from '../../src/jobs/studies/run-study'
import { readPdf } from '../export/work-orders/read-back'
import { installation, scratchFolder } from '../support/product'
import { dayNumber, historyOf, reportTown, weeklyWork, weekNumber } from '../support/report-town'
import { VAN } from '../support/van-town'
import { csv, openWorkspace } from '../support/workspace'

const HUBS = ['A', 'B', 'C']
/** A and B have 24 parcels a day on average, with 26 on Wednesdays. C has one. */
const steady = (hub, day) => (hub === 'C' ? 1 : 24 + [0, 1, 2, -1, -2, 1, -1][day % 7])
const pins = (...rules) =>
  csv(
    'hub_id,from,to,min_modules,max_modules',
    ...rules.map(([hub, week, modules]) => [hub, weekNumber(week), weekNumber(week), modules, modules]),
  )
const rowsOf = (report, name) => report.sections.find((section) => section.name === name).table.rows
const spendOf = (report, column = 'spent') =>
  Object.fromEntries(rowsOf(report, 'spend').map((row) => [row.kind, Math.round(1e6 * row[column]) / 1e6]))
const plain = (text) => text.replaceAll('\u00a0', ' ')

test('two weeks worked by hand, with an order late, one cut short and one cancelled', async () => {
  const workspace = openWorkspace()
  const town = await workspace.addCase({
    ...reportTown(historyOf(HUBS, [0, 35], steady)),
    'rules.csv': pins(['A', 3, 3], ['C', 3, 3], ['A', 4, 3], ['C', 4, 3]),
  })
  const { approve, mark } = weeklyWork(workspace, town)
  const [toA, toC] = (await approve(weekNumber(3))).toSorted((a, b) => a.to.id.localeCompare(b.to.id))
  await mark([toA], 'still-coming')
  await mark([toC], 'partly-done', { moved: 1 })
  await mark(await approve(weekNumber(4)), 'cancelled')
  await mark([toA], 'done')
  const period = { from: weekNumber(3), to: dayNumber(34) }
  const report = await town.ask('getReport', period)

  // The stock was 1, 2, 1; then 1, 2, 2; then 3, 2, 2. Three modules were moved, at 20 each. A is 14 parcels short on
  // an average day until its modules come, and B is 4 short throughout, at 5 a parcel a day.
  expect(spendOf(report)).toEqual({
    'Holding modules': 14 * (5 + 7),
    'Moving modules': 60,
    'Diverting parcels': 0,
    'Overflow, left with a shop': 5 * (7 * 14 + 14 * 4),
    Total: 998,
  })
  expect(spendOf(report, 'kept').Total).toBe(14 * 8 + 5 * 14 * (14 + 4))
  expect(report.headlines[0]).toMatch(/cost 998 .*374 .*\(27%\) less/)
  expect(rowsOf(report, 'weeks').map(({ moving }) => moving)).toEqual([20, 40])
  expect(rowsOf(report, 'sites')).toMatchObject([
    { id: 'B', use: 1, days_read: 14, days_full: 14, overflowed: 56, turned_away: 0 },
    { id: 'A', first_modules: 1, last_modules: 3, use: (70 + 168) / 280, days_full: 7, overflowed: 98 },
    { id: 'C', use: 0.05, days_full: 0, overflowed: 0 },
  ])
  // Of 24, 25, 26, 23, 22, 25 and 23 parcels, Swift has 8, 8, 8, 7, 7, 8 and 7.
  expect(rowsOf(report, 'carriers')).toMatchObject([
    { carrier: 'Post', parcels: 4 * (168 - 53) + 14, hubs_used: 3, days_read: 14 },
    { carrier: 'Swift', parcels: 4 * 53, hubs_used: 2 },
  ])
  expect(rowsOf(report, 'orders')).toMatchObject([{ issued: 3, done: 0, late: 1, partly_done: 1, cancelled: 1 }])
  const { weeks } = (await workspace.call('getRun', { runId: toA.runId })).plan
  expect(rowsOf(report, 'forecasts')[0]).toMatchObject({
    peak_came: 26 + 26 + 1,
    peak_forecast: expect.closeTo(sum(Object.values(weeks[0].hubs), ({ peak_m3 }) => peak_m3) / 0.03),
    recourse_came: expect.closeTo(5 * 7 * 18),
  })
  expect(report.toReview.sites.map(({ changes }) => changes)).toEqual([
    [{ kind: 'hub', hub_id: 'B', max_modules: 3 }],
    [{ kind: 'close_hub', hub_id: 'C' }],
  ])
  expect(report.warnings).toEqual([])

  const saved = async (format) =>
    Object.values(await workspace.download(await town.ask('exportReport', { ...period, format })))[0]
  const [first, ...rest] = (await readPdf(await saved('pdf'))).pages
  for (const text of [...report.headlines, ...report.assumptions]) expect(first.text).toContain(plain(text))
  expect(rest.map(({ text }) => text).join()).toContain('Close Cedar Court')
  const { Sheets } = XLSX.read(await saved('xlsx'))
  expect(XLSX.utils.sheet_to_json(Sheets.Hubs)[0]).toMatchObject({ Hub: 'Birch Lane', 'Days full': 14 })

  // From the second Thursday: four days' holding, no moves, and B short by 3, 2, 5 and 3.
  const part = await town.ask('getReport', { from: dayNumber(31), to: dayNumber(99) })
  expect(spendOf(part).Total).toBe(4 * 14 + 5 * 13)
  expect(part.warnings).toEqual([expect.stringContaining('cut to the days')])
  await expect(town.ask('getReport', { from: dayNumber(35), to: dayNumber(40) })).rejects.toThrow('between 4 Jan 2027')
  await expect(town.ask('getReport', { from: period.to, to: period.from })).rejects.toThrow('on or after')
})

test('a trip that was driven is paid whole with its call-out, and one that was called off costs nothing', async () => {
  const workspace = openWorkspace()
  const ids = ['D', ...HUBS]
  const town = await workspace.addCase({
    ...reportTown(historyOf(HUBS, [0, 28], steady), { settings: { ...VAN, crew_days: 'Tue' } }),
    'distances.csv': csv('from,to,km', ...ids.flatMap((from, at) => ids.slice(at + 1).map((to) => [from, to, 10]))),
    'rules.csv': pins(['A', 3, 3], ['B', 3, 2], ['C', 3, 3]),
  })
  await weeklyWork(workspace, town).approve(weekNumber(3))
  const [first, second] = await town.ask('listTrips', { week: weekNumber(3) })
  const marks = [
    { number: first.number, rest: 'cancelled' },
    { number: second.number, rest: 'done' },
  ]
  await town.ask('markTrips', { marks })
  const report = await town.ask('getReport', { from: weekNumber(3), to: dayNumber(27) })
  // 20 km and 40 minutes there and back, and 30 minutes at the hub. The call-out was on the trip that was cancelled.
  expect(spendOf(report)).toMatchObject({ 'Crews’ time and driving': 90, 'Crews’ call-outs': 100 })
  expect(rowsOf(report, 'orders')[1]).toMatchObject({ work: 'Trips', issued: 2, done: 1, cancelled: 1 })
})

test('with no orders: days with no reading are unknown, doors set the room, and neighbours take what does not fit', async () => {
  const { addCase } = openWorkspace()
  const sizeOf = (number) => (number < 5 ? 'L' : 'S')
  const parcelsAt = (hub, day) => (hub === 'B' && day >= 14 ? 0 : steady('A', day) - 12)
  const settings = { doors: { S: 8, L: 2 }, pooling_km: 5, consignment_cost: 5000, min_slack_min: 600 }
  const history = historyOf(HUBS, [0, 28], parcelsAt, { sizeOf })
  const town = await addCase(reportTown(history, { settings, modules: [2, 3, 3], limitOfB: 3 }))
  const report = await town.ask('getReport', { from: weekNumber(0), to: dayNumber(27) })
  const site = (id) => rowsOf(report, 'sites').find((row) => row.id === id)
  // A has 20 doors for 12 parcels, but only 4 large doors for 5 large parcels.
  expect(site('A')).toMatchObject({ use: 0.6, days_full: 28, diverted: 28, overflowed: 0 })
  expect(site('B')).toMatchObject({ use: 0.4, days_read: 14, days_full: 0 })
  expect(report.toReview.sites).toEqual([])
  expect(report.warnings[0]).toContain('no reading for 14 of the 84 days')
  expect(report.headlines).toContain('No orders were issued for this period.')
  expect(spendOf(report, 'saving').Total).toBe(0)
})

test('a hub that stood full turned parcels away, and diversions that only pass through a hub are not its own', async () => {
  const { addCase } = openWorkspace()
  const varied = (day) => 16 + ((day * day * 31 + day * 17) % 11)
  const parcelsAt = (hub, day) => ({ A: Math.min(20, varied(day)), B: 10 + (day % 2), C: 2 + (day % 5) })[hub]
  // A reaches C only through B, which has no room on odd days, and just enough on even ones.
  const settings = { pooling_km: 3, consignment_cost: 5000, min_slack_min: 600 }
  const town = await addCase(reportTown(historyOf(HUBS, [0, 56], parcelsAt), { settings, modules: [2, 1, 6] }))
  const report = await town.ask('getReport', { from: weekNumber(0), to: dayNumber(55) })
  const site = (id) => rowsOf(report, 'sites').find((row) => row.id === id)
  expect(site('A').turned_away).toBeGreaterThan(20)
  expect(site('A').diverted).toBe(site('A').turned_away)
  expect(site('B')).toMatchObject({ diverted: 28, turned_away: 0 })
})

test('a stock that the first plan assumed is the first stock, and no saving', async () => {
  const workspace = openWorkspace()
  const town = await workspace.addCase({
    ...reportTown(historyOf(HUBS, [0, 21], steady)),
    'hubs.csv': csv('hub_id,lat,lon', 'A,50,8', 'B,50,8.03', 'C,50,8.06'),
    'depots.csv': csv('depot_id,lat,lon,modules,holding_cost', 'D,49.97,8.03,10,1'),
  })
  const period = { from: weekNumber(3), to: dayNumber(27) }
  await expect(town.ask('getReport', period)).rejects.toThrow('Enter a count, or approve a first plan')
  const { approve, bring } = weeklyWork(workspace, town)
  expect(await approve(weekNumber(3))).toEqual([])
  await bring(historyOf(HUBS, [21, 28], steady))
  const { D: spare } = await town.stock()
  const report = await town.ask('getReport', period)
  expect(spendOf(report, 'kept')).toEqual(spendOf(report))
  expect(spendOf(report)['Holding modules']).toBe(14 * (10 - spare) + spare)
})

test('a replayed quarter whose orders were all done costs what the replay says', async () => {
  const swinging = (hub, day) =>
    (day === 100 ? 60 : 0) + Math.round(steady('A', day) * (1 + 0.6 * Math.sin(day / 16 + 2 * HUBS.indexOf(hub))))
  const history = historyOf(HUBS, [0, 7 * 17], swinging)
  const options = {
    settings: { pooling_km: 3, min_modules: 1, relocation_cost_per_km: 1, min_slack_min: 30, courier_m3: 0.6 },
    limitOfB: 3,
  }
  const path = scratchFolder()
  for (const [name, text] of Object.entries(reportTown(history, options))) writeFileSync(join(path, name), text)
  const steps = []
  const replay = await runStudy(
    childProcessLauncher(installation),
    {
      study: 'replay',
      source: { kind: 'folder', path },
      networkName: 'Town',
      options: { from: weekNumber(4), weeks: 13, seed: 1, threads: 1 },
    },
    { memory: { recall: () => new Map(), keep: (_, json) => steps.push(JSON.parse(json)) } },
  )

  // Rules make one plan of the quarter order the stocks that the replay chose week by week.
  const workspace = openWorkspace()
  const town = await workspace.addCase({
    ...reportTown(history, { ...options, modules: steps[0].policies.never_move.stock }),
    'rules.csv': pins(
      ...range(13).flatMap((week) => HUBS.map((hub, at) => [hub, 4 + week, steps[week].policies.ours.stock[at]])),
    ),
  })
  const { runId } = await town.plan({ from: weekNumber(4), weeks: 13, lookahead: 0 })
  for (const week of range(4, 17).map(weekNumber)) {
    await workspace.call('approveWeek', { runId, week })
    await weeklyWork(workspace, town).mark(await town.ask('listOrders', { week }), 'done')
  }
  const report = await town.ask('getReport', { from: weekNumber(4), to: dayNumber(7 * 17 - 1) })
  const [ours, unmoved] = ['ours', 'never_move'].map((name) => replay.rows.find(({ policy }) => policy === name))
  const parts = ['holding', 'relocation', 'pooling', 'consignment', 'total'].map((kind) => ours[`${kind}_cost`])
  expect(parts).not.toContain(0)
  expect(Object.values(spendOf(report))).toEqual(parts.map((cost) => expect.closeTo(cost, 5)))
  expect(spendOf(report, 'kept').Total).toBeCloseTo(unmoved.total_cost, 5)
})

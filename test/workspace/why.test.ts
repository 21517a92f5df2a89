import { parse } from 'csv-parse/sync'
import { expect, test } from 'vitest'
import { readPdf } from '../export/work-orders/read-back'
import { csv, movesOf, openWorkspace, TOWN, WEEKS } from '../support/workspace'

test('an edited plan has reasons of its own, and its orders keep them with who edited what', async () => {
  const { addCase, call, ended, download } = openWorkspace()
  const town = await addCase(TOWN)
  const run = await town.plan({ lookahead: 0 })
  const [week] = WEEKS
  expect(await call('explainHub', { runId: run.runId, week, hubId: 'A' })).toMatchObject({
    planned: { modules: 3, cost: 900, overflow_risk: 0 },
    one_more: { modules: 4, cost: 1000 },
    one_fewer: { modules: 2, cost: 100_800, overflow_risk: 1 / 7 },
    leans_on: [],
  })
  await expect(call('explainHub', { runId: run.runId, week, hubId: 'D' })).rejects.toThrow('There is no hub "D"')

  const changes = [
    { week, from: 'D', to: 'B', modules: 0, note: 'Street dug up' },
    { week, from: 'D', to: 'C', modules: 1, note: '=A fair' },
  ]
  const { runId } = await call('saveEdits', { runId: run.runId, changes, signature: { by: 'Ana' } })
  await ended(runId)
  await call('approveWeek', { runId, week })
  const orders = await town.ask('listOrders')
  const added = orders.find(({ to }) => to.id === 'C')
  expect(added.edit).toMatchObject({ was: 0, by: 'Ana' })
  expect(added.reason).toMatch(
    /^The planner's move: the solver had none here\..* adds 100 USD a week and by itself never repays/,
  )

  const files = await download(await town.ask('exportOrders', { week, formats: ['pdf', 'csv'] }))
  const { text } = await readPdf(files[`work-orders-${week}.pdf`])
  for (const { reason } of orders) expect(text).toContain(`Why: ${reason}`)
  expect(text).toMatch(/Added by hand\. Ana.*“=A fair”/)
  expect(text).toMatch(/Taken out of the plan.*2 modules from D to B\. Dropped by hand\. Ana.*“Street dug up”/)
  const rows = parse(files[`work-orders-${week}.csv`], { bom: true, columns: true })
  expect(rows.map(({ reason }) => reason)).toEqual(orders.map(({ reason }) => reason))
  expect(rows.map(({ edited }) => edited).filter(Boolean)).toEqual([expect.stringContaining('Ana')])
})

test('a point of fewer moves becomes a run with those very moves, whose cap holds for it alone', async () => {
  const { addCase, call, ended, download } = openWorkspace()
  const town = await addCase(TOWN)
  const { runId } = await town.plan({ weeks: 2, lookahead: 0 })
  const request = { runId, kind: 'fewer-moves' }
  await expect(call('planTradeOff', { ...request, point: 0 })).rejects.toThrow('not been worked out')
  const curve = await call('chartFewerMoves', { runId })
  expect(curve.points.map(({ moved }) => moved)).toEqual([0, 1, 2, 3, 4, 5])
  expect(await call('getTradeOff', request)).toEqual(curve)
  const [report] = Object.values(await download(await call('exportTradeOff', { ...request, formats: ['html'] })))
  expect(report.toString()).toMatch(/<svg[^]*repays in its first week/)
  await expect(call('planTradeOff', { ...request, point: 6 })).rejects.toMatchObject({ code: 'not-found' })

  const picked = await ended((await call('planTradeOff', { ...request, point: 2 })).runId)
  expect(picked).toMatchObject({ status: 'done', stale: null, name: expect.stringContaining('2 modules moved') })
  expect(movesOf(picked.plan.weeks[0])).toEqual(movesOf(curve.points[2]))
  expect(picked.result.weeks.map(({ modules }) => modules)).toEqual([2, 2])
  expect(picked.plan.weeks[0].moves[0].figures.repays_in_weeks).toBe(1)
  expect(picked.inputs.settings.max_moved_per_week).toBeUndefined()
  await call('approveWeek', { runId: picked.runId, week: WEEKS[0] })
  await call('deleteRun', { runId })
})

test('the modules moved replace the remarks that hubshift put in a name, and never the planner’s words', async () => {
  const { addCase, call, ended } = openWorkspace()
  const first = await (await addCase(TOWN)).plan({ lookahead: 0 })
  const nameAt = async ({ runId }) => {
    await call('chartFewerMoves', { runId })
    return (await ended((await call('planTradeOff', { runId, kind: 'fewer-moves', point: 1 })).runId)).name
  }
  const changes = [{ week: WEEKS[0], from: 'D', to: 'B', modules: 0 }]
  const edited = await ended((await call('saveEdits', { runId: first.runId, changes, signature: { by: 'Ana' } })).runId)
  expect(edited.name).toBe('Week of 4 Jan 2027, edited')
  expect(await nameAt(edited)).toBe('Week of 4 Jan 2027, 1 module moved')
  await call('renameRun', { runId: edited.runId, name: 'Mine, edited' })
  expect(await nameAt(edited)).toBe('Mine, edited, 1 module moved')
})

test('taking the price of a risk target gives a plan with the risk that was promised on fresh scenarios', async () => {
  const { addCase, call, ended, download } = openWorkspace()
  const counts = Array.from({ length: 84 }, (_, day) => {
    const date = new Date(Date.UTC(2027, 0, 4 + day)).toISOString().slice(0, 10)
    return ['A', 'B'].map((hub, at) => `${hub},${date},${40 + ((day * day * (7 + at)) % 47)}`)
  })
  const town = await addCase({
    'hubs.csv': csv('hub_id,lat,lon,modules,consignment_cost', 'A,50,8,1,', 'B,50,8.2,1,15'),
    'history.csv': csv('hub_id,hour,parcels', ...counts.flat()),
    'settings.json': JSON.stringify({ period_hours: 24, consignment_cost: 5, module_m3: 0.3 }),
  })
  const { runId } = await town.plan()
  const { points, suggested, own_price, notes } = await call('findRiskTarget', { runId, target: 0.1 })
  const { price, overflow_risk } = points[suggested]
  expect(own_price).toBe(10)
  expect(overflow_risk.mean).toBeLessThanOrEqual(0.1)
  expect(points[suggested - 1].overflow_risk.mean).toBeGreaterThan(0.1)

  const saved = await download(await call('exportTradeOff', { runId, kind: 'risk-target', formats: ['html'] }))
  const report = String(Object.values(saved)[0])
  expect(report).toContain('a parcel a day meets the target')
  expect(report).not.toContain('module’s worth')

  const run = await ended((await call('planTradeOff', { runId, kind: 'risk-target', point: suggested })).runId)
  expect(run.layout.hubs.map((hub) => hub.consignment_cost)).toEqual(
    [price / 2, 1.5 * price].map((own) => expect.closeTo(own)),
  )
  expect(notes.join(' ')).toContain(`${run.plan.validation.scenarios.toLocaleString('en-US')} fresh scenarios`)
  expect(run.plan.validation.overflow_risk).toEqual(overflow_risk)
  expect(run.stale).toBeNull()

  const cancelled = call('findRiskTarget', { runId, target: 0.01 })
  const [{ jobId }] = await call('listJobs')
  await Promise.all([expect(cancelled).rejects.toMatchObject({ code: 'cancelled' }), call('cancelJob', { jobId })])
  expect(await call('getTradeOff', { runId, kind: 'risk-target' })).toMatchObject({ target: 0.1 })
})

import { copyFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { openWorkspace, TOWN, WEEKS } from '../support/workspace'

test('a run keeps its inputs, plan and convergence, whatever happens to the network later', async () => {
  const { addCase, call, events } = openWorkspace()
  const { ask, plan, networkId } = await addCase(TOWN)
  const run = await plan({ name: 'First try' })
  expect(events).toContainEqual({ type: 'run-ended', networkId, runId: run.runId, status: 'done' })
  expect(events.flatMap(({ points = [] }) => points)).toEqual(run.convergence)
  expect(run.convergence.at(-1).cost).toBeCloseTo(run.plan.weeks[0].window.cost)

  await ask('updateSettings', { set: { holding_cost: 1 } })
  await ask('updateHub', { hub: { hub_id: 'A', lat: 51, lon: 8 } })
  await call('renameRun', { runId: run.runId, name: 'Kept' })
  const stale = { data: true, stock: false, message: 'Since this plan was made, the hubs and settings have changed.' }
  expect(await call('getRun', { runId: run.runId })).toEqual({ ...run, name: 'Kept', stale })
})

test('an impossible plan fails with its cause, and one that cannot start makes no run', async () => {
  const { addCase, faults } = openWorkspace()
  const { ask, plan } = await addCase(TOWN)
  await expect(ask('startPlan', { from: '2027-01-25' })).rejects.toThrow(/from 2027-01-04 to 2027-01-18/)
  await ask('updateSettings', { set: { min_modules: 10 } })
  expect(await plan()).toMatchObject({ status: 'failed', plan: null, failure: { code: 'bad-input' } })
  expect([(await ask('listRuns')).length, faults]).toEqual([1, []])
})

test('Stop keeps the best plan so far, and before there is one it cancels the run', async () => {
  const { call, inNetwork, events } = openWorkspace()
  const [first, second] = await Promise.all([call('openSample'), call('openSample')])
  expect(second).toEqual(first)
  const { ask } = inNetwork(first.networkId)
  const early = await ask('startPlan')
  await expect(ask('startPlan')).rejects.toThrow(/already running/)
  await call('stopRun', early)
  expect(await call('getRun', early)).toMatchObject({ status: 'cancelled', plan: null, failure: null })

  const late = await ask('startPlan', { weeks: 12, lookahead: 0, threads: 1 })
  const hasPlan = () => events.some(({ points }) => points?.some(({ cost }) => cost !== null))
  await expect.poll(hasPlan, { timeout: 100_000 }).toBe(true)
  await call('stopRun', late)
  const { status, plan } = await call('getRun', late)
  expect([status, plan.weeks[0].week, await call('listJobs')]).toEqual([
    'stopped',
    (await ask('getNetwork')).nextWeek,
    [],
  ])
})

test('a cancelled job fails its call, and a run that a crash cut short is marked as failed', async () => {
  const { addCase, call, path } = openWorkspace()
  const sample = call('openSample').catch(({ code }) => code)
  await call('cancelJob', { jobId: (await call('listJobs'))[0].jobId })
  expect([await sample, await call('listNetworks')]).toEqual(['cancelled', []])

  const started = await (await addCase(TOWN)).ask('startPlan', { from: WEEKS[0] })
  copyFileSync(path, `${path}.crashed`)
  expect(await openWorkspace(`${path}.crashed`).call('getRun', started)).toMatchObject({
    status: 'failed',
    failure: { message: expect.stringContaining('closed before this plan had finished') },
  })
})

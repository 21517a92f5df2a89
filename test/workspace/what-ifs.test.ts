import { expect, test } from 'vitest'
import { townCase } from '../renderer/town'
import { openWorkspace, TOWN, WEEKS } from '../support/workspace'

const changesAt = ([first, second, third]) => [
  { kind: 'demand', hub_id: first, factor: 1.5 },
  { kind: 'close_hub', hub_id: second, neighbours: 2 },
  { kind: 'new_hub', hub_id: 'NEW', lat: 51, lon: 6, is_distant: true, like: third },
  { kind: 'modules', change: 12 },
  { kind: 'settings', set: { holding_cost: 30, pooling_km: 4 } },
  { kind: 'costs', cost: 'consignment_cost', factor: 1.5 },
  { kind: 'hub', hub_id: third, max_modules: 9 },
  { kind: 'staff', place: first, staff: 2 },
]

test.each([
  ['scenarios', TOWN, ['A', 'B', 'C']],
  ['history', townCase(), ['L1', 'L2', 'L3']],
])('a what-if over %s leaves the data alone, and once adopted gives the same plan', async (_, files, hubs) => {
  const { addCase, call, faults } = openWorkspace()
  const { ask, plan, stock } = await addCase(files)
  const real = await plan({ weeks: 2 })
  const state = async () => [(await ask('getNetwork')).given, await stock(), (await ask('getThisWeek')).run]
  const before = await state()

  const { whatIfId } = await ask('addWhatIf', {
    name: 'All at once',
    changes: changesAt(hubs),
    signature: { by: 'Ana' },
  })
  const tried = await plan({ weeks: 2, whatIfId })
  expect(tried).toMatchObject({ status: 'done', name: 'All at once', whatIf: { whatIfId }, stale: null })
  expect(tried.plan.weeks[0].modules[hubs[1]]).toBe(0)
  expect(tried.plan.weeks[0].modules.NEW).toBeGreaterThan(0)
  expect(await state()).toEqual(before)
  const week = tried.options.from
  await expect(call('approveWeek', { runId: tried.runId, week, acceptOlderData: true })).rejects.toThrow(/what-if/)

  const { pair, preview } = await call('getWhatIf', { whatIfId })
  expect(pair).toMatchObject({ realRunId: real.runId, whatIfRunId: tried.runId })
  const { inputs } = await call('compareRuns', { runIds: [real.runId, tried.runId] })
  expect(inputs.filter(({ topic }) => topic === 'what-if')).toHaveLength(8)

  await call('adoptWhatIf', { whatIfId, preview })
  const adopted = await plan({ weeks: 2 })
  expect({ ...adopted.plan, solve_seconds: 0 }).toEqual({ ...tried.plan, solve_seconds: 0 })
  await call('approveWeek', { runId: adopted.runId, week })
  await expect(call('adoptWhatIf', { whatIfId, preview })).rejects.toThrow(/was adopted on/)
  expect(faults).toEqual([])
})

test('a what-if can be edited, duplicated and deleted, and says when its hub has gone', async () => {
  const { addCase, call } = openWorkspace()
  const { ask, plan } = await addCase(TOWN)
  const changes = [{ kind: 'demand', hub_id: 'A', factor: 2 }]
  const { whatIfId } = await ask('addWhatIf', { name: 'Busy', changes: [], signature: { note: 'Sale' } })
  await expect(ask('startPlan', { whatIfId })).rejects.toThrow(/no changes yet/)
  await call('updateWhatIf', { whatIfId, name: 'Busy', changes, signature: { note: 'Sale' } })
  const { runId, plan: made } = await plan({ whatIfId, lookahead: 0 })
  expect(made.weeks[0].modules.A).toBe(6)
  const copy = await call('duplicateWhatIf', { whatIfId })
  await call('updateWhatIf', { whatIfId, name: 'Busy', changes: [{ ...changes[0], factor: 3 }] })
  expect((await call('getRun', { runId })).stale.message).toContain('the what-if has changed')
  await call('deleteWhatIf', { whatIfId })
  expect(await ask('listWhatIfs')).toMatchObject([{ name: 'Busy (2)', note: 'Sale', changes, runId: null }])
  expect((await call('previewApproval', { runId, week: WEEKS[0] })).whyNot).toContain('“Busy”')

  await ask('deleteSite', { siteId: 'A' })
  const { outcomes, preview } = await call('getWhatIf', copy)
  expect(outcomes).toEqual([{ isMade: false, text: expect.stringContaining('no hub "A"') }])
  await expect(ask('startPlan', copy)).rejects.toThrow(/no hub "A"/)
  await expect(call('adoptWhatIf', { ...copy, preview })).rejects.toThrow(/no hub "A"/)
})

test('adoption is of just what was previewed, and is all or nothing', async () => {
  const { addCase, call } = openWorkspace()
  const { ask, plan } = await addCase(TOWN)
  const changes = [
    { kind: 'settings', set: { holding_cost: 1 } },
    { kind: 'modules', site: 'A', change: -1 },
  ]
  const { runId } = await plan({ lookahead: 0 })
  await call('approveWeek', { runId, week: WEEKS[0] })
  const whatIf = await ask('addWhatIf', { name: 'Fewer', changes })
  const earlier = await call('getWhatIf', whatIf)
  await ask('updateSettings', { set: { pooling_km: 1 } })
  await expect(call('adoptWhatIf', { ...whatIf, preview: earlier.preview })).rejects.toMatchObject({ code: 'stale' })

  // A's modules are still on their way, so the ledger refuses after the settings have been saved.
  const { preview } = await call('getWhatIf', whatIf)
  await expect(call('adoptWhatIf', { ...whatIf, preview })).rejects.toThrow(/too few/)
  expect((await ask('getNetwork')).given.settings.holding_cost).toBe(100)
  expect((await call('getWhatIf', whatIf)).adoption).toBeNull()
})

test('nothing that is done to a what-if’s run reaches the real network', async () => {
  const { addCase, call, ended } = openWorkspace()
  const { ask, plan } = await addCase(townCase())
  const { whatIfId } = await ask('addWhatIf', { name: 'Busy', changes: [{ kind: 'demand', hub_id: 'L1', factor: 2 }] })
  const { runId, options } = await plan({ whatIfId, lookahead: 0 })
  const week = options.from
  const { given } = await ask('getNetwork')

  await call('findRiskTarget', { runId, target: 0.5 })
  await expect(call('planTradeOff', { runId, kind: 'risk-target', point: 0 })).rejects.toThrow(/for a what-if/)
  expect((await ask('getNetwork')).given).toEqual(given)

  const changes = [{ week, from: 'D', to: 'L5', modules: 1 }]
  const edited = await ended((await call('saveEdits', { runId, changes, replan: false, signature: {} })).runId)
  expect(edited).toMatchObject({ status: 'done', whatIf: { whatIfId }, edited: { edits: 1 } })
  const approval = { runId: edited.runId, week, acceptOlderData: true }
  await expect(call('approveWeek', approval)).rejects.toThrow(/what-if/)

  const real = await plan({ lookahead: 0, near: edited.runId, keepEdits: true })
  expect(real).toMatchObject({ whatIf: null, edited: null, nearRunId: null })
  expect(real.plan.weeks[0].modules).toMatchObject({ L1: 3, L5: 1 })
})

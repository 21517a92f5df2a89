import { expect, test } from 'vitest'
import { movesOf, openWorkspace, TOWN, WEEKS } from '../support/workspace'

const signature = { by: 'Ana', date: '2027-01-01', note: 'Street dug up' }
const OPTIONS = { weeks: 2, lookahead: 0, gap: 0 }
const ONE_TO_A = [{ week: WEEKS[0], from: 'D', to: 'A', modules: 1 }]

async function plannedTown() {
  const workspace = openWorkspace()
  const town = await workspace.addCase(TOWN)
  const run = await town.plan(OPTIONS)
  const save = async ({ runId }, changes, more) =>
    workspace.ended((await workspace.call('saveEdits', { runId, changes, signature, ...more })).runId)
  return { ...workspace, town, run, save }
}

const pin = (hub_id, modules) => ({
  kind: 'hub',
  hub_id,
  from: WEEKS[0],
  to: WEEKS[0],
  min_modules: modules,
  max_modules: modules,
})

test('an edited plan is a new run, as it was priced, signed, and can be approved', async () => {
  const { call, town, run, save } = await plannedTown()
  await call('prepareEdits', { runId: run.runId })
  const priced = await call('priceEdits', { runId: run.runId, changes: ONE_TO_A })
  expect(priced.overflow_risk).toBeGreaterThan(run.plan.overflow_risk)
  expect(await town.ask('listRuns')).toHaveLength(1)

  const edited = await save(run, ONE_TO_A)
  expect(edited).toMatchObject({
    status: 'done',
    nearRunId: run.runId,
    edited: { ...signature, edits: 1, isReplanned: false },
    plan: { total_cost: priced.total_cost, edits: [{ ...ONE_TO_A[0], ...signature, was: 3 }] },
  })
  expect((await call('getRun', { runId: run.runId })).plan).toEqual(run.plan)

  await call('approveWeek', { runId: edited.runId, week: WEEKS[0] })
  expect(await town.stock('expected')).toEqual({ A: 1, B: 2, C: 4, D: 7 })
  const late = call('priceEdits', { runId: edited.runId, changes: [{ ...ONE_TO_A[0], modules: 2 }] })
  await expect(late).rejects.toThrow('is approved already')
})

test('edits outlast a re-plan for a new rule, unless they are let go', async () => {
  const { town, run, save } = await plannedTown()
  const edited = await save(run, ONE_TO_A, { replan: true })
  expect(edited.plan.weeks.map(movesOf)).toEqual([
    ['D>A 1', 'D>B 2'],
    ['A>B 1', 'D>B 2'],
  ])
  await town.ask('saveRule', { rule: pin('C', 5) })
  const kept = await town.plan({ ...OPTIONS, near: edited.runId, keepEdits: true })
  expect([movesOf(kept.plan.weeks[0]), kept.edited]).toMatchObject([['D>A 1', 'D>B 2', 'D>C 1'], signature])
  const free = await town.plan({ ...OPTIONS, near: kept.runId })
  expect([movesOf(free.plan.weeks[0]), free.edited]).toEqual([['D>A 3', 'D>B 2', 'D>C 1'], null])
})

test('a kept edit never overrules a rule that came after it', async () => {
  const { town, run, save } = await plannedTown()
  const edited = await save(run, ONE_TO_A)
  await town.ask('saveRule', { rule: pin('A', 2) })
  const kept = await town.plan({ ...OPTIONS, near: edited.runId, keepEdits: true })
  expect(kept.failure.message).toContain('A holds 1 module, against the rule of at least 2')

  await town.ask('deleteRule', { rule: pin('A', 2) })
  await town.ask('saveRule', { rule: { kind: 'cap', modules: 0 } })
  const capped = await town.plan({ ...OPTIONS, near: kept.runId, keepEdits: true })
  expect(capped.failure.message).toContain('the crew moves 1 module, although no moves are allowed then')
})

test('a later week is edited once the first is approved, and can be approved in turn', async () => {
  const { call, town, run, save } = await plannedTown()
  await call('approveWeek', { runId: run.runId, week: WEEKS[0] })
  const edited = await save(run, [{ week: WEEKS[1], from: 'A', to: 'B', modules: 2 }], { replan: true })
  expect(movesOf(edited.plan.weeks[0])).toEqual(movesOf(run.plan.weeks[0]))
  await call('approveWeek', { runId: edited.runId, week: WEEKS[1] })
  expect(await town.stock('expected')).toMatchObject({ A: 1, B: 4 })
})

test('only edits that change something hold up a run, and they stay until a saved run has them', async () => {
  const { call, town, run, save } = await plannedTown()
  const { runId } = run
  const take = (step) => call('editDraft', { runId, step })
  const unsaved = async () => (await call('getRun', { runId })).unsavedEdits
  const load = (to, modules) => [{ week: WEEKS[0], from: 'D', to, modules }]
  await Promise.all([take(load('A', 0)), take(load('B', 1))])
  await expect(take(load('C', 40))).rejects.toThrow('to spare')
  expect(await unsaved()).toBe(2)
  await expect(call('approveWeek', { runId, week: WEEKS[0] })).rejects.toThrow('2 edits that are not saved')
  await expect(town.plan({ ...OPTIONS, near: runId })).rejects.toThrow('2 edits that are not saved')

  const other = await save(run, ONE_TO_A)
  const { cautions } = await call('previewApproval', { runId: other.runId, week: WEEKS[0] })
  expect([await unsaved(), String(cautions)]).toEqual([2, expect.stringContaining('has unsaved edits for this week')])

  expect((await take([...load('A', 3), ...load('B', 2)])).plan).toBeNull()
  await call('approveWeek', { runId, week: WEEKS[0] })
  expect((await call('getRun', { runId: other.runId })).approvedWeeks).toEqual([])
})

test('next week’s plan keeps the edits of the weeks ahead, or says that it cannot', async () => {
  const { call, town, run, save } = await plannedTown()
  const edited = await save(run, [{ week: WEEKS[1], from: 'A', to: 'B', modules: 2 }])
  await call('approveWeek', { runId: edited.runId, week: WEEKS[0] })
  const next = () => town.plan({ ...OPTIONS, from: WEEKS[1], near: edited.runId, keepEdits: true })
  const kept = await next()
  expect([movesOf(kept.plan.weeks[0]), kept.edited.edits, kept.droppedEdits]).toEqual([['A>B 2'], 1, null])

  await town.ask('markOrders', { marks: [{ number: 1, status: 'cancelled' }] })
  expect(await next()).toMatchObject({ status: 'done', edited: null, droppedEdits: { runId: edited.runId, count: 1 } })
})

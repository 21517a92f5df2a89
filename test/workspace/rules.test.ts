import { expect, test } from 'vitest'
import { localToday } from '../../src/model/calendar'
import { fixtureWorkspace } from '../support/fixtures'
import { csv, openWorkspace, TOWN, WEEKS } from '../support/workspace'

const signed = { by: 'Ana', date: '2027-01-01', note: '=Street, "dug" up' }
const pin = (hub_id, modules, week = WEEKS[0]) => ({
  kind: 'hub',
  hub_id,
  from: week,
  to: week,
  min_modules: modules,
  max_modules: modules,
  ...signed,
})
const cap = (modules) => ({ kind: 'cap', modules, by: 'Ben', note: 'Short crew' })
const EXACT = { lookahead: 0, gap: 0 }

async function openTown(files = {}) {
  const workspace = openWorkspace()
  return { ...workspace, town: await workspace.addCase({ ...TOWN, ...files }) }
}

test('rules are added, changed in place and deleted, imported ones included', async () => {
  const { town } = await openTown({ 'rules.csv': csv('hub_id,from,to,max_modules', 'C,2027-01-06,2027-01-07,9') })
  const rules = async () => (await town.ask('listRules')).rules
  const [imported] = await rules()
  const { settings } = (await town.ask('getNetwork')).given
  expect(settings).toMatchObject(JSON.parse(TOWN['settings.json']))
  for (const rule of [pin('A', 4), cap(20), cap(9)]) await town.ask('saveRule', { rule })
  await town.ask('saveRule', { rule: pin('C', 4), replaces: imported })
  expect(await rules()).toEqual([cap(9), pin('C', 4), pin('A', 4)])

  await expect(town.ask('deleteRule', { rule: imported })).rejects.toMatchObject({ code: 'not-found' })
  await expect(town.ask('saveRule', { rule: pin('Z', 1) })).rejects.toMatchObject({ code: 'bad-input' })
  for (const rule of await rules()) await town.ask('deleteRule', { rule })
  expect(await rules()).toEqual([])
  expect((await town.ask('getNetwork')).given.settings).toEqual(settings)
})

test.each(['folder', 'workbook'])('rules and events keep their signatures in a case (%s)', async (format) => {
  const { town, download, addCase } = await openTown()
  const rules = [cap(9), { kind: 'no-removals', until: WEEKS[1], ...signed }, { ...pin('A', 4), to: '2099-12-31' }]
  const events = [{ from: WEEKS[0], to: WEEKS[0], factor: 2, ...signed }]
  for (const rule of rules) await town.ask('saveRule', { rule })
  await town.ask('saveLists', { events })
  const copy = await addCase(await download(await town.ask('exportCase', { format })))
  expect((await copy.ask('listRules')).rules).toEqual(rules)
  expect(await copy.ask('getLists', { names: ['events'] })).toEqual({ events })
})

test('a cap that is changed among the settings takes the name of who changed it', async () => {
  const { town, call } = await openTown()
  await town.ask('saveRule', { rule: cap(9) })
  await call('setPreferences', { plannerName: 'Cas' })
  await town.ask('updateSettings', { set: { pooling_km: 1 } })
  expect((await town.ask('listRules')).rules).toEqual([cap(9)])
  await town.ask('updateSettings', { set: { max_moved_per_week: 8 } })
  expect((await town.ask('listRules')).rules).toEqual([{ kind: 'cap', modules: 8, by: 'Cas', date: localToday() }])
})

test('a conflict is reported when a rule is entered, and is the one that a plan then fails on', async () => {
  const { town } = await openTown()
  await town.ask('saveRule', { rule: cap(2) })
  await town.ask('saveRule', { rule: pin('C', 4) })
  expect((await town.ask('checkRule', { rule: pin('A', 6, WEEKS[2]) })).conflict).toBeNull()
  const rule = pin('A', 7, WEEKS[2])
  const conflict = { constraints: [rule, cap(2)], week: WEEKS[2], enoughMoves: 3 }
  expect((await town.ask('checkRule', { rule })).conflict).toEqual(conflict)
  expect((await town.ask('listRules')).conflict).toBeNull()

  await town.ask('saveRule', { rule })
  expect((await town.ask('listRules')).conflict).toEqual(conflict)
  const { failure } = await town.plan({ weeks: 3, lookahead: 0 })
  expect(failure.problems[0].conflict).toEqual(conflict)

  const clash = pin('C', 1, '2031-01-06')
  await town.ask('saveRule', { rule: clash, replaces: rule })
  expect((await town.ask('checkRule', { rule: pin('C', 2, '2031-01-06') })).conflict.constraints).toHaveLength(2)
  expect((await town.ask('checkRule', { rule: pin('B', 1, '2026-01-05') })).cautions).toEqual([
    expect.stringContaining('It ends before'),
  ])
})

test('what the rules cost is the difference to the plan without them, which is made only once', async () => {
  const { town, call, events } = await openTown()
  const jobsRun = () =>
    new Set(events.flatMap(({ jobs = [] }) => jobs.filter(({ kind }) => kind === 'study').map(({ jobId }) => jobId)))
  await town.ask('saveRule', { rule: pin('C', 6) })
  const first = await town.plan(EXACT)
  const asked = await Promise.all([0, 1].map(() => call('getRulesCost', { runId: first.runId })))
  await town.ask('saveRule', { rule: pin('C', 5), replaces: pin('C', 6) })
  const second = await town.plan({ ...EXACT, near: first.runId })
  asked.push(await call('getRulesCost', { runId: second.runId }))
  expect(jobsRun().size).toBe(1)

  await town.ask('deleteRule', { rule: pin('C', 5) })
  const free = await town.plan(EXACT)
  for (const [at, run] of [first, first, second].entries()) {
    const difference = run.plan.total_cost - free.plan.total_cost
    expect(difference).toBeGreaterThan(100)
    for (const figure of [asked[at].amount, asked[at].ahead.low, asked[at].ahead.high]) {
      expect(figure).toBeCloseTo(difference, 4)
    }
  }
  expect(await call('getRulesCost', { runId: free.runId })).toBeNull()
  expect(await call('getRunRules', { runId: first.runId })).toEqual([pin('C', 6)])
})

test('an approval with no moves can be withdrawn, and the week planned and approved again', async () => {
  const { town, call } = await openTown()
  await town.ask('saveRule', { rule: cap(0) })
  const { runId } = await town.plan()
  const week = WEEKS[0]
  await call('setPreferences', { plannerName: 'Ana' })
  await call('approveWeek', { runId, week })
  expect((await town.ask('getNetwork')).nextWeek).toBe(WEEKS[1])

  await call('withdrawApproval', { runId, week, note: 'Too soon' })
  expect((await town.ask('getNetwork')).nextWeek).toBe(week)
  expect(await town.ask('getThisWeek')).toMatchObject({ step: 'approve', approvals: [] })
  expect(await town.ask('listWithdrawals')).toMatchObject([
    { week, withdrawal: { by: 'Ana', date: localToday(), note: 'Too soon' } },
  ])
  await expect(call('deleteRun', { runId })).rejects.toMatchObject({ code: 'conflict' })
  await expect(call('withdrawApproval', { runId, week })).rejects.toMatchObject({ code: 'not-found' })
  await call('approveWeek', { runId, week })
  expect(await town.ask('listApprovals')).toHaveLength(1)

  await town.ask('deleteRule', { rule: cap(0) })
  const moving = { runId: (await town.plan({ from: week })).runId, week }
  await call('approveWeek', moving)
  await expect(call('withdrawApproval', moving)).rejects.toThrow('To take it back, cancel them.')
})

test('a workspace of the release before rules keeps its records, and takes a rule', async () => {
  const { call, inNetwork, faults } = openWorkspace(fixtureWorkspace('2-studies'))
  const network = inNetwork(1)
  const { layout, nextWeek, history } = await network.ask('getNetwork')
  expect(history).not.toBeNull()
  expect(await network.ask('listApprovals')).not.toEqual([])
  expect(await network.ask('listWithdrawals')).toEqual([])
  expect((await network.ask('getLists', { names: ['events'] })).events).not.toEqual([])
  const [old] = await network.ask('listRuns')
  await call('getRulesCost', { runId: old.runId })

  const { id } = layout.hubs[0]
  await network.ask('saveRule', { rule: pin(id, 7, nextWeek) })
  const { plan, runId } = await network.plan({ near: old.runId })
  expect(plan.weeks[0].modules[id]).toBe(7)
  expect(await call('getRulesCost', { runId })).not.toBeNull()
  expect(faults).toEqual([])
})

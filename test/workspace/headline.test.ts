// One run has one headline, whoever asks for it and whatever is done to it.
import { expect, test } from 'vitest'
import { headlineOf, headlineWeeks } from '../../src/model/headline'
import { sum } from '../../src/model/statistics'
import { unevenTownCase } from '../renderer/town'
import { fixtureWorkspace } from '../support/fixtures'
import { openWorkspace } from '../support/workspace'

const signature = { by: 'Ana', date: '2027-01-01' }
const figureOf = ({ figures }, wanted) => figures.find(({ name }) => name === wanted).values
const dropOf = ({ week, moves: [{ from, to }] }) => ({ week, from, to, modules: 0 })
const close = (value) => expect.closeTo(value, 6)

async function plannedTown() {
  const workspace = openWorkspace()
  const town = await workspace.addCase(unevenTownCase())
  return { ...workspace, town, run: await town.plan({ weeks: 2 }) }
}

test('the list of runs, the plan and a comparison give the same fresh figures', async () => {
  const { call, town, run } = await plannedTown()
  const headline = headlineOf(run.plan)
  expect(headline).toMatchObject({ basis: 'fresh', cost: run.plan.validation.cost.mean })
  expect(headline.cost).not.toBeCloseTo(run.plan.total_cost, 2)
  expect(headlineOf((await town.ask('listRuns'))[0].result)).toEqual(headline)

  const shorter = await town.plan({ weeks: 1 })
  const whole = await call('compareRuns', { runIds: [run.runId, run.runId], weekIndex: 0 })
  expect(figureOf(whole, 'total')[0]).toEqual(close(headline.cost))
  expect(figureOf(whole, 'overflow_risk')[0]).toBe(headline.overflow_risk)
  const part = await call('compareRuns', { runIds: [run.runId, shorter.runId], weekIndex: 0 })
  expect(figureOf(part, 'total')).toEqual([headlineWeeks(run.plan)[0].cost.total, close(headlineOf(shorter.plan).cost)])
})

test('an edit is priced on the same fresh scenarios, before it is saved and after', async () => {
  const { call, ended, run } = await plannedTown()
  const { runId, plan } = run
  expect((await call('priceEdits', { runId, changes: [] })).validation).toEqual(plan.validation)

  const changes = [dropOf(plan.weeks[0])]
  const priced = await call('priceEdits', { runId, changes })
  expect(headlineOf(priced)).toMatchObject({ basis: 'fresh', gap: 1, isEdited: true })
  expect(priced.validation.no_moves_cost).toEqual(plan.validation.no_moves_cost)
  expect(headlineOf(priced).overflow_risk).toBeGreaterThan(headlineOf(plan).overflow_risk)
  const saved = await ended((await call('saveEdits', { runId, changes, signature })).runId)
  expect(saved.plan.validation).toEqual(priced.validation)

  const dropAll = plan.weeks.flatMap(({ week, moves }) => moves.map(({ from, to }) => ({ week, from, to, modules: 0 })))
  const still = headlineOf(await call('priceEdits', { runId, changes: dropAll }))
  expect([still.cost, still.saving.amount]).toEqual([close(plan.validation.no_moves_cost.mean), 0])

  const replanned = await ended((await call('saveEdits', { runId, changes, signature, replan: true })).runId)
  expect(headlineOf(replanned.plan).gap).toBeGreaterThan(replanned.result.gap)
  expect(headlineOf(replanned.plan).gap).toBeLessThan(1)
})

test('a run of an earlier version keeps the figures that it had, and says that they are unchecked', async () => {
  const { call, inNetwork } = openWorkspace(fixtureWorkspace('3-overrules'))
  const town = inNetwork(1)
  const old = (await town.ask('listRuns')).find(({ name }) => name === 'To approve')
  const { plan } = await call('getRun', { runId: old.runId })
  expect(plan.earlier_forecast.cost.mean).not.toBe(plan.total_cost)
  expect(headlineOf(plan)).toMatchObject({ basis: 'unchecked', cost: plan.total_cost, saving: plan.savings.no_moves })
  expect(headlineOf(old.result)).toEqual(headlineOf(plan))
  expect(sum(headlineWeeks(plan).map(({ cost }) => cost.total))).toEqual(close(plan.total_cost))

  const now = await town.plan(old.options)
  const comparison = await call('compareRuns', { runIds: [old.runId, now.runId], weekIndex: 0 })
  expect(figureOf(comparison, 'total')).toEqual([close(plan.total_cost), close(headlineOf(now.plan).cost)])
  expect(comparison.caveats).toContainEqual(expect.stringContaining('B is priced on fresh scenarios and A on those'))
})

test('the rules of a run of the earlier forecast are not priced against a plan of the present one', async () => {
  const { call, inNetwork } = openWorkspace(fixtureWorkspace('3-overrules'))
  const town = inNetwork(1)
  const old = (await town.ask('listRuns')).find(({ name }) => name === 'To approve')
  expect(await call('getRulesCost', { runId: old.runId })).toBeNull()
  const now = await town.plan(old.options)
  expect(await call('getRulesCost', { runId: now.runId })).not.toBeNull()
})

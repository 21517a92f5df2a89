import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { childProcessLauncher } from '../../src/jobs/child-process-launcher'
import { JobProcess, runJob } from '../../src/jobs/run-job'
import { runPlan } from '../../src/jobs/plan/run-plan'
import { summarisePlan } from '../../src/cli/plan-summary'
import { writeCase } from '../../src/export/cases/write-case'
import { drawScenarios, fitForecast } from '../../src/demand/forecast/forecast'
import { formatGap } from '../../src/text/gap-text'
import { headlineOf } from '../../src/model/headline'
import { demandHistory } from '../../src/demand/history/history'
import { completeNetwork } from '../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../src/model/plan'
import { sum } from '../../src/model/statistics'
import { loadEngine } from '../../src/solver/engine/load-engine'
import { buildInstance } from '../../src/solver/horizon'
import { Planner } from '../../src/planning/planner'
import { costsOn } from '../../src/planning/check/fresh'
import { checkPlan } from '../../src/planning/check/plan-check'
import { worded } from '../../src/text/say'
import { dice, paths } from '../support/networks'
import { hubshift, installation, scratchFolder, testCase } from '../support/product'
import { caseOf, week } from '../studies/history-subjects'

function town(settings = {}) {
  const { whole } = dice(5)
  return caseOf({ days: 70, hubs: [{}, {}, {}], spares: 40, settings }, () => whole(5, 45))
}

function ran(...args) {
  const out = scratchFolder()
  const { stdout } = hubshift(...args, '--out', out, '--threads', '1')
  return { out, summary: stdout.replace(/\s+/g, ' '), plan: JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8')) }
}

const planned = (path, ...options) => ran('plan', path, ...options)

async function folderOf(given) {
  const folder = scratchFolder()
  await writeCase(folder, given)
  return folder
}

const amount = (value) => value.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 })
const close = (value) => expect.closeTo(value, 6)

test("a plan from history is summed up on fresh scenarios, and keeps the solver's own figures", async () => {
  const { plan, summary } = planned(await folderOf(town({ scenario_count: 500 })), '--weeks', '2')
  const { cost, no_moves_cost, saving, overflow_risk, gap, weeks, ...rest } = plan.validation
  expect(rest).toMatchObject({ costs_more: false, advice: [] })
  expect(rest.batches).toBeGreaterThanOrEqual(8)
  expect(cost.low).toBeLessThan(cost.high)
  expect(cost.mean / plan.total_cost).toBeCloseTo(1, 1)
  expect(cost.mean).not.toBeCloseTo(plan.total_cost, 2)
  expect(sum(plan.weeks.map((week) => week.cost.total))).toEqual(close(plan.total_cost))

  for (const { total, ...kinds } of weeks.map((week) => week.cost))
    expect(sum(Object.values(kinds))).toEqual(close(total))
  expect(sum(weeks.map((week) => week.cost.total))).toEqual(close(cost.mean))
  expect(sum(weeks.map((week) => week.no_moves_cost))).toEqual(close(no_moves_cost.mean))
  expect(sum(weeks.map((week) => week.overflow_risk)) / 2).toEqual(close(overflow_risk.mean))
  expect([saving.amount, (saving.low + saving.high) / 2]).toEqual(Array(2).fill(close(no_moves_cost.mean - cost.mean)))
  weeks.forEach((week, at) => expect(week.gap).toBeGreaterThan(plan.weeks[at].window.gap))
  expect(gap).toBe(Math.max(weeks[0].gap, weeks[1].gap))

  expect(summary).toContain(
    `${amount(weeks[1].cost.total)} Expected cost ${amount(cost.mean)} USD (${amount(cost.low)} to`,
  )
  expect(summary).toContain(`Moving nothing ${amount(no_moves_cost.mean)} USD: the plan saves ${amount(saving.amount)}`)
  expect(summary).toContain(`${(100 * overflow_risk.mean).toFixed(2)}% of hub-days, over ${rest.scenarios} fresh`)
  expect(summary).toContain(`Gap within ${formatGap(gap)} of the best possible plan, with 95% confidence`)
  expect(summary).toMatch(/proven within 0\.\d+% for its own 500 scenarios/)
  expect(summary).not.toContain(amount(plan.total_cost))
  expect(summary).not.toMatch(/static/i)
})

test('priced on its own scenarios, a plan and its windows come to what the solver says', async () => {
  const { tables, history } = town({ pooling_km: 1, scenario_count: 20 })
  // A rush in the third week makes the later windows count on further moves.
  const network = completeNetwork({ ...tables, events: [{ from: week(12), to: week(14), factor: 2 }] })
  const forecaster = fitForecast(network, demandHistory(history, network), { from: week(10), weeks: 4 })
  const scenarios = drawScenarios(forecaster, 1)
  const options = { ...DEFAULT_PLAN_OPTIONS, weeks: 2, lookahead: 2, threads: 1 }
  const planner = await Planner.open({ network, scenarios, options }, paths)
  const plan = await planner.plan()
  const own = { count: 20, weeks: scenarios.weeks }
  const [check] = checkPlan(plan, { instance: planner.instance, engine: await planner.engine() }, [own, own])
  planner.close()
  expect(plan.weeks[1].ahead[0]).not.toEqual({})
  expect(check.weeks).toEqual(
    plan.weeks.map(({ week, cost, no_moves_cost, overflow_risk, window }) => ({
      week,
      cost: Object.fromEntries(Object.entries(cost).map(([kind, value]) => [kind, close(value)])),
      no_moves_cost: close(no_moves_cost),
      overflow_risk: close(overflow_risk),
      gap: close(window.gap),
    })),
  )
})

test('a cell that was priced before is not priced again, unless a rule has shut one of its hubs', async () => {
  const { tables, history } = town({ pooling_km: 1, min_slack_min: 60 })
  const network = completeNetwork(tables)
  const scenarios = drawScenarios(
    fitForecast(network, demandHistory(history, network), { from: week(10), weeks: 1 }),
    1,
  )
  const instance = buildInstance(network, scenarios)
  const { engine } = await loadEngine(paths)
  const courses = [{ stocks: [Int32Array.of(0, 9, 9, 22)], fixedCost: 0 }]
  const batch = { count: 30, weeks: scenarios.weeks, priced: [] }
  const first = costsOn({ instance, engine }, batch, courses)
  const noDemand = scenarios.weeks.map((one) => ({ ...one, volumeM3: one.volumeM3.map(() => 0) }))
  expect(costsOn({ instance, engine }, { ...batch, weeks: noDemand }, courses)).toEqual(first)

  const rules = [{ hub_id: 'B', from: week(10), to: week(10), max_modules: 0 }]
  const shut = { instance: { ...instance, network: completeNetwork({ ...tables, rules }) }, engine }
  expect(costsOn(shut, batch, courses)).not.toEqual(first)
  expect(costsOn(shut, batch, courses)).toEqual(costsOn(shut, { ...batch, priced: undefined }, courses))
})

test('under defaults nothing warns that fresh scenarios cost more', async () => {
  const { plan } = planned(await folderOf(town({ scenario_count: undefined, consignment_cost: 20 })))
  expect(plan.validation.costs_more).toBe(false)
  expect(plan.warnings.join()).not.toMatch(/fresh/)
})

test('where fresh scenarios cost clearly more, the summary says so and what helps', async () => {
  const { plan, summary } = planned(await folderOf(town({ scenario_count: 5, consignment_cost: 100_000 })))
  expect(plan.validation.costs_more).toBe(true)
  expect(summary).toMatch(
    /On fresh scenarios this plan costs [\d,]+% more .* Set consignment_cost .* Leave scenario_count unset/,
  )
  expect(summary).not.toMatch(/budget/i)
})

test('a plan from given scenarios has nothing to be checked on', () => {
  const { plan, summary } = planned(testCase('by-hand'))
  expect(plan.validation).toBeUndefined()
  expect(headlineOf(plan)).toMatchObject({ basis: 'given', cost: plan.total_cost, gap: plan.weeks[0].window.gap })
  expect(summary).not.toMatch(/fresh scenarios|was checked|confidence/i)
})

test('the command tells an edit from the plan before on scenarios that both share', async () => {
  const folder = await folderOf(town())
  const { plan, out } = planned(folder)
  const [{ from, to }] = plan.weeks[0].moves
  const edit = () => ran('edit', folder, '--plan', out, '--drop', from, to)
  const checked = edit()
  expect(checked.summary).toContain(
    `${amount(checked.plan.validation.cost.mean - plan.validation.cost.mean)} USD more than`,
  )

  writeFileSync(join(out, 'plan.json'), JSON.stringify({ ...plan, validation: undefined }))
  const { summary } = edit()
  expect(summary).toContain(`${amount(checked.plan.total_cost - plan.total_cost)} USD more than`)
  expect(summary).toContain('on the scenarios that it was made from')
})

test('a plan from the forecast of an earlier version gives its reasons, and says why no more can be priced', async () => {
  const folder = await folderOf(town())
  const { plan, out } = planned(folder)
  const { scenarios, cost, overflow_risk, costs_more, advice } = plan.validation
  const validation = { scenarios, cost, overflow_risk, costs_more, advice }
  const input = { ...plan.input, options: { ...plan.input.options, seed: 2 } }
  writeFileSync(join(out, 'plan.json'), JSON.stringify({ ...plan, validation, input }))
  const [{ from, to, reason }] = plan.weeks[0].moves
  const cause = 'the forecast of an earlier version'

  const printed = hubshift('why', folder, '--plan', out).stdout.replace(/\s+/g, ' ')
  for (const text of [reason.replace(/\s+/g, ' '), cause]) expect(printed).toContain(text)
  expect(hubshift('compare', out, planned(folder).out).stdout.replace(/\s+/g, ' ')).toContain(
    `A was made with ${cause}`,
  )
  for (const args of [
    ['why', '--hub', to],
    ['edit', '--drop', from, to, '--out', scratchFolder()],
  ]) {
    expect(hubshift(args[0], folder, '--plan', out, ...args.slice(1))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    })
  }
})

const requestOf = (tables) => ({ source: { kind: 'tables', tables }, options: { ...DEFAULT_PLAN_OPTIONS, threads: 1 } })

/** Presses Stop as soon as the job has reported an event of this type. */
function planStoppedAt(type) {
  const { tables, history } = town()
  const stop = new AbortController()
  const real = childProcessLauncher(installation)
  const launch = (listener) =>
    real.launch({
      ...listener,
      onMessage(message) {
        listener.onMessage(message)
        if (message.event?.type === type) stop.abort()
      },
    })
  const job = new JobProcess({ installation, launch })
  return runPlan(job, requestOf(tables), {
    signal: stop.signal,
    parts: () => history.map((block) => ({ history: block })),
  }).finally(() => job.end())
}

test('Stop during the check returns the finished plan, with as much of the check as there is', async () => {
  const [whole, unchecked, partly] = [
    await planStoppedAt('nothing'),
    await planStoppedAt('solved'),
    await planStoppedAt('checked'),
  ]
  expect(unchecked.weeks).toEqual(whole.weeks)
  expect(unchecked.validation).toBeUndefined()
  expect(worded(unchecked.warnings)).toEqual([
    ...worded(whole.warnings),
    expect.stringMatching(/before this plan was checked/),
  ])
  expect(partly.weeks).toEqual(whole.weeks)
  expect(headlineOf(unchecked)).toMatchObject({ basis: 'unchecked', cost: whole.total_cost })
  expect(summarisePlan(unchecked).replace(/\s+/g, ' ')).toMatch(/of the best plan for its own 30 scenarios/)
  expect(headlineOf(partly).basis).toBe('fresh')
  expect([partly.validation.batches, whole.validation.batches]).toEqual([2, 8])
  expect(partly.validation.scenarios).toBe(whole.validation.scenarios / 4)
})

test('an edit to a plan whose check was cut short is priced on just what that plan was', async () => {
  const { tables, history } = town()
  const preview = (plan) =>
    runJob(
      childProcessLauncher(installation),
      'priceChanges',
      { ...requestOf(tables), plan, changes: [] },
      { parts: history.map((block) => ({ history: block })) },
    )
  for (const plan of [await planStoppedAt('solved'), await planStoppedAt('checked')]) {
    expect(headlineOf(await preview(plan))).toEqual(headlineOf(plan))
  }
})

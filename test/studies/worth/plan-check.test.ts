import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { childProcessLauncher } from '../../../src/app/jobs/child-process-launcher'
import { runPlan } from '../../../src/app/plan/run-plan'
import { writeCase } from '../../../src/files/case-folder'
import { DEFAULT_PLAN_OPTIONS } from '../../../src/model/plan'
import { dice } from '../../support/networks'
import { hubshift, installation, scratchFolder, testCase } from '../../support/product'
import { caseOf } from './subjects'

function town(settings = {}) {
  const { whole } = dice(5)
  return caseOf({ days: 70, hubs: [{}, {}, {}], spares: 40, settings }, () => whole(5, 45))
}

async function planned(path) {
  const out = scratchFolder()
  const { stdout } = hubshift('plan', path, '--out', out, '--threads', '1')
  return { summary: stdout.replace(/\s+/g, ' '), plan: JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8')) }
}

async function folderOf(given) {
  const folder = scratchFolder()
  await writeCase(folder, given)
  return folder
}

test('a plan from history is checked, with the sampling error apart from the gap', async () => {
  const { plan, summary } = await planned(await folderOf(town({ scenario_count: 500 })))
  const { cost, costs_more, advice, scenarios } = plan.validation
  expect([scenarios, costs_more, advice]).toEqual([200, false, []])
  expect(cost.low).toBeLessThan(cost.high)
  expect(cost.mean / plan.total_cost).toBeCloseTo(1, 1)
  expect(summary).toMatch(/Fresh scenarios .* sampling error, at 95% Gap within/)
})

test('where fresh scenarios cost clearly more, the summary says so and what helps', async () => {
  const { plan, summary } = await planned(await folderOf(town({ scenario_count: 5, consignment_cost: 100_000 })))
  expect(plan.validation.costs_more).toBe(true)
  expect(summary).toMatch(/On fresh scenarios this plan costs about .* Raise scenario_count from 5 to 100/)
})

test('a plan from given scenarios has nothing to be checked on', async () => {
  const { plan, summary } = await planned(testCase('by-hand'))
  expect(plan.validation).toBeUndefined()
  expect(summary).not.toMatch(/Fresh scenarios|was checked/)
})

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
  const request = { source: { kind: 'tables', tables }, options: { ...DEFAULT_PLAN_OPTIONS, threads: 1 } }
  return runPlan({ installation, launch }, request, {
    signal: stop.signal,
    parts: () => history.map((block) => ({ history: block })),
  })
}

test('Stop during the check returns the finished plan, with as much of the check as there is', async () => {
  const [whole, unchecked, partly] = [
    await planStoppedAt('nothing'),
    await planStoppedAt('solved'),
    await planStoppedAt('checked'),
  ]
  expect(unchecked.weeks).toEqual(whole.weeks)
  expect(unchecked.validation).toBeUndefined()
  expect(unchecked.warnings).toEqual([...whole.warnings, expect.stringMatching(/before this plan was checked/)])
  expect(partly.weeks).toEqual(whole.weeks)
  expect([partly.validation.scenarios, whole.validation.scenarios]).toEqual([50, 200])
})

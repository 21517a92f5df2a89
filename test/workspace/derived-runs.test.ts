import { expect, test } from 'vitest'
import { readPdf } from '../export/work-orders/read-back'
import { townCase } from '../renderer/town'
import { csv, movesOf, openWorkspace, TOWN } from '../support/workspace'

const moved = ({ result }) => result.weeks[0].modules

test('a re-plan keeps a cap until it is dropped, a risk target leaves it out, and the orders name it', async () => {
  const { addCase, call, download } = openWorkspace()
  const { ask, plan } = await addCase({
    ...TOWN,
    'scenarios.csv': csv(
      'scenario,hour,hub_id,volume_m3',
      ...[1, 2, 3].flatMap((scenario) => ['A,3', 'B,2', 'C,4'].map((need) => `${scenario},2027-01-04T08:00,${need}`)),
    ),
  })
  const free = await plan({ lookahead: 0 })
  const capped = await plan({ lookahead: 0, mostMoved: 1 })
  const again = await plan({ lookahead: 0, near: capped.runId })
  expect(moved(free)).toBeGreaterThan(1)
  expect([again.options.mostMoved, moved(again)]).toEqual([1, 1])

  const risks = async ({ runId }) => (await call('findRiskTarget', { runId, target: 0.01 })).points
  expect(await risks(again)).toEqual(await risks(free))
  const dropped = await plan({ lookahead: 0, near: again.runId, mostMoved: null })
  expect([dropped.options.mostMoved, moved(dropped)]).toEqual([undefined, moved(free)])

  await call('approveWeek', { runId: again.runId, week: '2027-01-04' })
  const [pdf] = Object.values(await download(await ask('exportOrders', { week: '2027-01-04', formats: ['pdf'] })))
  expect(JSON.stringify(await readPdf(new Uint8Array(pdf)))).toContain('its own cap of 1 module moved a week')
})

test('after adopting a what-if, a re-plan gives the plan that was shown', async () => {
  const { addCase, call } = openWorkspace()
  const { ask, plan } = await addCase(townCase())
  const real = await plan({ weeks: 2 })
  const { whatIfId } = await ask('addWhatIf', {
    name: 'Busy',
    changes: [{ kind: 'demand', hub_id: 'L1', factor: 1.5 }],
  })
  const tried = await plan({ weeks: 2, whatIfId })
  await call('adoptWhatIf', { whatIfId, preview: (await call('getWhatIf', { whatIfId })).preview })
  const listed = async (other) =>
    (await call('compareRuns', { runIds: [tried.runId, other.runId] })).inputs.filter(
      ({ topic }) => topic === 'what-if',
    )

  let adopted
  for (const near of [real.runId, tried.runId]) {
    adopted = await plan({ weeks: 2, near })
    expect(adopted).toMatchObject({ nearRunId: tried.runId, whatIf: null })
    expect(adopted.plan.weeks.map(movesOf)).toEqual(tried.plan.weeks.map(movesOf))
  }
  expect(await listed(adopted)).toEqual([])
  expect(await listed(real)).toHaveLength(1)
  expect((await plan({ weeks: 2, near: adopted.runId })).nearRunId).toBe(adopted.runId)
})

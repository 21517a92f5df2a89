import { expect, test } from 'vitest'
import { openWorkspace, TOWN, WEEKS } from '../support/workspace'

test('two runs are compared by what they were made from, whatever the network is now', async () => {
  const { addCase, call } = openWorkspace()
  const { ask, plan } = await addCase(TOWN)
  const a = await plan({ lookahead: 0, gap: 0 })
  await ask('saveLists', { rules: [{ hub_id: 'A', from: WEEKS[0], to: WEEKS[0], min_modules: 5, max_modules: 5 }] })
  await ask('recordModules', { kind: 'bought', siteId: 'D', modules: 2 })
  await ask('updateHub', { hub: { hub_id: 'C', lat: 50, lon: 8.02, cell: 'N', max_modules: 9 } })
  const b = await plan({ lookahead: 0, gap: 0, seed: 2 })
  await ask('updateSettings', { set: { min_modules: 10 } })

  const compared = await call('compareRuns', { runIds: [a.runId, b.runId] })
  expect(compared.inputs).toEqual([
    { topic: 'rules', subject: 'A', values: [null, 'Pinned at 5 modules, week of 4 Jan 2027'] },
    { topic: 'options', field: 'seed', values: ['1', '2'] },
    { topic: 'hubs', subject: 'C', field: 'max_modules', values: [null, '9'] },
    { topic: 'stock', subject: 'D', values: ['10 modules', '12 modules'] },
  ])
  const differences = Object.fromEntries(compared.figures.map(({ name, difference }) => [name, difference]))
  expect(differences).toMatchObject({
    holding: 200,
    moved: 2,
    total: expect.closeTo(b.plan.total_cost - a.plan.total_cost),
  })
  expect(compared).toMatchObject({ verdict: 'dearer', caveats: [], moves: [{ from: 'D', to: 'A', modules: [3, 5] }] })
  expect(compared.sites.filter(({ differs }) => differs)).toMatchObject([{ id: 'A', lat: 50, moreModules: 2 }])

  const failed = await plan()
  await expect(call('compareRuns', { runIds: [a.runId, failed.runId] })).rejects.toThrow(/ended without a plan/)
})

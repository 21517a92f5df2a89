import { expect, test } from 'vitest'
import { townCase } from '../renderer/town'
import { openWorkspace, TOWN } from '../support/workspace'

const SLOWLY = { timeout: 120_000, interval: 10 }

function studiesOf({ ask }) {
  const summary = async (study) => (await ask('listStudies')).find(({ name }) => name === study)
  async function run(study, options) {
    await ask('startStudy', { study, ...options })
    await expect.poll(async () => (await summary(study)).unfinished?.status, SLOWLY).not.toBe('running')
    return summary(study)
  }
  return { summary, run }
}

test('a study says what the network lacks, and refuses what it cannot take', async () => {
  const { ask } = await openWorkspace().addCase(TOWN)
  const studies = await ask('listStudies')
  expect(studies.slice(0, 2).map(({ name }) => name)).toEqual(['replay', 'fleet'])
  expect(studies.filter(({ lack }) => lack).map(({ name }) => name)).toEqual([
    'replay',
    'fleet',
    'validate',
    'stability',
  ])

  await expect(ask('startStudy', { study: 'replay' })).rejects.toThrow('real history')
  await expect(ask('startStudy', { study: '__proto__' })).rejects.toThrow('There is no study')
  await expect(ask('startStudy', { study: 'fleet', parameters: { price: -1 } })).rejects.toThrow('Purchase price')
  await expect(ask('startStudy', { study: 'costs', parameters: { price: 1 } })).rejects.toThrow('no option "price"')
  await expect(ask('exportStudy', { study: 'costs', formats: ['html'] })).rejects.toThrow('no result yet')
  expect(await ask('listStudies')).toEqual(studies)
})

test('a result is kept and saved, outlives a failure, and says when the data has moved on', async () => {
  const workspace = openWorkspace()
  const network = await workspace.addCase(townCase())
  const { ask, networkId } = network
  const { summary, run } = studiesOf(network)
  expect(await run('replay', { weeks: 2 })).toMatchObject({ unfinished: null, finished: { changes: null } })
  expect(workspace.events).toContainEqual({ type: 'study-ended', networkId, study: 'replay', status: 'done' })
  const result = await ask('getStudyResult', { study: 'replay' })
  expect(result).toMatchObject({ from: '2027-02-01', weeks: 2 })

  const save = async (...formats) => workspace.download(await ask('exportStudy', { study: 'replay', formats }))
  const files = await save('xlsx', 'html', 'json')
  expect(Object.keys(files).sort()).toEqual(['report.html', 'results.json', 'study.xlsx'])
  expect(JSON.parse(files['results.json'])).toEqual(result)
  expect(await save('html')).toEqual({ 'replay-2027-02-01-report.html': files['report.html'] })

  const { unfinished } = await run('replay', { weeks: 40 })
  expect(unfinished).toMatchObject({ status: 'failed', failure: { code: 'bad-input' } })
  expect(unfinished.failure.message).toContain('at most 5')
  await ask('discardStudy', { study: 'replay' })
  expect((await summary('replay')).unfinished).toBeNull()
  expect(await ask('getStudyResult', { study: 'replay' })).toEqual(result)

  const [history] = (await ask('listImports')).filter(({ table }) => table === 'history')
  await workspace.call('undoImport', { importId: history.importId })
  expect((await summary('replay')).finished.changes).toBe('the history has changed')
  await ask('deleteNetwork')
  expect(workspace.faults).toEqual([])
})

test('a study resumes after a restart without repeating a step, and ends as it would have', async () => {
  const first = openWorkspace()
  const { networkId, ask } = await first.addCase(townCase())
  // Closes in the very turn in which the third week begins, however quick the machine is.
  const closed = new Promise((resolve) => {
    first.events.push = ({ jobs }) => jobs?.[0]?.progress?.done === 2 && resolve(first.close())
  })
  await ask('startStudy', { study: 'replay', weeks: 3 })
  await expect(ask('startStudy', { study: 'fleet' })).rejects.toThrow('already running')
  await closed

  const second = openWorkspace(first.path)
  const network = second.inNetwork(networkId)
  const { summary, run } = studiesOf(network)
  const { unfinished } = await summary('replay')
  expect(unfinished).toMatchObject({ status: 'stopped', done: 2, total: 4, changes: null })

  async function runThrough() {
    second.events.length = 0
    await run('replay', unfinished.options)
    const begun = second.events.flatMap(({ jobs = [] }) => jobs.flatMap(({ progress }) => progress?.done ?? []))
    return { begun: [...new Set(begun)], result: await network.ask('getStudyResult', { study: 'replay' }) }
  }
  const resumed = await runThrough()
  expect(resumed.begun).toEqual([2, 3])
  expect(await runThrough()).toEqual({ begun: [0, 1, 2, 3], result: resumed.result })
  expect([...first.faults, ...second.faults]).toEqual([])
})

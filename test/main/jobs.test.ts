import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder, testCase } from '../support/product'
import { openDesktop } from '../support/screens'
import { helpersFor, TOWN, WEEKS } from '../support/workspace'

const jobProcesses = (electron) =>
  electron.evaluate(({ app }) => app.getAppMetrics().flatMap(({ name, pid }) => (name === 'hubshift job' ? [pid] : [])))

test('a job that is killed leaves the app running, the run marked as failed, and the data intact', async (context) => {
  const { electron, call, home } = await openDesktop(context)
  const { inNetwork, ended, addCase } = helpersFor(call)
  const { ask } = inNetwork((await call('openSample')).networkId)
  const records = () => Promise.all(['getStock', 'listImports'].map((name) => ask(name)))
  const before = await records()
  const { runId } = await ask('startPlan', { weeks: 12 })
  await expect
    .poll(async () => (await call('getRun', { runId })).convergence.length, { timeout: 60_000 })
    .toBeGreaterThan(0)
  for (const pid of await jobProcesses(electron)) process.kill(pid, 'SIGKILL')

  const failure = { code: 'fault', message: expect.stringContaining('ended unexpectedly') }
  expect(await ended(runId)).toMatchObject({ status: 'failed', failure })
  expect(await records()).toEqual(before)
  expect(readFileSync(join(home, 'hubshift.log'), 'utf8')).toContain('The plan job ended unexpectedly')
  expect((await (await addCase(TOWN)).plan({ threads: 2 })).status).toBe('done')
  // The one that is left is the planning process of the last plan.
  await expect.poll(() => jobProcesses(electron), { timeout: 30_000 }).toHaveLength(1)
})

test('cases and orders go through native dialogs, and several files replace none that are there', async (context) => {
  const { electron, call, answerDialogsWith } = await openDesktop(context)
  await answerDialogsWith(undefined)
  expect(await call('chooseCaseFolder')).toBeNull()
  await answerDialogsWith(testCase('by-hand'))
  const { networkId } = await call('importCase', { uploads: [(await call('chooseCaseFolder')).upload] })
  const { ask, plan } = helpersFor(call).inNetwork(networkId)
  await call('approveWeek', { runId: (await plan()).runId, week: WEEKS[0] })

  const folder = scratchFolder()
  const save = async (exported, path) => {
    await answerDialogsWith(path)
    return call('saveDownload', { download: exported.download })
  }
  const pdf = await ask('exportOrders', { week: WEEKS[0], formats: ['pdf'] })
  expect(await save(pdf, join(folder, 'crew.pdf'))).toEqual({ location: join(folder, 'crew.pdf') })
  const both = await ask('exportOrders', { week: WEEKS[0], formats: ['csv', 'xlsx'] })
  for (const exported of [both, both, await ask('exportCase', { format: 'folder' })]) await save(exported, folder)
  const orders = [' (2).csv', ' (2).xlsx', '.csv', '.xlsx'].map((end) => `work-orders-${WEEKS[0]}${end}`)
  expect(readdirSync(folder).sort()).toEqual(['by-hand', 'crew.pdf', ...orders])
  expect(readdirSync(join(folder, 'by-hand'))).toContain('scenarios.csv')

  await electron.evaluate(({ shell }) => void (shell.openPath = async (path) => void (globalThis.shown = path)))
  await call('printDownload', { download: pdf.download })
  expect(
    readFileSync(await electron.evaluate(() => globalThis.shown)).equals(readFileSync(join(folder, 'crew.pdf'))),
  ).toBe(true)
})

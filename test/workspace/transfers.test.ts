// The planner's files do not stay in the temporary folder.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { say } from '../../src/text/say'
import { Transfers } from '../../src/workspace/service/transfers'
import { scratchFolder } from '../support/product'
import { openWorkspace, TOWN } from '../support/workspace'

afterEach(() => void vi.unstubAllEnvs())

/** Makes a new folder the temporary one, and gives a way to list the files in it. */
function watchTemporaryFolder() {
  const folder = scratchFolder()
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, folder)
  const entries = () => readdirSync(folder, { recursive: true, withFileTypes: true })
  return {
    folder,
    files: () =>
      entries()
        .flatMap((entry) => (entry.isFile() ? entry.name : []))
        .sort(),
  }
}

test('a case leaves no second copy, and closing leaves nothing', async () => {
  const path = join(scratchFolder(), 'test.hubshift')
  const { folder, files } = watchTemporaryFolder()
  const { addCase, close } = openWorkspace(path)
  await addCase(TOWN)
  expect(files()).toEqual(Object.keys(TOWN).sort())
  await close()
  expect(readdirSync(folder)).toEqual([])
})

test('an export that fails leaves nothing, and unused files lapse, but never a folder of the planner’s', async () => {
  const own = scratchFolder()
  const { files } = watchTemporaryFolder()
  const transfers = new Transfers(300)
  onTestFinished(() => transfers.close())
  const exporting = (outcome) => (folder) => {
    writeFileSync(join(folder, 'orders.csv'), '')
    return outcome()
  }
  await expect(transfers.offer(exporting(() => Promise.reject(new Error('No room'))))).rejects.toThrow('No room')
  expect(files()).toEqual([])

  const adopted = transfers.adoptFolder(own)
  const upload = await transfers.startUpload('hubs.csv', 0)
  const { download } = await transfers.offer(exporting(async () => ({ files: [], warnings: [] })))
  expect(files()).toContain('orders.csv')
  await expect.poll(files, { timeout: 10_000 }).toEqual([])
  for (const use of [
    () => transfers.upload(upload),
    () => transfers.upload(adopted),
    () => transfers.download(download),
  ]) {
    const refusal = await Promise.resolve()
      .then(use)
      .catch((error) => error)
    expect(say(refusal.text)).toMatch(/no longer at hand/)
  }
  expect(existsSync(own)).toBe(true)
})

test('the next start removes what a killed process left, and nothing of one that is running', async () => {
  const path = join(scratchFolder(), 'test.hubshift')
  const { folder } = watchTemporaryFolder()
  const ended = spawnSync(process.execPath, ['--version']).pid
  const [abandoned, ...others] = [
    `hubshift-transfers-${ended}-abcdef`,
    `hubshift-transfers-${process.pid}-abcdef`,
    'notes',
  ]
  for (const name of [abandoned, ...others]) mkdirSync(join(folder, name, 'upload'), { recursive: true })
  await openWorkspace(path).close()
  expect(readdirSync(folder).sort()).toEqual(others)
})

test('a file past 2 GB is refused before any of it is sent, and a base map past 5 MB before it is read', async () => {
  const { call, upload, addCase } = openWorkspace()
  await expect(call('startUpload', { name: 'all.csv', bytes: 2 ** 31 + 1 })).rejects.toThrow(/larger than 2 GB/)
  const { ask } = await addCase(TOWN)
  const map = await upload('map.geojson', Buffer.alloc(5 * 2 ** 20 + 1))
  await expect(ask('setBaseMap', { upload: map })).rejects.toThrow(/at most 5 MB/)
})

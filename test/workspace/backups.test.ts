import {
  chmodSync,
  closeSync,
  existsSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { expect, onTestFinished, test, vi } from 'vitest'
import { BackupFolder } from '../../src/store/backup-folder'
import { MIGRATIONS } from '../../src/store/migrations'
import { fixtureWorkspace, rowsOf } from '../support/fixtures'
import { scratchFolder } from '../support/product'
import { openWorkspace } from '../support/workspace'

const NEVER = 3_600_000
const ON_CLOSING = { backupTimes: { firstMs: NEVER, everyMs: NEVER, closingMs: 60_000 } }
const AT_ONCE = { backupTimes: { firstMs: 0, everyMs: 20, closingMs: 60_000 } }
const PATIENTLY = { timeout: 30_000 }

/** A closed workspace of the current version with a depot's work in it, and no backups. */
async function depot() {
  const { path, close } = openWorkspace(fixtureWorkspace('2-studies'))
  await close()
  rmSync(`${path}-backups`, { recursive: true, force: true })
  return path
}

const kindsOf = (path) => new BackupFolder(path).list().map(({ kind }) => kind)
const rename = ({ call }, name) => call('renameNetwork', { networkId: 1, name })
const nameIn = async ({ call }) => (await call('listNetworks'))[0].name

function overwrite(path, at, length) {
  const file = openSync(path, 'r+')
  writeSync(file, Buffer.alloc(length, 0xa5), 0, length, at)
  closeSync(file)
}

function damageTable(path, table) {
  const db = new Sqlite(path)
  const page = db.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').pluck().get(table)
  db.close()
  overwrite(path, 4096 * (page - 1), 4096)
}

/** Automatic backups for each of so many days, long ago. */
function addOldBackups(path, days) {
  const folder = new BackupFolder(path)
  for (let day = 1; day <= days; day++) {
    const draft = folder.newDraft()
    writeFileSync(draft, readFileSync(path))
    utimesSync(draft, 0, 0)
    renameSync(draft, join(folder.path, `2020-01-${String(day).padStart(2, '0')}T120000.000Z-automatic.backup`))
  }
}

test('closing backs up what has changed, and only then', async () => {
  const path = await depot()
  const first = openWorkspace(path, ON_CLOSING)
  await rename(first, 'Friday')
  await first.close()
  const folder = new BackupFolder(path)
  expect(rowsOf(folder.pathOf(folder.list()[0]))).toEqual(rowsOf(path))

  await openWorkspace(path, ON_CLOSING).close()
  expect(kindsOf(path)).toEqual(['automatic'])
  const empty = openWorkspace(undefined, ON_CLOSING)
  await empty.call('setPreferences', { theme: 'dark' })
  await empty.close()
  expect([kindsOf(empty.path), first.faults]).toEqual([[], []])
})

test('the clock makes a backup, and the outdated ones then go, but no file of the planner’s', async () => {
  const path = await depot()
  addOldBackups(path, 31)
  writeFileSync(join(`${path}-backups`, 'notes.txt'), 'Mine')
  const { call } = openWorkspace(path, AT_ONCE)
  const days = async () => (await call('listBackups')).slice(1).map(({ madeAt }) => Number(madeAt.slice(8, 10)))
  await expect.poll(days, PATIENTLY).toEqual([31, 30, 29, 28, 27, 26, 19, 12, 5])
  expect((await call('listBackups'))[0].contents).toMatchObject({ networks: 1, runs: 2, historyTo: '2027-02-21' })
  expect(existsSync(join(`${path}-backups`, 'notes.txt'))).toBe(true)
})

test('a backup that finds damage says so, drops no older one, and stops all writing', async () => {
  const path = await depot()
  addOldBackups(path, 20)
  damageTable(path, 'stock_entries')
  const before = readFileSync(path)
  const workspace = openWorkspace(path, AT_ONCE)
  await expect.poll(async () => (await workspace.call('getSafety')).damage, PATIENTLY).toMatch(/it is damaged/)
  await expect(rename(workspace, 'Other')).rejects.toMatchObject({ code: 'damaged' })
  await workspace.close()
  expect(readdirSync(`${path}-backups`)).toHaveLength(20)
  expect(readFileSync(path).equals(before)).toBe(true)
})

test('a backup that cannot be written is reported until one can', async () => {
  const path = await depot()
  writeFileSync(`${path}-backups`, '')
  const { call } = openWorkspace(path, AT_ONCE)
  const failure = async () => (await call('getSafety')).backupFailure
  await expect.poll(failure, PATIENTLY).toMatch(/Cannot write .*-backups: it is a file/)
  rmSync(`${path}-backups`)
  await expect.poll(failure, PATIENTLY).toBeNull()
})

test('a restore brings everything back, and undoing it brings back everything since', async () => {
  const path = await depot()
  const workspace = openWorkspace(path)
  const { call, inNetwork, events, faults } = workspace
  const { ask } = inNetwork(1)
  const state = () => Promise.all(['listOrders', 'getStock', 'getNetwork', 'listApprovals'].map((name) => ask(name)))
  const then = await state()
  const backup = await call('backUpNow')
  await call('approveWeek', { runId: 2, week: '2027-02-22' })
  const since = await state()
  expect(since).not.toEqual(then)

  await call('restoreBackup', { backupId: backup.backupId })
  expect([await state(), events.at(-1)]).toEqual([then, { type: 'restored' }])
  await call('restoreBackup', { backupId: (await call('getSafety')).restored.undo })
  expect(await state()).toEqual(since)
  expect((await call('getSafety')).restored.isUndo).toBe(true)

  await ask('startPlan', { threads: 1, weeks: 52 })
  await call('restoreBackup', { backupId: backup.backupId })
  expect([await call('listJobs'), (await ask('listRuns')).length]).toEqual([[], 2])
  await rename(workspace, 'Still writable')
  expect(() => openWorkspace(path)).toThrow(/another hubshift has it open/)
  expect(faults).toEqual([])
})

test.skipIf(process.platform === 'win32')('a restore leaves a workspace open to those who shared it', async () => {
  const { call, path } = openWorkspace(await depot())
  chmodSync(path, 0o660)
  const { backupId } = await call('backUpNow')
  chmodSync(join(`${path}-backups`, backupId), 0o444)
  await call('restoreBackup', { backupId })
  expect(statSync(path).mode & 0o777).toBe(0o660)
})

test('a restore says how many orders it forgets, and offers its undo only until there is new work', async () => {
  const { call } = openWorkspace(await depot())
  const { backupId } = await call('backUpNow')
  const approve = async () => (await call('approveWeek', { runId: 2, week: '2027-02-22' })).orderNumbers.length
  const ordersSince = async () => (await call('listBackups')).map((backup) => backup.ordersSince)
  const issued = await approve()
  expect(issued).toBeGreaterThan(0)
  expect(await ordersSince()).toEqual([issued])

  await call('restoreBackup', { backupId })
  await call('setPreferences', { networkId: 1, theme: 'dark' })
  const [{ siteId }] = (await call('getStock', { networkId: 1 })).sites
  await call('previewCount', { networkId: 1, text: `${siteId}\t99` })
  expect([(await call('getSafety')).restored?.isUndo, await ordersSince()]).toEqual([false, [0, 0]])
  // The same numbers again, which the backup from before the restore has for other orders.
  await approve()
  expect([(await call('getSafety')).restored, await ordersSince()]).toEqual([null, [issued, issued]])
})

test.skipIf(process.platform === 'win32')('a restore goes through a symbolic link, even a broken one', async () => {
  const target = await depot()
  const link = join(scratchFolder(), 'link.hubshift')
  symlinkSync(target, link)
  const first = openWorkspace(link)
  const { backupId } = await first.call('backUpNow')
  await rename(first, 'Later')
  await first.call('restoreBackup', { backupId })
  await first.close()
  const state = () => [lstatSync(link).isSymbolicLink(), rowsOf(target).networks[0].name, readdirSync(dirname(target))]
  expect(state()).toEqual([true, 'Riverside', ['depot.hubshift']])

  rmSync(target)
  const second = openWorkspace(link, { mustExist: true })
  await second.call('restoreBackup', { backupId })
  await second.close()
  expect(state()).toEqual([true, 'Riverside', ['depot.hubshift']])
})

test('over ten weeks of Fridays and a holiday, the backups that are due are kept, each with its own day', async () => {
  const path = await depot()
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  /** Day 1 is Friday 1 January 2027. */
  async function workOn(day, { byHand = false } = {}) {
    vi.setSystemTime(new Date(2027, 0, day, 16))
    const workspace = openWorkspace(path, ON_CLOSING)
    await rename(workspace, `Day ${day}`)
    if (byHand) await workspace.call('backUpNow')
    await workspace.close()
  }
  const folder = new BackupFolder(path)
  const kept = (kind) =>
    folder
      .list()
      .filter((backup) => backup.kind === kind)
      .map((backup) => Number(rowsOf(folder.pathOf(backup)).networks[0].name.slice(4)))

  for (let day = 1; day <= 64; day += 7) await workOn(day, { byHand: day <= 22 })
  expect([kept('automatic'), kept('manual')]).toEqual([
    [64, 57, 50, 43, 36, 29, 22, 15],
    [22, 15, 8],
  ])
  // Half a year later, a Monday and a Tuesday.
  for (const day of [249, 250]) await workOn(day)
  expect([kept('automatic'), kept('manual')]).toEqual([
    [250, 249, 64, 57, 50, 43, 36, 29, 22],
    [22, 15, 8],
  ])
  const workspace = openWorkspace(path)
  await workspace.call('restoreBackup', { backupId: folder.list().at(-1).backupId })
  expect(await nameIn(workspace)).toBe('Day 8')
})

test('a damaged workspace with no backups is not met with the advice to restore one', async () => {
  const path = await depot()
  damageTable(path, 'stock_entries')
  const { call, close } = openWorkspace(path, AT_ONCE)
  await expect.poll(async () => (await call('getSafety')).damage, PATIENTLY).toMatch(/damaged, and has no backups/)
  await close()
  truncateSync(path, 20_000)
  expect(() => openWorkspace(path)).toThrow(/damaged, and has no backups/)
})

test('a folder is not taken for a read-only workspace', () => {
  expect(() => openWorkspace(scratchFolder())).toThrow(/it is a folder/)
})

test('a damaged or unknown backup is not restored', async () => {
  const workspace = openWorkspace(await depot())
  const { backupId } = await workspace.call('backUpNow')
  await rename(workspace, 'Later')
  damageTable(join(`${workspace.path}-backups`, backupId), 'blocks')
  await expect(workspace.call('restoreBackup', { backupId })).rejects.toThrow(
    /backup is damaged, so nothing was changed/,
  )
  await expect(workspace.call('restoreBackup', { backupId: '../depot.hubshift' })).rejects.toThrow(/is not there/)
  expect([await nameIn(workspace), kindsOf(workspace.path)]).toEqual(['Later', ['manual']])
})

test.each([
  ['has lost its start', (path) => overwrite(path, 0, 4096)],
  ['is cut short', (path) => truncateSync(path, 20_000)],
  ['is empty', (path) => truncateSync(path, 0)],
  ['has a damaged table', (path) => damageTable(path, 'runs')],
])('a workspace that %s is left as it is, and kept when a backup replaces it', async (_, damage) => {
  const path = await depot()
  addOldBackups(path, 1)
  damage(path)
  const damaged = readFileSync(path)
  const workspace = openWorkspace(path)
  await expect(workspace.call('getSession')).rejects.toMatchObject({ code: 'damaged' })
  expect(readFileSync(path).equals(damaged)).toBe(true)

  const [{ backupId }] = await workspace.call('listBackups')
  await workspace.call('restoreBackup', { backupId })
  expect(await nameIn(workspace)).toBe('Riverside')
  const [kept] = await workspace.call('listBackups')
  expect(kept).toMatchObject({ kind: 'damaged', contents: null })
  expect(readFileSync(join(`${path}-backups`, kept.backupId)).equals(damaged)).toBe(true)
  expect(await workspace.call('getSafety')).toMatchObject({ damage: null, restored: { undo: null } })
})

test('a workspace that has been deleted can be restored, and is never replaced by an empty one', async () => {
  const path = await depot()
  addOldBackups(path, 1)
  rmSync(path)
  const workspace = openWorkspace(path, { mustExist: true })
  expect([(await workspace.call('getSafety')).damage, existsSync(path)]).toEqual([
    expect.stringMatching(/not there/),
    false,
  ])
  await workspace.call('restoreBackup', { backupId: (await workspace.call('listBackups'))[0].backupId })
  expect(await nameIn(workspace)).toBe('Riverside')
  expect(() => openWorkspace(`${path}2`, { mustExist: true })).toThrow(/it is not there/)
})

test('an upgrade first keeps the workspace as the old version wrote it, or does not happen', async () => {
  const path = fixtureWorkspace('1-first-schema')
  const [bytes, rows] = [readFileSync(path), rowsOf(path)]
  writeFileSync(`${path}-backups`, '')
  expect(() => openWorkspace(path)).toThrow(/Cannot back up and upgrade the workspace/)
  expect(readFileSync(path).equals(bytes)).toBe(true)
  rmSync(`${path}-backups`)

  const workspace = openWorkspace(path)
  const [{ backupId, kind }] = await workspace.call('listBackups')
  expect([kind, rowsOf(join(`${path}-backups`, backupId))]).toEqual(['before-upgrade', rows])
  await rename(workspace, 'Later')
  await workspace.call('restoreBackup', { backupId })
  expect(await nameIn(workspace)).toBe('Riverside')
  await workspace.close()
  expect(rowsOf(path).migrations).toHaveLength(MIGRATIONS.length)
})

test('a copy for a colleague has everything but the planner’s name and what was deleted', async () => {
  const mine = openWorkspace(await depot())
  await mine.call('renameRun', { runId: 2, name: `Private ${'remark '.repeat(20)}` })
  await mine.call('deleteRun', { runId: 2 })
  const files = Object.entries(await mine.download(await mine.call('exportWorkspace')))
  expect(files.map(([name]) => name)).toEqual([expect.stringMatching(/^depot copy \d{4}-\d\d-\d\d\.hubshift$/)])
  expect(files[0][1].includes('Private')).toBe(false)
  const copy = join(scratchFolder(), files[0][0])
  writeFileSync(copy, files[0][1])
  await mine.close()
  expect({ ...rowsOf(copy), preferences: [] }).toEqual({ ...rowsOf(mine.path), preferences: [] })

  const theirs = openWorkspace(copy)
  expect((await theirs.call('getSession')).preferences.plannerName).toBe('')
  expect(await theirs.call('listOrders', { networkId: 1, onlyOpen: true })).toHaveLength(3)
})

test('a backup can be cancelled, and leaves nothing', async () => {
  const { call, path } = openWorkspace(await depot())
  const backup = call('backUpNow').catch(({ code }) => code)
  await call('cancelJob', { jobId: (await call('listJobs'))[0].jobId })
  expect([await backup, readdirSync(`${path}-backups`)]).toEqual(['cancelled', []])
})

test.skipIf(process.platform === 'win32')('a workspace that is deleted while open takes no more changes', async () => {
  const path = await depot()
  const workspace = openWorkspace(path, ON_CLOSING)
  await rename(workspace, 'Saved')
  rmSync(path)
  await expect(rename(workspace, 'Lost')).rejects.toThrow(/moved, replaced or deleted while it was open/)
  await workspace.close()
  const folder = new BackupFolder(path)
  expect(rowsOf(folder.pathOf(folder.list()[0])).networks[0].name).toBe('Saved')
  expect(readdirSync(dirname(path))).toEqual(['depot.hubshift-backups'])
})

test('a workspace that was away opens as soon as it is back', async () => {
  const path = await depot()
  addOldBackups(path, 1)
  renameSync(path, `${path}.away`)
  const workspace = openWorkspace(path, { mustExist: true })
  await expect(nameIn(workspace)).rejects.toThrow(/it is not there/)
  renameSync(`${path}.away`, path)
  expect(await nameIn(workspace)).toBe('Riverside')
})

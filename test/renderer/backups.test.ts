import { mkdirSync, readdirSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import { fixtureWorkspace } from '../support/fixtures'
import { scratchFolder } from '../support/product'
import { expectAccessible, openBrowser, openDesktop } from '../support/screens'
import { openWorkspace } from '../support/workspace'
import { plannerAt } from './planner'

const WORKSPACE = 'My workspace.hubshift'

function homeWithWork(home = scratchFolder()) {
  mkdirSync(home, { recursive: true })
  renameSync(fixtureWorkspace('2-studies'), join(home, WORKSPACE))
  return home
}

async function restoreLatest(page) {
  await page
    .getByRole('button', { name: /^Restore the backup of/ })
    .first()
    .click()
  await plannerAt(page).press('Restore this backup')
  await plannerAt(page).see('Your work is back as it was on')
}

test('on the desktop, a backup is restored and undone, a copy is passed on, and closing backs up', async (context) => {
  const app = await openDesktop(context, { home: homeWithWork(), width: 1280, height: 720 })
  const { page, call, home } = app
  const { press, see } = plannerAt(page)
  await see('Riverside')
  await app.clickMenu('open-backups')
  await press('Back up now')
  await see('Made by you')
  await see('1 network, 2 runs, 5 orders, history to 21 Feb 2027')
  await expectAccessible(page)
  await call('renameNetwork', { networkId: 1, name: 'Renamed since' })
  await restoreLatest(page)
  await see('Riverside')
  await press('Undo the restore')
  await see('The restore is undone')
  await see('Renamed since')
  await call('approveWeek', { runId: 2, week: '2027-02-22' })
  await page.getByText('The restore is undone').waitFor({ state: 'detached' })
  await app.clickMenu('open-backups')
  await page
    .getByRole('button', { name: /^Restore the backup of/ })
    .first()
    .click()
  await see(/\d+ issued orders? will be forgotten/)
  await press('Restore this backup')
  await see('Undo the restore')
  await call('renameNetwork', { networkId: 1, name: 'Renamed since' })
  await page.getByText('Undo the restore').waitFor({ state: 'detached' })

  await app.clickMenu('save-copy')
  await app.answerDialogsWith(join(home, WORKSPACE))
  await press('Save the copy')
  await see('a workspace is never replaced')
  await app.answerDialogsWith(join(scratchFolder(), 'For the night shift.hubshift'))
  await press('Save the copy')
  await see(/^Saved to .*For the night shift\.hubshift\.$/)
  await app.clickMenu('open-workspace')
  await expect
    .poll(() => call('getSession').then(({ workspace }) => workspace.name, String), { timeout: 20_000 })
    .toBe('For the night shift')
  await see('Renamed since')
  const { backupFolder } = await call('getSafety')
  await app.close()
  for (const folder of [backupFolder, join(home, `${WORKSPACE}-backups`)]) {
    expect(readdirSync(folder).filter((name) => name.endsWith('automatic.backup'))).not.toEqual([])
  }
})

test('in a browser, a workspace too damaged to open is restored, and a synced folder is warned of', async (context) => {
  const first = await openBrowser(context, { home: homeWithWork(join(scratchFolder(), 'Dropbox')) })
  const planner = plannerAt(first.page)
  await planner.see('This workspace is in a folder that Dropbox syncs')
  await first.page.getByRole('button', { name: 'Backups' }).click()
  await planner.press('Save a copy for a colleague…')
  const [download] = await Promise.all([first.page.waitForEvent('download'), planner.press('Save the copy')])
  expect(readFileSync(await download.path()).includes('Street dug up')).toBe(true)
  await first.close()
  truncateSync(join(first.home, WORKSPACE), 30_000)

  const { page } = await openBrowser(context, { home: first.home })
  await plannerAt(page).see('it is damaged. Restore a backup')
  await plannerAt(page).see('Automatic')
  await expectAccessible(page)
  await restoreLatest(page)
  await plannerAt(page).see('Riverside')
  await expectAccessible(page)
})

test('damage that is met while working is told above every screen, and a restore mends it', async (context) => {
  const home = homeWithWork()
  const path = join(home, WORKSPACE)
  // The upgrade makes a backup.
  await openWorkspace(path).close()
  const db = new Sqlite(path)
  const pageNumber = db.prepare(`SELECT rootpage FROM sqlite_schema WHERE name = 'mappings'`).pluck().get()
  db.close()
  writeFileSync(path, readFileSync(path).fill(0xa5, 4096 * (pageNumber - 1), 4096 * pageNumber))

  const { page, call } = await openBrowser(context, { home })
  const { see } = plannerAt(page)
  await see('Riverside')
  await expect(call('backUpNow')).rejects.toMatchObject({ code: 'damaged' })
  await see('Changes can no longer be saved')
  await expectAccessible(page)
  await page.getByRole('button', { name: 'Show the backups' }).click()
  await restoreLatest(page)
  expect(await page.getByText('Changes can no longer be saved').count()).toBe(0)
})

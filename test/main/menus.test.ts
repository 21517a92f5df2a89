// Playwright cannot drive native dialogs, so these tests answer them, and record what the app asked for.
import { copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { plannerAt } from '../renderer/planner'
import { fixtureWorkspace } from '../support/fixtures'
import { scratchFolder } from '../support/product'
import { openDesktop } from '../support/screens'

const PATIENTLY = { timeout: 30_000 }

async function recordDialogs(electron) {
  await electron.evaluate(({ app, dialog, shell }) => {
    globalThis.asked = []
    const record = (what, answer) => (first, options) => {
      globalThis.asked.push({ what, ...(options ?? { path: first }) })
      return Promise.resolve(answer?.(globalThis.answer))
    }
    dialog.showOpenDialog = record('open', (path) => ({ canceled: !path, filePaths: path ? [path] : [] }))
    dialog.showSaveDialog = record('save', (path) => ({ canceled: !path, filePath: path ?? '' }))
    dialog.showMessageBox = record('message', () => ({ response: 0 }))
    shell.openPath = record('view', () => '')
    shell.showItemInFolder = record('reveal')
    app.showAboutPanel = record('about')
  })
  return {
    answer: (path) => electron.evaluate((_, chosen) => void (globalThis.answer = chosen), path),
    async next() {
      await expect.poll(() => electron.evaluate(() => globalThis.asked.length), PATIENTLY).toBeGreaterThan(0)
      return electron.evaluate(() => globalThis.asked.shift())
    },
  }
}

test('the menus reach their screens and dialogs, and a dialog that is cancelled changes nothing', async (context) => {
  const [home, folder] = [scratchFolder(), scratchFolder()]
  const workspace = join(home, 'My workspace.hubshift')
  renameSync(fixtureWorkspace('2-studies'), workspace)
  const other = join(folder, 'R&D.hubshift')
  copyFileSync(workspace, other)
  const { electron, page, call, clickMenu } = await openDesktop(context, { home, width: 1280, height: 720 })
  const { main, dialog, confirm, see } = plannerAt(page)
  const native = await recordDialogs(electron)
  const heading = (name) => main.getByRole('heading', { level: 1, name }).waitFor()
  const items = () =>
    electron.evaluate(({ Menu }) => {
      const [all, menus] = [[], [Menu.getApplicationMenu()]]
      for (const { items } of menus) {
        for (const { id, label, accelerator, submenu } of items) {
          all.push({ id, label, accelerator })
          if (submenu) menus.push(submenu)
        }
      }
      return all
    })
  await see('Riverside')

  const keys = (await items()).flatMap(({ accelerator }) => accelerator ?? [])
  expect(keys.length).toBeGreaterThan(10)
  expect(keys).toEqual([...new Set(keys)])
  for (const screen of ['Start', 'Data', 'Demand', 'Plan', 'Runs', 'What-ifs', 'This week', 'Work orders']) {
    await clickMenu(`show-${screen.toLowerCase().replace(' ', '-')}`)
    await heading(screen)
  }

  await clickMenu('print-orders')
  const printed = await native.next()
  expect([printed.what, readFileSync(printed.path, 'latin1').slice(0, 5)]).toEqual(['view', '%PDF-'])
  await clickMenu('export-orders')
  await dialog.waitFor()
  // An open dialog holds what has been typed, so no menu may leave its screen.
  await clickMenu('show-runs')
  await native.answer(folder)
  await confirm(/^(Export|Save)/)
  await heading('Work orders')
  expect(await native.next()).toMatchObject({ what: 'open', buttonLabel: 'Save here' })
  const endings = readdirSync(folder).flatMap((name) => /^work-orders.*\.(\w+)$/.exec(name)?.[1] ?? [])
  expect(endings.sort()).toEqual(['csv', 'pdf', 'xlsx'])

  await native.answer(undefined)
  for (const [id, asked] of [
    ['open-case', { what: 'open', title: 'Open a case folder', properties: expect.arrayContaining(['openDirectory']) }],
    ['open-workspace', { what: 'open', filters: [{ extensions: ['hubshift'] }] }],
    ['new-workspace', { what: 'save', defaultPath: expect.stringMatching(/Depot\.hubshift$/) }],
    ['show-workspace', { what: 'reveal', path: workspace }],
    ...(process.platform === 'darwin' ? [] : [['about', { what: 'about' }]]),
  ]) {
    await clickMenu(id)
    expect(await native.next(), id).toMatchObject(asked)
  }
  for (const id of ['new-network', 'export-case', 'open-backups', 'save-copy']) {
    await clickMenu(id)
    await dialog.waitFor()
    await page.keyboard.press('Escape')
    await dialog.waitFor({ state: 'detached' })
  }
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), clickMenu('import-file')])
  expect(chooser.isMultiple()).toBe(true)
  await chooser.setFiles([])
  expect([(await call('getSession')).workspace.name, (await call('listNetworks')).length]).toEqual(['My workspace', 1])

  // No page waits on these, so their refusals come as message boxes.
  writeFileSync(join(folder, 'notes.hubshift'), 'Not a database. '.repeat(100))
  for (const [id, path, message] of [
    ['new-workspace', other, /never replaced/],
    ['open-workspace', join(folder, 'notes.hubshift'), /not a hubshift workspace/],
  ]) {
    await native.answer(path)
    await clickMenu(id)
    await native.next()
    expect(await native.next()).toMatchObject({ what: 'message', message: expect.stringMatching(message) })
  }

  await native.answer(other)
  await Promise.all([page.waitForEvent('load'), clickMenu('open-workspace')])
  expect(await native.next()).toMatchObject({ defaultPath: folder })
  const openRecent = () =>
    electron.evaluate(({ Menu }) => {
      Menu.getApplicationMenu().getMenuItemById('recent-workspaces').submenu.items[0].click()
    })
  await Promise.all([page.waitForEvent('load'), openRecent()])
  await see('Riverside')
  expect((await items()).map(({ label }) => label)).toContain(other.replace('&', '&&'))

  await clickMenu('show-plan')
  await heading('Plan')
  await clickMenu('start-plan')
  await expect.poll(async () => (await call('listRuns', { networkId: 1 })).length, PATIENTLY).toBe(3)
})

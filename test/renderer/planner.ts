// What a planner does on the screens, found by the words and roles that they see.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { expect } from 'vitest'
import { expectAccessible } from '../support/screens'
import { SPARES, writeFirstExport, writeHubList } from './town'

export function plannerAt(page) {
  page.setDefaultTimeout(40_000)
  const main = page.getByRole('main')
  const dialog = page.getByRole('dialog').last()
  const exactly = (name) => ({ name, exact: true })
  /** An open dialog hides the rest of the page from assistive technology, and so from this too. */
  const button = (name) => main.getByRole('button', exactly(name)).or(dialog.getByRole('button', exactly(name)))
  const press = (name) => button(name).click()
  const see = (text) => page.getByText(text).first().waitFor()
  const field = (label) => page.getByLabel(label, { exact: true })

  async function choose(name, path) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(name)])
    await chooser.setFiles(path)
  }

  async function drop(path) {
    const dataTransfer = await page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([text], name))
        return transfer
      },
      [basename(path), readFileSync(path, 'utf8')],
    )
    await main.dispatchEvent('drop', { dataTransfer })
  }

  async function pick(menu, item) {
    await press(menu)
    await page.getByRole('menuitem', { name: item }).click()
  }

  const mark = (order, status) => pick(new RegExp(`^Order ${order}:`), status)

  /** Presses a dialog's button, and waits until the app has accepted it. */
  async function confirm(name) {
    await press(name)
    await dialog.waitFor({ state: 'detached' })
  }

  async function goTo(screen, tab) {
    await page.getByRole('navigation').getByRole('button', exactly(screen)).click()
    await main.getByRole('heading', { level: 1, name: screen }).waitFor()
    if (tab) await page.getByRole('tab', exactly(tab)).click()
  }

  /** The text of a table's body. */
  function rowsOf(label) {
    const rows = page.getByRole('table', exactly(label)).locator('tbody tr')
    return rows.evaluateAll((all) => all.map((row) => [...row.cells].map((value) => value.innerText.trim())))
  }

  const expectRow = (label, start) =>
    expect
      .poll(async () => (await rowsOf(label)).map((row) => row.slice(0, start.length)), { timeout: 30_000 })
      .toContainEqual(start.map(String))

  async function expectAccessibleInBothThemes() {
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme })
      await page.locator(`html[data-theme=${colorScheme}]`).waitFor()
      await expectAccessible(page)
    }
  }

  /** From Start to the Plan screen of a new network. `atEachStep` runs once each page of the dialog is filled. */
  async function setUpTown(folder, atEachStep = async () => {}) {
    await press('New network…')
    await choose('Choose a file…', writeHubList(folder))
    await see('Found 5 hubs')
    await atEachStep()
    await press('Next')
    await choose('Choose a file…', writeFirstExport(folder))
    await see('Adds history from 4 Jan 2027 to 14 Feb 2027')
    await press('Next')
    await field('What is the network called?').fill('Delft')
    await field('Spare modules at the depot').fill(String(SPARES))
    await field('Longitude').fill('4.4')
    await field('How are modules moved?').selectOption({ label: 'At a price for each' })
    await see('Room is checked once a day')
    await atEachStep()
    await confirm('Create the network')
    await main.getByRole('heading', { level: 1, name: 'Plan' }).waitFor()
  }

  async function planAndApprove() {
    await goTo('This week')
    await press(/^Plan( again)?$/)
    await press('Review and approve…')
    await field('Approved by').fill('The planner')
    await confirm(/^Issue \d+ orders?$/)
  }

  const finders = { main, dialog, button, field, rowsOf }
  const actions = { press, choose, drop, pick, mark, confirm, goTo, setUpTown, planAndApprove }
  return { ...finders, ...actions, see, expectRow, expectAccessibleInBothThemes }
}

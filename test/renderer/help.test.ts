import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { scratchFolder } from '../support/product'
import { openBrowser, openDesktop } from '../support/screens'
import { plannerAt } from './planner'

test('in a browser, Help shows the guide, follows its links, searches it and keeps the place', async (context) => {
  const { page } = await openBrowser(context)
  const { press, field, see, expectAccessibleInBothThemes } = plannerAt(page)
  const [article, contents] = [page.getByRole('article'), page.getByRole('navigation', { name: 'Contents' })]
  const current = () => contents.locator('[aria-current]').innerText()
  await page.getByRole('button', { name: 'Help' }).click()
  await article.getByRole('cell', { name: 'Where spare modules are kept' }).waitFor()
  await expectAccessibleInBothThemes()

  const address = page.url()
  await article.getByRole('link', { name: 'papers and files' }).first().click()
  await page.getByRole('article', { name: 'Work orders' }).waitFor()
  expect(page.url()).toBe(address)

  await field('Search the guide').fill('zzzz')
  await see('Nothing in the guide has those words')
  await field('Search the guide').fill('PAN and zoom')
  await contents.getByRole('link', { name: 'Keys' }).click()
  await press('Close')
  await page.keyboard.press('F1')
  expect(await current()).toBe('Keys')
  const { y } = await article.getByRole('heading', { name: 'Keys' }).boundingBox()
  expect(y).toBeLessThan(page.viewportSize().height)
})

test('on the desktop the Help menu opens the guide, and Preferences tell of an engine that does not load', async (context) => {
  vi.stubEnv('HUBSHIFT_HIGHS_LIBRARY', join(scratchFolder(), 'gone.so'))
  onTestFinished(() => void vi.unstubAllEnvs())
  const { page, clickMenu } = await openDesktop(context)
  const { press, see } = plannerAt(page)
  await page.getByRole('button', { name: 'Preferences' }).click()
  await see('Native HiGHS could not be loaded')
  expect(await page.getByRole('dialog').innerText()).toContain('slower WebAssembly solver')
  await press('Cancel')
  await clickMenu('open-guide')
  await page.getByRole('article').getByRole('heading', { name: 'Every Friday' }).waitFor()
})

// Plans the sample city in the built app, and saves the README's screenshots in docs/images.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { missingFor, startBrowser } from './drive.mjs'
import { findOnPath, root } from './toolchain.mjs'

const PATIENCE_MS = 10 * 60_000

const pngquant = findOnPath('pngquant')

async function takeScreenshots({ page, call }) {
  const main = page.getByRole('main')
  const press = (name) => main.getByRole('button', { name, exact: true }).click()
  const goTo = (name) => page.getByRole('navigation').getByRole('button', { name, exact: true }).click()

  async function save(name, colorScheme = 'light') {
    await page.emulateMedia({ colorScheme })
    await page.mouse.move(0, 0)
    do await page.waitForTimeout(500)
    while ((await call('listJobs')).length > 0)
    const path = join(root, 'docs/images', `${name}.png`)
    await page.screenshot({ path })
    if (pngquant) execFileSync(pngquant, ['--force', '--nofs', '--strip', '--output', path, path])
    console.log(`docs/images/${name}.png${pngquant ? '' : ' (install pngquant for a smaller file)'}`)
  }

  page.setDefaultTimeout(PATIENCE_MS)
  await press('Open the sample city')
  await press('Plan')
  await main.getByRole('region', { name: 'Summary' }).waitFor()
  await save('plan')

  await main.getByLabel('Risk', { exact: true }).check()
  await main.getByRole('tab', { name: 'Costs' }).click()
  await save('plan-risk', 'dark')

  await goTo('Demand')
  await main.getByRole('table', { name: /^Parcels held/ }).waitFor()
  await save('demand')
}

const missing = missingFor('browser')
if (missing) {
  console.error(`To take screenshots, ${missing}.`)
  process.exit(1)
}
const home = mkdtempSync(join(tmpdir(), 'hubshift-screenshots-'))
const app = await startBrowser(home, { width: 1440, height: 810 })
try {
  await takeScreenshots(app)
  if (app.faults.length > 0) throw new Error(app.faults.join('\n'))
} finally {
  await app.close()
  rmSync(home, { recursive: true, force: true })
}

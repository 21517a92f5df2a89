// The real screens, in Electron or through `serve` in a browser. A console error, raw text or a network request fails the test.
import axe from 'axe-core'
import { expect, onTestFinished } from 'vitest'
import { missingFor, startBrowser, startDesktop } from '../../scripts/drive.mjs'
import { scratchFolder } from './product'
import { watchForRawText } from './raw-text'

/** Skips a test that cannot run here, and says what to install. Where screens are required, as in CI, it fails. */
function requireHost({ skip }, host) {
  const missing = missingFor(host)
  if (missing && process.env.HUBSHIFT_REQUIRE_SCREENS) throw new Error(`The screen tests cannot run: ${missing}.`)
  if (missing) skip(`To run this test, ${missing}.`)
}

async function open(start, { home = scratchFolder(), ...options }) {
  const app = await start(home, options)
  let closed
  const close = () => (closed ??= app.close())
  onTestFinished(async () => {
    const faults = [...app.faults]
    await close()
    expect(faults).toEqual([])
  })
  // With no graphics card, a spinner takes a whole core from the work that it waits for.
  await app.page.emulateMedia({ reducedMotion: 'reduce' })
  await watchForRawText(app.page)
  return { ...app, home, close }
}

/** `context` is the test's. To restart the app, `close` it and open it again with the same `home`. */
export function openDesktop(context, options = {}) {
  requireHost(context, 'desktop')
  return open(startDesktop, options)
}

export function openBrowser(context, options = {}) {
  requireHost(context, 'browser')
  return open(startBrowser, options)
}

/** Fails on whatever axe finds serious or critical on the page as it stands. */
export async function expectAccessible(page) {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate('axe.run({ preload: false, resultTypes: ["violations"] })')
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`))
  expect(serious).toEqual([])
}

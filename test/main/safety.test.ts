import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { root, scratchFolder } from '../support/product'
import { openDesktop } from '../support/screens'

/** A server of the test's own, which nothing in the app should reach. */
async function bystander() {
  const server = createServer((_, response) => response.end())
  let connections = 0
  server.on('connection', () => connections++)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return { address: `http://127.0.0.1:${server.address().port}/`, connections: () => connections }
}

test('the page is isolated and sandboxed, has only the bridge, and runs no script but ours', async (context) => {
  const { electron, page, faults } = await openDesktop(context)
  const settings = await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  )
  expect(settings).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false, webviewTag: false })
  expect(
    await page.evaluate('[typeof require, typeof process, Object.keys(hubshift).sort(), location.origin]'),
  ).toEqual(['undefined', 'undefined', ['call', 'listen'], 'hubshift://app'])
  expect(faults).toEqual([])

  const blocked = await page.evaluate(() => {
    const violation = new Promise((resolve) =>
      document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective)),
    )
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.hasRun = true' }))
    return violation
  })
  expect([blocked, await page.evaluate('window.hasRun')]).toEqual(['script-src-elem', undefined])
  await expect.poll(() => faults.length).toBe(1)
  faults.length = 0
})

test('permissions are refused, and no page but ours may call or be read', async (context) => {
  const { electron, page, faults } = await openDesktop(context)
  const states = await page.evaluate(async () => [
    await Notification.requestPermission(),
    ...(await Promise.all(
      ['geolocation', 'camera', 'clipboard-read'].map(
        async (name) => (await navigator.permissions.query({ name })).state,
      ),
    )),
  ])
  expect(states).toEqual(['denied', 'denied', 'denied', 'denied'])

  const statuses = await electron.evaluate(({ net }) =>
    Promise.all(
      ['', '../main/main.cjs', 'assets/..%2f..%2f..%2fbin/hubshift.js'].map(
        async (path) => (await net.fetch(`hubshift://app/${path}`)).status,
      ),
    ),
  )
  expect(statuses).toEqual([200, 404, 404])

  const outcome = await electron.evaluate(
    async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } })
      await other.loadURL('data:text/html,')
      return other.webContents.executeJavaScript(`hubshift.call('listNetworks', '{}').catch(String)`)
    },
    join(root, 'build/preload/preload.cjs'),
  )
  expect(outcome).toMatch(/Only the app’s own page may call/)
  expect(faults).toEqual([])
})

test('neither the page nor its session can reach a server, navigate or open a window', async (context) => {
  const { address, connections } = await bystander()
  const { electron, page, faults } = await openDesktop(context)
  const fromSession = await electron.evaluate(({ net }, url) => net.fetch(url).then(() => 'reached', String), address)
  expect(fromSession).toMatch(/ERR_BLOCKED_BY_CLIENT/)
  const fromPage = await page.evaluate(
    async (url) => [await fetch(url).then(() => 'reached', String), window.open(url)],
    address,
  )
  expect(fromPage).toEqual([expect.stringContaining('Failed to fetch'), null])

  const afterNavigating = await electron.evaluate(async ({ BrowserWindow }, url) => {
    const [{ webContents }] = BrowserWindow.getAllWindows()
    const isPrevented = new Promise((resolve) =>
      webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
    )
    await webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`)
    return [await isPrevented, webContents.getURL().split('#')[0], BrowserWindow.getAllWindows().length]
  }, address)
  expect(afterNavigating).toEqual([true, 'hubshift://app/', 1])
  expect(connections()).toBe(0)
  faults.length = 0
})

test('the whole process asks for no name and no address, the spellchecker included', async (context) => {
  const { address, connections } = await bystander()
  const netLog = join(scratchFolder(), 'net.json')
  const { electron, page, call, close } = await openDesktop(context, { args: [`--log-net-log=${netLog}`] })
  await page.evaluate(() => document.body.append(Object.assign(document.createElement('textarea'), { id: 'typed' })))
  await page.locator('#typed').pressSequentially('mispeled wurds ')
  await call('openSample')
  const spelling = await electron.evaluate(({ session: { defaultSession } }) => [
    defaultSession.isSpellCheckerEnabled(),
    defaultSession.getSpellCheckerLanguages(),
  ])
  expect(spelling).toEqual([false, []])
  // One request from a session with no filter, as Chromium's own services have: it must be logged, and must fail.
  await electron.evaluate(({ session }, url) => session.fromPartition('other').fetch(url).then(String, String), address)
  await close()

  // The log is cut off where the process ended, so it is read a line at a time: the constants, then an event each.
  const [head, ...lines] = readFileSync(netLog, 'utf8').split('\n')
  const { logEventTypes } = JSON.parse(`${head.slice(0, -1)}}`).constants
  const events = lines.flatMap((line) => /^\{.*"type":\d+\}/.exec(line) ?? []).map((text) => JSON.parse(text))
  const logged = (name) => events.filter(({ type }) => type === logEventTypes[name])
  expect(logged('URL_REQUEST_START_JOB').flatMap(({ params }) => params?.url ?? [])).toEqual([address])
  expect([logged('TCP_CONNECT'), logged('UDP_BYTES_SENT'), connections()]).toEqual([[], [], 0])
})

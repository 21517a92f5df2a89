// How long a workspace with 838 hubs, two years of history and 200 runs takes to open, beside an empty one.
import { execFileSync, spawn } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { connectTo, missingFor, startDesktop } from '../../scripts/drive.mjs'
import { recentNode, root } from '../../scripts/toolchain.mjs'
import { finishedRun, upload } from '../../scripts/workspaces/town.mjs'

const HISTORY_WEEKS = 104
const RUNS = 200
const OPENINGS = 5
const MAX_RATIO = 2
const PATIENCE_MS = 120_000

const bin = join(root, 'bin/hubshift.js')
const workspaceIn = (home) => join(home, 'My workspace.hubshift')

/** On the recent Node at once, since a restart would add the same time to both sides and flatter the ratio. */
async function served(home, work) {
  const server = await connectTo(spawn(recentNode(), [bin, 'serve'], { env: { ...process.env, HUBSHIFT_HOME: home } }))
  return work(server.call).finally(server.close)
}

async function fill(home, city) {
  const options = ['--size', 'E', '--weeks', '0', '--history-weeks', String(HISTORY_WEEKS)]
  execFileSync(process.execPath, [bin, 'example', city, ...options], { stdio: 'ignore' })
  await served(home, async (call) => {
    const uploads = []
    for (const name of readdirSync(city)) uploads.push(await upload(call, name, readFileSync(join(city, name))))
    const { networkId } = await call('importCase', { uploads })
    await call('setPreferences', { networkId })
    // A plan's size owes nothing to its gap.
    const run = await finishedRun(call, await call('startPlan', { networkId, lookahead: 0, gap: 0.2 }))
    await call('approveWeek', { runId: run.runId, week: run.options.from })
  })
  rmSync(city, { recursive: true })
  execFileSync(recentNode(), [join(root, 'scripts/workspaces/age.mjs'), workspaceIn(home), String(RUNS)])
}

/** From the start of the process to the answers that the first screen waits for. */
async function secondsToServe(home) {
  const started = performance.now()
  return served(home, async (call) => {
    await call('getSession')
    for (const { networkId } of await call('listNetworks')) {
      await call('getNetwork', { networkId })
      await call('getThisWeek', { networkId })
    }
    return (performance.now() - started) / 1000
  })
}

/** From the start of the process to the first screen, drawn with its data: Start, or else This week. */
async function secondsToShow(home, isFull) {
  const { page, electron, close } = await startDesktop(home)
  try {
    const ready = page.getByRole('button', { name: isFull ? /^Print/ : /sample city/i })
    await ready.first().waitFor({ timeout: PATIENCE_MS })
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))))
    return await electron.evaluate(() => process.uptime())
  } finally {
    await close()
  }
}

/** The two take turns. The first opening of each makes its caches and its first backup, and does not count. */
async function compare(name, secondsFor, homes) {
  const times = homes.map(() => [])
  for (let turn = 0; turn <= OPENINGS; turn++) {
    for (const [index, home] of homes.entries()) times[index].push(await secondsFor(home, index > 0))
  }
  const [empty, full] = times.map((seconds) => seconds.slice(1).sort((a, b) => a - b)[(OPENINGS - 1) / 2])
  return {
    name,
    measured: `${full.toFixed(2)} s, against ${empty.toFixed(2)} s when empty: ${(full / empty).toFixed(2)} times`,
    target: `at most ${MAX_RATIO} times`,
    met: full <= MAX_RATIO * empty,
  }
}

export default async function opening({ scratch }) {
  const homes = [join(scratch, 'empty'), join(scratch, 'full')]
  await fill(homes[1], join(scratch, 'city'))
  const what = `838 hubs, two years and ${RUNS} runs, in ${Math.round(statSync(workspaceIn(homes[1])).size / 2 ** 20)} MB`
  const missing = missingFor('desktop')
  return [
    await compare(`${what}: serve`, secondsToServe, homes),
    missing
      ? { name: `${what}: the desktop app`, measured: `not run: ${missing}`, target: 'to run', met: false }
      : await compare(`${what}: the desktop app`, secondsToShow, homes),
  ]
}

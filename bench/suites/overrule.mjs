// Hand edits and re-plans beside a cold solve, through the app's own calls. HUBSHIFT_SIZES=C runs one size alone.
import { createReadStream, readdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { startServer } from '../../scripts/drive.mjs'
import { makeCase } from '../support/reference.mjs'

const SIZES = (process.env.HUBSHIFT_SIZES ?? 'C,E').split(',')
const OPTIONS = { weeks: 1, lookahead: 1, threads: 2 }
const TRIALS = 5
const EDIT_SHARE = 0.05
const REPLAN_SHARE = 0.5
const PIECE_BYTES = 1_500_000

async function importCase(call, folder) {
  const uploads = []
  for (const name of readdirSync(folder)) {
    const path = join(folder, name)
    const { upload } = await call('startUpload', { name, bytes: statSync(path).size })
    for await (const piece of createReadStream(path, { highWaterMark: PIECE_BYTES })) {
      await call('appendUpload', { upload, base64: piece.toString('base64') })
    }
    uploads.push(upload)
  }
  return (await call('importCase', { uploads })).networkId
}

async function timed(work) {
  const start = performance.now()
  const answer = await work()
  return { ...answer, waited: (performance.now() - start) / 1000 }
}

/** `waited` runs from the call to the stored run, with its reasons. `solved` is the plan's `solve_seconds`. */
async function plan(call, request) {
  const { runId, waited } = await timed(async () => {
    const started = await call('startPlan', { ...OPTIONS, ...request })
    while ((await call('listJobs')).length > 0) await sleep(10)
    return started
  })
  const { plan: made, failure } = await call('getRun', { runId })
  if (failure) throw new Error(failure.message)
  return { runId, waited, solved: made.solve_seconds, week: made.weeks[0] }
}

/** Evenly spaced, so that the trials fall all over the town. */
const spread = (items) =>
  Array.from({ length: TRIALS }, (_, at) => items[Math.floor(((at + 0.5) * items.length) / TRIALS)])

function priceDrop(call, { runId, week: { week } }, { from, to }) {
  return timed(() => call('priceEdits', { runId, changes: [{ week, from, to, modules: 0 }] }))
}

/** Pins a hub at one module more or fewer than planned, re-plans near the cold plan, and takes the pin away again. */
async function replanPinned(call, networkId, cold, hub_id, step) {
  const { week, modules } = cold.week
  const pin = modules[hub_id] + step
  const rule = { kind: 'hub', hub_id, from: week, to: week, min_modules: pin, max_modules: pin }
  await call('saveRule', { networkId, rule })
  const pinned = await plan(call, { networkId, near: cold.runId })
  await call('deleteRule', { networkId, rule })
  if (pinned.week.modules[hub_id] !== pin) throw new Error(`The re-plan ignored the pin on ${hub_id}.`)
  const others = Object.keys(cold.week.hubs).filter((id) => id !== hub_id && pinned.week.modules[id] !== modules[id])
  return { ...pinned, others: others.length }
}

function row(name, seconds, cold, share) {
  const sorted = seconds.toSorted((a, b) => a - b)
  const [median, slowest] = [sorted[sorted.length >> 1], sorted.at(-1)]
  const shown = (value) => `${value.toFixed(3)} s (${((100 * value) / cold).toFixed(1)}%)`
  return {
    name,
    measured: `median ${shown(median)}, slowest ${shown(slowest)}`,
    target: `each under ${100 * share}% of ${cold.toFixed(2)} s`,
    met: slowest < share * cold,
  }
}

async function measure(call, networkId, size) {
  const cold = await plan(call, { networkId })
  // As the app does when the planner opens a move.
  await call('prepareEdits', { runId: cold.runId })
  const edits = []
  for (const move of spread(cold.week.moves)) edits.push((await priceDrop(call, cold, move)).waited)
  const replans = []
  const hubs = Object.keys(cold.week.hubs).filter((id) => cold.week.modules[id] > 1)
  for (const [at, hub] of spread(hubs).entries()) {
    replans.push(await replanPinned(call, networkId, cold, hub, at % 2 === 0 ? -1 : 1))
  }
  const each = (figure) => replans.map((replan) => replan[figure])
  return [
    row(`${size}: pricing an edit, from call to answer`, edits, cold.solved, EDIT_SHARE),
    row(`${size}: re-plan after a pin, solving`, each('solved'), cold.solved, REPLAN_SHARE),
    row(`${size}: re-plan after a pin, from call to stored run`, each('waited'), cold.waited, REPLAN_SHARE),
    {
      name: `${size}: other hubs whose stock each pin changes`,
      measured: each('others').join(', '),
      target: `under a tenth of ${hubs.length}`,
      met: Math.max(...each('others')) < hubs.length / 10,
    },
  ]
}

export default async function overruleSuite({ scratch }) {
  const rows = []
  for (const size of SIZES) {
    const folder = await makeCase(join(scratch, 'case'), { size, weeks: OPTIONS.weeks + OPTIONS.lookahead })
    const server = await startServer(join(scratch, size))
    try {
      rows.push(...(await measure(server.call, await importCase(server.call, folder), size)))
    } finally {
      await server.close()
      rmSync(folder, { recursive: true })
    }
  }
  return rows
}

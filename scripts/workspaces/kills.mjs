// Kills `hubshift serve` in the middle of its work, and checks what it leaves. A moment is either a share of the time
// that the work takes or, where strace is installed, one of its writes or syncs, which is the only way to be sure of
// landing inside a commit that lasts a millisecond.
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import { brotliDecompressSync } from 'node:zlib'
import { randomLcg } from 'd3-random'
import { connectTo } from '../drive.mjs'
import { recentNode, root } from '../toolchain.mjs'
import { addTown, carrierExport, plan, previewExport } from './town.mjs'

const HUBS = 20
const REAPING_MS = 5000
const FILE = 'depot.hubshift'
const SYSTEM_CALLS = ['pwrite64', 'fsync']

export const canTrace = spawnSync('strace', ['-e', 'trace=none', process.execPath, '--version']).status === 0

/** Each gets ready, and gives the work to be cut short. A migration is the start of `serve` itself. */
const WORK = {
  async import(call) {
    const request = await previewExport(call, 1, 'autumn.csv', carrierExport(HUBS, 4, 8))
    return () => call('commitImport', request)
  },
  solve: (call) => () => plan(call, 1, { lookahead: 0 }),
  async approval(call) {
    const [{ runId, options }] = await call('listRuns', { networkId: 1 })
    return () => call('approveWeek', { runId, week: options.from })
  },
  migration: null,
  async restore(call) {
    const { backupId } = (await call('listBackups')).find(({ kind }) => kind === 'manual')
    return () => call('restoreBackup', { backupId })
  },
}

export const KINDS_OF_WORK = Object.keys(WORK)

/** `serve` on a folder's workspace, with its temporary files in that folder too. */
function launch(folder, straceOptions) {
  const serve = [recentNode(), join(root, 'bin/hubshift.js'), 'serve', '--workspace', join(folder, FILE)]
  const log = join(folder, 'trace.txt')
  const strace = straceOptions ? ['strace', '-y', '-o', log, '-e', `trace=${SYSTEM_CALLS}`, ...straceOptions] : []
  const [program, ...args] = [...strace, ...serve]
  const temporary = join(folder, 'temporary')
  mkdirSync(temporary, { recursive: true })
  const env = { ...process.env, HUBSHIFT_HOME: folder, TMPDIR: temporary, TEMP: temporary }
  const hasGroups = process.platform !== 'win32'
  const child = spawn(program, args, { env, detached: hasGroups })
  const ended = once(child, 'close')
  async function kill() {
    try {
      // Until the system has reaped an orphan, the next start would take its uploads to be in use.
      for (let waited = 0; waited < REAPING_MS; waited += 10) {
        process.kill(hasGroups ? -child.pid : child.pid, 'SIGKILL')
        await pause(10)
      }
    } catch {
      // It has ended, and so have its jobs.
    }
    await ended
  }
  const traced = () =>
    strace.length > 0
      ? readFileSync(log, 'utf8')
          .split('\n')
          .filter((line) => /^\w+\(/.test(line))
      : []
  return { child, kill, traced, temporary }
}

function inspect(...paths) {
  const script = join(root, 'scripts/workspaces/inspect.mjs')
  return JSON.parse(execFileSync(recentNode(), [script, ...paths], { encoding: 'utf8' }))
}

async function writeStart(folder, kind) {
  mkdirSync(folder)
  if (kind === 'migration') {
    const fixture = readFileSync(join(root, 'test/store/fixtures/1-first-schema.hubshift.br'))
    return writeFileSync(join(folder, FILE), brotliDecompressSync(fixture))
  }
  const { child, kill } = launch(folder)
  try {
    const { call, close } = await connectTo(child)
    await addTown(call, HUBS)
    await call('commitImport', await previewExport(call, 1, 'summer.csv', carrierExport(HUBS, 0, 4)))
    await call('backUpNow')
    await plan(call, 1, { lookahead: 0 })
    await close()
  } finally {
    await kill()
  }
}

/** Does the work, unless it is killed first. Gives how long it took, or undefined if it never answered. */
async function attempt(folder, kind, { straceOptions, afterMs }) {
  const server = launch(folder, straceOptions)
  try {
    const connected = connectTo(server.child)
    connected.catch(() => {})
    let work = () => connected
    if (WORK[kind]) work = await WORK[kind]((await connected).call)
    else
      while (!existsSync(join(folder, `${FILE}-backups`)) && !server.child.signalCode && !server.child.exitCode)
        await pause(1)
    const earlierCalls = WORK[kind] ? server.traced() : []
    const started = performance.now()
    const timer = afterMs === undefined ? undefined : setTimeout(server.kill, afterMs)
    const ms = await work().then(
      () => performance.now() - started,
      // A refusal has a code, and is no sign of a kill.
      (error) => (error.code ? Promise.reject(error) : undefined),
    )
    clearTimeout(timer)
    return { ms, earlierCalls, calls: server.traced().slice(earlierCalls.length) }
  } finally {
    await server.kill()
  }
}

/** Says whether the workspace holds all of the change or none. Throws if anything at all is amiss. */
async function judge(folder, kind, states) {
  const check = (isRight, what) => {
    if (!isRight) throw new Error(`After a kill during ${kind}, ${what}.`)
  }
  const stateOf = ({ tables }) => Object.keys(states).find((name) => isDeepStrictEqual(tables, states[name]))
  // A copy, so that the app itself is the one to recover the original.
  cpSync(folder, `${folder}-copy`, { recursive: true })
  const server = launch(folder)
  try {
    const { call, close } = await connectTo(server.child)
    check((await call('getThisWeek', { networkId: 1 })).week, 'This week has nothing to show')
    await close()
  } finally {
    await server.kill()
  }
  const backups = readdirSync(join(folder, `${FILE}-backups`)).map((name) => join(folder, `${FILE}-backups`, name))
  check(
    backups.every((path) => path.endsWith('.backup')),
    'a draft of a backup is left',
  )
  check(
    readdirSync(server.temporary).every((name) => !name.startsWith('hubshift')),
    'uploads are left',
  )
  const [left, reopened, ...others] = inspect(join(`${folder}-copy`, FILE), join(folder, FILE), ...backups)
  for (const { integrity } of [left, reopened, ...others]) check(integrity === 'ok', `SQLite finds: ${integrity}`)
  const changed = Object.keys(left.tables).filter((table) => left.tables[table] !== states.none[table])
  check(stateOf(left), `the workspace holds a part of the change, in ${changed.join(', ')}`)
  check(stateOf(reopened) === (kind === 'migration' ? 'all' : stateOf(left)), 'opening the workspace changed it')
  check(reopened.running === 0, 'a run still counts as running')
  if (kind === 'migration' || kind === 'restore') {
    check(
      [reopened, ...others].some((one) => stateOf(one) === 'none'),
      'no backup has the workspace as it was',
    )
  }
  rmSync(`${folder}-copy`, { recursive: true })
  return stateOf(left)
}

/** Whether SQLite's journal says that the workspace was being overwritten. */
function isHalfWritten(folder) {
  const journal = join(folder, `${FILE}-journal`)
  return existsSync(journal) && readFileSync(journal)[0] > 0
}

/**
 * Does the work once undisturbed, and then once for each of `count` seeded kills. Gives that first time's system calls,
 * and for each kill `{ moment, wasHalfWritten, holds }`. Only a kill that came before the work's answer counts.
 */
export async function killDuring(kind, { scratch, count, seed }) {
  const start = join(scratch, kind === 'migration' ? 'old' : 'current')
  if (!existsSync(start)) await writeStart(start, kind)
  const freshCopy = () => {
    const folder = mkdtempSync(join(scratch, `${kind}-`))
    cpSync(start, folder, { recursive: true })
    return folder
  }
  const [untouched, finished] = [freshCopy(), freshCopy()]
  const whole = await attempt(finished, kind, { straceOptions: canTrace ? [] : undefined })
  const [none, all] = inspect(join(untouched, FILE), join(finished, FILE)).map(({ tables }) => tables)
  if (whole.ms === undefined || isDeepStrictEqual(none, all)) throw new Error(`The undisturbed ${kind} did nothing.`)

  const random = randomLcg(seed)
  // The first number barely depends on the seed.
  for (let skipped = 0; skipped < 3; skipped++) random()
  // A restore copies on other threads, so only its syncs are seen.
  const madeCalls = SYSTEM_CALLS.filter((name) => whole.calls.some((line) => line.startsWith(name)))
  const kills = []
  for (let span = whole.ms, tries = 0; kills.length < count; tries++) {
    if (tries > 10 * count) throw new Error(`The ${kind} keeps finishing before it can be killed.`)
    const systemCall = [...madeCalls, undefined][kills.length % (madeCalls.length + 1)]
    const countIn = (lines) => lines.filter((line) => line.startsWith(systemCall)).length
    const share = random()
    const place = 1 + Math.floor(share * countIn(whole.calls))
    const how = systemCall
      ? { straceOptions: ['-e', `inject=${systemCall}:signal=KILL:when=${countIn(whole.earlierCalls) + place}`] }
      : { afterMs: share * span }
    const folder = freshCopy()
    const { ms } = await attempt(folder, kind, how)
    if (ms === undefined) {
      const moment = systemCall ? `${systemCall} ${place} of ${countIn(whole.calls)}` : `${how.afterMs.toFixed(1)} ms`
      kills.push({ moment, wasHalfWritten: isHalfWritten(folder), holds: await judge(folder, kind, { none, all }) })
    } else if (!systemCall) span = Math.min(span, ms)
    rmSync(folder, { recursive: true })
  }
  return { calls: whole.calls, kills }
}

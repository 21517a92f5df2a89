// `node scripts/workspaces/make-fixture.mjs`: has the built app write a small workspace of the current schema version,
// and keeps it in test/store/fixtures with what the app then answered. Later versions must open it and answer the same.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { brotliCompressSync } from 'node:zlib'
import { startServer } from '../drive.mjs'
import { root } from '../toolchain.mjs'
import { addTown, carrierExport, jobsEnded, plan, previewExport } from './town.mjs'

const HUBS = 5

const source = readFileSync(join(root, 'src/store/migrations.ts'), 'utf8')
const step = [...source.matchAll(/name: '(\d+-[\w-]+)'/g)].at(-1)[1]
const version = Number.parseInt(step)

/** Two weeks of a planner's work. Gives the calls that read it all back. */
async function work(call) {
  await call('setPreferences', { plannerName: 'Dispatch', paper: 'A4' })
  const networkId = await addTown(call, HUBS)
  const ask = (name, request) => call(name, { networkId, ...request })
  const bringIn = async (name, ...weeks) =>
    call('commitImport', await previewExport(call, networkId, name, carrierExport(HUBS, ...weeks)))

  await bringIn('first export.csv', 0, 6)
  await call('undoImport', { importId: (await bringIn('wrong export.csv', 9, 1)).importId })
  await ask('saveLists', { events: [{ from: '2027-02-22', to: '2027-02-28', factor: 1.8, note: 'Spring sale' }] })
  const first = await plan(call, networkId, { name: 'First week', lookahead: 0 })
  await call('approveWeek', { runId: first.runId, week: first.options.from, note: 'Van booked' })
  const marks = [
    { number: 1, status: 'done' },
    { number: 2, status: 'cancelled', note: 'Street dug up' },
    { number: 3, status: 'still-coming' },
  ]
  await ask('markOrders', { marks })
  await ask('recordModules', { kind: 'bought', siteId: 'D', modules: 2 })
  await bringIn('week 7.csv', 6, 1)

  const reads = ['getNetwork', 'listImports', 'getStock', 'listStockEntries', 'listOrders', 'listApprovals']
    .concat('listRuns', 'getThisWeek')
    .map((name) => [name, { networkId }])
  reads.push(['listNetworks', {}], ['getLists', { networkId, names: ['events', 'rules'] }])
  if (version >= 2) {
    await ask('startStudy', { study: 'replay', weeks: 2 })
    await jobsEnded(call)
    reads.push(['getStudyResult', { networkId, study: 'replay' }])
  }
  if (version >= 3) reads.push(...(await overrule(call, networkId)))
  await plan(call, networkId, { name: 'To approve', weeks: 2, lookahead: 0 })
  return [...reads, ...(await ask('listRuns')).map(({ runId }) => ['getRun', { runId }])]
}

/** A withdrawn approval, a rule, a trade-off, an approved edit and a what-if. Gives the calls that read them back. */
async function overrule(call, networkId) {
  const ask = (name, request) => call(name, { networkId, ...request })
  const signature = { by: 'Dispatch', date: '2027-02-19', note: 'Market day' }

  const cap = { kind: 'cap', modules: 0, ...signature }
  await ask('saveRule', { rule: cap })
  const idle = await plan(call, networkId, { name: 'No crew', lookahead: 0 })
  const week = idle.options.from
  await call('approveWeek', { runId: idle.runId, week })
  await call('withdrawApproval', { runId: idle.runId, week, note: 'A crew was found' })
  await ask('deleteRule', { rule: cap })

  await ask('saveRule', { rule: { kind: 'hub', hub_id: 'L1', from: week, to: week, min_modules: 6, ...signature } })
  const { runId } = await plan(call, networkId, { name: 'With a rule', lookahead: 0 })
  await call('getRulesCost', { runId })
  await call('chartFewerMoves', { runId })
  const { moves } = (await call('getRun', { runId })).plan.weeks[0]
  const { from, to, modules } = moves.find((move) => move.modules > 1 && move.to !== 'L1')
  const changes = [{ week, from, to, modules: modules - 1, note: 'The van is full' }]
  const edited = await call('saveEdits', { runId, changes, signature })
  await jobsEnded(call)
  await call('approveWeek', { runId: edited.runId, week })
  await ask('addWhatIf', { name: 'Busier', changes: [{ kind: 'demand', factor: 1.2 }], signature })

  return [
    ...['listRules', 'listWithdrawals', 'listWhatIfs'].map((name) => [name, { networkId }]),
    ['getRulesCost', { runId }],
    ['getTradeOff', { runId, kind: 'fewer-moves' }],
  ]
}

const home = mkdtempSync(join(tmpdir(), 'hubshift-fixture-'))
try {
  const workspace = join(home, 'fixture.hubshift')
  const { call, close } = await startServer(home, '--workspace', workspace)
  const answers = []
  try {
    for (const [name, request] of await work(call)) answers.push({ name, request, answer: await call(name, request) })
  } finally {
    await close()
  }
  const files = { hubshift: readFileSync(workspace), 'answers.json': Buffer.from(JSON.stringify(answers)) }
  for (const [ending, bytes] of Object.entries(files)) {
    if ([home, root].some((path) => bytes.includes(path))) throw new Error(`The ${ending} file names a folder here.`)
    writeFileSync(join(root, `test/store/fixtures/${step}.${ending}.br`), brotliCompressSync(bytes))
  }
  console.log(`Wrote the fixture of ${step}.`)
} finally {
  rmSync(home, { recursive: true, force: true })
}
